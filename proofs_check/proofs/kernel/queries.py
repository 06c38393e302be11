"""A step of a proof as quantifier-free SMT-LIB, in a logic that solvers decide.

Whatever the logic cannot express becomes an unknown function or constant. That only adds models,
so a query with no model shows that the step is valid.
"""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from functools import cache

from coverspec.proofs_check.proofs.kernel.terms import BOOL, INT, REAL, Sort, Term

LINEAR = "QF_AUFLIRA"  # functions and linear arithmetic; a product of two unknowns is opaque
ALGEBRA = "QF_NRA"  # polynomials over the reals; an application is opaque, an integer is a real
_NUMBERS = (INT, REAL)


def query(logic: str, formulas: Sequence[Term]) -> str:
    """Asks whether the formulas can hold together. No name of the user's reaches the text."""
    if type(logic) is not str or logic not in (LINEAR, ALGEBRA):
        raise TypeError("the logic must be LINEAR or ALGEBRA")
    lines = [f"(set-logic {logic})"]
    names: dict[Hashable, str] = {}

    def declare(key: Hashable, template: str) -> str:
        if key not in names:
            names[key] = f"x{len(names)}"
            lines.append(template.format(names[key]))
        return names[key]

    def sort(s: Sort) -> str:
        if s == BOOL or s in _NUMBERS:
            return REAL if s == INT and logic == ALGEBRA else str(s)
        return declare(("sort", s), "(declare-sort {} 0)")

    def unknown(key: Hashable, args: Sequence[Term], result: Sort) -> str:
        signature = f"({' '.join(sort(arg.sort) for arg in args)}) {sort(result)}"
        return call(declare((key, signature), f"(declare-fun {{}} {signature})"), args)

    def call(name: str, args: Sequence[Term]) -> str:
        return f"({name} {' '.join(map(text, args))})" if args else name

    def meaning(t: Term) -> str:
        op, args = t.op, t.args
        if op in ("and", "or"):
            return call(op, args) if args[1:] else text(*args) if args else str(op == "and").lower()
        if op in ("not", "=>", "ite", "+", "-", "<=", "<"):
            return call(op, args)
        if logic == ALGEBRA:
            if op in ("*", "/") or (op == "=" and args[0].sort in (BOOL, *_NUMBERS)):
                return call(op, args)
            if op in ("^", "real"):
                return call("*", args * t.data) if op == "^" else text(*args)
            return unknown(id(t), (), t.sort)
        numbers = [a.data[0] if a.op == "number" else None for a in args]
        if op == "=" or (op == "*" and numbers != [None, None]) or (op == "/" and numbers[1]):
            return call(op, args)
        if op in ("real", "floor"):
            return call("to_real" if op == "real" else "to_int", args)
        if op == "lambda":
            return unknown(*_lift(t), t.sort)
        if op in ("variable", "defined", "recursive"):
            return unknown(id(t), (), t.sort)
        return unknown((op, t.data), args, t.sort)

    @cache
    def text(t: Term) -> str:
        if t.op == "number":
            return _numeral(Fraction(t.data[0]), sort(t.sort))
        body = meaning(t)
        if not body.startswith("("):
            return body
        return declare(id(t), f"(define-fun {{}} () {sort(t.sort)} {body})")

    assertions = [f"(assert {text(formula)})" for formula in formulas]
    return "\n".join([*lines, *assertions, "(check-sat)"])


def _numeral(value: Fraction, sort: str) -> str:
    size = abs(value.numerator)
    text = str(size) if sort == INT else f"{size}.0"
    if value.denominator > 1:
        text = f"(/ {text} {value.denominator}.0)"
    return f"(- {text})" if value < 0 else text


@cache
def _lift(function: Term) -> tuple[Hashable, tuple[Term, ...]]:
    """A λ as a shape applied to its parts that use no bound variable, so equal parts suffice."""
    parts: list[Term] = []

    def shape(t: Term) -> Hashable:
        if t is not function and not t.loose:
            parts.append(t)
            return None
        return t.op, t.sort, None if t.op == "lambda" else t.data, *map(shape, t.args)

    return shape(function), tuple(parts)
