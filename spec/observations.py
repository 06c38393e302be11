"""What is seen of a run: what happened to the universe, and what the subject said of it."""

from collections.abc import Sequence
from typing import NamedTuple

from coverspec.spec.model import Change
from coverspec.spec.subject import (
    AssignmentReport,
    Claims,
    IntervalPlan,
    IntervalReport,
    LevelReport,
    PriceReport,
)


class Element(NamedTuple):
    """One lifetime of an element id. `serial` counts the insertions before it."""

    serial: int
    id: int
    sets: tuple[int, ...]


class Tick(NamedTuple):
    """What happened to the universe. Step 0 may insert many elements, a later step only one.

    A `partial` tick is followed by more element updates that belong to the same edge update.
    """

    step: int
    inserted: Sequence[Element] = ()
    deleted: Element | None = None
    partial: bool = False


class Profile(NamedTuple):
    """What a subject claims, and which hooks it has."""

    claims: Claims = Claims()
    has_levels: bool = False
    has_prices: bool = False
    counts_work: bool = False
    plan: IntervalPlan | None = None
    background: "Profile | None" = None
    has_assignment: bool = False
    checks_itself: bool = False

    def layers(self) -> "list[Profile]":
        """This profile, then its background's, and so on."""
        return [self, *(self.background.layers() if self.background else ())]

    @property
    def exposed(self) -> set[str]:
        """The names in `HOOKS` that the subject, or a background inside it, has."""
        has = {
            "levels": self.has_levels,
            "prices": self.has_prices,
            "intervals": self.plan is not None,
            "assignment": self.has_assignment,
            "work": self.counts_work,
        }
        inner = self.background.exposed if self.background else set()
        return inner.union(name for name in has if has[name])


class Report(NamedTuple):
    """All that a subject said about one step. `work` is the work of that step."""

    change: Change
    levels: LevelReport | None = None
    prices: PriceReport | None = None
    work: int | None = None
    interval: IntervalReport | None = None
    background: "Report | None" = None
    assignment: AssignmentReport | None = None
