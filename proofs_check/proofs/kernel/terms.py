"""Simply typed terms. Each is immutable, well sorted and in βη-normal form by construction.

Equal terms are one object, so compare them with `is`; `==` builds an equation. A bound variable
is a de Bruijn index, so no substitution can capture one.
"""

from collections.abc import Mapping
from fractions import Fraction
from functools import cache, partialmethod, reduce
from types import NoneType
from typing import Any, NoReturn, TypeAlias

Sort: TypeAlias = "str | tuple[Sort, Sort]"  # a pair is the sort of functions
Value: TypeAlias = "Term | bool | int | Fraction"
BOOL, INT, REAL = "Bool", "Int", "Real"


class Term:
    """A term is `op` applied to `args`. `data` is a number, or a name or index with its sort."""

    __slots__ = ("args", "data", "free", "loose", "op", "sort")
    op: str
    args: tuple["Term", ...]
    data: Any
    sort: Any
    free: frozenset["Term"]
    loose: frozenset[int]  # the indices whose binders lie outside this term

    def __new__(cls, op: str, *args: "Term", data: Any = None) -> "Term":
        if type(op) is not str or not _is_plain(data) or any(type(a) is not Term for a in args):
            raise TypeError(f"{op} must be made of terms and plain data, and not of subclasses")
        return _build(op, args, data)

    def __setattr__(self, name: str, value: object = None) -> NoReturn:
        raise AttributeError("a term cannot be changed")

    def __bool__(self) -> NoReturn:
        raise TypeError("a term has no truth value: use And, Or, Not and If")

    def __call__(self, *values: Value) -> "Term":
        return reduce(lambda f, x: Term("apply", f, term(x, f.sort[0])), values, self)

    def _binary(self, op: str, other: Value, swap: bool = False) -> "Term":
        pair = alike(other, self) if swap else alike(self, other)
        return Term(op, *(term(side, REAL) if op == "/" else side for side in pair))

    def __eq__(self, other: Value) -> "Term":  # type: ignore[override]
        return self._binary("=", other)

    def __ne__(self, other: Value) -> "Term":  # type: ignore[override]
        return Term("not", self == other)

    def __neg__(self) -> "Term":
        return self._binary("-", 0, True)

    def __pow__(self, exponent: int) -> "Term":
        return Term("^", self, data=exponent)

    def __floor__(self) -> "Term":
        return Term("floor", term(self, REAL))

    def __ceil__(self) -> "Term":
        return -(-self).__floor__()

    __hash__, __delattr__ = object.__hash__, __setattr__
    __add__, __radd__ = partialmethod(_binary, "+"), partialmethod(_binary, "+", swap=True)
    __sub__, __rsub__ = partialmethod(_binary, "-"), partialmethod(_binary, "-", swap=True)
    __mul__, __rmul__ = partialmethod(_binary, "*"), partialmethod(_binary, "*", swap=True)
    __truediv__, __rtruediv__ = partialmethod(_binary, "/"), partialmethod(_binary, "/", swap=True)
    __le__, __ge__ = partialmethod(_binary, "<="), partialmethod(_binary, "<=", swap=True)
    __lt__, __gt__ = partialmethod(_binary, "<"), partialmethod(_binary, "<", swap=True)


def _is_plain(data: Any) -> bool:
    """Whether the types are exact. A subclass could change its value, or compare falsely."""
    if type(data) is Fraction:
        data = data.numerator, data.denominator
    return all(map(_is_plain, data)) if type(data) is tuple else type(data) in (NoneType, str, int)


def term(value: Value, sort: Sort = "") -> Term:
    """A Python value as a term. A whole number becomes a real where `sort` asks for one."""
    if isinstance(value, bool):
        return Term("and" if value else "or")
    if not isinstance(value, Term):
        value = Term("number", data=(value, INT if isinstance(value, int) else REAL))
    if sort != REAL or value.sort != INT:
        return value
    return (
        Term("number", data=(value.data[0], REAL)) if value.op == "number" else Term("real", value)
    )


def alike(left: Value, right: Value) -> tuple[Term, Term]:
    return term(left, term(right).sort), term(right, term(left).sort)


def variable(name: str, sort: Sort) -> Term:
    return Term("variable", data=(name, sort))


def bind(x: Term, body: Term, name: str) -> Term:
    """λx. body, in which x is shown as `name`."""
    bound = _replace(body, x, Term("index", data=(0, x.sort)))
    return Term("lambda", bound, data=(name, x.sort))


