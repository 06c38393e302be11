"""Runs a class along one path, and asks Z3 whether any costs on that path break a rule."""

import math
import operator
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from copy import copy
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, combinations
from types import SimpleNamespace
from typing import Any, NamedTuple

from coverspec.proofs_check.engine.screen import Screen, Trace
from coverspec.proofs_check.generators.symbolic.paths import Cut, Path, Polynomial
from coverspec.proofs_check.generators.symbolic.unknowns import (
    STAND_INS,
    Symbol,
    UnknownInstance,
    excess,
)
from coverspec.proofs_check.run.host import Host
from coverspec.proofs_check.run.settings import Settings
from coverspec.spec.bounds.formulas import (
    Formula,
    FormulaTerm,
    enclose,
    parse_bound,
    parse_term,
    value_of,
)
from coverspec.spec.errors import InputError
from coverspec.spec.hooks import bare_method, read_change
from coverspec.spec.measures import SETTABLE, Measure
from coverspec.spec.model import Change, Instance, Update
from coverspec.spec.subject import HOOKS, Claims, Factory

_EXACT: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda x, y: Fraction(1) * x / y,
    "min": lambda *x: min(x),
    "max": lambda *x: max(x),
    "ceil": math.ceil,
    "floor": math.floor,
}


class Prediction(NamedTuple):
    """A prediction is weights on a path, if it has any, and the replies that they should get.

    A `suspicion` says why they should break a rule.
    """

    weights: list[int]
    replies: list[Change]
    suspicion: str | None = None


class Trial(NamedTuple):
    """A trial runs a class on one stream. `plain` has unit costs, and its bounds are `in_force`."""

    factory: Factory
    updates: Sequence[Update]
    plain: Instance
    settings: Settings
    in_force: Claims
    unit_costs: bool

    def run(self, path: Path) -> Prediction:
        instance = UnknownInstance(self.plain, path, self.unit_costs or path.m == 1)
        replies: list[Change] = []
        suspicion, rules = None, [rule.load() for rule in self.settings.rules]
        try:
            with path.watching(STAND_INS):
                claims, has_hooks = self._play(instance, path, rules, replies)
            screen = Screen([1] * path.m, Trace())
            suspicion = screen.follow(self.updates, [(*reply, 0) for reply in replies])
            for measure in () if suspicion else SETTABLE:
                figures = list(_figures(measure, self.updates, replies, instance.weights))
                for bound in self._bounds(measure, claims, has_hooks):
                    if found := self._beyond(path, figures, bound, instance.aspect_ratio):
                        return Prediction(found, replies, f"its {measure.words} was too high")
        except InputError:
            path.note("the class refused some costs")
        except Cut:
            pass
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            suspicion = f"it raised {type(error).__name__}"
        with suppress(Cut):
            found = [1] * path.m if self.unit_costs else path.weights(small=bool(suspicion))
            return Prediction(found, replies, suspicion)
        return Prediction([], replies)

    def _play(
        self, instance: Instance, path: Path, rules: list[Any], replies: list[Change]
    ) -> tuple[Claims, bool]:
        algorithm = self.factory(copy(instance))
        try:
            claims = getattr(algorithm, "claims", None) or Claims()
            check = bare_method(algorithm, "check_invariants")
            has_hooks = any(hasattr(algorithm, HOOKS[name]) for name in HOOKS.keys() - {"work"})
            if rules and has_hooks:
                path.gaps.add("your rules got real costs only, since the class has hooks")
            for step, (element, sets) in enumerate(self.updates, 1):
                reply = algorithm.insert(element, sets) if sets else algorithm.delete(element)
                replies.append(read_change(reply))
                outcomes = [check() if check else None]
                for rule in () if has_hooks else rules:
                    outcomes.append(rule(_state(instance, algorithm, self.updates[:step], replies)))
                if any(outcome is False for outcome in outcomes):
                    raise AssertionError
            return claims, has_hooks
        finally:
            with suppress(Exception):
                Host().release(algorithm)

    def _bounds(self, measure: Measure, claims: Claims, has_hooks: bool) -> list[Any]:
        """The bounds that hooks imply never fall as C rises, so those at C = 1 stand for them."""
        given = getattr(self.settings, measure.setting)
        own = measure.claimed(claims), measure.claimed(self.in_force) if has_hooks else None
        return [bound for bound in (own if given is None else [given]) if bound is not None]

    def _beyond(self, path: Path, figures: list[Any], bound: Any, aspect_ratio: Any) -> list[int]:
        """Small weights for which some figure is above the bound, if the path has any."""

        def above(limit: Any) -> list[Polynomial]:
            return [excess(figure, limit * each) for figure, each in figures]

        plain = self.plain
        if type(bound) is not Symbol:
            bound = parse_bound(bound, "a claim")
            term = parse_term(bound.text, "a claim") if isinstance(bound, Formula) else None
            if not (term and term.mentions("C") and type(aspect_ratio) is Symbol):
                bound = value_of(bound, plain)
            else:
                sizes: dict[str, Any] = {"n": plain.n, "m": plain.m, "f": plain.f, "C": 1}
                sizes["eps"] = plain.epsilon
                if _rises(term, sizes) and not path.weights(above(enclose(term, sizes)[0])):
                    return []
                bound = _value(term, sizes, aspect_ratio, path)
        return path.weights(above(bound), small=True)


