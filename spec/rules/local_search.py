"""The two level conditions of local search (GKKP17 and SU23), which §1.1 compares with."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from coverspec.spec.breaches import misplaced, should_fall, should_rise, unassigned
from coverspec.spec.findings import Breach
from coverspec.spec.model import Instance
from coverspec.spec.rules.catalog import rule, rules_on


@dataclass(frozen=True)
class AssignedElement:
    """A live element. `asn` is None if the subject gave it no set."""

    id: int
    sets: tuple[int, ...]
    asn: int | None


@dataclass(frozen=True)
class AssignmentState:
    """The cover, the levels of sets (-1 where unlisted), and the live elements."""

    instance: Instance
    cover: frozenset[int]
    set_levels: Mapping[int, int]
    elements: Sequence[AssignedElement]

    def level(self, s: int | None) -> int:
        return -1 if s is None else self.set_levels.get(s, -1)

    def elements_for(self, s: int, power: int) -> int:
        """The fewest elements that number at least β^power·cost(s)."""
        return math.ceil(self.instance.threshold(power) * self.instance.costs[s])


@rule(
    "local-range",
    "SU23, levels",
    "-1 outside the cover, 0 ≤ lev ≤ ⌈log_β(Cn)⌉ + 1 inside it",
    basic=True,
    wording="{detail}",
)
def the_cover_has_the_levels(state: AssignmentState) -> Iterator[Breach]:
    """SU23: a set has a level just when it is in the cover. None can keep a higher level."""
    for s in state.cover | set(state.set_levels):
        low, high = (0, state.instance.highest_set_level + 1) if s in state.cover else (-1, -1)
        if not low <= state.level(s) <= high:
            yield misplaced(s, state.level(s), low, high)


@rule(
    "local-assignment",
    "SU23, cov(s)",
    "a live element is assigned to a set of the cover",
    basic=True,
    wording="{detail}",
)
def every_element_has_a_set(state: AssignmentState) -> Iterator[Breach]:
    """SU23: each live element is assigned to a set of the cover that holds it, high or not."""
    for e in state.elements:
        if e.asn not in e.sets or e.asn not in state.cover:
            yield unassigned(e.id)


@rule(
    "local-rise",
    "SU23, positive dirty sets",
    "a set's elements below level j < β^(j+1)·cost",
    wording="{detail}",
)
def no_set_should_rise(state: AssignmentState) -> Iterator[Breach]:
    """SU23: no set, in the cover or not, holds β^(j+1)·cost elements of levels below j."""
    for s in {s for e in state.elements for s in e.sets}:
        levels = [state.level(e.asn) for e in state.elements if s in e.sets]
        for j in sorted({level + 1 for level in levels}):
            count = sum(level < j for level in levels)
            if count >= state.elements_for(s, j + 1):
                yield should_rise(state.instance, s, j, count, state.elements_for(s, j + 1))


@rule(
    "local-fall",
    "SU23, negative dirty sets",
    "β^(lev−1)·cost ≤ the elements assigned to a set",
    wording="{detail}",
)
def no_set_should_fall(state: AssignmentState) -> Iterator[Breach]:
    """SU23: a set of level l keeps β^(l−1)·cost live elements, and so at least one."""
    for s in state.cover:
        count, level = sum(e.asn == s for e in state.elements), state.level(s)
        if count < state.elements_for(s, level - 1):
            yield should_fall(state.instance, s, level, count, state.elements_for(s, level - 1))


WELL_FORMEDNESS = rules_on(AssignmentState, basic=True)
