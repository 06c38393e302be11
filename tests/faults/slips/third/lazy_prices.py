"""A lazy primal-dual cover with rebuilds, and faulty variants of it."""

from collections import defaultdict

from coverspec import Claims


class LazyPrices:
    """Keeps the prices of deleted elements until they account for too much of the cover."""

    claims = Claims(ratio="(1+eps)*f")

    def __init__(self, instance):
        self.weights, self.f = instance.weights, instance.f
        self.share = instance.epsilon / (1 + instance.epsilon)
        self.slack = list(instance.weights)
        self.sets, self.members = {}, defaultdict(set)
        self.chosen, self.cost = set(), 0
        self.bids = {}  # element -> its payments, each a price and the sets that were charged
        self.graves = []  # the payments of deleted elements
        self.resting = {}  # deleted element -> its sets and payments, in case it returns
        self.dead = 0

    def insert(self, element, sets):
        sets = self.sets[element] = tuple(sorted(sets))
        for s in sets:
            self.members[s].add(element)
        self.bids[element] = []
        if element in self.resting:
            old_sets, bids = self.resting.pop(element)
            if self.is_same(old_sets, sets):
                self.revive(element, bids)
            else:
                self.graves.extend(bids)
        if self.chosen.isdisjoint(sets):
            return [self.pay(element, *self.quote(sets))], []
        return [], []

    def delete(self, element):
        sets, bids = self.sets.pop(element), self.bids.pop(element)
        for s in sets:
            self.members[s].remove(element)
        if bids:
            self.resting[element] = sets, bids
            self.dead += sum(price for price, _ in bids)
        return self.rebuild() if self.is_due() else ([], [])

    def is_same(self, old_sets, sets):
        return old_sets == sets

    def revive(self, element, bids):
        self.bids[element] = bids
        self.dead -= sum(price for price, _ in bids)

    def is_due(self):
        return self.f * self.dead > self.share * self.cost

    def quote(self, sets):
        return min((self.slack[s], s) for s in sets)

    def charged(self, sets, best):
        return sets

    def pay(self, element, price, best):
        charged = self.charged(self.sets[element], best)
        for s in charged:
            self.slack[s] -= price
        if price:
            self.bids[element].append((price, charged))
        self.chosen.add(best)
        self.cost += self.weights[best]
        return best

    def refund(self, price, sets):
        for s in sets:
            self.slack[s] += price

    def rebuild(self):
        for _, bids in self.resting.values():
            self.graves.extend(bids)
        loose = set()
        for price, sets in self.graves:
            self.refund(price, sets)
            loose.update(self.chosen.intersection(sets))
        self.graves, self.resting, self.dead = [], {}, 0
        self.chosen -= loose
        self.cost -= sum(self.weights[s] for s in loose)
        bought = set(self.repair(sorted({e for s in loose for e in self.members[s]})))
        return sorted(bought - loose), sorted(loose - bought)

    def repair(self, orphans):
        for element in orphans:
            if self.chosen.isdisjoint(self.sets[element]):
                yield self.pay(element, *self.quote(self.sets[element]))


class RevivesGrown(LazyPrices):
    """An element that returns in its old sets and further ones gets its old price back."""

    def is_same(self, old_sets, sets):
        return set(old_sets) <= set(sets)


class DropsFrequency(LazyPrices):
    """The rebuild threshold forgets that a dead price pays for up to f sets."""

    def is_due(self):
        return self.dead > self.share * self.cost


class SkipsTies(LazyPrices):
    """A price is not charged to the sets that tie with the one that is bought."""

    def charged(self, sets, best):
        return [s for s in sets if s == best or self.slack[s] > self.slack[best]]


class RefundsInFull(LazyPrices):
    """A rebuild resets the slack of an unchosen set, as if no live element had paid into it."""

    def refund(self, price, sets):
        for s in sets:
            self.slack[s] = self.slack[s] + price if s in self.chosen else self.weights[s]
