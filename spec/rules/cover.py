"""The rules that need nothing but a subject's cover."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from coverspec.spec.findings import Breach, Offender
from coverspec.spec.model import Change, Instance
from coverspec.spec.rules.catalog import rule


@dataclass(frozen=True)
class CoverState:
    """One update: the cover `before` it, the subject's reply, and the universe after it."""

    instance: Instance
    live: Mapping[int, tuple[int, ...]]
    before: frozenset[int]
    change: Change

    @property
    def cover(self) -> frozenset[int]:
        return self.before.difference(self.change.removed).union(self.change.added)


@rule("protocol", "the subject's interface", "a well-formed reply to every update", basic=True)
def replies_are_well_formed(state: CoverState) -> Iterator[Breach]:
    """A reply adds only sets that are outside the cover, and removes only sets inside it.

    A crash, a silence or a malformed report breaks this rule too. So does a count of work that
    falls, or a `cover()` that differs from what the replies add up to.
    """
    added, removed = state.change
    for s, times in Counter([*added, *removed]).items():
        if not 0 <= s < state.instance.m:
            yield Breach(None, None, detail=f"the reply names set {s}, which does not exist")
        elif s in added and s in state.before:
            yield Breach(None, None, Offender(set=s), "added, but already in the cover")
        elif s in removed and s not in state.before:
            yield Breach(None, None, Offender(set=s), "removed, but not in the cover")
        elif times > 1:
            yield Breach(None, None, Offender(set=s), "named twice in one reply")


@rule(
    "cover",
    "the problem's definition",
    "sets needed ≤ sets held, for each live element",
    wording="{detail}",
)
def every_element_is_covered(state: CoverState) -> Iterator[Breach]:
    """The output is a legal cover at all times (Observations 9 and 19)."""
    cover = state.cover
    for element, sets in state.live.items():
        if not any(s in cover for s in sets):
            yield Breach(1, 0, Offender(element=element), "no set of the cover holds it")
