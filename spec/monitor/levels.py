"""The monitor's own copy of the level structure, and its well-formedness (§2.2.1)."""

from collections import OrderedDict, defaultdict
from collections.abc import Mapping, Set

from coverspec.spec.breaches import misleveled
from coverspec.spec.findings import Offender
from coverspec.spec.model import Change, Instance
from coverspec.spec.monitor.active_counts import Move, Span
from coverspec.spec.monitor.checks import Checks
from coverspec.spec.monitor.cover import CoverMonitor
from coverspec.spec.monitor.invariants import InvariantMonitor
from coverspec.spec.observations import Element, Tick
from coverspec.spec.printing import text
from coverspec.spec.subject import MOVES_OF_A_RESET, LevelReport, Placement


class Record:
    """An element as the level monitor holds it.

    `span` is its (lev, plev) as last counted, and `assigned` None outside U⁺.
    `late_until` is the last step in which it can be excused as a latecomer, and `falls` how often
    it was.
    """

    __slots__ = (
        "alive", "assigned", "falls", "id", "late_until", "passive_level", "serial", "sets", "span"
    )  # fmt: skip

    def __init__(self, element: Element, late_until: int) -> None:
        self.serial, self.id, self.sets = element
        self.late_until, self.falls = late_until, 0
        self.alive = True
        self.assigned: int | None = None
        self.passive_level = 0
        self.span: Span | None = None


