"""The cover as a stack of levels, whose lower part can be replaced without copying."""

from collections.abc import Collection, Iterable, Sequence
from typing import Protocol, TypeVar

from coverspec.impl.work import WorkCounter
from coverspec.impl.worst_case.level import CoverSet, HeldElement, Level, LevelSlot

GONE = -1
# Resets come in bursts, and releasing their memory at once would double each peak.
_RELEASE_SPREAD = 32


class Observer(Protocol):
    """Is told of every move between levels, in order to keep a report or a sample."""

    def record(self, level: int, sets: Iterable[CoverSet], slots: Iterable[LevelSlot], /) -> None:
        """These sets and slots are now at this level, or `GONE`."""


_Observer = TypeVar("_Observer", bound=Observer)


class Stack:
    """The levels of a worst-case algorithm, with the sets and elements on each.

    `levels` has those in use, from the highest to the lowest, and always `top` and 0.

    No element ever gets the level `top`. What observers are told is not counted as work.
    """

    def __init__(self, top: int, weights: Sequence[int]) -> None:
        self.counter = WorkCounter(_RELEASE_SPREAD)
        self.weights = weights
        self.levels = {number: Level(number, self.counter) for number in (top, 0)}
        self.weight = 0
        self._observers: list[Observer] = []

    def watch(self, observer: _Observer) -> _Observer:
        """Tell an observer the whole state now, and every change from now on."""
        self._observers.append(observer)
        for level in self.levels.values():
            observer.record(level.number, level.sets(), level.members())
        return observer

    def highest_of(self, sets: Sequence[int]) -> CoverSet | None:
        """The highest of these sets in the cover."""
        for level in self.levels.values():
            if found := level.first_of(sets):
                return found
        return None

    def hold(self, below: int) -> list[Level]:
        """The levels below a number, each to be released by the caller."""
        self.counter.work += 2 * len(self.levels)
        return [level.hold() for level in self.levels.values() if level.number < below]

    def open_set(self, s: int, element: HeldElement, price: int) -> CoverSet:
        """Put a set in at level 0, for a new element that no set of the cover holds."""
        bottom = self.levels[0]
        opened = bottom.stage_set(s, self.weights[s])
        if price:
            bottom.stage_payment(element.sets, price)
        self._commit(bottom)
        return opened

    def add(self, slot: LevelSlot) -> None:
        self.levels[slot.passive_level].add_arrival(slot)
        for observer in self._observers:
            observer.record(slot.passive_level, (), (slot,))

    def mark_dead(self, element: HeldElement) -> CoverSet:
        """Make an element passive from its level on, and return its set.

        A set leaves with its last live element. Waiting for a reset would bunch the recourse.
        """
        # Going up, its true slot comes before any that a running reset has staged.
        self.counter.work += len(self.levels)
        for level in reversed(self.levels.values()):
            if element.serial in level.slots:
                break
        slot = level.slots[element.serial]
        self.levels[slot.passive_level].dirt -= 1
        level.dirt += 1
        for observer in self._observers:
            observer.record(level.number, (), (slot,))
        assigned = slot.assigned
        assigned.live -= 1
        if not assigned.live:
            level.drop(assigned)
            self.weight -= assigned.weight
            for observer in self._observers:
                observer.record(GONE, (assigned,), ())
        return assigned

    def install(self, ceiling: Level, fresh: Collection[Level]) -> None:
        """Replace the levels below `ceiling` by `fresh`, highest first.

        The ceiling takes up the difference, so the sums for it and all above stay as they were.
        """
        levels = self.levels
        self.counter.work += len(levels) + len(fresh)
        while next(reversed(levels)) < ceiling.number:
            _, old = levels.popitem()
            ceiling.size += old.size
            ceiling.dirt += old.dirt
            self.weight -= old.weight
            for observer in self._observers:
                observer.record(GONE, old.sets(), old.members())
            old.release()
        self._commit(ceiling)
        for new in fresh:
            levels[new.number] = new.hold()
            ceiling.size -= new.size
            ceiling.dirt -= new.dirt
            self._commit(new)
        if 0 not in levels:
            levels[0] = Level(0, self.counter)

    def _commit(self, level: Level) -> None:
        for observer in self._observers:
            observer.record(level.number, *level.staged())
        self.weight -= level.weight
        level.commit()
        self.weight += level.weight
