"""A transformation of your own: coverspec fuzz --transformation examples.one_queue:OneQueue"""

from math import ceil

from coverspec import Change, Claims


class OneQueue:
    """Moves its output to a sample of the background's cover, a batch an update, additions first.

    The update that takes a sample does the first batch, so a small cover is switched at once.
    """

    def __init__(self, instance, background):
        self.instance, self.background = instance, background
        alpha, epsilon = max(2, background.claims.ratio), instance.epsilon
        self.updates_per_cost = epsilon / (6 * alpha)
        self.claims = Claims(
            ratio=(2 + epsilon) * alpha,
            recourse=ceil(12 * alpha * instance.aspect_ratio / epsilon) + 1,
        )
        self.output = set()
        self.target = set()  # the sample, and a set for each element that has come since
        self.queue = []  # the sets that are yet to be added or removed
        self.batch = self.updates_left = 0

    def insert(self, element, sets):
        self.background.insert(element, sets)
        return self.advance(sets)

    def delete(self, element):
        self.background.delete(element)
        return self.advance(())

    def advance(self, new_sets):
        if not self.updates_left:
            self.sample()
        self.updates_left -= 1
        due, self.queue = self.queue[: self.batch], self.queue[self.batch :]
        if new_sets:
            naive = min(new_sets, key=lambda s: (s not in self.target, self.instance.weights[s]))
            self.target.add(naive)
            due.append(naive)
        added = {s for s in due if s in self.target} - self.output
        removed = {s for s in due if s not in self.target}
        self.output ^= added | removed
        return Change(added, removed)

    def sample(self):
        self.target = set(self.background.cover())
        larger = max(self.instance.cost(self.output), self.instance.cost(self.target))
        self.updates_left = max(1, ceil(self.updates_per_cost * larger))
        self.queue = [*(self.target - self.output), *(self.output - self.target)]
        self.batch = ceil(len(self.queue) / self.updates_left)
