"""Formulas as text, in the usual notation."""

from collections.abc import Iterator

from coverspec.proofs_check.proofs.kernel.terms import INT, Term, term, variable
from coverspec.proofs_check.proofs.notation import bounded, label, spine

_BINDER, _NEGATION, _RELATION, _ATOM = 0, 4, 5, 10
_INFIX = {
    "=>": (" → ", 1),
    "or": (" ∨ ", 2),
    "and": (" ∧ ", 3),
    "=": (" = ", _RELATION),
    "<=": (" ≤ ", _RELATION),
    "<": (" < ", _RELATION),
    "+": (" + ", 6),
    "-": (" − ", 6),
    "*": ("·", 7),
    "/": ("/", 7),
}


def render(t: Term, tightness: int = _BINDER) -> str:
    """The term, in brackets if it binds more loosely than its place asks."""
    text, binds = _text(t)
    return text if binds >= tightness else f"({text})"


def definitions(*formulas: Term) -> list[Term]:
    """The definitions that the formulas use, directly or not."""
    return list(_constants(formulas, set()))


def glossary(*formulas: Term) -> list[str]:
    """The equations of each of those definitions, and then a dash and what it means."""
    lines = []
    for constant in definitions(*formulas):
        means = label(constant).means
        lines += [*_equations(constant), *[f"— {means}"] * bool(means)]
    return lines


def _text(t: Term) -> tuple[str, int]:
    op, args = t.op, t.args
    if op == "variable":
        return t.data[0], _ATOM
    if op == "number":
        text = str(t.data[0]).replace("-", "−")
        return text, _ATOM if text.isdigit() else 6
    if op == "real":
        return _text(args[0])
    if op in ("and", "or") and not args:
        return str(op == "and").lower(), _ATOM
    if op == "-" and _is_zero(args[0]):
        inner = args[1].args[0] if args[1].op == "floor" else None
        if inner is not None and inner.op == "-" and _is_zero(inner.args[0]):
            return f"⌈{render(inner.args[1])}⌉", _ATOM
        return f"−{render(args[1], 7)}", 6
    if op in _INFIX:
        sign, binds = _INFIX[op]
        first = render(args[0], binds + (binds in (1, _RELATION)))
        rest = [render(arg, binds + (op not in ("and", "or"))) for arg in args[1:]]
        return sign.join([first, *rest]), binds
    if op == "^":
        return f"{render(args[0], _ATOM)}^{t.data}", 8
    if op == "floor":
        return f"⌊{render(args[0])}⌋", _ATOM
    if op == "ite":
        return _conditional(*args)
    if op == "not":
        return _negation(args[0])
    if op == "forall":
        name, body = _quantified(args[0])
        return f"∀{name}. {render(body)}", _BINDER
    if op == "lambda":
        x = _fresh(t)
        return f"{x.data[0]} ↦ {render(t(x))}", _BINDER
    if op == "witness":
        x = _fresh(args[0])
        body = args[0](x)
        wanted = body.args[0] if body.op == "not" else Term("not", body)
        return f"some {x.data[0]} with {render(wanted)}", _BINDER
    return _application(*spine(t))


def _is_zero(t: Term) -> bool:
    return t.op == "number" and t.data[0] == 0


def _conditional(condition: Term, then: Term, otherwise: Term) -> tuple[str, int]:
    if condition.op == "<=" and set(condition.args) == {then, otherwise}:
        name = "min" if condition.args[0] is then else "max"
        return f"{name}({', '.join(map(render, condition.args))})", _ATOM
    return f"if {render(condition, 1)} then {render(then, 1)} else {render(otherwise)}", _BINDER


def _negation(t: Term) -> tuple[str, int]:
    if t.op == "forall":
        name, body = _quantified(t.args[0])
        if body.op == "not":
            return f"∃{name}. {render(body.args[0])}", _BINDER
    if t.op == "=":
        return " ≠ ".join(render(side, _RELATION + 1) for side in t.args), _RELATION
    return f"¬{render(t, _ATOM)}", _NEGATION


def _fresh(function: Term) -> Term:
    """A variable for the function's parameter, primed until no free variable has its name."""
    name = function.data[0] if function.op == "lambda" else "x"
    while name in {x.data[0] for x in function.free}:
        name += "′"
    return variable(name, function.sort[0])


def _quantified(predicate: Term) -> tuple[str, Term]:
    x = _fresh(predicate)
    if not bounded(predicate):
        return x.data[0], predicate(x)
    guard, body = predicate(x).args
    size = guard.args[1].args[1]
    sign, end = ("≤", size.args[0]) if size.op == "+" and size.args[1] is term(1) else ("<", size)
    return f"{x.data[0]}{sign}{render(end, 7)}", body


def _application(head: Term, args: list[Term]) -> tuple[str, int]:
    if head.op in ("defined", "recursive"):
        name, _, implicit = label(head)
        moved = [
            f"{known} := {render(arg)}"
            for known, arg in zip(implicit, args, strict=False)
            if arg.op != "variable" or arg.data[0] != known
        ]
        args, suffix = args[len(implicit) :], f"[{', '.join(moved)}]" if moved else ""
        places = name.count("{")
        if name == "Σ" and len(args) == 2:
            x = _fresh(args[1])
            return f"Σ_{{{x.data[0]}<{render(args[0])}}} {render(args[1](x), 7)}", 6
        if places and len(args) >= places:
            spaced = " " in name and name[0] == "{"
            bare = not spaced and name[0] != "{"
            text = name.format(*(render(a, _BINDER if bare else _ATOM) for a in args[:places]))
            binds = _RELATION + _is_operator(head) if spaced else _ATOM if bare else 8
            if not suffix and len(args) == places:
                return text, binds
            name, args = f"({text})", args[places:]
        name += suffix
    else:
        name = render(head, _ATOM)
    return (f"{name}({', '.join(map(render, args))})" if args else name), _ATOM


def _is_operator(constant: Term) -> bool:
    """Whether an infix definition gives a value, as ∪ does, and not a formula, as ⊆ does."""
    sort, (name, _, implicit) = constant.sort, label(constant)
    for _place in range(len(implicit) + name.count("{")):
        sort = sort[1]
    return bool(sort != "Bool")


def _constants(terms: tuple[Term, ...], seen: set[Term]) -> Iterator[Term]:
    for t in terms:
        if t not in seen:
            seen.add(t)
            if t.op in ("defined", "recursive"):
                yield t
            yield from _constants(t.args, seen)


def _equations(constant: Term) -> list[str]:
    if constant.op == "defined":
        left, right = constant, constant.args[0]
        for name in label(constant).implicit:
            x = variable(name, left.sort[0])
            left, right = left(x), right(x)
        return [_equation(left, right)]
    k, (base, step) = variable("k", INT), constant.args
    return [_equation(constant(term(0)), base), _equation(constant(k + 1), step(k, constant(k)))]


def _equation(left: Term, right: Term) -> str:
    while isinstance(left.sort, tuple):
        x = _fresh(right)
        while x in left.free:
            x = variable(x.data[0] + "′", x.sort)
        left, right = left(x), right(x)
    return f"{render(left)} := {render(right)}"
