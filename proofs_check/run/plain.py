"""A monitor whose verdict comes from the plain rules, and so from `spec/step.py` itself."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from coverspec.spec.findings import Breach, Violation
from coverspec.spec.graphs import Graph, Problem
from coverspec.spec.model import Instance
from coverspec.spec.monitor.certificates import Oracle
from coverspec.spec.monitor.checks import Checks, RuleCheck
from coverspec.spec.monitor.core import GraphCheck, Monitor
from coverspec.spec.observations import Profile, Report, Tick
from coverspec.spec.rules import Rule
from coverspec.spec.rules.graphs import GraphState
from coverspec.spec.rules.reference import ReferenceMonitor
from coverspec.spec.subject import Claims


class PlainMonitor(Monitor):
    """Runs the plain form of every rule on whole snapshots, at every step.

    The fast monitors still follow the run, for its figures and for the state that a failure shows.
    Of their findings only `protocol` counts, since they can follow no further after it.
    A plain rule has no margin, and counts as applied at each step at which it is run.
    Every step must come through `observe`, so a log that skips covers cannot use this class.
    """

    def __init__(
        self,
        instance: Instance,
        profile: Profile,
        oracle: Oracle,
        overrides: Claims,
        updates_per_step: int = 1,
    ) -> None:
        super().__init__(instance, profile, oracle, overrides, updates_per_step)
        ignored, self.checks = self.checks, Checks(self.optimum, instance.unit)
        for check in ignored.rules:
            if check.rule == "protocol":
                check.checks = self.checks
                self.checks.rules.append(check)
            else:
                self.checks.add(check.rule, check.depth, check.source)
        self._plain = _Judge(instance, profile, self.checks, overrides, updates_per_step)

    @property
    def unpaced_step(self) -> int | None:
        return self._plain.first_unpaced

    def observe(self, tick: Tick, report: Report) -> list[Violation]:
        self.follow(tick)
        if self.subject.observe(tick, report):
            self._plain.observe(tick, report)
        if not tick.partial:
            self.checks.end_step()
        return self.checks.violations

    def graph_check(self, problem: Problem, graph: Graph) -> GraphCheck:
        for rule in (problem.value, "reduction"):
            self.checks.add(rule, 0)
        state = GraphState(
            problem, self.instance.m, graph.edges, self.subject.cover.sets, self.live
        )
        return lambda *_: self._plain.run(state, 0)


class _Judge(ReferenceMonitor):
    """Runs each rule with a lower bound for OPT, and asks for a better one only if it fails."""

    def __init__(
        self,
        instance: Instance,
        profile: Profile,
        checks: Checks,
        overrides: Claims,
        updates_per_step: int,
    ) -> None:
        def lower_bound(_: object) -> Fraction:
            return Fraction(checks.optimum.dual_lower, instance.unit)

        super().__init__(instance, profile, lower_bound, overrides, updates_per_step)
        self._checks = checks

    def judge(self, rule: Rule, state: Any, depth: int) -> list[Violation]:
        checks = self._checks
        # A rule that is not listed is idle here, as `ratio` is with no bound, or has no fast form.
        listed = next((c for c in checks.rules if (c.rule, c.depth) == (rule.id, depth)), None)
        if listed and rule.id != "protocol":
            listed.applied += 1
        breaches, cheaper_cover = list(rule.check(state)), None
        if not breaches:
            return []
        check = listed or checks.add(rule.id, depth)
        if hasattr(state, "optimum"):

            def breaches_at(weight: int) -> list[Breach]:
                return list(rule.check(replace(state, optimum=Fraction(weight, checks.unit))))

            breaches, cheaper_cover = self._against_optimum(check, breaches_at)
        if breaches:
            check.fail(*breaches[0], cheaper_cover)
        return [Violation(rule.id, checks.step, *breach, depth=depth) for breach in breaches]

    def _against_optimum(
        self, check: RuleCheck, breaches_at: Callable[[int], list[Breach]]
    ) -> tuple[list[Breach], tuple[int, ...] | None]:
        """A larger OPT only helps a rule, so bisection finds the least that it needs."""
        optimum, weights = self._checks.optimum, self.instance.weights
        low = optimum.dual_lower
        high = 1 + sum(min(weights[s] for s in sets) for sets in self.history.live.values())
        if (breaches := breaches_at(low)) == breaches_at(high):
            return breaches, None  # OPT has no part in it.
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if breaches_at(middle) else (low, middle)
        if check.optimum_reaches(high) is False:
            return breaches_at(optimum.cheap_weight or 0), optimum.cheap_cover
        return [], None
