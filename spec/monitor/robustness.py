"""Lemma 6 for every earlier cover at once, in constant time a step."""

import math
from fractions import Fraction

from coverspec.spec.bounds.guarantees import kappa
from coverspec.spec.model import Instance
from coverspec.spec.monitor.checks import WHOLE_COVER, Checks, RuleCheck
from coverspec.spec.observations import Tick


class UpdateTotals:
    """Running totals of the adversary's updates. Two readings give what happened between."""

    def __init__(self, instance: Instance) -> None:
        self.deletions = 0
        self.naive_weight = 0
        self._weights = instance.weights
        self._only_weight = instance.unit if instance.aspect_ratio == 1 else None

    def advance(self, tick: Tick) -> None:
        if tick.deleted:
            self.deletions += 1
        elif tick.step:
            sets = tick.inserted[0].sets
            self.naive_weight += self._only_weight or max(map(self._weights.__getitem__, sets))


class DeletionBound:
    """Requires of each weight noted: weight ≤ slope·(λ·OPT + κ·deletions since) + offset.

    Every deletion loosens all these bounds alike, so only the most demanding one is kept.
    """

    def __init__(
        self,
        instance: Instance,
        ratio: Fraction,
        line: tuple[Fraction | int, Fraction | int],
        totals: UpdateTotals,
        check: RuleCheck,
    ) -> None:
        slope, offset = line
        terms = (
            slope * ratio,
            slope * kappa(instance.epsilon) * instance.unit,
            offset * instance.unit,
        )
        self._per = math.lcm(*(term.denominator for term in terms))
        self._slope, self._per_deletion, self._offset = (int(t * self._per) for t in terms)
        self._totals, self._check = totals, check
        self._weight: int | None = None
        self._deletions = 0
        self._step = 0

    def note(self, weight: int) -> None:
        deletions = self._totals.deletions
        relief = self._per_deletion * (deletions - self._deletions)
        if self._weight is None or weight * self._per + relief > self._weight:
            self._weight, self._deletions = weight * self._per, deletions
            self._step = self._check.checks.step

    def check(self) -> None:
        if self._weight is not None:
            relief = self._per_deletion * (self._totals.deletions - self._deletions)
            self._check.at_most_optimum(
                self._weight,
                self._slope,
                self._offset + relief,
                self._per,
                WHOLE_COVER,
                self._step,
            )


class RobustnessMonitor:
    """Checks that every earlier cover is still good, and Lemma 6 on one naively kept copy."""

    def __init__(
        self, instance: Instance, ratio: Fraction, totals: UpdateTotals, checks: Checks, depth: int
    ) -> None:
        check = checks.add("robustness", depth)
        self._earlier_covers = DeletionBound(instance, ratio, (1, 0), totals, check)
        self._lemma = checks.add("lemma-6", depth)
        self._totals, self._unit = totals, instance.unit
        self._ratio = ratio.as_integer_ratio()
        self._kappa = kappa(instance.epsilon).as_integer_ratio()
        self._copy = (0, 0, 0)  # its step, its weight, and the naive weight by then
        self._step = 0

    def observe(self, step: int, weight: int) -> None:
        self._earlier_covers.note(weight)
        self._earlier_covers.check()
        copied, copy_weight, naive_then = self._copy
        kappa_above, kappa_below = self._kappa
        updates = (step - copied) * self._unit
        if not step or 2 * kappa_above * updates > kappa_below * copy_weight:
            self._copy = (step, weight, self._totals.naive_weight)
            self._step = self._lemma.checks.step
            return
        # With δ = updates/copy_weight, this is (1+δ)/(1−κδ)·λ as a fraction of integers.
        above = (copy_weight + updates) * kappa_below * self._ratio[0]
        below = (kappa_below * copy_weight - kappa_above * updates) * self._ratio[1]
        extended = copy_weight + self._totals.naive_weight - naive_then
        self._lemma.at_most_optimum(extended * below, above, 0, below, WHOLE_COVER, self._step)
