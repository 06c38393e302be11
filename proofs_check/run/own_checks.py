"""Calls a user's own rules, and the subject's `check_invariants`, as a run goes on."""

import inspect
import sys
import weakref
from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from coverspec.proofs_check.run.host import Host
from coverspec.proofs_check.run.settings import Settings
from coverspec.spec.errors import ProtocolError, RuleCrash
from coverspec.spec.model import Change, Instance
from coverspec.spec.monitor.checks import RuleCheck
from coverspec.spec.printing import quoted, text
from coverspec.spec.rules.catalog import OWN_INVARIANTS
from coverspec.spec.subject import Placement
from coverspec.spec.tracebacks import assertion, origin

if TYPE_CHECKING:
    from coverspec.proofs_check.run.session import Session

# A run is small for its first updates, and while its updates times its size are at most so many.
_FIRST_UPDATES, _SMALL_RUN = 100, 1_000_000
_READ_PER_UPDATE = 100
_PACE = (
    "In a large run, `{}` was not called after every update: it was called once in every "
    f"(sets + live elements)/{_READ_PER_UPDATE} updates, and at the end."
)
_ASSERTS_OFF = "python -O has switched off the asserts of your own rules"


class RuleState:
    """A rule's state is the run just after one step, as copies that the rule may keep or spoil.

    `before` is the cover before the step, and `change` the step's reply. `levels` is keyed by set,
    and `placements` and `prices` by live element. Each is None unless the subject, or a background
    inside it, exposes it. The large parts are copied only when they are read.
    """

    LARGE = ("algorithm", "live", "cover", "before", "levels", "placements", "prices")

    def __init__(self, session: "Session", instance: Instance) -> None:
        self.instance, self.step, self._session = instance, session.step, session
        self.change = Change(*map(tuple, session.change))

    def _monitor_of(self, hook: str) -> Any:
        monitors = (getattr(layer, hook) for layer in self._session.monitor.layers())
        return next(filter(None, monitors), None)

    @cached_property
    def algorithm(self) -> Any:
        return self._session.algorithm

    @cached_property
    def live(self) -> dict[int, tuple[int, ...]]:
        return dict(self._session.live)

    @cached_property
    def cover(self) -> frozenset[int]:
        return frozenset(self._session.cover)

    @cached_property
    def before(self) -> frozenset[int]:
        return self.cover.difference(self.change.added).union(self.change.removed)

    @cached_property
    def levels(self) -> dict[int, int] | None:
        if monitor := self._monitor_of("levels"):
            return {s: level for s, level in enumerate(monitor.level) if level >= 0}
        monitor = self._monitor_of("assignment")
        return monitor and dict(monitor.levels)

    @cached_property
    def placements(self) -> dict[int, Placement] | None:
        monitor = self._monitor_of("levels")
        return monitor and {
            r.id: Placement(r.assigned, r.passive_level)
            for r in monitor.records.values()
            if r.alive
        }

    @cached_property
    def prices(self) -> dict[int, Fraction] | None:
        monitor = self._monitor_of("prices")
        return monitor and {
            element.id: price or Fraction(0)
            for element, alive, _, price in monitor.history()
            if alive
        }


@dataclass
class _Call:
    """One rule or method, the last step at which it `held`, and the step at which it is `due`."""

    check: RuleCheck
    function: Callable[..., object]
    held: int = -1
    due: int = 0
    skipped: bool = False


class OwnChecks:
    """These checks are the user's own code, and run once a step has kept the spec's rules.

    A call is costly if it is a method's, or reads a large part of the state. In a large run the
    next one then waits, for a number of updates that depends on the run alone.
    `error` is the assertion that failed.
    """

    def __init__(
        self,
        session: "Session",
        settings: Settings,
        host: Host,
        methods: dict[int, Callable[[], object]],
    ) -> None:
        add = session.monitor.checks.add
        self._session, self._host, self._instance = session, host, copy(session.instance)
        self._paced = not settings.plain_rules
        self._calls = [_Call(add(OWN_INVARIANTS, d), methods[d]) for d in sorted(methods)[::-1]]
        self._calls += [_Call(add(rule.id, 0), rule.load()) for rule in settings.rules]
        self.error: AssertionError | None = None
        self.unsettled = _ASSERTS_OFF if sys.flags.optimize else None
        self.warnings = [f"{_ASSERTS_OFF}, so run it without."] if self.unsettled else []

    def run(self, overdue_too: bool = False) -> None:
        session, step = self._session, self._session.step
        size = session.instance.m + len(session.live)
        large = self._paced and step >= _FIRST_UPDATES and step * size >= _SMALL_RUN
        for call in self._calls:
            if call.held < step and (overdue_too or step >= call.due):
                call.skipped |= 0 <= call.held < step - 1
                costly = self._make(call)
                if call.check.failed:
                    return
                call.held, call.due = step, step + large * costly * size // _READ_PER_UPDATE

    def notes(self) -> Iterator[str]:
        for call in self._calls:
            if call.skipped:
                yield _PACE.format(call.check.rule)

    def never_run(self) -> list[str]:
        idle = (call.check.rule for call in self._calls if not call.check.applied)
        return [f"Your rule `{rule}` never ran." for rule in idle]

    def _make(self, call: _Call) -> bool:
        """Make a call, and say whether it was costly."""
        if call.check.rule == OWN_INVARIANTS:
            self._judge(call, call.function)
            return True
        state = RuleState(self._session, self._instance)
        read, kept = vars(state), weakref.ref(state)
        self._judge(call, partial(call.function, state))
        del state
        if kept():  # It must go on showing this step.
            for name in RuleState.LARGE:
                getattr(kept(), name)
        return not read.keys().isdisjoint(RuleState.LARGE)

    def _judge(self, call: _Call, function: Callable[[], object]) -> None:
        call.check.applied += 1
        who = f"your rule `{call.check.rule}`"
        try:
            outcome = self._host.call(_attempt, function)
        except ProtocolError as fault:
            raise RuleCrash(f"{who} did not finish step {self._session.step}: {fault}") from None
        if outcome is None or outcome is True:
            return
        if isinstance(outcome, AssertionError):
            self.error = outcome
            self._fail(call, *assertion(outcome))
        elif isinstance(outcome, BaseException):
            place = origin(outcome)
            cause = f"{who} raised {type(outcome).__name__} at step {self._session.step}"
            raise RuleCrash(f"{cause}: {text(outcome)}", place.filename, place.lineno) from outcome
        elif type(outcome).__name__ in ("bool", "bool_"):  # NumPy has its own.
            if not outcome:
                self._fail(call, "it returned False", "")
        elif inspect.isgenerator(outcome) or inspect.iscoroutine(outcome):
            outcome.close()
            raise RuleCrash(f"{who} never ran: it must use `assert`, and not `yield` or `async`")
        elif not self.warnings:
            self.warnings.append(
                f"What {who} returns, {quoted(outcome, 40)}, is not read. A rule fails by `assert`."
            )

    def _fail(self, call: _Call, message: str, place: str) -> None:
        step, found = self._session.step, call.check.checks.violations
        held = call.held if 0 <= call.held < step - 1 else None
        call.check.source = place
        call.check.fail(None, None, detail=message)
        if held is not None:
            hint = f"It was last called, and held, at step {held}."
            found[-1] = replace(found[-1], last_held=held, hint=hint)


def _attempt(function: Callable[[], object]) -> object:
    """What the function returns or raises, so that the host blames the subject for neither."""
    try:
        return function()
    except (Exception, SystemExit) as error:
        return error
