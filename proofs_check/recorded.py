"""Audits a recorded run, with no access to the program that made it."""

import time
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from coverspec.impl.reductions import reduction
from coverspec.proofs_check.oracle.staged import StagedOracle
from coverspec.proofs_check.recorded_cover import Entry, RecordedCover
from coverspec.proofs_check.result import Regimes, RuleSummary, RunResult
from coverspec.proofs_check.session import Settings
from coverspec.proofs_check.timeline import Recorder
from coverspec.proofs_check.workload import Problem, Workload
from coverspec.spec.certificates import Basis, Optimum
from coverspec.spec.events import Claims
from coverspec.spec.findings import Offender, Violation
from coverspec.spec.model import EdgeUpdate, Update
from coverspec.spec.monitor.gauges import Gauge, Panel
from coverspec.spec.probe import Element
from coverspec.spec.rules import RULES


class RecordedRun:
    """Takes each update with its entry, until it has `failed`. `start` is the entry of step 0.

    `known_steps` counts the updates after which the cover itself was known, and so was checked.
    """

    def __init__(self, workload: Workload, settings: Settings, start: Entry) -> None:
        self._began = time.perf_counter()
        self._problem = workload.problem
        self._instance = instance = workload.instance(settings.epsilon)
        self._claims = Claims(settings.max_recourse, settings.max_ratio)
        self._live: dict[int, tuple[int, ...]] = {}
        oracle = StagedOracle(instance, settings.solver_seconds)
        self._optimum = Optimum(instance, self._live, oracle)
        self._panel = Panel(self._optimum, instance.unit)
        self._cover = RecordedCover(instance, self._live, self._panel)
        self._recourse = None if settings.max_recourse is None else self._panel.gauge("recourse", 0)
        self._ratio = None if settings.max_ratio is None else self._panel.gauge("ratio", 0)
        self.step = self.known_steps = 0
        self._max_recourse = self._total_recourse = self._total_weight = self._weighed_steps = 0
        self._largest_cover = self._most_live = self._undecided_steps = 0
        self._first_undecided_step: int | None = None
        self._worst_ratio = (0, 1)
        self._steps_by_basis: Counter[Basis] = Counter()
        self._recorder = Recorder()
        is_graph = workload.problem is not Problem.SET_COVER
        self._reduction = reduction(workload.problem, instance.m) if is_graph else None
        self._judge(self._reduction.initial() if self._reduction else workload.initial, start)

    @property
    def failed(self) -> bool:
        return bool(self._panel.violations)

    def apply(self, update: Update | EdgeUpdate, entry: Entry) -> None:
        self._panel.step = self.step = self.step + 1
        if isinstance(update, Update):
            self._judge([update], entry)
        else:
            assert self._reduction
            self._judge(self._reduction.translate(update), entry)
        self._count_step()

    def result(self, unfinished: str | None = None) -> RunResult:
        instance, (cost, lower) = self._instance, self._worst_ratio
        mean_weight = Fraction(self._total_weight, max(1, self._weighed_steps))
        # A cover that lacks a set also has the wrong size, and the first is the news.
        violations = sorted(self._panel.violations, key=lambda v: v.rule != "cover")
        return RunResult(
            updates=self.step,
            claims=self._claims,
            max_recourse=self._max_recourse,
            mean_recourse=Fraction(self._total_recourse, max(1, self.step)),
            mean_cost=mean_weight / instance.unit * instance.scale,
            certified_ratio=Fraction(cost, lower) if cost and lower else None,
            rules=tuple(map(self._summary, self._panel.gauges)),
            violations=tuple(map(self._in_own_terms, violations)),
            undecided_steps=self._undecided_steps,
            first_undecided_step=self._first_undecided_step,
            evidence={basis.name.lower(): n for basis, n in sorted(self._steps_by_basis.items())},
            regimes=Regimes(self._largest_cover, self._most_live),
            seconds=time.perf_counter() - self._began,
            unfinished=unfinished,
            timeline=self._recorder.timeline(),
        )

    def _judge(self, updates: Iterable[Update], entry: Entry) -> None:
        cover, optimum, panel, claims = self._cover, self._optimum, self._panel, self._claims
        for element, sets in updates:
            if sets is None:
                sets = self._live.pop(element)
                optimum.delete(element, sets)
                cover.delete(Element(0, element, sets))
            else:
                self._live[element] = sets
                optimum.insert(element, sets)
                cover.insert(Element(0, element, sets))
        panel.undecided, panel.basis = False, Basis.DUAL
        cover.observe(entry)
        if any(violation.rule == "protocol" for violation in panel.violations):
            return
        if self.step and self._recourse and claims.recourse is not None:
            self._recourse.at_most(cover.recourse, claims.recourse, 1)
        if self._ratio and claims.ratio and cover.weight is not None:
            above, below = claims.ratio.as_integer_ratio()
            self._ratio.at_most_optimum(cover.weight * below, above, 0, below)
        if panel.undecided:
            self._undecided_steps += 1
            self._first_undecided_step = self._first_undecided_step or self.step

    def _count_step(self) -> None:
        cover, optimum = self._cover, self._optimum
        self.known_steps += cover.known
        self._total_recourse += cover.recourse
        self._max_recourse = max(self._max_recourse, cover.recourse)
        self._largest_cover = max(self._largest_cover, cover.size)
        self._most_live = max(self._most_live, len(self._live))
        self._recorder.add(self._instance, cover.weight, optimum.lower, cover.recourse)
        if cover.weight is None:
            return
        self._weighed_steps += 1
        self._total_weight += cover.weight
        if not self._panel.undecided:
            self._steps_by_basis[self._panel.basis] += 1
        cost, lower = self._worst_ratio
        if cover.weight * lower > cost * optimum.lower:
            optimum.sharpen()
            if cover.weight * lower > cost * optimum.lower:
                self._worst_ratio = cover.weight, optimum.lower

    def _summary(self, gauge: Gauge) -> RuleSummary:
        """The watch on the cover counts element updates, and a log is counted in steps."""
        steps = {"protocol": self.step, "cover": self.known_steps}
        used, step = (gauge.used, gauge.tightest_step) if gauge.used >= 0 else (None, None)
        applied = steps.get(gauge.rule, gauge.applied)
        return RuleSummary(gauge.rule, 0, applied, used, step, gauge.undecided, gauge.failed)

    def _in_own_terms(self, violation: Violation) -> Violation:
        """Costs in the file's units, and an edge by its ends."""
        left, right, element = violation.left, violation.right, violation.offender.element
        if RULES[violation.rule].in_costs and left is not None and right is not None:
            scale = self._instance.scale
            return replace(violation, left=left * scale, right=right * scale)
        if self._problem is Problem.VERTEX_COVER and element is not None:
            ends = self._live[element]
            return replace(violation, offender=Offender(vertex=ends[0], neighbour=ends[-1]))
        return violation
