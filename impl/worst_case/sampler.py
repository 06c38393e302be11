"""Samples a stack of tiers without copying it, or comparing it with the output."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from itertools import chain

from coverspec.impl.meter import Meter
from coverspec.impl.sampling import Sample
from coverspec.impl.worst_case.journals import CoverJournal
from coverspec.impl.worst_case.scheduler import Scheduler
from coverspec.impl.worst_case.tiers import Tier
from coverspec.spec.model import Change


class _Walk:
    """All of B, then all of X. Sets of X move from the `unvisited` groups to `visited`."""

    def __init__(self, tiers: list[Tier], unvisited: list[set[int]], visited: set[int]) -> None:
        self.tiers = tiers
        self.kept: set[int] = set()
        self.additions: Iterable[int] = _noted(chain(*[tier.sets() for tier in tiers]), self.kept)
        self.addition_count = sum(tier.set_count for tier in tiers)
        self.removals: Iterable[int] = _noted(_drained(unvisited), visited)
        self.removal_count = sum(map(len, unvisited))

    def keeps(self, s: int) -> bool:
        return s in self.kept


def _noted(sets: Iterable[int], notes: set[int]) -> Iterator[int]:
    for s in sets:
        notes.add(s)
        yield s


def _drained(groups: list[set[int]]) -> Iterator[int]:
    for group in groups:
        while group:
            yield group.pop()


class StackSampler:
    """A sample costs one step a tier. Its own work goes on the `meter` that it is given."""

    def __init__(self, background: Scheduler, meter: Meter) -> None:
        self._background, self._stack, self._meter = background, background.stack, meter
        self._journal: CoverJournal | None = None
        # Together, these hold the output.
        self._unvisited: list[set[int]] = []
        self._visited: set[int] = set()
        self._walk = _Walk([], [], set())

    @property
    def weight(self) -> int:
        return self._stack.weight

    def load(self, elements: Mapping[int, Sequence[int]]) -> None:
        for element, sets in elements.items():
            self._background.add(element, sets)

    def insert(self, element: int, sets: Sequence[int]) -> None:
        self._background.add(element, sets)

    def delete(self, element: int) -> None:
        self._background.remove(element)

    def change(self) -> Change:
        """Nothing is recorded until someone asks, so the first answer adds the whole cover."""
        if self._journal is None:
            self._journal = self._stack.watch(CoverJournal())
        return self._journal.change()

    def forget_change(self) -> None:
        if self._journal is not None:
            self._journal.clear()

    def holds(self, s: int) -> bool:
        self._meter.work += len(self._stack.tiers)
        return any(tier.holds(s) for tier in self._stack.tiers.values())

    def output_flipped(self, s: int) -> None:
        if s in self._visited:
            self._visited.remove(s)
        else:
            self._visited.add(s)

    def sample(self, output: Set[int]) -> Sample:
        for tier in self._walk.tiers:
            tier.release()
        self._meter.discard(self._walk.kept)
        tiers = [tier.hold() for tier in self._stack.tiers.values()]
        self._meter.work += len(self._walk.tiers) + 2 * len(tiers)
        # Only the initial interval can end before its walk does, so there are at most two groups.
        self._unvisited = [group for group in (*self._unvisited, self._visited) if group]
        self._visited = set()
        self._walk = _Walk(tiers, self._unvisited, self._visited)
        return self._walk
