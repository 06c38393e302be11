"""Runs the turns one after another, and puts their findings together."""

import math
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from coverspec.proofs_check.fuzz.pattern_turn import play_patterns
from coverspec.proofs_check.fuzz.plan import Findings, Plan, TimeLeft
from coverspec.proofs_check.fuzz.regimes import REGIMES, Turn, turns
from coverspec.proofs_check.fuzz.totals import add_up
from coverspec.proofs_check.run.subject import Runnable as Factory
from coverspec.spec.errors import InputError

_EXAMPLES_SHARE = 1 / 8
_LEAST_SECONDS = 1.0


def fuzz(
    factory: Factory, plan: Plan, seconds: float = math.inf, examples: int | None = None
) -> Findings:
    """Fuzz in this process, up to the first failure or either limit."""
    played: list[Findings] = []
    for turn, time_left in schedule(seconds, examples, played):
        played.append(play(factory, plan, turn, time_left))
    return combined(played)


def schedule(
    seconds: float, examples: int | None, played: Sequence[Findings]
) -> Iterator[tuple[Turn, TimeLeft]]:
    """The turns to play, for as long as what has been `played` leaves a reason to.

    With only a time limit, no example may take more than a share of it. Otherwise a subject that
    is slow on one large instance would never get to the other regimes.
    """
    deadline = time.monotonic() + seconds
    per_example = max(_LEAST_SECONDS, seconds * _EXAMPLES_SHARE) if examples is None else math.inf
    for turn in turns(examples):
        left = deadline - time.monotonic()
        if left <= 0 or _refuses_everything(played) or any(done.failure for done in played):
            return
        yield turn, TimeLeft(left, per_example)


def play(factory: Factory, plan: Plan, turn: Turn, time_left: TimeLeft) -> Findings:
    """One turn. Hypothesis is loaded only now."""
    if not REGIMES[turn.regime].system:
        return play_patterns(factory, plan, turn, time_left)
    from coverspec.proofs_check.fuzz.machine import play_turn

    return play_turn(factory, plan, turn, time_left)


def _refuses_everything(played: Sequence[Findings]) -> bool:
    """Whether a whole cycle has passed without an instance that the factory would take."""
    return len(played) >= len(REGIMES) and not any(turn.totals.examples for turn in played)


def combined(played: Iterable[Findings]) -> Findings:
    """The turns up to the first that failed. If no instance was taken, that is no verdict."""
    counted: list[Findings] = []
    for findings in played:
        counted.append(findings)
        if findings.failure:
            break
    totals = add_up([findings.totals for findings in counted])
    if totals.skipped and not totals.examples:
        if totals.input_error:
            raise InputError(totals.input_error)
        reason = f"every instance was refused: {totals.usual_refusal}"
        totals = replace(totals, result=replace(totals.result, unfinished=reason))
    return Findings(totals, counted[-1].failure if counted else None)
