"""The transformation of Section 3 over a primal-dual cover that is recomputed on demand."""

from coverspec import Claims


class TightSets:
    """All tight sets of the dual that the live elements raise in order of arrival: ratio f."""

    def __init__(self, weights):
        self.weights = weights
        self.live = {}
        self._reset()

    def _reset(self):
        self.paid = {}
        self.tight = set()
        self.payers = set()
        self.outdated = False

    def _raise(self, element, sets):
        if not self.tight.isdisjoint(sets):
            return
        price = min(self.weights[s] - self.paid.get(s, 0) for s in sets)
        self.payers.add(element)
        for s in sets:
            self.paid[s] = self.paid.get(s, 0) + price
            if self.paid[s] == self.weights[s]:
                self.tight.add(s)

    def insert(self, element, sets):
        self.live[element] = tuple(sets)
        self._raise(element, sets)

    def delete(self, element):
        del self.live[element]
        self.outdated |= element in self.payers

    def sample(self):
        if self.outdated:
            self._reset()
            for element, sets in self.live.items():
                self._raise(element, sets)
        return set(self.tight)


class TwoPhase:
    """Moves towards a sample of the background, in an adding phase and then a removing phase.

    A phase has floor(eps * M / (12 * alpha)) updates, M being the cost of the dearer of the two
    covers. Rounding down keeps the paper's ratio and at most doubles its recourse. If a phase
    has no updates, both covers have under 12 * alpha * C / eps sets and the switch is immediate.
    """

    claims = Claims(ratio="(2+eps)*max(f,2)", recourse="24*max(f,2)*C/eps+2")

    def __init__(self, instance):
        self.weights = list(instance.weights)
        self.unit = instance.unit
        self.pace = instance.epsilon / (12 * max(instance.f, 2))
        self.background = TightSets(self.weights)
        self.output = set()
        self.to_add, self.to_remove = {}, {}
        self.half = self.left = 0
        self.added, self.removed = set(), set()

    def insert(self, element, sets):
        self.background.insert(element, sets)
        held = self.output.intersection(sets)
        if held:
            self._keep(min(held, key=lambda s: (s in self.to_remove, s)))
        else:
            self._add_naively(min(sets, key=lambda s: (self.weights[s], s)))
        return self._step()

    def delete(self, element):
        self.background.delete(element)
        return self._step()

    def _keep(self, s):
        self.to_remove.pop(s, None)

    def _add_naively(self, s):
        self.to_add.pop(s, None)
        self._put(s)

    def _put(self, s):
        self.output.add(s)
        self.added.add(s)

    def _drop(self, s):
        self.output.remove(s)
        if s in self.added:
            self.added.remove(s)
        else:
            self.removed.add(s)

    def _size(self, sets):
        return sum(self.weights[s] for s in sets)

    def _phase_length(self, target):
        return self.pace * max(self._size(self.output), self._size(target)) // self.unit

    def _removing_steps(self):
        return self.left

    def _work(self, queue, steps, move):
        for _ in range(-(-len(queue) // max(steps, 1))):
            move(queue.popitem()[0])

    def _step(self):
        if self.left == 0:
            target = self.background.sample()
            self.to_add = dict.fromkeys(sorted(target - self.output))
            self.to_remove = dict.fromkeys(sorted(self.output - target))
            self.half = self._phase_length(target)
            self.left = 2 * self.half
        if self.half == 0:
            self._work(self.to_add, 1, self._put)
            self._work(self.to_remove, 1, self._drop)
        elif self.left > self.half:
            self._work(self.to_add, self.left - self.half, self._put)
        else:
            self._work(self.to_remove, self._removing_steps(), self._drop)
        self.left = max(self.left - 1, 0)
        reply = sorted(self.added), sorted(self.removed)
        self.added, self.removed = set(), set()
        return reply


class TrustsLeavingSet(TwoPhase):
    """A set that covers a new element stays in the queue of removals."""

    def _keep(self, s):
        pass


class AddsArrivingSetTwice(TwoPhase):
    """A set that is added naively stays in the queue of additions."""

    def _add_naively(self, s):
        self._put(s)


class PhaseFromSetCount(TwoPhase):
    """The length of a phase comes from the number of sets instead of their cost."""

    def _size(self, sets):
        return len(sets) * self.unit


class RemovesOnAddingClock(TwoPhase):
    """The removing phase counts its remaining steps with the adding phase's formula."""

    def _removing_steps(self):
        return self.left - self.half
