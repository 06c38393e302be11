"""The level structure of §2.2.1, and the three invariants of §2.2.2."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from coverspec.spec.bounds.guarantees import kappa
from coverspec.spec.breaches import misleveled, own_cost, so_many_elements
from coverspec.spec.findings import Breach, Offender, Violation
from coverspec.spec.model import Instance
from coverspec.spec.rules.catalog import rule, rules_on


@dataclass(frozen=True)
class PlacedElement:
    """An element of U⁺. `asn` is None if the subject gave it no place."""

    id: int
    sets: tuple[int, ...]
    alive: bool
    asn: int | None
    plev: int
    earlier_plev: int = 0
    excused: bool = False

    @property
    def fell(self) -> bool:
        return self.asn is not None and self.alive and self.plev < self.earlier_plev


@dataclass(frozen=True)
class LevelState:
    """The cover B, the levels of sets (-1 where unlisted), and the elements U⁺."""

    instance: Instance
    cover: frozenset[int]
    set_levels: Mapping[int, int]
    elements: Sequence[PlacedElement]

    @property
    def beta(self) -> Fraction:
        return 1 + self.instance.epsilon

    def set_level(self, s: int | None) -> int:
        return -1 if s is None else self.set_levels.get(s, -1)

    def lev(self, e: PlacedElement) -> int:
        return self.set_level(e.asn)

    def active(self, k: int) -> list[PlacedElement]:
        """A_k."""
        return [e for e in self.elements if self.lev(e) <= k < e.plev]

    def passive(self, k: int) -> list[PlacedElement]:
        """P_k."""
        return [e for e in self.elements if e.plev <= k]


def _out_of_range(violation: Violation, instance: Instance) -> str:
    if violation.offender.set is not None:
        return "{detail}"
    if violation.right == instance.top_level:
        return "its passive level {left} is above the top level, L = {right}"
    return "its passive level {right} is below its level {left}"


@rule(
    "level-range",
    "§2.2.1",
    "0 ≤ lev ≤ plev ≤ L, and level -1 for a set outside the cover",
    basic=True,
    wording=_out_of_range,
)
def levels_are_in_range(state: LevelState) -> Iterator[Breach]:
    """§2.2.1: a set's level is in [0, L] in the cover and -1 outside it, and lev ≤ plev ≤ L."""
    top = state.instance.top_level
    for s in state.cover | set(state.set_levels):
        level = state.set_level(s)
        low, high = (0, top) if s in state.cover else (-1, -1)
        if not low <= level <= high:
            yield misleveled(s, level, low, high)
    for e in state.elements:
        if e.asn is not None and not state.lev(e) <= e.plev <= top:
            sides = (e.plev, top) if e.plev > top else (state.lev(e), e.plev)
            yield Breach(*sides, Offender(element=e.id))


def _outranked(violation: Violation, instance: Instance) -> str:
    if violation.left is None:
        return ""
    return "its set has level {right}, and another that holds it has {left}"


@rule(
    "level-assignment",
    "§2.2.1",
    "the highest level of an element's sets ≤ lev(e)",
    basic=True,
    wording=_outranked,
)
def elements_sit_in_their_highest_set(state: LevelState) -> Iterator[Breach]:
    """§2.2.1: asn(e) is a set of the cover that holds e, and for a live e the highest such."""
    for e in state.elements:
        highest = max(state.set_level(s) for s in e.sets)
        if e.asn not in e.sets or e.asn not in state.cover:
            detail = "not assigned to a set of the cover that holds it"
            yield Breach(None, None, Offender(element=e.id), detail)
        elif e.alive and highest > state.lev(e):
            yield Breach(highest, state.lev(e), Offender(element=e.id))


@rule(
    "level-dead",
    "§2.2.3, before Equation 9",
    "plev(e) = lev(e) for a dead element",
    basic=True,
    wording="it is deleted, so its passive level must be its level, {right}, not {left}",
)
def dead_elements_are_passive(state: LevelState) -> Iterator[Breach]:
    """§2.2.3, before Equation 9: a dead element has β^-lev − β^-plev = 0."""
    for e in state.elements:
        if e.asn is not None and not e.alive and e.plev != state.lev(e):
            yield Breach(e.plev, state.lev(e), Offender(element=e.id))


@rule(
    "level-monotone",
    "§2.2.1",
    "a live element's earlier plev ≤ its plev",
    basic=True,
    wording="its passive level fell from {left} to {right} while it was live",
)
def passive_levels_never_fall(state: LevelState) -> Iterator[Breach]:
    """§2.2.1: plev(e) does not decrease while e is alive.

    No bound rests on this, and a background reset cannot keep it for the elements that arrive
    while it runs. Such a latecomer is excused once, if the report names it and a reset that began
    by its arrival can still be running: a reset takes at most one update for each element of U⁺.
    Only a step that shows another, larger reset excuses it again.
    """
    for e in state.elements:
        if e.fell and not e.excused:
            yield Breach(e.earlier_plev, e.plev, Offender(element=e.id))


