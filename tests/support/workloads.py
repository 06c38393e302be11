"""Seeded instances and updates, and a background whose cover the test controls."""

import random
from fractions import Fraction

from coverspec import Change, Claims, Instance
from coverspec.spec.model import Update


def churn(rng, n, count, sets_of):
    """Updates that fill and drain the universe in waves, and use ids again."""
    live, updates, growing = [], [], True
    while len(updates) < count:
        if len(live) in (0, n) or rng.random() < 1 / (2 * n):
            growing = len(live) < n / 2
        if not live or (len(live) < n and rng.random() < (0.85 if growing else 0.15)):
            element = rng.choice(sorted(set(range(n)) - set(live)))
            live.append(element)
            updates.append(Update(element, sets_of(element)))
        else:
            updates.append(Update(live.pop(rng.randrange(len(live)))))
    return updates


def gadgets(seed, epsilon, blocks=1, width=6, n=12, count=60, aspect=1):
    """Each element lies in a few sets of one block, which keeps OPT easy to find."""
    rng = random.Random(seed)
    palette = [1, 1, Fraction(1, aspect), Fraction(1, round(aspect**0.5)), Fraction(2, aspect + 1)]
    instance = Instance([rng.choice(palette) for _ in range(blocks * width)], n, 3, epsilon)

    def sets_of(element):
        base = rng.randrange(blocks) * width
        return tuple(base + s for s in rng.sample(range(width), rng.randint(1, 3)))

    return instance, churn(rng, n, count, sets_of)


def private_sets(element, width):
    return tuple(range(element * width, (element + 1) * width))


def singletons(seed, epsilon, n, count, width):
    """Each element has `width` sets of its own, so OPT is the number of live elements."""
    updates = churn(random.Random(seed), n, count, lambda e: private_sets(e, width))
    return Instance([1] * (n * width), n, width, epsilon), updates


class Fickle:
    """Now and then takes a fresh cover, of between 1 and `most` sets an element."""

    def __init__(self, seed, most, ratio=None):
        self.claims = Claims(ratio=Fraction(ratio or most))
        self._rng, self._most, self._take = random.Random(seed), most, most
        self._live, self._held = {}, {}

    def insert(self, element, sets):
        self._live[element] = sets
        return self._choose([element])

    def delete(self, element):
        del self._live[element]
        return self._choose([])

    def _choose(self, renewed):
        before = set().union(*self._held.values())
        if self._rng.random() < 0.15:
            self._take = self._rng.choice([1, self._most, self._rng.randint(1, self._most)])
            renewed = self._live
        self._held = {
            element: self._rng.sample(sets, self._take)
            if element in renewed
            else self._held[element]
            for element, sets in self._live.items()
        }
        after = set().union(*self._held.values())
        return Change(sorted(after - before), sorted(before - after))
