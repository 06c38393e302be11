"""The Hypothesis state machine. A rule is a bulk move, since a draw costs more than an update."""

import contextlib
import sys
from collections.abc import Callable
from random import Random

import hypothesis
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from coverspec.proofs_check.fuzz.adversary import Move
from coverspec.proofs_check.fuzz.example import Example, ExampleOver
from coverspec.proofs_check.fuzz.moves import empty
from coverspec.proofs_check.fuzz.parameters import Parameters
from coverspec.proofs_check.fuzz.plan import Findings, Plan, TimeLeft
from coverspec.proofs_check.fuzz.regimes import Turn
from coverspec.proofs_check.fuzz.scenarios import MOVES, assorted
from coverspec.proofs_check.fuzz.turn import TurnRunner
from coverspec.proofs_check.run.interrupts import interruptible
from coverspec.proofs_check.run.result import RunResult
from coverspec.proofs_check.run.subject import Runnable as Factory

# From 100 on, Hypothesis mixes in constants from whichever modules happen to be loaded, and the
# seed would no longer fix the run. So draws are small, and are hashed with the turn's seed.
_VARIANTS = st.integers(0, 99)
_EIGHTHS = st.integers(0, 8)
_SMALLEST_BULK = 24


class CoverMachine(RuleBasedStateMachine):
    """One example. No draw depends on the subject, so an erratic one cannot confuse Hypothesis."""

    def __init__(self, runner: TurnRunner) -> None:
        super().__init__()
        self._runner = runner
        self._example: Example | None = None
        self._history = runner.seed

    @initialize(data=st.data(), variant=_VARIANTS)
    def begin(self, data: st.DataObject, variant: int) -> None:
        runner = self._runner
        drawn = {name: data.draw(st.sampled_from(among)) for name, among in runner.choices.items()}
        with runner.guard():
            example = self._example = runner.open(Parameters(**drawn), self._seed(variant, drawn))
            if example and runner.playing:
                runner.regime.scenario(example, runner.turn.size)

    def play(self, move: Move, eighths: int, variant: int) -> None:
        example = self._example
        if example and self._runner.playing:
            example.rng = Random(self._seed(variant, eighths))
            with self._runner.guard():
                move(example, max(1, max(_SMALLEST_BULK, example.room) * eighths // 8))

    def teardown(self) -> None:
        if isinstance(sys.exception(), KeyboardInterrupt):
            self._runner.abandon()
            return
        if self._example and self._example.parameters.ends_empty and self._runner.playing:
            with self._runner.guard():
                empty(self._example)
        result = self._runner.close()
        # Only now, since an example that stops drawing early looks flaky to Hypothesis.
        if self._runner.over:
            raise ExampleOver
        if result:
            _steer(result)

    def _seed(self, *draws: object) -> str:
        """A move's randomness follows from the draws so far, so Hypothesis can vary a suffix."""
        self._history += f" {draws}"
        return self._history


def _as_rule(move: Move) -> Callable[..., object]:
    def play(machine: CoverMachine, eighths: int, variant: int) -> None:
        machine.play(move, eighths, variant)

    play.__name__ = move.__name__
    return rule(eighths=_EIGHTHS, variant=_VARIANTS)(play)


# Hypothesis opens with an example that repeats the first rule by name, which is `assorted`.
for _move in (assorted, *MOVES):
    setattr(CoverMachine, _move.__name__, _as_rule(_move))


def _steer(result: RunResult) -> None:
    """Hypothesis climbs toward examples that use more of each bound."""
    used = dict.fromkeys(("ratio", "recourse", "mean-recourse", "other rules"), 0.0)
    for summary in result.rules:
        used[summary.rule if summary.rule in used else "other rules"] += summary.used or 0
    for label, share in used.items():
        if share:
            hypothesis.target(share, label=label)


def play_turn(factory: Factory, plan: Plan, turn: Turn, time_left: TimeLeft) -> Findings:
    """Run a turn's examples, until one fails or the time is up."""
    runner = TurnRunner(factory, plan, turn, time_left)
    settings = hypothesis.settings(
        # Not the active profile, which CI=true or a user's conftest.py may have changed.
        hypothesis.settings.get_profile("default"),
        max_examples=turn.whole,
        stateful_step_count=1 + runner.regime.steps,
        phases=(hypothesis.Phase.generate, hypothesis.Phase.target),
        database=None,
        deadline=None,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )

    @hypothesis.seed(runner.seed)
    class Seeded(CoverMachine):
        def __init__(self) -> None:
            super().__init__(runner)

    with interruptible(), contextlib.suppress(ExampleOver):
        run_state_machine_as_test(Seeded, settings=settings)
    return runner.findings()