def _too_dense(violation: Violation, instance: Instance) -> str:
    s, k = violation.offender.set or 0, violation.offender.level
    held, limit = ((side or 0) * instance.costs[s] for side in (violation.left, violation.right))
    return (
        f"it holds {so_many_elements(held)} active at level {k} (level ≤ {k} < passive level), "
        f"and at a cost of {own_cost(instance, s)} it must move up once it holds {math.ceil(limit)}"
    )


@rule("invariant-1", "§2.2.2, Invariant 1", "|N_k(s)|/cost(s) < β^(k+1)", wording=_too_dense)
def no_set_deserves_a_higher_level(state: LevelState) -> Iterator[Breach]:
    """Invariant 1: for every set s and level k, |N_k(s)|/cost(s) < β^(k+1)."""
    for k in range(state.instance.top_level + 1):
        sizes: dict[int, int] = {}
        for e in state.active(k):
            for s in e.sets:
                sizes[s] = sizes.get(s, 0) + 1
        limit = state.beta ** (k + 1)
        for s, size in sizes.items():
            if not size / state.instance.costs[s] < limit:
                yield Breach(size / state.instance.costs[s], limit, Offender(set=s, level=k))


def _unearned(violation: Violation, instance: Instance) -> str:
    s, k = violation.offender.set or 0, violation.offender.level or 0
    if k > instance.highest_set_level:
        return "no set can earn a level above {right}"
    needed, held = ((side or 0) * instance.costs[s] for side in (violation.left, violation.right))
    return (
        f"it is assigned {so_many_elements(held)}, deleted ones included, "
        f"and at a cost of {own_cost(instance, s)} level {k} takes {math.ceil(needed)}"
    )


@rule(
    "invariant-2",
    "§2.2.2, Invariant 2",
    "β^lev(s) ≤ |cov(s)|/cost(s), lev(s) ≤ ⌈log_β(Cn)⌉",
    wording=_unearned,
)
def every_set_has_earned_its_level(state: LevelState) -> Iterator[Breach]:
    """Invariant 2: for s in the cover, |cov(s)|/cost(s) ≥ β^lev(s), and lev(s) ≤ ⌈log_β(Cn)⌉."""
    for s in state.cover:
        level = state.set_level(s)
        density = sum(e.asn == s for e in state.elements) / state.instance.costs[s]
        if level > state.instance.highest_set_level:
            yield Breach(level, state.instance.highest_set_level, Offender(set=s, level=level))
        elif density < state.beta**level:
            yield Breach(state.beta**level, density, Offender(set=s, level=level))


@rule(
    "invariant-3",
    "§2.2.2, Invariant 3",
    "Σ(β^-k − β^-k-1)|P_k| ≤ 2ε·Σ(β^-k − β^-k-1)|A_k|",
    wording="too many elements are passive, with low levels counting for more: "
    "they weigh {left}, and the active ones allow {right}",
)
def few_are_passive_overall(state: LevelState) -> Iterator[Breach]:
    """Invariant 3, relaxed: the weighted sum of |P_k| is at most 2ε times that of |A_k|."""
    passive = active = Fraction(0)
    for k in range(state.instance.top_level):
        weight = state.beta**-k - state.beta ** (-k - 1)
        passive += weight * len(state.passive(k))
        active += weight * len(state.active(k))
    if passive > 2 * state.instance.epsilon * active:
        yield Breach(passive, 2 * state.instance.epsilon * active)


def _too_passive(violation: Violation, instance: Instance) -> str:
    passive, k = so_many_elements(violation.left or 0), violation.offender.level
    return (
        f"{passive} passive there (passive level ≤ {k}) are too many: "
        "2ε times the active ones is {right}"
    )


@rule("invariant-3-strict", "§2.2.2, Invariant 3 of SUZ24", "|P_k| ≤ 2ε|A_k|", wording=_too_passive)
def few_are_passive_at_each_level(state: LevelState) -> Iterator[Breach]:
    """Invariant 3, strict: |P_k| ≤ 2ε|A_k| for k < L. At k = L, A_k is always empty."""
    for k in range(state.instance.top_level):
        passive, allowed = len(state.passive(k)), 2 * state.instance.epsilon * len(state.active(k))
        if passive > allowed:
            yield Breach(passive, allowed, Offender(level=k))


@rule(
    "equation-4",
    "Equation 4",
    "cost(B) ≤ κ·Σ(β^-lev − β^-plev)",
    in_costs=True,
    wording="the cover costs {left}, and its elements pay for only {right}",
)
def the_elements_pay_for_the_cover(state: LevelState) -> Iterator[Breach]:
    """Equation 4, with 1+O(ε) = κ."""
    paid = sum(state.beta ** -state.lev(e) - state.beta**-e.plev for e in state.elements)
    cost, allowed = state.instance.cost(state.cover), kappa(state.instance.epsilon) * paid
    if cost > allowed:
        yield Breach(cost, allowed)


WELL_FORMEDNESS, INVARIANTS = rules_on(LevelState, basic=True), rules_on(LevelState)
