"""The transformation of Section 3, with one queue of moves, over a dual that is rebuilt rarely."""

from collections import Counter, deque
from fractions import Fraction

from coverspec import Claims


class Packing:
    """All tight sets of a dual whose dead part is at most half its live part: ratio 3f/2."""

    def __init__(self, weights):
        self.weights = weights
        self.elements = {}
        self._rebuild()

    def _rebuild(self):
        self.load = Counter()
        self.full = set()
        self.value = {}
        self.alive = self.lost = 0
        for element in self.elements:
            self._pack(element)

    def _pack(self, element):
        sets = self.elements[element]
        value = self.value[element] = min(self.weights[s] - self.load[s] for s in sets)
        if value:
            self.alive += value
            for s in sets:
                self.load[s] += value
                if self.load[s] == self.weights[s]:
                    self.full.add(s)

    def insert(self, element, sets):
        self.elements[element] = tuple(sets)
        self._pack(element)

    def delete(self, element):
        del self.elements[element]
        value = self.value.pop(element)
        self.alive -= value
        self.lost += value
        if 2 * self.lost > self.alive:
            self._rebuild()


class MoveQueue:
    """Each interval works through the additions and then the removals that lead to its sample.

    It has floor(eps * M / (6 * alpha)) updates but at least one, M being the cost of the dearer
    cover, and at most 2 * C * M moves. An interval of one update leaves the sample itself, and
    a longer one is no longer than the paper's. A set that a latecomer relies on is pinned.
    """

    claims = Claims(ratio="(2+eps)*max(3*f/2,2)", recourse="24*max(3*f/2,2)*C/eps+2")

    def __init__(self, instance):
        self.weights = list(instance.weights)
        self.unit = instance.unit
        self.epsilon = instance.epsilon
        self.alpha = max(Fraction(3 * instance.f, 2), 2)
        self.packing = Packing(self.weights)
        self.held = set()
        self.moves = deque()
        self.remaining = self.quota = 0
        self.pins = Counter()
        self.pin_of = {}

    def insert(self, element, sets):
        self.packing.insert(element, sets)
        s = min(sets, key=lambda s: (s not in self.held, self.weights[s], s))
        was_held = {s: s in self.held}
        self.held.add(s)
        self.pins[s] += 1
        self.pin_of[element] = s
        return self._advance(was_held)

    def delete(self, element):
        self.packing.delete(element)
        if element in self.pin_of:
            self._unpin(self.pin_of.pop(element))
        return self._advance({})

    def _unpin(self, s):
        self.pins[s] -= 1

    def _length(self, cost):
        return self.epsilon * cost // (6 * self.alpha)

    def _order(self, additions, removals):
        return additions + removals

    def _quota(self, additions, removals):
        return -(-(len(additions) + len(removals)) // self.remaining)

    def _open_interval(self):
        sample = self.packing.full
        weight = max(sum(self.weights[s] for s in sets) for sets in (self.held, sample))
        self.remaining = max(1, self._length(Fraction(weight, self.unit)))
        additions = [(s, True) for s in sorted(sample - self.held)]
        removals = [(s, False) for s in sorted(self.held - sample)]
        self.moves = deque(self._order(additions, removals))
        self.quota = self._quota(additions, removals)
        self.pins.clear()
        self.pin_of.clear()

    def _advance(self, was_held):
        if not self.remaining:
            self._open_interval()
        self.remaining -= 1
        count = min(self.quota, len(self.moves)) if self.remaining else len(self.moves)
        for _ in range(count):
            s, wanted = self.moves.popleft()
            was_held.setdefault(s, s in self.held)
            if wanted:
                self.held.add(s)
            elif not self.pins[s]:
                self.held.remove(s)
        added = [s for s, was in was_held.items() if not was and s in self.held]
        removed = [s for s, was in was_held.items() if was and s not in self.held]
        return added, removed


class MovesInSetOrder(MoveQueue):
    """The moves are sorted by set, so that a removal can come before an addition."""

    def _order(self, additions, removals):
        return sorted(additions + removals)


class UnpinsSharedSet(MoveQueue):
    """A latecomer's deletion frees its set even if another latecomer relies on it too."""

    def _unpin(self, s):
        self.pins[s] = 0


class LengthWithoutAlpha(MoveQueue):
    """The length of an interval is not divided by the background's ratio."""

    def _length(self, cost):
        return self.epsilon * cost // 6


class QuotaFromAdditions(MoveQueue):
    """The quota counts only the additions, which leaves the rest to the interval's last update."""

    def _quota(self, additions, removals):
        return -(-len(additions) // self.remaining)
