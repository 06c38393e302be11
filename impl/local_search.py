"""The local search of Gupta, Krishnaswamy, Kumar and Panigrahi, and of Solomon and Uzrad."""

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush

from coverspec.impl.changes import take_change
from coverspec.impl.levels import LevelScale
from coverspec.spec.bounds.local_search import local_search_claims
from coverspec.spec.model import Change, Instance, Universe
from coverspec.spec.subject import AssignmentReport

_OUTSIDE = -1


class _Member:
    __slots__ = ("assigned", "level", "serial", "sets")

    def __init__(self, serial: int, sets: tuple[int, ...]) -> None:
        self.serial, self.sets = serial, sets
        self.assigned = self.level = _OUTSIDE


class LocalSearch:
    """Each element is assigned to its highest set of the cover, and has that set's level.

    A set *rises* to level j+1 when it holds β^(j+1)·cost elements of levels below j, and takes
    them. A set of level l *falls* when fewer than β^(l−1)·cost are assigned to it. The ratio is
    β³·H_n. docs/explanation/algorithms.md derives that, and the mean recourse.
    """

    def __init__(self, instance: Instance) -> None:
        self.claims = local_search_claims(instance)
        self.work = 0
        self._weights = instance.weights
        self._earned = LevelScale(instance).level
        self._universe = Universe(instance)
        self._insertions = 0
        self._alive: dict[int, _Member] = {}
        self._level: dict[int, int] = {}
        self._assigned: dict[int, dict[_Member, None]] = {}
        self._members: dict[int, dict[int, dict[_Member, None]]] = {}  # by set, then level
        self._shrunk: list[int] = []  # sets that may have to fall
        self._rising: list[tuple[int, int, int]] = []  # a heap of sets that may have to rise
        self._flipped: set[int] = set()
        self._unreported: tuple[dict[int, int], dict[int, int | None]] | None = None

    def insert(self, element: int, sets: Sequence[int]) -> Change:
        record = _Member(self._insertions, self._universe.insert(element, sets))
        self._alive[element] = record
        self._insertions += 1
        s = self._highest(record.sets)
        if s is None:
            s = min(record.sets, key=self._preference)
            self._set_level(s, 0)
        self._assign(record, s)
        self._consider_rises(record.sets)
        return self._restore()

    def delete(self, element: int) -> Change:
        self._universe.delete(element)
        record = self._alive.pop(element)
        self._unassign(record)
        if self._unreported:
            self._unreported[1][record.serial] = None
        return self._restore()

    def cover(self) -> frozenset[int]:
        return frozenset(self._level)

    def assignment_report(self) -> AssignmentReport:
        unreported, self._unreported = self._unreported, ({}, {})
        if unreported is not None:
            return AssignmentReport(*unreported)
        everything = {record.serial: record.assigned for record in self._alive.values()}
        return AssignmentReport(dict(self._level), everything, complete=True)

    def _preference(self, s: int) -> tuple[int, int]:
        """Cheapest first, then fullest: that is likely to rise later, which saves two changes."""
        groups = self._members.get(s, {}).values()
        self.work += 1 + len(groups)
        return self._weights[s], -sum(map(len, groups))

    def _restore(self) -> Change:
        """Falls come first, and then the highest rise, which may spare the lower ones."""
        while self._shrunk or self._rising:
            self.work += 1
            if self._shrunk:
                self._fall(self._shrunk.pop())
                continue
            queued, _, s = heappop(self._rising)
            level = self._deserved_level(s)
            if level == -queued:
                self._rise(s, level)
            elif level != _OUTSIDE:
                self._consider_rises([s])
        return take_change(self._flipped, self._level)

    def _consider_rises(self, sets: Iterable[int]) -> None:
        """Queue those that must rise. Among equals, a set of the cover goes first."""
        for s in sets:
            level = self._deserved_level(s)
            if level != _OUTSIDE:
                heappush(self._rising, (-level, s not in self._level, s))

    def _deserved_level(self, s: int) -> int:
        """The highest level that the set earns from elements two or more levels below it."""
        by_level, weight = self._members[s], self._weights[s]
        self.work += len(by_level)
        deserved, count = _OUTSIDE, 0
        for level in sorted(by_level):
            count += len(by_level[level])
            earned = self._earned(count, weight)
            if earned >= level + 2:
                deserved = earned
        return deserved

    def _rise(self, s: int, level: int) -> None:
        taken = [e for below, group in self._members[s].items() if below < level for e in group]
        self._set_level(s, level)
        for record in taken:
            self._unassign(record)
            self._assign(record, s)

    def _fall(self, s: int) -> None:
        """If the set has too few elements, go down no further than it must, or leave."""
        if s not in self._level:
            return
        records = self._assigned[s]
        level = self._earned(len(records), self._weights[s]) + 1 if records else _OUTSIDE
        if level >= self._level[s]:
            return
        self._set_level(s, level)
        touched: dict[int, None] = {}
        for record in list(records):
            highest = self._highest(record.sets)
            assert highest is not None
            self._unassign(record)
            self._assign(record, highest if self._level[highest] > level else s)
            touched.update(dict.fromkeys(record.sets))
        self._consider_rises(touched)

    def _highest(self, sets: Sequence[int]) -> int | None:
        self.work += len(sets)
        return max(
            filter(self._level.__contains__, sets), key=self._level.__getitem__, default=None
        )

    def _set_level(self, s: int, level: int) -> None:
        if level == _OUTSIDE:
            del self._level[s], self._assigned[s]
            self._flipped ^= {s}
        else:
            if s not in self._level:
                self._assigned[s] = {}
                self._flipped ^= {s}
            self._level[s] = level
        if self._unreported:
            self._unreported[0][s] = level

    def _assign(self, record: _Member, s: int) -> None:
        members, level = self._members, self._level[s]
        self.work += len(record.sets)
        if self._unreported and record.assigned != s:
            self._unreported[1][record.serial] = s
        record.assigned, record.level = s, level
        self._assigned[s][record] = None
        for other in record.sets:
            members.setdefault(other, {}).setdefault(level, {})[record] = None

    def _unassign(self, record: _Member) -> None:
        members, level = self._members, record.level
        self.work += len(record.sets)
        del self._assigned[record.assigned][record]
        self._shrunk.append(record.assigned)
        for other in record.sets:
            group = members[other][level]
            del group[record]
            if not group:
                del members[other][level]
