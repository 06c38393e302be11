"""The anchor conditions of §4.2."""

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from coverspec.spec.bounds.guarantees import AnchorBounds, anchor_bounds, kappa
from coverspec.spec.findings import Offender
from coverspec.spec.model import Instance
from coverspec.spec.monitor.checks import Checks, RuleCheck
from coverspec.spec.monitor.interval_state import FollowedInterval
from coverspec.spec.monitor.robustness import UpdateTotals
from coverspec.spec.subject import IntervalPlan, Schedule


class _Anchor(NamedTuple):
    interval: int
    step: int
    weight: int
    naive_weight: int


class _Factor(NamedTuple):
    """A rule with its constant, as a fraction of integers."""

    check: RuleCheck
    above: int
    below: int


@lru_cache(maxsize=64)
def _bounds(schedule: Schedule, epsilon: Fraction) -> AnchorBounds:
    return anchor_bounds(schedule, epsilon, kappa(epsilon))


class AnchorMonitor:
    """Finds each interval's anchor, and checks the bounds that §4.2 draws from it.

    `chain` is how many intervals back the anchor lies: 0 when it is the interval's own.
    """

    def __init__(
        self,
        instance: Instance,
        plan: IntervalPlan,
        totals: UpdateTotals,
        checks: Checks,
        depth: int,
    ) -> None:
        def factor(rule: str, value: Fraction) -> _Factor:
            return _Factor(checks.add(rule, depth), *value.as_integer_ratio())

        self.chain = self.longest_chain = 0
        self._unit, self._totals = instance.unit, totals
        bounds = _bounds(plan.schedule, instance.epsilon)
        self._decay = bounds.decay.as_integer_ratio()
        self._choice = checks.add("anchor-choice", depth)
        self._fresh = factor("corollary-20", bounds.fresh_ratio * plan.background_ratio)
        self._shrinking = factor("claim-21", bounds.source)
        self._span = factor("claim-22", bounds.span)
        self._naive = factor("corollary-23", bounds.anchor_ratio * plan.background_ratio)
        self._target = factor("observation-24", bounds.target)
        self._source = factor("observation-25", bounds.source)
        self._chained = factor("corollary-26", bounds.chain_ratio * plan.background_ratio)
        self._anchor = self._candidate = _Anchor(0, 0, 0, 0)
        self._offender = Offender(interval=0)

    def open(self, interval: FollowedInterval, named: int | None) -> None:
        own = _Anchor(interval.index, interval.start, interval.sample, self._totals.naive_weight)
        instant = interval.length <= 1
        self._anchor = own if instant or interval.source <= interval.sample else self._candidate
        if instant or interval.source <= 3 * interval.sample:
            self._candidate = own
        self._offender = Offender(interval=interval.index)
        if named is not None:
            self._choice.applied += 1
            if named != self._anchor.interval:
                self._choice.fail(named, self._anchor.interval, self._offender)
        self.chain = interval.index - self._anchor.interval
        if self.chain:
            self.longest_chain = max(self.longest_chain, self.chain)
            check, above, below = self._shrinking
            decay_above, decay_below = (part ** (self.chain - 1) for part in self._decay)
            decayed = _Factor(check, above * decay_above, below * decay_below)
            self._against_anchor(decayed, interval.source)
            self._against_anchor(self._source, interval.source)

    def check(self, interval: FollowedInterval, step: int, output_weight: int) -> None:
        """One update of a gradual interval."""
        if not self.chain:
            self._against_optimum(self._fresh, output_weight)
            return
        anchor = self._anchor
        self._against_anchor(self._span, (step - anchor.step) * self._unit)
        self._against_anchor(self._target, interval.target)
        extended = anchor.weight + self._totals.naive_weight - anchor.naive_weight
        self._against_optimum(self._naive, extended)
        self._against_optimum(self._chained, output_weight)

    def _against_anchor(self, factor: _Factor, weight: int) -> None:
        check, above, below = factor
        per = below * self._unit
        check.at_most(weight * below, above * self._anchor.weight, per, self._offender)

    def _against_optimum(self, factor: _Factor, weight: int) -> None:
        check, above, below = factor
        check.at_most_optimum(weight * below, above, 0, below, self._offender)