def _state(
    instance: Instance, algorithm: object, updates: Sequence[Update], replies: list[Change]
) -> object:
    """What a user's rule sees after these updates, for a class without hooks."""
    before = cover = frozenset[int]()
    for added, removed in replies:
        before, cover = cover, cover ^ {*added, *removed}
    live = {element: sets for element, sets in dict(updates).items() if sets}
    state = SimpleNamespace(instance=instance, algorithm=algorithm, live=live, step=len(replies))
    state.cover, state.before, state.change = cover, before, replies[-1]
    state.levels = state.placements = state.prices = None
    return state


def _figures(
    measure: Measure, updates: Sequence[Update], replies: list[Change], weights: Sequence[Any]
) -> Iterator[tuple[Any, Any]]:
    """Pairs (x, y) such that the measure keeps a bound b just if x ≤ b·y for all of them."""
    recourses = [len(added) + len(removed) for added, removed in replies]
    if measure is Measure.RECOURSE:
        yield max(recourses), 1
    elif measure is Measure.MEAN_RECOURSE:
        yield from ((total, step) for step, total in enumerate(accumulate(recourses), 1))
    else:
        live, held = dict[int, tuple[int, ...]](), set[int]()
        for (element, sets), (added, removed) in zip(updates, replies, strict=True):
            live[element] = sets or ()
            held ^= {*added, *removed}
            cost = sum(weights[s] for s in held)
            for cover in _minimal_covers(frozenset(filter(None, live.values()))):
                yield cost, sum(weights[s] for s in cover)


@lru_cache(maxsize=4096)
def _minimal_covers(family: frozenset[tuple[int, ...]]) -> list[set[int]]:
    named, covers = {s for sets in family for s in sets}, list[set[int]]()
    for size in range(len(family) + 1):
        for cover in map(set, combinations(named, size)):
            if not any(map(cover.isdisjoint, family)) and not any(map(cover.issuperset, covers)):
                covers.append(cover)
    return covers


def _rises(term: FormulaTerm, sizes: dict[str, Any]) -> bool:
    """Whether it is plain from its form that the term never falls as C rises from 1."""
    head, parts = term
    if not (parts and term.mentions("C")):
        return True
    if not all(_rises(part, sizes) for part in parts) or (head in "-/" and parts[1].mentions("C")):
        return False
    least = [enclose(part, sizes)[0] for part in parts]
    return head not in "*/^" or (min(least) >= 0 and (head != "^" or least[0] >= 1))


def _value(term: FormulaTerm, sizes: dict[str, Any], aspect_ratio: Any, path: Path) -> Any:
    """The term with C unknown. It lies within the enclosure that the monitor would compute."""
    if term.head == "C":
        return aspect_ratio
    if term.mentions("C"):
        if term.head in _EXACT:
            return _EXACT[term.head](
                *(_value(t, sizes, aspect_ratio, path) for t in term.arguments)
            )
        sizes = sizes | {"C": Fraction(*aspect_ratio.as_integer_ratio())}
        path.gaps.add(f"a claim with {term.head} of C")
    return enclose(term, sizes)[1]
