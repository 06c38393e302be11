"""The monitor: every rule that a subject exposes enough state for, after every update."""

from coverspec.spec.certificates import Live, Optimum, Oracle
from coverspec.spec.events import Claims
from coverspec.spec.findings import Violation
from coverspec.spec.model import Instance
from coverspec.spec.monitor.cover import CoverWatch
from coverspec.spec.monitor.gauges import Panel
from coverspec.spec.monitor.intervals import IntervalWatch
from coverspec.spec.monitor.levels import LevelWatch
from coverspec.spec.monitor.prices import PriceWatch
from coverspec.spec.monitor.robustness import Odometer, RobustnessWatch
from coverspec.spec.obligations import Obligations, background_obligations, obligations
from coverspec.spec.probe import Profile, Report, Tick


class Layer:
    """The watches on a subject, or on the background inside one."""

    def __init__(
        self, monitor: "Monitor", profile: Profile, bounds: Obligations, depth: int
    ) -> None:
        instance, panel, odometer = monitor.instance, monitor.panel, monitor.odometer
        self.cover = CoverWatch(instance, bounds.claims, monitor.live, panel, depth)
        self.levels = LevelWatch(instance, self.cover, panel, depth) if profile.has_levels else None
        self.prices = PriceWatch(instance, self.cover, panel, depth) if profile.has_prices else None
        self.robustness: RobustnessWatch | None = None
        self.background: Layer | None = None
        self.intervals: IntervalWatch | None = None
        if bounds.robust_ratio is not None:
            self.robustness = RobustnessWatch(instance, bounds.robust_ratio, odometer, panel, depth)
        if profile.plan and profile.background:
            inner = background_obligations(instance, profile)
            self.background = Layer(monitor, profile.background, inner, depth + 1)
            covers = self.cover, self.background.cover
            self.intervals = IntervalWatch(instance, profile.plan, covers, odometer, panel, depth)

    def observe(self, tick: Tick, report: Report) -> bool:
        """Check one step. False means that `protocol` failed, and the state is unknown."""
        inner = report.background
        if self.background and inner and not self.background.observe(tick, inner):
            return False
        if not self.cover.observe(tick, report):
            return False
        if self.levels and report.levels:
            self.levels.observe(tick, report.change, report.levels)
        if self.prices and report.prices:
            self.prices.observe(tick, report.change, report.prices)
        if self.robustness:
            self.robustness.observe(tick.step, self.cover.weight)
        if self.intervals and report.interval and inner:
            self.intervals.observe(tick, report.change, report.interval, inner.change)
        return not self.cover.protocol.failed


class Monitor:
    """Give it step 0 first, and nothing after a step that fails.

    It keeps its own copy of all state, and takes nothing from the subject but its reports.
    """

    def __init__(
        self,
        instance: Instance,
        profile: Profile,
        oracle: Oracle,
        overrides: Claims = Claims(),  # noqa: B008 (immutable)
    ) -> None:
        self.instance = instance
        self._live: dict[int, tuple[int, ...]] = {}
        self.live: Live = self._live
        self.optimum = Optimum(instance, self.live, oracle)
        self.panel = Panel(self.optimum, instance.unit)
        self.odometer = Odometer(instance)
        bounds = obligations(instance, profile, overrides)
        self.claims = bounds.claims
        self.subject = Layer(self, profile, bounds, 0)
        self._mid_step = False

    def observe(self, tick: Tick, report: Report) -> list[Violation]:
        panel, optimum = self.panel, self.optimum
        if tick.step and not self._mid_step:
            panel.begin_step()
        self._mid_step = tick.partial
        for _, element, sets in tick.inserted:
            self._live[element] = sets
            optimum.insert(element, sets)
        if tick.deleted:
            optimum.delete(tick.deleted.id, self._live.pop(tick.deleted.id))
        self.odometer.advance(tick)
        self.subject.observe(tick, report)
        if not tick.partial:
            panel.end_step()
        return panel.violations

    def layers(self) -> list[Layer]:
        """The subject, then its background, and so on."""
        found = [self.subject]
        while found[-1].background:
            found.append(found[-1].background)
        return found
