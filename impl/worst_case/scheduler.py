"""The scheduler that keeps |P_k| ≤ 2ε|A_k| at every level, with a few steps an update.

Let D_j ≥ |P_j| count the elements that have turned j-passive since level j was last rebuilt,
A = |A_j| and Z_j = A + D_j. Level j is *due* when D_j > εA. A running reset *serves* it if it
includes it, and its *trigger* is at most 1.5·Z_j. If none does, one starts with the trigger Z_j,
on the highest k with Z_k ≤ 1.5·Z_j. It takes P = ⌈6.75·y⌉ + 2 steps an update, where
y = 1 + (1+ε)(1+2ε)/ε, and finishes at once when at most Q = ⌈1/ε⌉ + 2 are left.

Then D_j ≤ 2εA after every update:

1. An update raises D_j by at most 1, and lowers A by at most 1. Installing a lower reset changes
   neither, nor does dropping a set. So a served level stays served until it is rebuilt.
2. A rebuilt level is not due. Let u elements be waiting when the reset first goes down to level j
   or below, and let it end t updates later. If t = 0, none is j-passive. Otherwise u > (Q−1)t, so
   D_j ≤ t and A ≥ u − t give D_j ≤ A/(Q−2) ≤ εA.
3. A reset needs at most three steps for each element in its scope, and two for each later arrival.
   If it serves level j, the former and the steps that it forgoes come to at most 6.75·Z_j. So it
   ends within w = ⌊Z_j/y⌋ more updates, unless a higher one ends first.
4. Take A just before the level falls due. The margin 2εA − D_j is at least εA, and an update costs
   it at most 1+2ε. As Z_j ≤ (1+ε)A + 1, and Z_j ≥ y if w ≥ 1, the choice of y gives (1+2ε)w ≤ εA.

Running resets have triggers more than a factor 1.5 apart: otherwise the higher would have served,
or the lower would have taken in the higher's level. And Z_j ≤ 2n+1, so few run at once.
"""

from abc import ABC, abstractmethod
from bisect import insort
from collections.abc import Sequence
from functools import cached_property

from coverspec.impl.worst_case.level import CoverSet, HeldElement, LevelSlot
from coverspec.impl.worst_case.observers import CoverChanges
from coverspec.impl.worst_case.reset import Reset, ResetScope
from coverspec.impl.worst_case.stack import Stack
from coverspec.spec.bounds.work import MOST_STEPS, REACH, reset_last_steps
from coverspec.spec.model import Change, Instance, Universe

_WIDE, _NARROW = REACH.as_integer_ratio()


class Scheduler(ABC):
    """A cover on the levels below `top`, whose resets each take `pace` steps an update.

    `insert` and `delete` list what changed, which an installed reset can make long. `add` and
    `remove` are the algorithm itself: they trust their input, and leave the cover in `stack`.
    """

    def __init__(self, instance: Instance, top: int, pace: int) -> None:
        self.stack = Stack(top, instance.weights)
        self.resets: list[Reset] = []  # those running, by rising ceiling
        self._counter = self.stack.counter
        self._top, self._pace = top, pace
        self._last_steps = reset_last_steps(instance.epsilon)
        self._epsilon = instance.epsilon.as_integer_ratio()
        self._universe = Universe(instance)
        self._alive: dict[int, HeldElement] = {}
        self._insertions = 0

    @abstractmethod
    def _first_set(self, sets: Sequence[int]) -> tuple[int, int]:
        """The set to take for an element that no set of the cover holds, and the price it pays."""

    @abstractmethod
    def _new_reset(self, scope: ResetScope) -> Reset: ...

    @property
    def work(self) -> int:
        return self._counter.work

    def insert(self, element: int, sets: Sequence[int]) -> Change:
        sets = self._universe.insert(element, sets)
        self._changes.clear()
        self.add(element, sets)
        return self._changes.change()

    def delete(self, element: int) -> Change:
        self._universe.delete(element)
        self._changes.clear()
        self.remove(element)
        return self._changes.change()

    def cover(self) -> frozenset[int]:
        return frozenset().union(*(level.ids() for level in self.stack.levels.values()))

    def add(self, element: int, sets: Sequence[int]) -> None:
        record = self._alive[element] = HeldElement(self._insertions, tuple(sets))
        self._insertions += 1
        self._counter.work += 2 + len(sets)
        assigned, price = self.stack.highest_of(sets), 0
        if assigned is None:
            s, price = self._first_set(sets)
            assigned = self.stack.open_set(s, record, price)
        self.stack.add(LevelSlot(record, assigned, assigned.level, price))
        for reset in self.resets:
            if assigned.level < reset.ceiling.number:
                reset.insert(record, assigned.id)
        self._keep_up()

    def remove(self, element: int) -> CoverSet:
        """Returns the set that the element was assigned to."""
        record = self._alive.pop(element)
        self._counter.work += 2 + len(record.sets)
        assigned = self.stack.mark_dead(record)
        for reset in self.resets:
            if assigned.level < reset.ceiling.number:
                reset.delete(record)
        record.sets = ()
        self._keep_up()
        return assigned

    @cached_property
    def _changes(self) -> CoverChanges:
        return self.stack.watch(CoverChanges())

    def _keep_up(self) -> None:
        self._start_resets()
        resets = self.resets
        for position in reversed(range(len(resets))):
            if resets[position].advance(self._steps_for(position), self._last_steps):
                resets[position].install()
                for reset in resets[: position + 1]:
                    reset.close()
                del resets[: position + 1]
                break
        self._counter.sweep()

    def _steps_for(self, position: int) -> int:
        """While it can afford to, a reset makes way for a lower one, which keeps the peaks down."""
        reset, missed = self.resets[position], self._pace - self._last_steps
        allowed = MOST_STEPS * reset.least_served * _WIDE**2 // _NARROW**2
        if position and reset.steps_due + missed <= allowed:
            reset.steps_due += missed
            return self._last_steps
        return self._pace

    def _start_resets(self) -> None:
        """A level is due once D_k > ε|A_k|. A reset a little larger than its own will serve."""
        share, whole = self._epsilon
        self._counter.work += len(self.stack.levels)
        size = dirt = 0
        for number, level in reversed(self.stack.levels.items()):
            size += level.size
            dirt += level.dirt
            if dirt * whole > share * (size - dirt) and number < self._top:
                reach = size * _WIDE // _NARROW
                self._counter.work += len(self.resets)
                for reset in self.resets:
                    if reset.ceiling.number > number and reset.trigger <= reach:
                        reset.least_served = min(reset.least_served, size)
                        break
                else:
                    self._start_reset(size, reach)

    def _start_reset(self, trigger: int, reach: int) -> None:
        """Take in as many levels as hold at most `reach` elements."""
        self._counter.work += len(self.stack.levels) + len(self.resets)
        size = 0
        for ceiling in reversed(self.stack.levels.values()):
            if size + ceiling.size > reach or ceiling.number == self._top:
                break
            size += ceiling.size
        reset = self._new_reset(ResetScope(self.stack, ceiling, trigger, size, self._insertions))
        insort(self.resets, reset, key=lambda running: running.ceiling.number)
