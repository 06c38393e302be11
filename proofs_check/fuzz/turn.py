"""Opens and closes the examples of one turn, and keeps their score."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import product
from random import Random
from typing import Any

from coverspec.proofs_check.fuzz.example import Example, ExampleOver
from coverspec.proofs_check.fuzz.parameters import CHOICES, COSTS, ORDERS, Parameters
from coverspec.proofs_check.fuzz.plan import Failure, Findings, Plan, TimeLeft
from coverspec.proofs_check.fuzz.regimes import REGIMES, Turn
from coverspec.proofs_check.fuzz.set_systems import SetSystem
from coverspec.proofs_check.fuzz.totals import Totals, add_up
from coverspec.proofs_check.run.result import RunResult
from coverspec.proofs_check.run.subject import Runnable as Factory
from coverspec.spec.errors import InputError
from coverspec.spec.graphs import Problem
from coverspec.spec.subject import Accepts, accepts_of

_EXCESS_OF_SETS = 1.1


class TurnRunner:
    """`choices` are each parameter's values, shuffled because Hypothesis favours the first.

    `playing` says that the present example takes more moves, and `over` that no other follows.
    """

    def __init__(self, factory: Factory, plan: Plan, turn: Turn, time_left: TimeLeft) -> None:
        self.turn, self.regime = turn, REGIMES[turn.regime]
        self.seed = f"{plan.seed} {turn.cycle} {turn.regime}"
        choices = {**CHOICES, **self.regime.pinned}
        if not plan.any_epsilon:
            choices["epsilon"] = (plan.settings.epsilon,)
        shuffle = Random(self.seed).sample
        self.choices: dict[str, list[Any]] = {
            name: shuffle(values, len(values)) for name, values in choices.items()
        }
        self.playing = self.over = False
        self._factory, self._plan = factory, plan
        self._deadline = time.monotonic() + time_left.in_all
        self._example_seconds = time_left.per_example * turn.time_share
        self._totals: list[Totals] = []
        self._accepts = Accepts()
        self._begun = 0
        self._example: Example | None = None
        self._failure: Failure | None = None
        self._error: Exception | None = None

    def open(self, parameters: Parameters, seed: str) -> Example | None:
        """The next example, unless the turn is over or the subject will not take it."""
        self.over = self._begun == self.turn.examples or time.monotonic() >= self._deadline
        if self.over:
            return None
        self._begun += 1
        try:
            example = self._example = self._first_accepted(parameters, seed)
        except InputError as refusal:
            self._totals.append(Totals.of_skipped(refusal))
            return None
        except ExampleOver:
            self._totals.append(Totals(examples={self.turn.regime: 1}, cut=1))
            raise
        self.playing = not (example.session and example.session.violations)
        return example

    def close(self) -> RunResult | None:
        example, self._example = self._example, None
        if example is None:
            return None
        try:
            result, name = example.finish(), self.turn.regime
        except InputError as refusal:
            self._totals.append(Totals.of_skipped(refusal))
            return None
        workload = example.workload()
        if result.violations:
            self.over = True
            self._failure = Failure(name, workload, example.settings, result)
        # Examples have units of their own, so the mean is in those of the largest cost.
        scale = example.session.instance.scale if example.session else max(workload.costs)
        scaled = replace(result, mean_cost=result.mean_cost / scale)
        cut = not self.playing and not result.violations
        self._totals.append(Totals(scaled, example.reach(), {name: 1}, {name: result.updates}, cut))
        return result

    def abandon(self) -> None:
        """The session may be in mid-update, and could only give a false alarm."""
        if self._example and self._example.session:
            self._example.session.close()

    @contextmanager
    def guard(self) -> Iterator[None]:
        """Notes when an example ends, and keeps any error of ours from Hypothesis's replays."""
        try:
            yield
        except ExampleOver:
            self.playing = False
        except Exception as error:
            self.playing, self.over, self._error = False, True, error

    def findings(self) -> Findings:
        if self._error:
            raise self._error
        return Findings(add_up(self._totals), self._failure, self.turn)

    def _first_accepted(self, parameters: Parameters, seed: str) -> Example:
        """As drawn, then with the default ε, and then both again with unit costs."""
        deadline = min(self._deadline, time.monotonic() + self._example_seconds)
        plan, refusals = self._plan, list[InputError]()
        epsilons = dict.fromkeys((parameters.epsilon, plan.settings.epsilon))
        for unit_costs, epsilon in product((False, True), epsilons):
            self._accepts &= accepts_of(self._factory)
            rng = Random(seed)
            system = self._set_system(parameters, rng, self._accepts & Accepts(unit_costs))
            settings = replace(plan.settings, epsilon=epsilon)
            try:
                example = Example(system, parameters, self._factory, settings, deadline)
            except InputError as refusal:
                # Some subjects state their limits only once they are built.
                limits = self._accepts & (getattr(refusal, "accepts", None) or Accepts())
                if limits != self._accepts:
                    self._accepts = limits
                    return self._first_accepted(parameters, seed)
                refusals.append(refusal)
            else:
                self._totals += [Totals(refusals={str(first): 1}) for first in refusals[:1]]
                example.rng = rng
                return example
        raise refusals[-1]

    def _set_system(self, parameters: Parameters, rng: Random, accepts: Accepts) -> SetSystem:
        """One with far too many sets is drawn again smaller, since cutting would spoil it."""
        assert self.regime.system
        size = self.regime.scale or self.turn.size
        while True:
            system = SetSystem(partial(COSTS[parameters.costs], rng, parameters.epsilon))
            self.regime.system(system, rng, size)
            if size == 1 or len(system.costs) <= (accepts.max_m or math.inf) * _EXCESS_OF_SETS:
                break
            size = size * 3 // 4
        system.renumber(ORDERS[parameters.numbering](rng, range(len(system.costs))))
        if self._plan.problem is not Problem.SET_COVER:
            system.become_graph(self._plan.problem)
        if accepts != Accepts():
            system.restrict(accepts)
        return system
