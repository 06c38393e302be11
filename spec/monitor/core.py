"""The monitor: every rule that a subject exposes enough state for, after every update."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from coverspec.spec.bounds.obligations import Obligations, background_obligations, obligations
from coverspec.spec.findings import Violation
from coverspec.spec.graphs import Graph, Problem
from coverspec.spec.model import EdgeUpdate, Instance, Live
from coverspec.spec.monitor.certificates import OptimumBound, Oracle
from coverspec.spec.monitor.checks import Checks
from coverspec.spec.monitor.cover import CoverMonitor
from coverspec.spec.monitor.graphs import GraphMonitor
from coverspec.spec.monitor.intervals import IntervalMonitor
from coverspec.spec.monitor.levels import LevelMonitor
from coverspec.spec.monitor.local_search import AssignmentMonitor
from coverspec.spec.monitor.measures import MeasureMonitor
from coverspec.spec.monitor.prices import PriceMonitor
from coverspec.spec.monitor.robustness import RobustnessMonitor, UpdateTotals
from coverspec.spec.observations import Profile, Report, Tick
from coverspec.spec.subject import Claims
from coverspec.spec.theorems import RunStanding, standing

# Takes an edge update, or None at the start, with its element updates and the vertices removed.
GraphCheck: TypeAlias = Callable[[EdgeUpdate | None, Sequence[Tick], Sequence[int]], object]


class Layer:
    """The checks on a subject, or on the background inside one: a monitor for each of its hooks."""

    def __init__(
        self, monitor: "Monitor", profile: Profile, bounds: Obligations, depth: int
    ) -> None:
        instance, checks, totals = monitor.instance, monitor.checks, monitor.totals
        self.cover = CoverMonitor(
            instance, monitor.live, checks, depth, bounds.sources.get("cover", "")
        )
        self.measures = MeasureMonitor(bounds, checks, depth)
        self.levels = (
            LevelMonitor(instance, self.cover, checks, depth) if profile.has_levels else None
        )
        self.prices = (
            PriceMonitor(instance, self.cover, checks, depth) if profile.has_prices else None
        )
        self.assignment = (
            AssignmentMonitor(instance, self.cover, checks, depth)
            if profile.has_assignment
            else None
        )
        self._only_cover = profile.exposed <= {"work"} and bounds.robust_ratio is None
        self.robustness: RobustnessMonitor | None = None
        self.background: Layer | None = None
        self.intervals: IntervalMonitor | None = None
        if bounds.robust_ratio is not None:
            self.robustness = RobustnessMonitor(
                instance, bounds.robust_ratio, totals, checks, depth
            )
        if profile.plan and profile.background:
            inner = background_obligations(instance, profile)
            self.background = Layer(monitor, profile.background, inner, depth + 1)
            covers = self.cover, self.background.cover
            self.intervals = IntervalMonitor(instance, profile.plan, covers, totals, checks, depth)

    def observe(self, tick: Tick, report: Report) -> bool:
        """Check one step. False means that `protocol` failed, and the state is unknown."""
        inner = report.background
        if inner and self.background and not self.background.observe(tick, inner):
            return False
        cover = self.cover
        if not cover.observe(tick, report):
            return False
        if not tick.step:
            self.measures.start(len(tick.inserted), cover.weight)
        elif not tick.partial:
            self.measures.observe(cover.recourse, cover.weight, cover.work)
        if self._only_cover:
            return not cover.protocol.failed
        if self.levels and report.levels:
            self.levels.observe(tick, report.change, report.levels)
        if self.prices and report.prices:
            self.prices.observe(tick, report.change, report.prices)
        if self.assignment and report.assignment:
            self.assignment.observe(tick, report.change, report.assignment)
        if self.robustness:
            self.robustness.observe(tick.step, self.cover.weight)
        if self.intervals and report.interval and inner:
            self.intervals.observe(tick, report.change, report.interval, inner.change)
        return not self.cover.protocol.failed


class Monitor:
    """Checks a run, step by step, against every rule that its subject shows enough state for.

    It keeps its own copy of all state, and takes nothing from the subject but its reports. It has
    a `Layer` for the subject and for each background inside it. Their comparisons all go through
    `checks`, which asks `optimum` about OPT. Give it step 0 first, and nothing after a failure.
    """

    def __init__(
        self,
        instance: Instance,
        profile: Profile,
        oracle: Oracle,
        overrides: Claims = Claims(),  # noqa: B008 (immutable)
        updates_per_step: int = 1,
    ) -> None:
        self.instance, self._profile, self._updates_per_step = instance, profile, updates_per_step
        self._live: dict[int, tuple[int, ...]] = {}
        self.live: Live = self._live
        self.optimum = OptimumBound(instance, self.live, oracle)
        self.checks = Checks(self.optimum, instance.unit)
        self.totals = UpdateTotals(instance)
        bounds = obligations(instance, profile, overrides, updates_per_step)
        self.claims = bounds.claims
        self.subject = Layer(self, profile, bounds, 0)
        self._mid_step = False
        self._needs_totals = profile.has_levels or profile.plan is not None

    def observe(self, tick: Tick, report: Report) -> list[Violation]:
        self.follow(tick)
        self.subject.observe(tick, report)
        if not tick.partial:
            self.checks.end_step()
        return self.checks.violations

    def follow(self, tick: Tick) -> None:
        """Begin a step, with what happened to the universe."""
        step, inserted, deleted, partial = tick
        if step and not self._mid_step:
            self.checks.begin_step()
        self._mid_step = partial
        for _, element, sets in inserted:
            self._live[element] = sets
            self.optimum.insert(element, sets)
        if deleted:
            self.optimum.delete(deleted.id, self._live.pop(deleted.id))
        if self._needs_totals:
            self.totals.advance(tick)

    def graph_check(self, problem: Problem, graph: Graph) -> GraphCheck:
        """The check of the graph's own rules, to be called after each whole step."""
        return GraphMonitor(problem, graph, self.subject.cover.sets, self.checks).observe

    @property
    def unpaced_step(self) -> int | None:
        """The first step in which the subject, if it is a transformation, did not keep the pace."""
        return self.subject.intervals.unpaced_step if self.subject.intervals else None

    def standings(self) -> tuple[RunStanding, ...]:
        """How the run so far stands to its theorem, if it has one and every rule held."""
        if self.checks.violations or self.checks.undecided_steps or not self.checks.step:
            return ()
        found = standing(self.instance, self._profile, self._updates_per_step, self.unpaced_step)
        return (found,) if found else ()

    def layers(self) -> list[Layer]:
        """The subject, then its background, and so on."""
        found = [self.subject]
        while found[-1].background:
            found.append(found[-1].background)
        return found
