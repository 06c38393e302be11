"""Transformations written without impl/: two sound ones, and slips planted in each."""

from fractions import Fraction
from math import ceil, floor

from coverspec import Change, Claims, Transformation


class Queue:
    """One queue, additions first. It claims nothing."""

    divisor = 6

    def __init__(self, instance, background):
        self.instance, self.background = instance, background
        self.alpha = max(2, background.claims.ratio)
        self.output, self.target, self.batches = set(), set(), []

    def insert(self, element, sets):
        self.forward(element, sets)
        return self.step(sets)

    def delete(self, element):
        self.forward(element, None)
        return self.step(())

    def forward(self, element, sets):
        self.background.insert(element, sets) if sets else self.background.delete(element)

    def step(self, sets):
        before = set(self.output)
        if not self.batches:
            self.target = self.sample()
            x = self.instance.epsilon * self.size() / (self.divisor * self.alpha)
            self.batches = self.plan(
                sorted(self.target - self.output), sorted(self.output - self.target), x
            )
        if sets:
            self.keep(min(sets, key=lambda s: (s not in self.target, s not in self.output)))
        for s in self.batches.pop(0):
            (self.output.add if s in self.target else self.output.discard)(s)
        return Change(self.output - before, before - self.output)

    def sample(self):
        return self.background.cover()  # which `keep` goes on to change

    def size(self):
        return max(self.instance.cost(self.output), self.instance.cost(self.target))

    def keep(self, s):
        self.target.add(s)
        self.output.add(s)

    def plan(self, additions, removals, x):
        return cut(additions + removals, max(1, ceil(x)))


def cut(moves, updates):
    batch = -(-len(moves) // updates)
    return [moves[at * batch : (at + 1) * batch] for at in range(updates)]


class Phases(Queue):
    """An adding and a removing phase, rounded down. With no time for them, it switches at once."""

    def plan(self, additions, removals, x):
        phase = floor(x / 2)
        return cut(additions, phase) + cut(removals, phase) if phase else [additions + removals]


class HalfQueue(Queue):
    divisor = Fraction(1, 2)


class HalfPhases(Phases):
    divisor = Fraction(1, 2)


class TwoPhases(Phases):
    divisor = 2


class RemovesFirst(Phases):
    def plan(self, additions, removals, x):
        return super().plan(removals, additions, x)


class RoundsPhasesUp(Queue):
    def plan(self, additions, removals, x):
        phase = max(1, ceil(x / 2))
        return cut(additions, phase) + cut(removals, phase)


class Claiming(Queue):
    def __init__(self, instance, background):
        super().__init__(instance, background)
        self.claims = Claims(recourse=f"ceil(12*{self.alpha}*C/eps)+1")


class LengthFromBackground(Claiming):
    def size(self):
        return self.instance.cost(self.target)


class LengthFromOutput(Claiming):
    def size(self):
        return self.instance.cost(self.output)


class LengthFromCounts(Queue):
    def size(self):
        return max(len(self.output), len(self.target))


class ForgetsNaiveSet(Queue):
    def keep(self, s):
        self.output.add(s)


class TrustsLeavingSet(Queue):
    """It takes a new element as covered by a set that is still to be removed."""

    def keep(self, s):
        if s not in self.output:
            super().keep(s)


class Late(Queue):
    """It is sound, and passes the updates on only when it needs a sample."""

    def __init__(self, instance, background):
        super().__init__(instance, background)
        self.waiting = []

    def forward(self, element, sets):
        self.waiting.append((element, sets))

    def sample(self):
        for update in self.passed_on():
            super().forward(*update)
        self.waiting.clear()
        return super().sample()

    def passed_on(self):
        return self.waiting


class Renaming(Late):
    """It is sound, and its background never gets the run's own updates."""

    def passed_on(self):
        return [(element + 7, sets) for element, sets in self.waiting]


class HalfLate(Late):
    divisor = Fraction(1, 2)


class HalfRenaming(Renaming):
    divisor = Fraction(1, 2)


class KeepsDeletions(Queue):
    def forward(self, element, sets):
        if sets:
            self.background.insert(element, sets)


class HidesTheBackground(Transformation):
    def interval_report(self):
        return super().interval_report()._replace(background=Change())


class SharesState(Queue):
    runs = 0

    def __init__(self, instance, background):
        super().__init__(instance, background)
        SharesState.runs += 1

    def sample(self):
        return super().sample() if self.runs == 1 else self.output | super().sample()
