"""Hypothesis chooses bulk moves on tiny set systems, and climbs toward the bounds.

The machine only writes a case's script, and the engine plays it. So no draw depends on the subject,
and an erratic one cannot confuse Hypothesis.
"""

import sys
import tempfile
from collections.abc import Callable
from random import Random
from typing import Any

import hypothesis
from hypothesis import strategies as st
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from coverspec.proofs_check.engine.core import Engine
from coverspec.proofs_check.generators.families.adversary import Move
from coverspec.proofs_check.generators.families.family import BulkMove, Family
from coverspec.proofs_check.generators.families.parameters import CHOICES, Parameters
from coverspec.proofs_check.generators.families.scenarios import MOVES, assorted
from coverspec.proofs_check.generators.families.set_systems import one_component

# From 100 on, Hypothesis mixes in constants from whichever modules happen to be loaded, and the
# seed would no longer fix the run. So draws are small, and are hashed with the example's seed.
_VARIANTS = st.integers(0, 99)
_EIGHTHS = st.integers(0, 8)
_MOVES, _MOST_SETS = 10, 8


class _Stop(BaseException):
    """Ends the search. Hypothesis would replay and shrink an `Exception`, so this carries one."""


class _Scriptwriter(RuleBasedStateMachine):
    """Writes one case: its parameters, and then a bulk move for each rule that is drawn."""

    engine: Engine
    history: str  # A move's randomness follows from the draws so far, so a suffix can vary.
    choices: dict[str, list[Any]]

    def __init__(self) -> None:
        super().__init__()
        self.opening: tuple[Parameters, str] | None = None
        self.moves: list[BulkMove] = []

    @initialize(data=st.data(), variant=_VARIANTS)
    def begin(self, data: st.DataObject, variant: int) -> None:
        drawn = {name: data.draw(st.sampled_from(among)) for name, among in self.choices.items()}
        self.history += f" {variant} {drawn}"
        self.opening = Parameters(**drawn), self.history

    def teardown(self) -> None:
        engine = self.engine
        if sys.exception() or not self.opening:
            return
        try:
            case = Family(one_component).case(engine, *self.opening, _MOST_SETS, self.moves)
            score = engine.play(case, monitored=True)
        except Exception as error:
            raise _Stop from error
        if not engine.goes_on():
            raise _Stop
        for measure in score.values if score else ():
            if score and (share := score.share(measure)):
                hypothesis.target(share, label=measure)


def _as_rule(move: Move) -> Callable[..., object]:
    def write(machine: _Scriptwriter, eighths: int, variant: int) -> None:
        machine.history += f" {eighths} {variant}"
        machine.moves.append(BulkMove(move, eighths, machine.history))

    write.__name__ = move.__name__
    return rule(eighths=_EIGHTHS, variant=_VARIANTS)(write)


# Hypothesis opens with an example that repeats the first rule by name, which is `assorted`.
for _move in (assorted, *MOVES):
    setattr(_Scriptwriter, _move.__name__, _as_rule(_move))


def generate(engine: Engine, rng: Random, size: int) -> None:
    """Play `size` runs of the machine."""
    settings = hypothesis.settings(
        # Not the active profile, which CI=true or a user's conftest.py may have changed.
        hypothesis.settings.get_profile("default"),
        max_examples=size,
        stateful_step_count=1 + _MOVES,
        phases=(hypothesis.Phase.generate, hypothesis.Phase.target),
        database=None,
        deadline=None,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    # Hypothesis favours the first of each choice, so they are shuffled.
    choices = {name: rng.sample(among, len(among)) for name, among in CHOICES.items()}
    seed = str(rng.random())
    machine = type(
        "Machine", (_Scriptwriter,), {"engine": engine, "history": seed, "choices": choices}
    )
    engine.allow(sys.maxsize)
    # Hypothesis would leave a cache folder in the user's working directory.
    with tempfile.TemporaryDirectory(prefix="coverspec-") as home:
        set_hypothesis_home_dir(home)
        try:
            run_state_machine_as_test(hypothesis.seed(seed)(machine), settings=settings)
        except _Stop as stop:
            if stop.__cause__:
                raise stop.__cause__ from None
        finally:
            set_hypothesis_home_dir(None)
