"""Section 3's transformation over a lazy primal-dual background, and faulty variants of it."""

from math import ceil

from coverspec import Claims


class Background:
    """A primal-dual cover of ratio f + 1, rebuilt when dead prices pass 1/f of the live ones."""

    def __init__(self, instance):
        self.weights, self.f = instance.weights, instance.f
        self.elements = {}
        self.reset()

    def reset(self):
        self.chosen, self.load, self.price = set(), {}, {}
        self.live = self.dead = 0

    def slack(self, s):
        return self.weights[s] - self.load.get(s, 0)

    def insert(self, element, sets):
        self.elements[element] = sets
        if not self.chosen.isdisjoint(sets):
            return set()
        price, best = min((self.slack(s), s) for s in sets)
        for s in sets:
            self.load[s] = self.load.get(s, 0) + price
        self.price[element] = price
        self.live += price
        self.chosen.add(best)
        return {best}

    def delete(self, element):
        del self.elements[element]
        price = self.price.pop(element, 0)
        self.live -= price
        self.dead += price
        if self.dead * self.f <= self.live:
            return set()
        before = self.chosen
        self.reset()
        for other, sets in list(self.elements.items()):
            self.insert(other, sets)
        return before ^ self.chosen


class Gradual:
    """Moves to a sample of the background at a fixed pace, adding first and removing after."""

    claims = Claims(recourse="ceil(12*(f+1)*C/eps)+1", ratio="(2+eps)*(f+1)")

    def __init__(self, instance):
        self.weights = instance.weights
        self.background = Background(instance)
        self.pace = ceil(12 * (instance.f + 1) * instance.aspect_ratio / instance.epsilon)
        self.output = set()
        self.suspects = set()  # where the next sample may differ from this interval's target
        self.arriving, self.leaving = {}, {}
        self.added, self.removed = [], []

    def insert(self, element, sets):
        self.suspects |= self.background.insert(element, tuple(sets))
        self.begin()
        self.add_some()
        if not self.is_safe(sets):
            self.extend(min(sets, key=lambda s: (self.weights[s], s)))
        return self.finish()

    def delete(self, element):
        self.suspects |= self.background.delete(element)
        self.begin()
        self.add_some()
        return self.finish()

    def begin(self):
        self.added, self.removed = [], []
        if not self.arriving and not self.leaving:
            self.sample()

    def sample(self):
        target, suspects = self.background.chosen, sorted(self.suspects)
        self.arriving = {s: None for s in suspects if s in target and s not in self.output}
        self.leaving = {s: None for s in suspects if s not in target and s in self.output}
        self.suspects = set()

    def add_some(self):
        self.budget = self.pace
        while self.arriving and self.budget:
            self.add(self.arriving.popitem()[0])
            self.budget -= 1

    def finish(self):
        while self.leaving and self.budget:
            s = self.leaving.popitem()[0]
            self.output.remove(s)
            self.removed.append(s)
            self.budget -= 1
        return self.added, self.removed

    def add(self, s):
        self.output.add(s)
        self.added.append(s)

    def is_safe(self, sets):
        return any(s in self.output and s not in self.leaving for s in sets)

    def extend(self, s):
        if s in self.leaving:
            self.reprieve(s)
        else:
            self.add_naively(s)

    def reprieve(self, s):
        del self.leaving[s]
        self.suspects.add(s)

    def add_naively(self, s):
        self.arriving.pop(s, None)
        self.suspects.add(s)
        self.add(s)


class TrustsLeaving(Gradual):
    """A new element counts as covered by a set that is waiting to be removed."""

    def is_safe(self, sets):
        return any(s in self.output for s in sets)


class AddsTwice(Gradual):
    """A set that is added naively stays in the queue of sets to add."""

    def add_naively(self, s):
        self.suspects.add(s)
        self.add(s)


class ForgetsReprieved(Gradual):
    """A set that is spared from removal is not looked at again by the next sample."""

    def reprieve(self, s):
        del self.leaving[s]


class FreshBudget(Gradual):
    """The removing phase starts with a full budget in the update that ends the adding phase."""

    def finish(self):
        if not self.arriving:
            self.budget = self.pace
        return super().finish()
