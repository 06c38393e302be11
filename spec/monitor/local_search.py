"""The monitor's own copy of a local search's levels and assignment, and the rules on them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache

from coverspec.spec.breaches import misplaced, should_fall, should_rise, unassigned
from coverspec.spec.model import Change, Instance
from coverspec.spec.monitor.checks import Checks
from coverspec.spec.monitor.cover import CoverMonitor
from coverspec.spec.observations import Element, Tick
from coverspec.spec.printing import text
from coverspec.spec.subject import AssignmentReport


class AssignmentMonitor:
    """Follows a local search's levels and assignment, and checks its two conditions.

    A set is looked at only when an element of it comes or goes down, or its own place changes.
    A deleted element counts for nothing, whatever the subject says of it.
    """

    def __init__(self, instance: Instance, cover: CoverMonitor, checks: Checks, depth: int) -> None:
        self._instance, self._cover = instance, cover
        self._highest = instance.highest_set_level + 1
        self._beta = (1 + instance.epsilon).as_integer_ratio()
        self._insertions = 0
        self._alive: dict[int, Element] = {}
        self.levels: dict[int, int] = {}
        self._set_of: dict[int, int] = {}
        self._assigned: defaultdict[int, set[int]] = defaultdict(set)
        self._counted_at: dict[int, int] = {}  # serial number → its level in `_counts`
        self._counts: defaultdict[int, dict[int, int]] = defaultdict(dict)  # by set, then level
        self._old_levels: dict[int, int] = {}  # what the last step replaced
        self._old_sets: dict[Element, int | None] = {}
        self._range = checks.add("local-range", depth)
        self._assignment = checks.add("local-assignment", depth)
        self._rise = checks.add("local-rise", depth)
        self._fall = checks.add("local-fall", depth)

    def observe(self, tick: Tick, change: Change, report: AssignmentReport) -> None:
        sets, elements, complete = report
        self._old_levels, self._old_sets = {}, {}
        if complete:
            sets = {**dict.fromkeys(self.levels, -1), **sets}
            elements = {**dict.fromkeys(self._set_of), **elements}
        moved: set[int] = set()  # the elements whose set or level may have changed
        touched = {*change.added, *change.removed}  # the sets whose level or elements may have
        for element in tick.inserted:
            self._alive[element.serial] = element
            self._insertions += 1
            moved.add(element.serial)
        if tick.deleted:
            self._assign(tick.deleted.serial, None, touched)
            self._count(self._alive.pop(tick.deleted.serial), None)
        for s, level in sets.items():
            if not 0 <= s < self._instance.m:
                return self._refuse(f"set {text(s)}, which does not exist")
            if level != self.levels.get(s, -1):
                touched.add(s)
                moved.update(self._assigned.get(s, ()))
                self._old_levels[s] = self.levels.get(s, -1)
                self.levels[s] = level
                if level == -1:
                    del self.levels[s]
        for serial, assigned in elements.items():
            if serial in self._alive:
                if assigned != self._set_of.get(serial):
                    self._assign(serial, assigned, touched)
                    moved.add(serial)
            elif assigned is not None and not 0 <= serial < self._insertions:
                return self._refuse(f"the unknown serial number {text(serial)}")
        for s in change.removed:
            moved.update(self._assigned.get(s, ()))
        if self._is_well_formed(touched, moved):
            self._check_rises(moved)
            self._check_falls(touched & self._cover.sets)
        return None

    def history(self) -> Iterator[tuple[Element, int | None, int | None]]:
        """Each element that is live or was just deleted, with its set before the step and now."""
        for element in dict.fromkeys([*self._alive.values(), *self._old_sets]):
            now = self._set_of.get(element.serial)
            yield element, self._old_sets.get(element, now), now

    def levels_before_after(self, s: int) -> tuple[int, int]:
        now = self.levels.get(s, -1)
        return self._old_levels.get(s, now), now

    def _refuse(self, what: str) -> None:
        self._cover.protocol.fail(None, None, detail=f"the assignment report names {what}")

    def _assign(self, serial: int, s: int | None, touched: set[int]) -> None:
        old = self._old_sets[self._alive[serial]] = self._set_of.pop(serial, None)
        if old is not None:
            self._assigned[old].remove(serial)
            touched.add(old)
        if s is not None:
            self._set_of[serial] = s
            self._assigned[s].add(serial)

    def _count(self, element: Element, level: int | None) -> bool:
        """Count the element at a new level in all its sets. True if it is new, or went down."""
        old = self._counted_at.pop(element.serial, None)
        if level is not None:
            self._counted_at[element.serial] = level
        if level != old:
            for counts in map(self._counts.__getitem__, element.sets):
                if level is not None:
                    counts[level] = counts.get(level, 0) + 1
                if old is not None:
                    counts[old] -= 1
                    if not counts[old]:
                        del counts[old]
        return level is not None and (old is None or level < old)

    def _is_well_formed(self, sets: Iterable[int], serials: Iterable[int]) -> bool:
        cover = self._cover.sets
        self._range.applied += 1
        for s in sets:
            level = self.levels.get(s, -1)
            low, high = (0, self._highest) if s in cover else (-1, -1)
            if not low <= level <= high:
                self._range.fail(*misplaced(s, level, low, high))
        self._assignment.applied += 1
        for serial in serials:
            element, assigned = self._alive[serial], self._set_of.get(serial)
            if assigned not in cover or assigned not in element.sets:
                self._assignment.fail(*unassigned(element.id))
        return not (self._range.failed or self._assignment.failed)

    def _check_rises(self, moved: Iterable[int]) -> None:
        """The count of a set's elements below level j rises only just above one of their levels."""
        fuller: set[int] = set()
        for serial in moved:
            element = self._alive[serial]
            if self._count(element, self.levels[self._set_of[serial]]):
                fuller.update(element.sets)
        for s in fuller:
            below = 0
            for level, count in sorted(self._counts[s].items()):
                below += count
                enough = self._elements_for(s, level + 2)
                if not self._rise.within(below, enough - 1):
                    self._rise.fail(*should_rise(self._instance, s, level + 1, below, enough))

    def _check_falls(self, sets: Iterable[int]) -> None:
        for s in sets:
            level, count = self.levels[s], len(self._assigned[s])
            needed = self._elements_for(s, level - 1)
            if not self._fall.within(needed, count):
                self._fall.fail(*should_fall(self._instance, s, level, count, needed))

    def _elements_for(self, s: int, power: int) -> int:
        """⌈β^power·cost(s)⌉. At the power -1 that is 1 as at 0, since no cost is above 1."""
        return _ceiling(self._beta, max(0, power), self._instance.weights[s], self._instance.unit)


@lru_cache(maxsize=1 << 16)
def _ceiling(beta: tuple[int, int], power: int, weight: int, unit: int) -> int:
    above, below = beta
    return int(-(-(above**power * weight) // (below**power * unit)))
