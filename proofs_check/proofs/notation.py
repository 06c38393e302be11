"""How formulas and definitions are written. A Python lambda stands for a bound variable."""

import inspect
from collections.abc import Callable, Sequence
from itertools import count
from typing import Any, NamedTuple

from coverspec.proofs_check.proofs.kernel.terms import (
    BOOL,
    INT,
    REAL,
    Sort,
    Term,
    Value,
    alike,
    bind,
    term,
    variable,
)

SET: Sort = (INT, BOOL)
NUMBERS: Sort = (INT, REAL)
_serials = count()


def variables(names: str, sort: Sort) -> list[Term]:
    return [variable(name, sort) for name in names.split()]


def And(*parts: Value) -> Term:
    return term(parts[0]) if len(parts) == 1 else Term("and", *map(term, parts))


def Or(*parts: Value) -> Term:
    return term(parts[0]) if len(parts) == 1 else Term("or", *map(term, parts))


def Not(part: Value) -> Term:
    return Term("not", term(part))


def Implies(premise: Value, conclusion: Value) -> Term:
    return Term("=>", term(premise), term(conclusion))


def If(condition: Value, then: Value, otherwise: Value) -> Term:
    return Term("ite", term(condition), *alike(then, otherwise))


def function(body: Callable[..., Any], *sorts: Sort, result: Sort = "") -> Term:
    """The function that `body` describes. Its parameters are integers unless `sorts` are given."""
    names = [n for n, p in inspect.signature(body).parameters.items() if p.default is p.empty]
    fresh = [variable(f"#{next(_serials)}", sort) for sort in sorts or [INT] * len(names)]
    made = term(body(*fresh), result)
    for x, name in reversed(list(zip(fresh, names, strict=True))):
        made = bind(x, made, name)
    return made


def ForAll(body: Callable[[Term], Value], sort: Sort = INT) -> Term:
    return Term("forall", function(body, sort))


def Exists(body: Callable[[Term], Value], sort: Sort = INT) -> Term:
    return Not(_forall(body, sort, lambda x: Not(body(x))))


def exists(xs: Sequence[Term], body: Term) -> Term:
    """For some values of these variables, which the body may also pass to its definitions."""
    for x in reversed(xs):
        body = Not(Term("forall", bind(x, Not(body), x.data[0])))
    return body


def updated(f: Term, place: Value, value: Value) -> Term:
    """The function f, with this value at one place."""
    return function(lambda i: If(i == place, value, f(i)))


def choose(body: Callable[[Term], Value], sort: Sort = INT) -> Term:
    """A value that meets the condition, if there is one."""
    return Term("witness", *Exists(body, sort).args[0].args)


def below(x: Value, size: Value) -> Term:
    return And(term(x) >= 0, term(x) < size)


def each(size: Value, body: Callable[[Term], Value]) -> Term:
    """For each of 0, …, size − 1."""
    return _forall(body, INT, lambda x: Implies(below(x, size), body(x)))


def some(size: Value, body: Callable[[Term], Value]) -> Term:
    """For one of 0, …, size − 1."""
    return Not(_forall(body, INT, lambda x: Implies(below(x, size), Not(body(x)))))


def _forall(named_by: Callable[..., Any], sort: Sort, body: Callable[[Term], Term]) -> Term:
    x = variable(f"#{next(_serials)}", sort)
    return Term("forall", bind(x, body(x), next(iter(inspect.signature(named_by).parameters))))


def define(name: str, body: Term | Callable[..., Any], *sorts: Sort, means: str = "") -> Term:
    """A named term or function, and what it `means`. The name may be a template, as "{0} ⊆ {1}".

    The kernel takes closed definitions only, so the variables that `body` mentions become its
    first parameters, and are passed at once.
    """
    made = body if isinstance(body, Term) else function(body, *sorts)
    implicit = sorted(made.free, key=lambda x: str(x.data))
    for x in reversed(implicit):
        made = bind(x, made, x.data[0])
    text = "\n".join([name, means, *(x.data[0] for x in implicit)])
    return Term("defined", made, data=text)(*implicit)


def recursive(
    name: str, base: Term, step: Callable[..., Any], *sorts: Sort, means: str = ""
) -> Term:
    """f(k, …) with f(0) = base and f(k+1, …) = step(k, f(k), …). It has no free variable."""
    return Term("recursive", base, function(step, INT, base.sort, *sorts), data=f"{name}\n{means}")


class Label(NamedTuple):
    """How a definition is shown. The rendering leaves out its `implicit` parameters."""

    name: str
    means: str
    implicit: list[str]


def label(constant: Term) -> Label:
    name, means, *implicit = constant.data.split("\n")
    return Label(name, means, implicit)


def spine(t: Term) -> tuple[Term, list[Term]]:
    """f and [a, b] for f(a, b)."""
    args: list[Term] = []
    while t.op == "apply":
        t, args = t.args[0], [t.args[1], *args]
    return t, args


def bounded(predicate: Term) -> tuple[Term, Term] | None:
    """The size and the body of a predicate that `each` or `some` made."""
    if predicate.op != "lambda" or predicate.data[1] != INT or predicate.args[0].op != "=>":
        return None
    guard, body = predicate.args[0].args
    if guard.op == "and" and len(guard.args) == 2 and guard.args[1].op == "<":
        size = guard.args[1].args[1]
        if size.sort == INT and 0 not in size.loose and guard is below(_INNERMOST, size):
            return size, body
    return None


_INNERMOST = Term("index", data=(0, INT))