class LevelMonitor:
    """Follows a subject's levels, checks that they are well formed, and then the invariants.

    It looks again only at the sets and elements that a step could have spoiled.
    `old_levels` and `old_placements` hold what the last step replaced. `excused` counts the
    latecomers whose passive levels fell.
    """

    def __init__(self, instance: Instance, cover: CoverMonitor, checks: Checks, depth: int) -> None:
        self._instance, self._cover, self._checks = instance, cover, checks
        self._top = instance.top_level
        self.level = [-1] * instance.m
        self.records: dict[int, Record] = {}
        self.old_levels: dict[int, int] = {}
        self.old_placements: dict[Record, tuple[int | None, int]] = {}
        self.excused = 0
        self._reset_deadline = -1
        # A reset that ran in the background may bring back a dead element that was dropped.
        self._recently_dead: OrderedDict[int, Record] = OrderedDict()
        self._covered: defaultdict[int, set[Record]] = defaultdict(set)
        self._by_level: defaultdict[int, set[Record]] = defaultdict(set)
        self._range = checks.add("level-range", depth)
        self._assignment = checks.add("level-assignment", depth)
        self._dead = checks.add("level-dead", depth)
        self._monotone = checks.add("level-monotone", depth)
        self.invariants = InvariantMonitor(instance, checks, depth)

    def observe(self, tick: Tick, change: Change, report: LevelReport) -> None:
        levels, placements, complete, latecomers = report
        if complete:
            gone_sets = dict.fromkeys((*self._cover.sets, *change.removed), -1)
            levels = {**gone_sets, **levels}
            placements = {**dict.fromkeys(self.records), **placements}
        self.old_levels, self.old_placements = {}, {}
        touched = self._follow_universe(tick)
        if (levels or not placements.keys() <= self.records.keys()) and not self._names_are_known(
            levels, placements
        ):
            return
        found = len(self._checks.violations)
        sets = {*change.added, *change.removed}
        if levels or sets:
            self._follow_sets(levels, sets, touched)
        self._follow_elements(placements, latecomers, tick.step, sets, touched)
        moves = self._locate(touched)
        if len(self._checks.violations) > found:
            return
        invariants, level = self.invariants, self.level
        invariants.move(moves)
        for s in sets:
            if level[s] >= 0:
                invariants.check_set(s, level[s], len(self._covered[s]))
            else:
                self._covered.pop(s, None)
        invariants.check(self._cover.weight)

    def _follow_universe(self, tick: Tick) -> set[Record]:
        step, inserted, deleted, _ = tick
        records = self.records
        if step and step + len(records) > self._reset_deadline:
            self._reset_deadline = step + len(records)
        if deleted:
            record = self._recently_dead[deleted.serial] = records[deleted.serial]
            if len(self._recently_dead) > self._instance.n:
                self._recently_dead.popitem(last=False)
            record.alive = False
            return {record}
        touched = set()
        for element in inserted:
            record = records[element.serial] = Record(element, self._reset_deadline)
            touched.add(record)
        return touched

    def _names_are_known(
        self, levels: Mapping[int, int], placements: Mapping[int, Placement | None]
    ) -> bool:
        if levels and not 0 <= min(levels) <= max(levels) < self._instance.m:
            detail = "the level report names a set that does not exist"
            self._cover.protocol.fail(None, None, detail=detail)
            return False
        for serial in placements:
            if serial not in self.records and placements[serial] is not None:
                if serial not in self._recently_dead:
                    detail = f"the level report places the unknown serial number {text(serial)}"
                    self._cover.protocol.fail(None, None, detail=detail)
                    return False
                self.records[serial] = self._recently_dead[serial]
        return True

    def _follow_sets(self, levels: Mapping[int, int], sets: set[int], touched: set[Record]) -> None:
        level_of, cover, covered = self.level, self._cover.sets, self._covered
        risen, ceiling = set(), 0
        for s, level in levels.items():
            old = level_of[s]
            if level != old:
                level_of[s], self.old_levels[s] = level, old
                if level > old:
                    risen.add(s)
                    if level > ceiling:
                        ceiling = level
        sets.update(self.old_levels)
        self._range.applied += len(sets)
        for s in sets:
            if s in covered:
                touched |= covered[s]
            level = level_of[s]
            low, high = (0, self._top) if s in cover else (-1, -1)
            if not low <= level <= high:
                self._range.fail(*misleveled(s, level, low, high))
        if ceiling:
            # A risen set may outrank a lower element's own. A reset has just visited them all too.
            for level, records in self._by_level.items():
                if level < ceiling:
                    touched.update([r for r in records - touched if not risen.isdisjoint(r.sets)])

    def _follow_elements(
        self,
        placements: Mapping[int, Placement | None],
        latecomers: Set[int],
        step: int,
        sets: set[int],
        touched: set[Record],
    ) -> None:
        records, covered, replaced = self.records, self._covered, self.old_placements
        compared, fallen = 0, []
        for serial, placement in placements.items():
            record = records.get(serial)
            if record is None:
                continue
            old, old_passive = record.assigned, record.passive_level
            assigned, passive_level = placement or (None, old_passive)
            if assigned == old and passive_level == old_passive:
                continue
            replaced[record] = old, old_passive
            record.assigned, record.passive_level = assigned, passive_level
            if record.alive and old is not None and assigned is not None:
                compared += 1
                if passive_level < old_passive:
                    fallen.append(record)
            if assigned != old:
                if old is not None:
                    covered[old].remove(record)
                    sets.add(old)
                if assigned is not None:
                    covered[assigned].add(record)
        touched.update(replaced)
        self._monotone.applied += compared
        for record in fallen:
            self._fell(record, record.serial in latecomers, step)

    def _fell(self, record: Record, named: bool, step: int) -> None:
        another_reset = len(self.old_placements) >= MOVES_OF_A_RESET * record.falls
        if named and step <= record.late_until and another_reset:
            record.falls += 1
            self.excused += 1
            return
        detail = "it is named a latecomer, but was excused already or is older than any reset"
        sides = self.old_placements[record][1], record.passive_level
        self._monotone.fail(*sides, Offender(element=record.id), detail * named)

    def _locate(self, touched: set[Record]) -> list[Move]:
        """Check these elements, and list those whose (lev, plev) changed. None is outside U⁺."""
        level, cover, top, by_level = self.level, self._cover.sets, self._top, self._by_level
        moves: list[Move] = []
        placed = dead = 0
        for record in touched:
            assigned, plev, sets = record.assigned, record.passive_level, record.sets
            span = None
            if assigned in cover and assigned in sets:
                lev = level[assigned]
                span = lev, plev
                placed += 1
                if not record.alive:
                    dead += 1
                    sound = plev == lev
                else:
                    sound = True
                    for s in sets:
                        if level[s] > lev:
                            sound = False
                if not sound or not lev <= plev <= top:
                    self._blame(record)
            elif assigned is None and not record.alive:
                del self.records[record.serial]
            else:
                self._blame(record)
            old = record.span
            if span != old:
                record.span = span
                moves.append((sets, old, span))
                if old:
                    by_level[old[0]].remove(record)
                if span:
                    by_level[span[0]].add(record)
        self._assignment.applied += placed
        self._range.applied += placed
        self._dead.applied += dead
        return moves

    def _blame(self, record: Record) -> None:
        """Name each rule that a misplaced element breaks."""
        assigned, plev, level = record.assigned, record.passive_level, self.level
        lev = level[assigned] if assigned is not None and 0 <= assigned < len(level) else -1
        offender = Offender(element=record.id)
        if assigned not in self._cover.sets or assigned not in record.sets:
            self._assignment.applied += 1
            detail = "not assigned to a set of the cover that holds it"
            self._assignment.fail(None, None, offender, detail)
        elif record.alive and (highest := max(map(level.__getitem__, record.sets))) > lev:
            self._assignment.fail(highest, lev, offender)
        if assigned is None:
            return
        if not lev <= plev <= self._top:
            self._range.fail(*((plev, self._top) if plev > self._top else (lev, plev)), offender)
        if not record.alive and plev != lev:
            self._dead.fail(plev, lev, offender)
