"""The value of a formula on concrete data, in exact arithmetic.

A set is a frozenset of integers. A function is a callable, a tuple or a mapping.
"""

import inspect
import math
import operator
from collections.abc import Callable, Mapping, Set
from fractions import Fraction
from functools import cache, partial, reduce
from typing import Any, TypeAlias

from coverspec.proofs_check.proofs.definitions.sums import Sum
from coverspec.proofs_check.proofs.kernel.terms import Term
from coverspec.proofs_check.proofs.notation import bounded, spine

Data: TypeAlias = Mapping[Term, Any]
_Code: TypeAlias = Callable[[tuple[Any, ...]], Any]  # from the bound variables, innermost first
_BY_VALUE = {int, bool, Fraction, frozenset}
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "not": operator.not_,
    "=": operator.eq,
    "<=": operator.le,
    "<": operator.lt,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": Fraction,
    "real": operator.pos,
    "floor": math.floor,
}


def evaluator(data: Data) -> Callable[[Term], Any]:
    """`data` gives each variable a value.

    It may also give a definition one, as a function of the arguments that the rendering shows.
    That is for a definition that ranges over all sets, such as the optimum.
    """
    given = {spine(key)[0]: (len(spine(key)[1]), value) for key, value in data.items()}

    @cache
    def code(t: Term) -> _Code:
        if t.loose:
            return build(t)
        once = cache(lambda: build(t)(()))
        return lambda _: once()

    def build(t: Term) -> _Code:
        op = t.op
        if t in given:
            hidden, value = given[t]
            value = _standing_in(value, hidden) if op == "defined" else value
            return lambda _: value
        if t is Sum:
            return lambda _: _sum
        head, args = spine(t)
        if head.op == "defined" and head not in given and args and not t.loose:
            # Opening it here lets the definitions inside take their hidden parameters just once.
            inside = code(head.args[0](*args))
            return lambda xs: _remembered(inside(xs), t.sort)
        if op == "number":
            return lambda _: t.data[0]
        if op == "index":
            return operator.itemgetter(t.data[0])
        if op == "forall" and (limits := bounded(t.args[0])):
            size, body = map(code, limits)
            return lambda xs: all(body((x, *xs)) for x in range(size((None, *xs))))
        if op in ("variable", "forall", "witness"):
            raise ValueError(
                f"the data gives no value to {t.data[0] if t.data else 'a quantifier'}"
            )
        if op == "=" and isinstance(t.args[0].sort, tuple):
            return _same_sets(*map(code, t.args))
        return _combine(t, *map(code, t.args))

    return lambda t: code(t)(())


def _combine(t: Term, *parts: _Code) -> _Code:
    if t.op in ("and", "or"):
        join = _both if t.op == "and" else _either
        return reduce(join, parts) if parts else lambda _: t.op == "and"
    a, b, c = (*parts, *parts, *parts)[:3]
    match t.op:
        case "=>":
            return lambda xs: not a(xs) or b(xs)
        case "ite":
            return lambda xs: b(xs) if a(xs) else c(xs)
        case "^":
            return lambda xs: a(xs) ** t.data
        case "apply":
            return lambda xs: _apply(a(xs), b(xs))
        case "lambda":
            return lambda xs: lambda x: a((x, *xs))
        case "defined":
            return lambda xs: _remembered(a(xs), t.sort)
        case "recursive":
            return lambda xs: _recursion(a(xs), b(xs), t.sort)
    operation = _OPERATIONS[t.op]
    return (lambda xs: operation(a(xs), b(xs))) if parts[1:] else lambda xs: operation(a(xs))


def _both(a: _Code, b: _Code) -> _Code:
    return lambda xs: a(xs) and b(xs)


def _either(a: _Code, b: _Code) -> _Code:
    return lambda xs: a(xs) or b(xs)


def _apply(f: Any, x: Any) -> Any:
    if callable(f):
        return f(x)
    if isinstance(f, frozenset):
        return x in f
    if isinstance(f, tuple) and x < 0:
        raise IndexError(f"the data has no entry {x}")
    return f[x]


def _sum(n: int) -> Callable[[Any], Any]:
    """The same as Σ's recursion, and several times as fast."""
    return lambda a: sum(map(a if callable(a) else partial(_apply, a), range(n)))


def _same_sets(left: _Code, right: _Code) -> _Code:
    def same(xs: tuple[Any, ...]) -> bool:
        a, b = left(xs), right(xs)
        if not isinstance(a, Set) or not isinstance(b, Set):
            raise ValueError("only sets that the data lists can be compared")
        return a == b

    return same


def _curried(value: Callable[..., Any], count: int, args: tuple[Any, ...] = ()) -> Any:
    """A function of `count` arguments, taking them one at a time."""
    return value(*args) if len(args) == count else lambda x: _curried(value, count, (*args, x))


def _standing_in(value: Any, hidden: int) -> Any:
    """The data's value for a definition, which ignores the parameters that the rendering hides."""
    if not callable(value):
        return _curried(lambda *_: value, hidden)
    shown = len(inspect.signature(value).parameters)
    return _curried(lambda *args: value(*args[hidden:]), hidden + shown)


def _arity(sort: Any) -> int:
    return 1 + _arity(sort[1]) if isinstance(sort, tuple) else 0


def _remembered(f: Any, sort: Any) -> Any:
    """A function that works out its value for each argument once."""
    if not isinstance(sort, tuple) or not callable(f):
        return f
    known: dict[Any, tuple[Any, Any]] = {}

    def remembering(x: Any) -> Any:
        key = x if type(x) in _BY_VALUE else (id(x),)
        if key not in known:
            known[key] = x, _remembered(f(x), sort[1])  # holding x keeps its id in use
        return known[key][1]

    return remembering


def _recursion(base: Any, step: Any, sort: Any) -> Any:
    stages = [_remembered(base, sort[1])]

    def value(k: int, *rest: Any) -> Any:
        while len(stages) <= k:
            stages.append(_remembered(_apply(step(len(stages) - 1), stages[-1]), sort[1]))
        # Climbing from below keeps Python's stack shallow.
        return [reduce(_apply, rest, stages[j]) for j in (*range(0, k, 16), max(k, 0))][-1]

    return _curried(value, _arity(sort))
