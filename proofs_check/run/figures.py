"""The running figures of a live or recorded run, which become its `RunResult`."""

import time
from dataclasses import replace
from fractions import Fraction

from coverspec.proofs_check.run.result import Regimes, RuleSummary, RunResult
from coverspec.spec.findings import Violation
from coverspec.spec.model import Instance
from coverspec.spec.monitor.certificates import Basis
from coverspec.spec.monitor.checks import Checks, RuleCheck
from coverspec.spec.rules import RANK as RANK
from coverspec.spec.rules import RULES


class Figures:
    """Counts each update of a run, and gives its result and its violations in the user's units."""

    def __init__(self, instance: Instance, checks: Checks) -> None:
        self._instance, self._checks = instance, checks
        self._began = time.perf_counter()
        self._max_recourse = self._total_recourse = self._total_weight = self._weighed_steps = 0
        self._largest_cover = self._most_live = 0
        self._worst_ratio = (0, 1)

    def count(self, recourse: int, size: int, weight: int | None, live: int) -> None:
        """One update. A log may leave the cover's weight unknown."""
        self._total_recourse += recourse
        if recourse > self._max_recourse:
            self._max_recourse = recourse
        if size > self._largest_cover:
            self._largest_cover = size
        if live > self._most_live:
            self._most_live = live
        if weight is None:
            return
        self._weighed_steps += 1
        self._total_weight += weight
        (cost, lower), optimum = self._worst_ratio, self._checks.optimum
        if weight * lower > cost * optimum.lower:
            # A record may be the fault of a stale dual, so try for a better one first.
            optimum.sharpen()
            if weight * lower > cost * optimum.lower:
                self._worst_ratio = weight, optimum.lower

    def violations(self) -> list[Violation]:
        """The deepest layer comes first, since a faulty background explains what follows."""
        ranked = sorted(self._checks.violations, key=lambda v: (-v.depth, RANK[v.rule]))
        return [self._worded(violation) for violation in ranked]

    def result(self, updates: int, unfinished: str | None) -> RunResult:
        instance, checks, (cost, lower) = self._instance, self._checks, self._worst_ratio
        above, below = instance.scale.as_integer_ratio()
        below *= instance.unit * max(1, self._weighed_steps)
        rules = sorted(checks.rules, key=lambda check: (check.depth, RANK[check.rule]))
        return RunResult(
            updates=updates,
            max_recourse=self._max_recourse,
            mean_recourse=Fraction(self._total_recourse, max(1, updates)),
            mean_cost=Fraction(self._total_weight * above, below),
            certified_ratio=Fraction(cost, lower) if cost and lower else None,
            rules=tuple(map(_summary, rules)),
            undecided_steps=checks.undecided_steps,
            tied_steps=checks.tied_steps,
            first_undecided_step=checks.first_undecided_step,
            evidence={
                basis.name.lower(): n for basis in Basis if (n := checks.steps_by_basis[basis])
            },
            regimes=Regimes(self._largest_cover, self._most_live),
            seconds=time.perf_counter() - self._began,
            unfinished=unfinished,
        )

    def _worded(self, violation: Violation) -> Violation:
        rule, left, right = RULES[violation.rule], violation.left, violation.right
        if rule.in_costs and left is not None and right is not None:
            scale = self._instance.scale
            violation = replace(violation, left=left * scale, right=right * scale)
        return replace(violation, plainly=rule.plainly(violation, self._instance))


def _summary(check: RuleCheck) -> RuleSummary:
    used, step = (check.used, check.tightest_step) if check.used >= 0 else (None, None)
    return RuleSummary(
        check.rule, check.depth, check.applied, used, step, check.undecided, check.failed
    )
