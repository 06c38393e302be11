"""Makes a failing run small, while the same rule keeps failing."""

import re
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import replace
from functools import partial
from typing import TypeAlias

from coverspec.proofs_check.patterns.language import Pattern
from coverspec.proofs_check.patterns.playing import Checked, Target
from coverspec.proofs_check.patterns.shrinking import shrink_pattern
from coverspec.proofs_check.run.play import is_batch
from coverspec.proofs_check.run.result import RunResult
from coverspec.proofs_check.run.runner import run
from coverspec.proofs_check.run.session import Session
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.subject import Runnable as Factory
from coverspec.proofs_check.run.workload import Workload
from coverspec.proofs_check.witness.candidate import Candidate
from coverspec.proofs_check.witness.record import Witness
from coverspec.proofs_check.witness.reducer import Reducer
from coverspec.proofs_check.witness.rewrites import larger_epsilons
from coverspec.spec.errors import InputError
from coverspec.spec.findings import Violation
from coverspec.spec.model import Change

# Called for each test. It may hand out one factory every time, or start a subject afresh.
Opener: TypeAlias = Callable[[], AbstractContextManager[Factory]]

_PATTERN_SHARE = 0.4
_SOLVER_SECONDS = 1.0
_WORDS_OF_A_KIND = 4


def shrink(
    workload: Workload,
    factory: Factory,
    settings: Settings,
    violation: Violation,
    seconds: float,
    any_epsilon: bool = False,
    pattern: tuple[Pattern, int] | None = None,
) -> Witness:
    """The smallest run found in so many seconds. At worst, it is the workload up to its failure.

    It keeps its ε, unless `any_epsilon` will do. `pattern`, at its size, gave the workload.
    """
    workload = up_to_failure(workload, violation, is_batch(factory))
    witness = Witness(workload, settings, violation, pattern=pattern)
    return shrunk(witness, lambda: nullcontext(factory), seconds, any_epsilon)


def up_to_failure(workload: Workload, violation: Violation, batch: bool = False) -> Workload:
    """A batch program reads the whole stream first, so a later update may be to blame."""
    return Candidate.of(workload, None if batch else violation.step).workload()


def recurrence(violation: Violation, result: RunResult) -> Violation | None:
    """The result's leading violation, if it is of the same kind as this one."""
    return next((v for v in result.violations[:1] if _kind(v) == _kind(violation)), None)


def shrunk(witness: Witness, opener: Opener, seconds: float, any_epsilon: bool = False) -> Witness:
    """Its pattern and the pattern's size, then any earlier runs, and then the run that fails."""
    end = time.monotonic() + seconds
    if not witness.earlier:
        witness = _with_simpler_pattern(witness, opener, _PATTERN_SHARE * seconds)
    extra = larger_epsilons(witness.settings.epsilon) if any_epsilon else []
    for position, workload in [*enumerate(witness.earlier), (None, witness.workload)]:
        left = end - time.monotonic()
        reducer = Reducer(Candidate.of(workload), partial(_test, witness, position, opener), extra)
        reducer.reduce(left if position is None else left / (len(witness.earlier) + 1))
        if reducer.best.violation:
            witness = _edited(witness, position, reducer.best)
            witness = replace(witness, violation=reducer.best.violation)
    return witness


def _with_simpler_pattern(witness: Witness, opener: Opener, seconds: float) -> Witness:
    if not witness.pattern:
        return witness
    workload, violation = witness.workload, witness.violation
    failure = Checked(*witness.pattern, workload, RunResult(violations=(violation,)))
    with opener() as factory:
        target = Target(factory, witness.settings, workload.problem)
        pattern, size, workload, result = shrink_pattern(target, failure, seconds)
    found = recurrence(violation, result)
    if found is None:
        return witness
    workload = up_to_failure(workload, found, is_batch(factory))
    return replace(witness, workload=workload, violation=found, pattern=(pattern, size))


def _edited(witness: Witness, position: int | None, candidate: Candidate) -> Witness:
    """The candidate replaces the earlier run at this position, or else the run that fails."""
    if candidate.epsilon:
        witness = replace(witness, settings=replace(witness.settings, epsilon=candidate.epsilon))
    if position is None:
        return replace(witness, workload=candidate.workload())
    earlier = list(witness.earlier)
    earlier[position] = candidate.workload()
    return replace(witness, earlier=tuple(earlier))


def _test(
    witness: Witness, position: int | None, opener: Opener, candidate: Candidate, deadline: float
) -> Candidate | None:
    witness = _edited(witness, position, candidate)
    settings = witness.settings
    hasty = replace(settings, solver_seconds=min(settings.solver_seconds, _SOLVER_SECONDS))
    found, change = None, Change()

    def watch(session: Session) -> str | None:
        nonlocal change
        change = session.change
        return "out of time" if time.monotonic() > deadline else None

    # A subject may refuse an instance, which is no failure.
    with suppress(InputError), opener() as factory:
        if witness.prepare(factory) is None:
            found = recurrence(witness.violation, run(witness.workload, factory, hasty, watch))
    if found is None:
        return None
    if position is not None:
        return replace(candidate, violation=found)
    named = (*change.added, *change.removed, found.offender.set)
    suspects = frozenset(s for s in named if s is not None)
    cut = replace(candidate.until(found.step), violation=found, suspects=suspects)
    if is_batch(factory) and cut != candidate:  # It may reply otherwise to the shorter stream.
        return _test(witness, None, opener, cut, deadline) or replace(cut, events=candidate.events)
    return cut


def _kind(violation: Violation) -> tuple[object, ...]:
    """`protocol` has many causes, and a crash must not turn into a time-out on the way."""
    cause = re.findall(r"[A-Za-z]+", violation.detail) if violation.rule == "protocol" else []
    return violation.rule, violation.depth, *cause[:_WORDS_OF_A_KIND]
