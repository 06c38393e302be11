"""A primal-dual cover that ignores deletions until their prices add up, and then rebuilds."""

import math

from coverspec import Claims


class LazyDual:
    """Every chosen set is tight, so the cover costs at most f times the live and dead prices.

    The live prices are a feasible dual, and the dead ones stay within eps times their sum.
    """

    claims = Claims(ratio="(1+eps)*f")

    def __init__(self, instance):
        self.weights = self._whole_costs(instance)
        self.epsilon = instance.epsilon
        self.live = {}
        self.paid = {}
        self.chosen = set()
        self._reset()

    def _whole_costs(self, instance):
        return list(instance.weights)

    def _refund(self):
        self.paid.clear()

    def _reset(self):
        self._refund()
        self.chosen = set()
        self.price = {}
        self.dead = []
        self.live_total = self.dead_total = 0

    def _slack(self, s):
        return self.weights[s] - self.paid.get(s, 0)

    def _raise(self, element, sets):
        self.price[element] = 0
        if not self.chosen.isdisjoint(sets):
            return []
        best = min(sets, key=lambda s: (self._slack(s), s))
        price = self.price[element] = self._slack(best)
        self.live_total += price
        for s in sets:
            self.paid[s] = self.paid.get(s, 0) + price
        self.chosen.add(best)
        return [best]

    def _due(self):
        return self.dead_total > self.epsilon * self.live_total

    def insert(self, element, sets):
        self.live[element] = tuple(sets)
        return self._raise(element, sets), []

    def delete(self, element):
        del self.live[element]
        price = self.price.pop(element)
        self.dead.append((element, price))
        self.live_total -= price
        self.dead_total += price
        if not self._due():
            return [], []
        before = self.chosen
        self._reset()
        for other, sets in self.live.items():
            self._raise(other, sets)
        return sorted(self.chosen - before), sorted(before - self.chosen)


class CountsTheDead(LazyDual):
    """The rebuild is due by the number of dead elements instead of their prices."""

    def _due(self):
        return len(self.dead) > self.epsilon * len(self.live)


class RevivesOldPrice(LazyDual):
    """An id that returns gets its dead price back, although its sets may be other ones."""

    def insert(self, element, sets):
        reply = super().insert(element, sets)
        old = sum(price for other, price in self.dead if other == element)
        self.dead = [entry for entry in self.dead if entry[0] != element]
        self.price[element] += old
        self.live_total += old
        self.dead_total -= old
        return reply


class RefundsOnlyChosen(LazyDual):
    """A rebuild clears the payments to the chosen sets only."""

    def _refund(self):
        for s in self.chosen:
            del self.paid[s]


class FixedPointCosts(LazyDual):
    """Costs are rounded up to ten binary places, which levels the very cheap sets."""

    def _whole_costs(self, instance):
        return [math.ceil(cost * 1024) for cost in instance.costs]
