"""Static greedy, run again after a number of updates that is proportional to its cost."""

import ctypes
import heapq

from coverspec import Claims


class TimedGreedy:
    """A greedy cover of cost K is patched naively for floor(eps * K / 2) updates.

    Greedy's prices are at most 1 each and fit the dual within H(n), so each of those updates
    adds at most 1 to the cost or takes at most 1 from the live prices. The cover has at most
    C * K sets, whose coming and going the period pays for; the last cover is paid for by the
    insertions of its elements.
    """

    claims = Claims(ratio="(1+eps)*H(n)", mean_recourse="4*C/eps+3")

    def __init__(self, instance):
        self.costs = list(instance.costs)
        self.rough = [float(cost) for cost in self.costs]
        self.epsilon = instance.epsilon
        self.live = {}
        self.members = {}
        self.chosen = set()
        self.countdown = 0

    def insert(self, element, sets):
        self.live[element] = tuple(sets)
        for s in sets:
            self.members.setdefault(s, set()).add(element)
        if self.countdown == 0:
            return self._rebuild()
        self.countdown -= 1
        if not self.chosen.isdisjoint(sets):
            return [], []
        best = self._patch(element, sets)
        added = [] if best in self.chosen else [best]
        self.chosen.add(best)
        return added, []

    def delete(self, element):
        for s in self.live.pop(element):
            self.members[s].remove(element)
            if not self.members[s]:
                del self.members[s]
        if self.countdown == 0:
            return self._rebuild()
        self.countdown -= 1
        return [], []

    def _patch(self, element, sets):
        return min(sets, key=lambda s: (self.costs[s], s))

    def _counters(self):
        return {}

    def _outdated(self, queued, count):
        return queued != count

    def _period(self, cost):
        return self.epsilon * cost // 2

    def _greedy(self):
        count = self._counters()
        for s, members in self.members.items():
            count[s] = len(members)
        heap = [(self.rough[s] / count[s], s, count[s]) for s in self.members if count[s]]
        heapq.heapify(heap)
        chosen, covered = set(), set()
        while heap:
            _, s, queued = heapq.heappop(heap)
            if count[s] == 0:
                continue
            if self._outdated(queued, count[s]):
                heapq.heappush(heap, (self.rough[s] / count[s], s, count[s]))
                continue
            chosen.add(s)
            for element in self.members[s] - covered:
                covered.add(element)
                for other in self.live[element]:
                    count[other] -= 1
        return chosen

    def _rebuild(self):
        before, self.chosen = self.chosen, self._greedy()
        self.countdown = self._period(sum(self.costs[s] for s in self.chosen))
        return sorted(self.chosen - before), sorted(before - self.chosen)


class StaleHeapKeys(TimedGreedy):
    """A set is taken at its first priority as long as it covers anything new."""

    def _outdated(self, queued, count):
        return False


class ByteCounters(TimedGreedy):
    """The number of uncovered elements of each set is kept in one byte."""

    def _counters(self):
        return (ctypes.c_uint8 * len(self.costs))()


class RoundsPeriodEarly(TimedGreedy):
    """The period is rounded down before it is multiplied by the cost, and so is always zero."""

    def _period(self, cost):
        return self.epsilon // 2 * cost


class RemembersCheapestSet(TimedGreedy):
    """The cheapest set of an element is cached by id, and survives the element's deletion."""

    def __init__(self, instance):
        super().__init__(instance)
        self.cheapest = {}

    def _patch(self, element, sets):
        return self.cheapest.setdefault(element, super()._patch(element, sets))
