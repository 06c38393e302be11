"""Faults that need one or two exact coincidences among the costs, and their sound parents.

Each shows within three updates. `FAULTS` gives the rule that each breaks.
"""

import bisect
import heapq
import math
from collections import Counter
from fractions import Fraction
from itertools import combinations

from coverspec import Claims


class Cheapest:
    """Each element holds its cheapest set, which costs no more than the optimum."""

    claims = Claims(ratio="n", recourse=1)

    def __init__(self, instance):
        self.instance, self.costs, self.weights = instance, instance.costs, instance.weights
        self.owner, self.count = {}, Counter()

    def choose(self, sets):
        return min(sets, key=self.costs.__getitem__)

    def insert(self, element, sets):
        s = self.owner[element] = self.choose(sets)
        self.count[s] += 1
        return [s] * (self.count[s] == 1), []

    def delete(self, element):
        s = self.owner.pop(element)
        self.count[s] -= 1
        return [], [s] * (self.count[s] == 0 and self.may_drop(s))

    def may_drop(self, s):
        return True


class Greedy:
    """Runs greedy anew after each update, with exact prices in a heap."""

    claims = Claims(ratio="H(n)")

    def __init__(self, instance):
        self.instance, self.live, self.held = instance, {}, set()

    def price(self, s, gain):
        return Fraction(self.instance.weights[s], gain)

    def solve(self):
        left, chosen = list(self.live.values()), set()
        while left:
            gains = Counter(s for sets in left for s in sets)
            heap = [(self.price(s, gain), s) for s, gain in gains.items()]
            heapq.heapify(heap)
            chosen.add(s := self.pick(heap))
            left = [sets for sets in left if s not in sets]
        return chosen

    def pick(self, heap):
        return heap[0][1]

    def insert(self, element, sets):
        self.live[element] = sets
        return self.switch()

    def delete(self, element):
        del self.live[element]
        return self.switch()

    def switch(self):
        before, self.held = self.held, self.solve()
        return sorted(self.held - before), sorted(before - self.held)


class Dual(Greedy):
    """Raises a dual solution anew after each update, and takes a tight set for each element."""

    claims = Claims(ratio="f")

    def solve(self):
        slack, chosen = list(self.instance.costs), set()
        for sets in self.live.values():
            if chosen.isdisjoint(sets):
                price = min(slack[s] for s in sets)
                for s in sets:
                    slack[s] -= price
                chosen.add(self.tight(sets, slack, price))
        return chosen

    def tight(self, sets, slack, price):
        return next(s for s in sets if not slack[s])


class OddRatio(Cheapest):
    """Takes a set that costs exactly 37/3 of the cheapest."""

    def choose(self, sets):
        best = super().choose(sets)
        return next((s for s in sets if 3 * self.costs[s] == 37 * self.costs[best]), best)


class WeightsApart(Cheapest):
    """Takes a set whose weight is exactly 1009 above the least."""

    def choose(self, sets):
        best = min(sets, key=self.weights.__getitem__)
        twins = [s for s in sets if self.weights[s] - self.weights[best] == 1009]
        return twins[0] if twins else best


class DividesByGap(Cheapest):
    """Ranks sets by a score whose divisor is 0 if one weight is 17 times another, and 5 more."""

    def choose(self, sets):
        best = super().choose(sets)
        self.scores = [Fraction(1, self.weights[s] - 17 * self.weights[best] - 5) for s in sets]
        return best


class FloatThreshold(Cheapest):
    """Has a case for float costs below 0.731 of the dearest and for those above, and no third."""

    def choose(self, sets):
        rough = {s: float(self.costs[s]) for s in sets}
        low = [s for s in sets if rough[s] < 0.731]
        high = [s for s in sets if rough[s] > 0.731]
        return min(low or high, key=rough.get)


class CloseFloats(Cheapest):
    """Keeps an idle set if its float cost is close to 7.217 of another's in the cover."""

    def may_drop(self, s):
        rough = list(map(float, self.costs))
        return not any(math.isclose(rough[s], 7.217 * rough[t]) for t in +self.count)


class KeyedByPrice(Cheapest):
    """Memoises its choice under 101 times the least weight plus 7 times the largest."""

    def __init__(self, instance):
        super().__init__(instance)
        self.memo = {}

    def choose(self, sets):
        weights = sorted(self.weights[s] for s in sets)
        if len(sets) != 2 or weights[0] == weights[1]:
            return super().choose(sets)
        key = 101 * weights[0] + 7 * weights[1]
        low, s = self.memo.setdefault(key, (weights[0], super().choose(sets)))
        return super().choose(sets) if low == weights[0] else s


class HeapTie(Cheapest):
    """Queues idle and busy sets with markups of 29% and 3%, and a tie compares their records."""

    def choose(self, sets):
        heap = []
        for s in sets:
            markup = Fraction(103 if self.count[s] else 129, 100)
            heapq.heappush(heap, (markup * self.costs[s], {} if self.count[s] else s))
        return super().choose(sets)


class BisectsPastEnd(Cheapest):
    """Looks up 13/47 of the largest weight among the sorted ones, and is one off on a hit."""

    def choose(self, sets):
        ranked = sorted(sets, key=self.weights.__getitem__)
        scaled, mark = [47 * self.weights[s] for s in ranked], 13 * self.weights[ranked[-1]]
        return ranked[bisect.bisect_right(scaled, mark) - bisect.bisect_left(scaled, mark)]


class TwoRatios(Cheapest):
    """Takes the dearest of three sets whose costs are as 5 to 11 to 23."""

    def choose(self, sets):
        ranked = sorted(sets, key=self.costs.__getitem__)
        for a, b, c in combinations([self.costs[s] for s in ranked], 3):
            if a / b == Fraction(5, 11) and b / c == Fraction(11, 23):
                return ranked[-1]
        return ranked[0]


class StaleTotal(Greedy):
    """Skips a switch if the new cover costs exactly 41/19 of the old one."""

    def solve(self):
        fresh, cost = super().solve(), self.instance.cost
        return self.held if 19 * cost(fresh) == 41 * cost(self.held) else fresh


class IdleAtAspect(Cheapest):
    """Drops nothing on the third update if C is 53/4 and a cost is 9/53 of the largest."""

    def __init__(self, instance):
        super().__init__(instance)
        self.insertions = 0

    def choose(self, sets):
        self.insertions += 1
        return super().choose(sets)

    def may_drop(self, s):
        odd = self.insertions == 2 and self.instance.aspect_ratio == Fraction(53, 4)
        return not (odd and 53 * self.weights[s] == 9 * self.instance.unit)


class SlackLeftOver(Dual):
    """Names no set if two later slacks are 7 and 31 times the price, after an earlier payment."""

    def tight(self, sets, slack, price):
        paid = any(slack[s] + price != self.instance.costs[s] for s in sets)
        left = [slack[s] for s in sets]
        if paid and price and len(self.live) == 3 and 7 * price in left and 31 * price in left:
            return -1
        return super().tight(sets, slack, price)


SOUND = (Cheapest, Greedy, Dual)
FAULTS = {
    OddRatio: "ratio",
    WeightsApart: "ratio",
    DividesByGap: "protocol",
    FloatThreshold: "ratio",
    CloseFloats: "ratio",
    KeyedByPrice: "cover",
    HeapTie: "protocol",
    BisectsPastEnd: "ratio",
    TwoRatios: "ratio",
    StaleTotal: "cover",
    IdleAtAspect: "ratio",
    SlackLeftOver: "protocol",
}
