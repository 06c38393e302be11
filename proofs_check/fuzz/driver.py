"""Runs the turns one after another, and puts their findings together."""

import math
import time
from collections.abc import Iterable

from coverspec.proofs_check.fuzz.plan import Findings, Plan
from coverspec.proofs_check.fuzz.regimes import REGIMES, Turn, turns
from coverspec.proofs_check.fuzz.tally import total
from coverspec.spec.errors import InputError
from coverspec.spec.events import Factory


def fuzz(
    factory: Factory, plan: Plan, seconds: float = math.inf, examples: int | None = None
) -> Findings:
    """Fuzz in this process, up to the first failure or either limit."""
    deadline = time.monotonic() + seconds
    played = []
    for turn in turns(examples):
        played.append(play(factory, plan, turn, deadline - time.monotonic()))
        if played[-1].failure or played[-1].cut_short or refuses_everything(played):
            break
    return combined(played)


def play(factory: Factory, plan: Plan, turn: Turn, seconds: float) -> Findings:
    """One turn. Hypothesis is loaded only now."""
    from coverspec.proofs_check.fuzz.machine import play_turn

    return play_turn(factory, plan, turn, seconds)


def refuses_everything(played: list[Findings]) -> bool:
    """Whether a whole round has passed without an instance that the factory would take."""
    return len(played) >= len(REGIMES) and not any(turn.tally.examples for turn in played)


def combined(played: Iterable[Findings]) -> Findings:
    """The turns up to the first that failed. A factory that took no instance is bad input."""
    counted: list[Findings] = []
    for findings in played:
        counted.append(findings)
        if findings.failure:
            break
    tally = total([findings.tally for findings in counted])
    if tally.skipped and not tally.examples:
        raise InputError(max(tally.refusals, key=tally.refusals.__getitem__))
    failure = counted[-1].failure if counted else None
    return Findings(tally, failure, any(findings.cut_short for findings in counted))
