"""Chooses the worst of a search's patterns for one measure, by doubling them."""

import math
from fractions import Fraction
from heapq import heapify, heappop, heappush

from coverspec.proofs_check.engine.growth import FITTED, Growth, merit, tabulated
from coverspec.proofs_check.engine.score import roughly
from coverspec.proofs_check.generators.evolution.random_parts import SMALLEST
from coverspec.proofs_check.generators.evolution.trials import Trials
from coverspec.proofs_check.patterns.language import Pattern
from coverspec.proofs_check.patterns.simplifying import simpler
from coverspec.proofs_check.patterns.stream import length
from coverspec.spec.graphs import Problem
from coverspec.spec.measures import Measure

# Shares of one measure's part of the rest, at which the stages of its contest end.
_OPEN, _SIMPLIFIED, _DOUBLED = 0.35, 0.43, 0.9
_CONFIRMING = "confirming"
_FINALISTS, _NEARLY, _PER_PART = 20, Fraction(9, 10), 0.98
_HORIZON, _HOPED_GAIN = 8000, 1.4
_LARGE_CONSTANT = 2 * SMALLEST


class Contest:
    """Doubles the patterns that promise most for one measure, and gives the growth of the winner.

    That is the one that reached the highest value. To choose the steepest instead would reward a
    bounded value that is slow to reach its bound.
    """

    def __init__(self, trials: Trials, measure: Measure) -> None:
        self._trials, self._engine, self._measure = trials, trials.engine, measure
        self._entrants = [pattern for pattern in trials.scores if pattern.keeps_f_and_c]

    def run(self, start: float, share: float) -> Growth | None:
        """Spend this share of the budget, of which the share `start` has gone."""
        trials = self._trials
        self._double_the_promising(start + _OPEN * share)
        ranked = sorted(self._entrants, key=self._height, reverse=True)[:_FINALISTS]
        if ranked:
            ranked.insert(0, self._simplified(ranked[0], start + _SIMPLIFIED * share, share))
            reached = max(trials.scores[ranked[1]])
            while max(trials.scores[ranked[0]]) < reached:
                if not self._double(ranked[0], start + _DOUBLED * share):
                    break
        while True:
            ranked.sort(key=self._height, reverse=True)
            if not any(self._double(pattern, start + _DOUBLED * share) for pattern in ranked[:3]):
                break
        growth = next(filter(None, map(self._growth, ranked)), None)
        if growth:
            self._check(growth, (start + share) * self._engine.total - self._engine.used)
        return growth

    def _double_the_promising(self, until: float) -> None:
        queue = [(-self._promise(p), at, p) for at, p in enumerate(self._entrants)]
        heapify(queue)
        while queue and self._engine.goes_on(until):
            _, at, pattern = heappop(queue)
            if self._double(pattern, until, parts=6):
                heappush(queue, (-self._promise(pattern), at, pattern))

    def _simplified(self, pattern: Pattern, until: float, share: float) -> Pattern:
        """Without whatever adds little at a size that is quick to run."""
        trials, scores = self._trials, self._trials.scores[pattern]
        quick = (d for d in scores if trials.cost(pattern, d) <= share * self._engine.total / 150)
        size = max(quick, default=min(scores))
        least = _NEARLY * scores[size].values[self._measure]

        def as_bad(other: Pattern) -> bool:
            if not self._engine.goes_on(until) or length(other, size) > length(pattern, size):
                return False
            if not trials.tried(other, size):
                trials.play(other, size, _CONFIRMING)
            score = trials.scores.get(other, {}).get(size)
            return score is not None and score.values[self._measure] >= least

        while found := next(filter(as_bad, simpler(pattern)), None):
            pattern = found
        return pattern

    def _double(self, pattern: Pattern, until: float, parts: int = 1) -> bool:
        trials, size = self._trials, max(self._trials.scores[pattern])
        left = until * self._engine.total - self._engine.used
        if not self._engine.goes_on(until) or trials.cost_of_doubling(pattern, size) > left / parts:
            return False
        return (
            trials.play(pattern, 2 * size, _CONFIRMING, 1.5 * left / self._engine.total) is not None
        )

    def _height(self, pattern: Pattern) -> float:
        scores, problem = self._trials.scores[pattern], self._engine.plan.problem
        if not self._keeps_f(pattern):
            return 0
        height = merit(self._measure, scores[max(scores)], problem) * _PER_PART**pattern.parts
        # A pattern that simply inserts a thousand elements is high at once, and need not grow.
        amounts = [p.amount for p in pattern.phases] + [loop.rounds for loop in pattern.loops]
        constant = max((factor for factor, term in amounts if term == "1"), default=1)
        if constant > _LARGE_CONSTANT and self._gain(pattern) < 1.2:
            return height * _LARGE_CONSTANT / constant
        return height

    def _keeps_f(self, pattern: Pattern) -> bool:
        """A dominating set's ratio is at most f·C, so there the degrees have to grow."""
        if self._engine.plan.problem is not Problem.DOMINATING_SET:
            return True
        widths = {score.f for score in self._trials.scores[pattern].values()}
        return self._measure is Measure.RATIO or (len(widths) == 1 and max(widths) < SMALLEST)

    def _gain(self, pattern: Pattern) -> float:
        """The factor by which doubling n last raised the value, or 0 if that is unknown."""
        scores = self._trials.scores[pattern]
        size = max(scores)
        if size // 2 not in scores:
            return 0
        value, before = (scores[d].values[self._measure] for d in (size, size // 2))
        doublings = max(1, math.log2(scores[size].n / scores[size // 2].n))
        return min(2, math.pow(roughly(value / before), 1 / doublings)) if before else 1

    def _promise(self, pattern: Pattern) -> float:
        """The value that it would reach at a large n. A hope that is cheap to test comes first."""
        size = max(self._trials.scores[pattern])
        doublings = max(0, math.log2(_HORIZON / self._trials.scores[pattern][size].n))
        hope = self._height(pattern) * math.pow(self._gain(pattern) or _HOPED_GAIN, doublings)
        return hope / math.pow(self._trials.cost(pattern, size), 0.25)

    def _growth(self, pattern: Pattern) -> Growth | None:
        trials, scores = self._trials, self._trials.scores[pattern]
        for halvings in range(1, max(FITTED, (max(scores) // SMALLEST).bit_length())):
            if not trials.tried(pattern, size := max(scores) >> halvings):
                trials.play(pattern, size, _CONFIRMING, overtime=True)
        if not self._keeps_f(pattern):
            return None
        return tabulated(self._measure, pattern, scores, self._engine.plan.problem)

    def _check(self, growth: Growth, left: float) -> None:
        """Every rule is checked on the largest size that the budget allows."""
        sizes = [d for d in growth.scores if 4 * self._trials.cost(growth.pattern, d) <= left]
        if sizes:
            self._trials.check(growth.pattern, max(sizes), _CONFIRMING)
