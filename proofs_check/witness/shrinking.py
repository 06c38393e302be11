"""Makes a failing run small, while the same rule keeps failing."""

import re
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import replace
from functools import partial
from typing import TypeAlias

from coverspec.proofs_check.result import RunResult
from coverspec.proofs_check.runner import run
from coverspec.proofs_check.session import Session, Settings
from coverspec.proofs_check.witness.draft import Draft
from coverspec.proofs_check.witness.record import Witness
from coverspec.proofs_check.witness.reducer import Reducer
from coverspec.proofs_check.workload import Workload
from coverspec.spec.errors import InputError
from coverspec.spec.events import Factory
from coverspec.spec.findings import Violation
from coverspec.spec.model import Change

# Called for each trial. It may hand out one factory every time, or start a subject afresh.
Opener: TypeAlias = Callable[[], AbstractContextManager[Factory]]

_SOLVER_SECONDS = 1.0
_EARLIER_SHARE = 0.5
_WORDS_OF_A_KIND = 4


def shrink(
    workload: Workload, factory: Factory, settings: Settings, violation: Violation, seconds: float
) -> Witness:
    """The smallest run found in so many seconds. At worst, it is the workload up to its failure."""
    witness = up_to_failure(workload, settings, violation)
    return Shrinker(witness, lambda: nullcontext(factory)).shrink(seconds)


def up_to_failure(workload: Workload, settings: Settings, violation: Violation) -> Witness:
    return Witness(Draft.of(workload, violation.step).workload(), settings, violation)


def recurrence(violation: Violation, result: RunResult) -> Violation | None:
    """The result's leading violation, if it is of the same kind as this one."""
    return next((v for v in result.violations[:1] if _kind(v) == _kind(violation)), None)


class Shrinker:
    """`witness` is the best so far."""

    def __init__(self, witness: Witness, opener: Opener) -> None:
        self.witness = witness
        self._opener = opener

    def shrink(self, seconds: float) -> Witness:
        end = time.monotonic() + seconds
        count = len(self.witness.earlier)
        for position in range(count):
            draft = Draft.of(self.witness.earlier[position])
            self._reduce(draft, position, seconds * _EARLIER_SHARE / count)
        self._reduce(Draft.of(self.witness.workload), None, end - time.monotonic())
        return self.witness

    def _reduce(self, draft: Draft, position: int | None, seconds: float) -> None:
        """Work on the earlier run at this position, or on the failing run itself."""
        Reducer(draft, partial(self._try, position)).reduce(seconds)

    def _try(self, position: int | None, draft: Draft, best: Draft, end: float) -> Draft | None:
        found, change = self._failure(self._with(position, draft), end)
        if found is None:
            return None
        if position is None:
            named = (*change.added, *change.removed, found.offender.set)
            suspects = frozenset(s for s in named if s is not None)
            draft = replace(draft.until(found.step), suspects=suspects)
        if draft.size >= best.size and draft != best:
            return None
        self.witness = replace(self._with(position, draft), violation=found)
        return draft

    def _failure(self, witness: Witness, end: float) -> tuple[Violation | None, Change]:
        """The same kind of violation as before, if any, and the subject's last reply."""
        settings = witness.settings
        hasty = replace(settings, solver_seconds=min(settings.solver_seconds, _SOLVER_SECONDS))
        found, change = None, Change()

        def watch(session: Session) -> str | None:
            nonlocal change
            change = session.change
            return "out of time" if time.monotonic() > end else None

        # A subject may refuse an instance, which is no failure.
        with suppress(InputError), self._opener() as factory:
            if witness.prepare(factory) is None:
                found = recurrence(witness.violation, run(witness.workload, factory, hasty, watch))
        return found, change

    def _with(self, position: int | None, draft: Draft) -> Witness:
        if position is None:
            return replace(self.witness, workload=draft.workload())
        earlier = list(self.witness.earlier)
        earlier[position] = draft.workload()
        return replace(self.witness, earlier=tuple(earlier))


def _kind(violation: Violation) -> tuple[object, ...]:
    """`protocol` has many causes, and a crash must not turn into a time-out on the way."""
    cause = re.findall(r"[A-Za-z]+", violation.detail) if violation.rule == "protocol" else []
    return violation.rule, violation.depth, *cause[:_WORDS_OF_A_KIND]
