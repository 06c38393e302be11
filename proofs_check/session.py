"""A subject under the monitor, one update at a time."""

import time
from collections.abc import Set
from dataclasses import dataclass, replace
from fractions import Fraction
from types import TracebackType
from typing import Self

from coverspec.proofs_check.oracle.staged import DEFAULT_SECONDS, StagedOracle
from coverspec.proofs_check.result import Regimes, RuleSummary, RunResult
from coverspec.spec.certificates import Live
from coverspec.spec.errors import InputError, ProtocolError
from coverspec.spec.events import Claims, DynamicSetCover, Factory
from coverspec.spec.findings import Violation
from coverspec.spec.model import Change, EdgeUpdate, Instance, Update
from coverspec.spec.monitor.core import Monitor
from coverspec.spec.probe import Probe, Profile, Report, Tick
from coverspec.spec.rules import RULES

_RANK = {rule: position for position, rule in enumerate(RULES)}


@dataclass(frozen=True)
class Settings:
    """`max_recourse` and `max_ratio` override the subject's claims."""

    epsilon: Fraction = Fraction(1, 5)
    max_recourse: int | None = None
    max_ratio: Fraction | None = None
    solver_seconds: float = DEFAULT_SECONDS


class Session:
    """Builds the subject, and checks step 0. Once `violations` is not empty, it takes no updates.

    An illegal update raises `InputError` and changes nothing. `fault` is what a crashing subject
    raised, and `change` is the last reply.
    """

    def __init__(
        self,
        instance: Instance,
        factory: Factory,
        settings: Settings,
        initial: tuple[Update, ...] = (),
    ) -> None:
        self.instance = instance
        self.step = 0
        self.change = Change()
        self.violations: list[Violation] = []
        self.fault: ProtocolError | None = None
        self._began = time.perf_counter()
        self._max_recourse = self._total_recourse = self._total_weight = 0
        self._largest_cover = self._most_live = self._max_work = 0
        self._counts_work = False
        self._worst_ratio = (0, 1)
        self._subject: DynamicSetCover | None = None
        oracle = StagedOracle(instance, settings.solver_seconds)
        try:
            self._subject = _build(factory, instance)
            self._probe = Probe(instance, self._subject)
            first = self._probe.start(initial)
            profile = self._probe.profile
            self.monitor = Monitor(instance, profile, oracle, self._overrides(profile, settings))
            self._counts_work = profile.counts_work
            self._judge(*first)
        except ProtocolError as fault:
            self.monitor = Monitor(
                instance, Profile(), oracle, self._overrides(Profile(), settings)
            )
            self._blame(fault, 0)
        except BaseException:
            self.close()
            raise

    @property
    def cover(self) -> Set[int]:
        """The monitor's copy of the subject's cover."""
        return self.monitor.subject.cover.sets

    @property
    def live(self) -> Live:
        return self.monitor.live

    def apply(self, update: Update | EdgeUpdate) -> list[Violation]:
        """Run one update, and return the rules that it broke."""
        if self.violations:
            raise InputError("the subject has broken a rule already, and takes no more updates")
        self._run_step(update)
        self.step += 1
        if not self.fault:
            self._count_step()
        return self.violations

    def result(self, unfinished: str | None = None) -> RunResult:
        monitor, instance = self.monitor, self.instance
        steps = max(1, self.step)
        watches = [layer.intervals for layer in monitor.layers() if layer.intervals]
        cost, lower = self._worst_ratio
        return RunResult(
            updates=self.step,
            epsilon=instance.epsilon,
            claims=self.claims,
            max_recourse=self._max_recourse,
            mean_recourse=Fraction(self._total_recourse, steps),
            mean_cost=Fraction(self._total_weight, steps * instance.unit) * instance.scale,
            max_work=self._max_work if self._counts_work else None,
            certified_ratio=Fraction(cost, lower) if cost and lower else None,
            rules=self._summaries(),
            violations=tuple(self.violations),
            undecided_steps=monitor.undecided_steps,
            first_undecided_step=monitor.first_undecided_step,
            evidence={basis.name.lower(): n for basis, n in sorted(monitor.steps_by_basis.items())},
            regimes=Regimes(
                self._largest_cover,
                self._most_live,
                sum(watch.gradual_switches for watch in watches),
                max((watch.anchors.longest_chain for watch in watches if watch.anchors), default=0),
            ),
            seconds=time.perf_counter() - self._began,
            unfinished=unfinished,
        )

    @property
    def claims(self) -> Claims:
        """The bounds that each step is held to."""
        return self.monitor.claims

    def close(self) -> None:
        close = getattr(self._subject, "close", None)
        self._subject = None
        if close:
            close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: object, trace: TracebackType | None) -> None:
        self.close()

    def _overrides(self, profile: Profile, settings: Settings) -> Claims:
        return Claims(settings.max_recourse, settings.max_ratio)

    def _run_step(self, update: Update | EdgeUpdate) -> None:
        if not isinstance(update, Update):
            raise InputError("set cover takes element updates, not edges")
        self._run_element(update)

    def _run_element(self, update: Update, partial: bool = False) -> None:
        try:
            tick, report = self._probe.apply(update, partial)
        except ProtocolError as fault:
            self._blame(fault, self.step + 1)
        else:
            self._judge(tick, report)

    def _judge(self, tick: Tick, report: Report) -> None:
        self.change = report.change
        if self.monitor.observe(tick, report):
            self._collect()

    def _collect(self) -> None:
        """The deepest layer comes first, since a faulty background explains what follows."""
        self.violations = [
            self._in_own_units(violation)
            for violation in sorted(
                self.monitor.panel.violations, key=lambda v: (-v.depth, _RANK[v.rule])
            )
        ]

    def _blame(self, fault: ProtocolError, step: int) -> None:
        self.fault, self.change = fault, Change()
        protocol = self.monitor.subject.cover.protocol
        self.monitor.panel.step = step
        protocol.applied += 1
        protocol.fail(None, None, detail=str(fault))
        self._collect()

    def _count_step(self) -> None:
        cover, optimum = self.monitor.subject.cover, self.monitor.optimum
        recourse = cover.recourse
        self._total_recourse += recourse
        self._total_weight += cover.weight
        if recourse > self._max_recourse:
            self._max_recourse = recourse
        if len(cover.sets) > self._largest_cover:
            self._largest_cover = len(cover.sets)
        if len(self.monitor.live) > self._most_live:
            self._most_live = len(self.monitor.live)
        if cover.work > self._max_work:
            self._max_work = cover.work
        cost, lower = self._worst_ratio
        if cover.weight * lower > cost * optimum.lower:
            # A record may be the fault of a stale dual, so try for a better one first.
            optimum.sharpen()
            if cover.weight * lower > cost * optimum.lower:
                self._worst_ratio = cover.weight, optimum.lower

    def _in_own_units(self, violation: Violation) -> Violation:
        left, right = violation.left, violation.right
        if not RULES[violation.rule].in_costs or left is None or right is None:
            return violation
        scale = self.instance.scale
        return replace(violation, left=left * scale, right=right * scale)

    def _summaries(self) -> tuple[RuleSummary, ...]:
        return tuple(
            RuleSummary(
                gauge.rule,
                gauge.depth,
                gauge.applied,
                gauge.used if gauge.used >= 0 else None,
                gauge.tightest_step if gauge.used >= 0 else None,
                gauge.undecided,
                gauge.failed,
            )
            for gauge in sorted(self.monitor.panel.gauges, key=lambda g: (g.depth, _RANK[g.rule]))
        )


def _build(factory: Factory, instance: Instance) -> DynamicSetCover:
    """A factory may refuse an instance with `InputError`. Anything else is the subject's crash."""
    try:
        return factory(instance)
    except (InputError, ProtocolError):
        raise
    except (Exception, SystemExit) as error:
        cause = f"the subject raised {type(error).__name__} when it was built: {error}"
        raise ProtocolError(cause) from error