def substitute(target: Term, values: Mapping[Term, Term]) -> Term:
    """Replace free variables, all at once."""
    for x, value in values.items():
        is_variable = type(x) is Term and x.op == "variable"
        if not is_variable or value.loose or target.loose or value.sort != x.sort:
            raise TypeError(f"{x.data} cannot be replaced by a term of sort {value.sort}")

    @cache
    def visit(t: Term) -> Term:
        if t.free.isdisjoint(values):
            return t
        return values[t] if t.op == "variable" else Term(t.op, *map(visit, t.args), data=t.data)

    return visit(target)


@cache
def _build(op: str, args: tuple[Term, ...], data: Any) -> Term:
    sort = _sort_of(op, args, data)
    if op == "apply" and args[0].op == "lambda":
        return _open(args[0].args[0], args[1])
    if op == "lambda" and args[0].op == "apply":
        f, x = args[0].args
        if x is Term("index", data=(0, data[1])) and 0 not in f.loose:
            return _shift(f, -1)
    made, binds = object.__new__(Term), op == "lambda"
    free = {made} if op == "variable" else {x for arg in args for x in arg.free}
    loose = {data[0]} if op == "index" else {i - binds for a in args for i in a.loose} - {-1}
    fields = args, data, frozenset(free), frozenset(loose), op, sort
    for name, value in zip(Term.__slots__, fields, strict=True):
        object.__setattr__(made, name, value)
    return made


def _sort_of(op: str, args: tuple[Term, ...], data: Any) -> Any:
    sorts = [arg.sort for arg in args]
    closed = not any(arg.free or arg.loose for arg in args)
    match op, sorts, data:
        case "variable", [], (str(), sort):
            return sort
        case "index", [], (int(index), sort) if index >= 0:
            return sort
        case ("number", [], (int(), "Int" | "Real")) | ("number", [], (Fraction(), "Real")):
            return data[1]
        case "lambda", [body], (str(), sort) if _uses_index_as(args[0], 0, sort):
            return sort, body
        case "apply", [(domain, result), argument], None if domain == argument:
            return result
        case "defined", [sort], str() if closed:
            return sort
        case "recursive", [sort, step], str() if closed and step == (INT, (sort, sort)):
            return INT, sort
        case "forall" | "witness", [(domain, "Bool")], None:
            return BOOL if op == "forall" else domain
        case "and" | "or", _, None if set(sorts) <= {BOOL}:
            return BOOL
        case ("not", ["Bool"], None) | ("=>", ["Bool", "Bool"], None):
            return BOOL
        case "=", [left, right], None if left == right:
            return BOOL
        case "ite", ["Bool", left, right], None if left == right:
            return left
        case "+" | "-" | "*" | "<=" | "<", ["Int", "Int"] | ["Real", "Real"], None:
            return BOOL if "<" in op else sorts[0]
        case ("/", ["Real", "Real"], None) | ("real", ["Int"], None):
            return REAL
        case "^", ["Int" | "Real" as sort], int() if data >= 2:
            return sort
        case "floor", ["Real"], None:
            return INT
    hint = "" if closed or op not in ("defined", "recursive") else ", with a free variable"
    raise TypeError(f"{op} {data or ''} cannot be made from {sorts}{hint}")


@cache
def _uses_index_as(t: Term, index: int, sort: Sort) -> bool:
    if index not in t.loose:
        return True
    inner = index + (t.op == "lambda")
    return (
        t.sort == sort if t.op == "index" else all(_uses_index_as(a, inner, sort) for a in t.args)
    )


@cache
def _shift(t: Term, by: int, depth: int = 0) -> Term:
    """Move a term under `by` more binders."""
    if not by or max(t.loose, default=-1) < depth:
        return t
    if t.op == "index":
        return Term("index", data=(t.data[0] + by, t.sort))
    return Term(t.op, *(_shift(a, by, depth + (t.op == "lambda")) for a in t.args), data=t.data)


@cache
def _open(t: Term, value: Term, depth: int = 0) -> Term:
    """The body of a λ, with `value` for its variable."""
    if max(t.loose, default=-1) < depth:
        return t
    if t.op == "index":
        return _shift(value, depth) if t.data[0] == depth else _shift(t, -1)
    return Term(t.op, *(_open(a, value, depth + (t.op == "lambda")) for a in t.args), data=t.data)


@cache
def _replace(t: Term, x: Term, index: Term) -> Term:
    if x not in t.free:
        return t
    inner = _shift(index, int(t.op == "lambda"))
    return index if t is x else Term(t.op, *(_replace(a, x, inner) for a in t.args), data=t.data)
