"""Level-based greedy: a set captures elements whenever that lifts them to a higher level."""

import heapq
from collections import defaultdict

from coverspec import Claims


class DensityLevels:
    """Level k stands for sqrt(2)^k elements to a unit of cost.

    An open set is at most one level above what its elements earn, and no set could lift any j of
    its elements to the level that j elements earn. So the j-th dearest element of a set pays at
    most 2/j of that set's cost. A capture fills one level and disturbs only lower ones, and so
    the repairs come to an end.
    """

    claims = Claims(ratio="2*H(n)")

    def __init__(self, instance):
        self.weights = list(instance.weights)
        self.unit = instance.unit
        self.n = instance.n
        self.sets_of = {}
        self.inside = defaultdict(set)
        self.owner = {}
        self.owned = {}
        self.level = {}
        self.heap, self.queued = [], set()
        self.opened, self.closed = set(), set()

    def insert(self, element, sets):
        self.sets_of[element] = tuple(sets)
        for s in sets:
            self.inside[s].add(element)
        s = min(sets, key=lambda s: (-self.level.get(s, -1), self.weights[s], s))
        if s not in self.level:
            self._open(s, self._earned(s, 1))
        self.owner[element] = s
        self.owned[s].add(element)
        self._schedule(sets)
        return self._settle()

    def delete(self, element):
        for s in self.sets_of.pop(element):
            self.inside[s].remove(element)
        s = self.owner.pop(element)
        self.owned[s].remove(element)
        self._shrunk(s)
        return self._settle()

    def _earned(self, s, count):
        return ((count * self.unit) ** 2 // self.weights[s] ** 2).bit_length() - 1

    def _schedule(self, sets):
        for s in sets:
            if s not in self.queued:
                self.queued.add(s)
                heapq.heappush(self.heap, s)

    def _note_opening(self, s):
        if s in self.closed:
            self.closed.remove(s)
        else:
            self.opened.add(s)

    def _open(self, s, level):
        self.level[s], self.owned[s] = level, set()
        self._note_opening(s)

    def _close(self, s):
        del self.level[s], self.owned[s]
        if s in self.opened:
            self.opened.remove(s)
        else:
            self.closed.add(s)

    def _shrunk(self, s):
        if not self.owned[s]:
            self._close(s)
            return
        earned = self._earned(s, len(self.owned[s]))
        if earned < self.level[s] - 1:
            self.level[s] = earned
            self._fell(s)

    def _fell(self, s):
        for element in self.owned[s]:
            self._schedule(self.sets_of[element])

    def _robbed(self, s):
        self._shrunk(s)

    def _examine(self, s):
        levels = sorted(self.level[self.owner[element]] for element in self.inside[s])
        for count in range(len(levels), 0, -1):
            earned = self._earned(s, count)
            if earned > levels[count - 1]:
                self._capture(s, max(earned, self.level.get(s, 0)))
                return

    def _capture(self, s, level):
        below = [element for element in self.inside[s] if self.level[self.owner[element]] < level]
        if s not in self.level:
            self._open(s, level)
        self.level[s] = level
        losers = {self.owner[element] for element in below} - {s}
        for element in below:
            self.owned[self.owner[element]].remove(element)
            self.owner[element] = s
            self.owned[s].add(element)
        for loser in sorted(losers):
            self._robbed(loser)

    def _settle(self):
        while self.heap:
            s = heapq.heappop(self.heap)
            self.queued.remove(s)
            self._examine(s)
        reply = sorted(self.opened), sorted(self.closed)
        self.opened, self.closed = set(), set()
        return reply


class FallsSilently(DensityLevels):
    """When a set falls, only it is examined again, and not the other sets of its elements."""

    def _fell(self, s):
        self._schedule([s])


class RobbedSetKeepsLevel(DensityLevels):
    """A set that loses elements to a capture is closed if empty, but is never lowered."""

    def _robbed(self, s):
        if not self.owned[s]:
            self._close(s)


class TopLevelFromN(DensityLevels):
    """The highest level is worked out from n alone, as if all costs were 1."""

    def _earned(self, s, count):
        return min(super()._earned(s, count), (self.n**2).bit_length())


class ReopensAsNew(DensityLevels):
    """A set that closes and opens again in one update is reported as added only."""

    def _note_opening(self, s):
        self.closed.discard(s)
        self.opened.add(s)
