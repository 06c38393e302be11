"""Observers of a stack. They spell out what an installed reset changed, which can be everything."""

from collections.abc import Iterable
from typing import NamedTuple

from coverspec.impl.changes import NO_CHANGE
from coverspec.impl.worst_case.level import CoverSet, LevelSlot
from coverspec.impl.worst_case.stack import GONE, Stack
from coverspec.spec.model import Change


class CoverChanges:
    """The net change of the cover since `clear`."""

    def __init__(self) -> None:
        self._entered: dict[int, bool] = {}

    def record(self, level: int, sets: Iterable[CoverSet], slots: Iterable[LevelSlot]) -> None:
        entered = self._entered
        for s in sets:
            if entered.pop(s.id, None) is None:
                entered[s.id] = level != GONE

    def change(self) -> Change:
        flips = self._entered.items()
        if not flips:
            return NO_CHANGE
        return Change([s for s, came in flips if came], [s for s, came in flips if not came])

    def clear(self) -> None:
        self._entered.clear()


class Moves(NamedTuple):
    """The sets that moved, in order, with their levels, and each moved slot's latest level."""

    sets: list[tuple[CoverSet, int]]
    slots: dict[int, tuple[int, LevelSlot]]
    complete: bool


class SlotChanges:
    """It records nothing before the first `take`, which gives the whole state."""

    def __init__(self, stack: Stack) -> None:
        self._stack = stack
        self._moves = Moves([], {}, complete=True)

    def record(self, level: int, sets: Iterable[CoverSet], slots: Iterable[LevelSlot]) -> None:
        moved_sets, moved_slots, _ = self._moves
        for s in sets:
            moved_sets.append((s, level))
        for slot in slots:
            moved_slots[slot.element.serial] = level, slot

    def take(self) -> Moves:
        if self._moves.complete:
            self._stack.watch(self)
        moves, self._moves = self._moves, Moves([], {}, complete=False)
        return moves
