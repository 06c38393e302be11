"""A reset that runs in the background, a few elements an update, while its scope changes."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Generator, Iterator, Sequence
from itertools import chain, islice
from operator import attrgetter
from typing import NamedTuple

from coverspec.impl.worst_case.level import CoverSet, HeldElement, Level, LevelSlot
from coverspec.impl.worst_case.stack import Stack
from coverspec.spec.bounds.work import MOST_STEPS

# Among the sets of one level, a chosen one goes first, then one that the old cover holds.
_PLAIN, _FAVOURED, _CHOSEN = range(3)
_GRADES = 3


class ResetScope(NamedTuple):
    """The levels below `ceiling`. `trigger` is the size of the level that called for the reset.

    `size` counts its elements, dead ones included.
    """

    stack: Stack
    ceiling: Level
    trigger: int
    size: int
    next_serial: int


class Reset(ABC):
    """Covers the live elements of its scope again, from the ceiling's level downward.

    A step reads, admits or covers one element. All counts are kept exact, so that once the scope
    is read, the steps left are just the elements still waiting.
    """

    def __init__(self, scope: ResetScope) -> None:
        self.stack, self.ceiling, self.trigger, size, self._first_late = scope
        # The most steps that it will take or miss, and the smallest level that it has served.
        self.steps_due = MOST_STEPS * size
        self.least_served = self.trigger
        self._counter = self.stack.counter
        self._level = self.ceiling.number
        self._old = self.stack.hold(below=self._level)
        self._fresh: dict[int, Level] = {}
        self._reading = True
        self._deferred: list[HeldElement] = []
        self._favoured: set[int] = set()
        self._chosen: dict[int, CoverSet] = {}
        self._waiting: dict[int, int] = {}  # serial number → passive level
        self._members: dict[int, dict[int, HeldElement]] = {}  # set → its waiting elements
        self._ranks: dict[int, int] = {}
        self._buckets: defaultdict[int, dict[int, None]] = defaultdict(dict)
        self._top_rank = 0
        self._steps = self._run(chain(*[level.members() for level in self._old]))

    @abstractmethod
    def _earned_level(self, s: int, count: int) -> int:
        """The highest level at which the set may be chosen, with so many elements waiting."""

    def advance(self, pace: int, last_steps: int) -> bool:
        """Take `pace` steps, and the rest if at most `last_steps` are left. True means done."""
        taken = len([*islice(self._steps, pace)])
        self._counter.work += 1 + taken
        if self._reading or len(self._waiting) > last_steps:
            return False
        for _ in self._steps:
            self._counter.work += 1
        return True

    def install(self) -> None:
        self.stack.install(self.ceiling, self._fresh.values())

    def close(self) -> None:
        """Let go of everything, whether installed or overtaken."""
        del self._steps  # Its frame refers to this reset, and closing it does not always free that.
        self._counter.work += len(self._old) + len(self._fresh)
        for level in (*self._old, *self._fresh.values()):
            level.release()
        self._counter.discard(self._deferred, self._favoured, self._chosen, self._waiting)
        self._counter.discard(self._members, self._ranks, self._buckets)

    def insert(self, element: HeldElement, assigned: int) -> None:
        """Hear of a new element, and of the set that the old cover gave it."""
        self._counter.work += 2
        self._favoured.add(assigned)
        if self._reading:
            self._deferred.append(element)
        else:
            self._admit(element)

    def delete(self, element: HeldElement) -> None:
        """A chosen set was counting on its elements, so it keeps a deleted one as dead.

        It is given up with its last live element.
        """
        serial = element.serial
        self._counter.work += 2 + len(self._fresh)
        if serial in self._waiting:
            chosen = self._highest_chosen(element.sets)
            if chosen is None:
                self._stop_waiting(element)
                return
            self._cover(element, chosen)
        for level in (*self._fresh.values(), self.ceiling):
            slot = level.slots.get(serial)
            if slot:
                if level is not self.ceiling:
                    level.dirt += 1
                if slot.passive_level in self._fresh:
                    self._fresh[slot.passive_level].dirt -= 1
                chosen = slot.assigned
                chosen.live -= 1
                if not chosen.live and chosen.id not in self._members:
                    level.drop(self._chosen.pop(chosen.id))

    def _run(self, old_slots: Iterator[LevelSlot]) -> Generator[None, None, None]:
        """Pauses after each step."""
        # Those that are active above the ceiling must stay so, and are given room first.
        for element, assigned, passive_level, _, _ in old_slots:
            if element.sets:
                self._counter.work += 1
                self._favoured.add(assigned.id)
                if passive_level > self._level:
                    self._wait(element, passive_level)
                    self.steps_due -= 1
                else:
                    self._deferred.append(element)
            else:
                self.steps_due -= 2
            yield
        while self._deferred:
            element = self._deferred.pop()
            if element.sets:
                self._admit(element)
            yield
        self._reading = False
        while self._waiting:
            self._cover_next()
            yield

    def _admit(self, element: HeldElement) -> None:
        """Join a chosen set, or wait. Either way, be passive on the levels that are done.

        For a latecomer that can be below its passive level in the old cover. Keeping that would
        make it active on finished levels, and could break Invariant 1 there.
        """
        chosen = self._highest_chosen(element.sets)
        if chosen is None:
            self._wait(element, self._level)
        else:
            self._place(element, chosen, chosen.level, 0)

    def _highest_chosen(self, sets: Sequence[int]) -> CoverSet | None:
        chosen = self._chosen
        self._counter.work += len(sets)
        if chosen.keys().isdisjoint(sets):
            return None
        return max((chosen[s] for s in sets if s in chosen), key=attrgetter("level"))

    def _wait(self, element: HeldElement, passive_level: int) -> None:
        members, serial = self._members, element.serial
        self._waiting[serial] = passive_level
        for s in element.sets:
            if s in members:
                members[s][serial] = element
            else:
                members[s] = {serial: element}
        self._rank(element.sets)

    def _stop_waiting(self, element: HeldElement) -> None:
        members, serial = self._members, element.serial
        del self._waiting[serial]
        ranks, changed = self._ranks, []
        for s in element.sets:
            group = members[s]
            group.pop(serial, None)
            if group:
                changed.append(s)
            else:
                del members[s]
                if s in ranks:
                    del self._buckets[ranks.pop(s)][s]
        self._counter.work += 4 * (len(element.sets) - len(changed))
        if changed:
            self._rank(changed)

    def _rank(self, sets: Sequence[int]) -> None:
        """Move sets whose waiting elements changed to their buckets. It counts that change too."""
        members, ranks, buckets, chosen = self._members, self._ranks, self._buckets, self._chosen
        level, earned_level, favoured = self._level, self._earned_level, self._favoured
        self._counter.work += 1 + 4 * len(sets)
        for s in sets:
            old = ranks.pop(s, None)
            if old is not None:
                del buckets[old][s]
            if s in chosen:
                rank = _GRADES * level + _CHOSEN
            else:
                earned = earned_level(s, len(members[s]))
                grade = _FAVOURED if s in favoured else _PLAIN
                rank = _GRADES * (earned if earned < level else level) + grade
            ranks[s] = rank
            buckets[rank][s] = None
            if rank > self._top_rank:
                self._top_rank = rank

    def _cover_next(self) -> None:
        rank = self._top_rank
        while not self._buckets.get(rank):
            rank -= 1
        self._counter.work += self._top_rank - rank
        self._top_rank = rank
        s, _ = self._buckets[rank].popitem()
        del self._ranks[s]
        if s not in self._chosen:
            if rank // _GRADES < self._level:
                self._level = rank // _GRADES
                self._fresh[self._level] = Level(self._level, self._counter)
            self._choose(s)
        self._cover(self._members[s].popitem()[1], self._chosen[s])

    def _choose(self, s: int) -> CoverSet:
        self._counter.work += 3
        chosen = self._chosen[s] = self._target(self._level).stage_set(s, self.stack.weights[s])
        return chosen

    def _cover(self, element: HeldElement, chosen: CoverSet) -> None:
        self._place(element, chosen, self._waiting[element.serial], self._charge(element))
        self._stop_waiting(element)

    def _charge(self, element: HeldElement) -> int:
        """Take the price of the present level from a waiting element, if there are prices."""
        return 0

    def _place(
        self, element: HeldElement, chosen: CoverSet, passive_level: int, price: int
    ) -> None:
        fresh, level = self._fresh, chosen.level
        self._counter.work += 2
        late = element.serial >= self._first_late
        target = fresh.get(level, self.ceiling)
        target.stage_slot(LevelSlot(element, chosen, passive_level, price, late))
        if target is not self.ceiling:
            target.size += 1
        if passive_level in fresh:
            fresh[passive_level].dirt += 1

    def _target(self, level: int) -> Level:
        return self._fresh.get(level, self.ceiling)
