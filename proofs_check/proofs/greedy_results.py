"""The statements about the dynamic greedy algorithm, each with its proof and a real run."""

from collections.abc import Sequence
from functools import cache, partial

from coverspec.impl.transformation import LowRecourse
from coverspec.proofs_check.proofs.definitions.updates import T
from coverspec.proofs_check.proofs.derivations.greedy_invariants import greedy_keeps_invariants
from coverspec.proofs_check.proofs.derivations.greedy_runs import (
    greedy_can_step,
    greedy_has_a_run,
    prove_theorem_3_greedy,
)
from coverspec.proofs_check.proofs.evaluation import Data
from coverspec.proofs_check.proofs.examples import record, run_data
from coverspec.proofs_check.proofs.greedy_traces import trace, trace_data
from coverspec.proofs_check.proofs.robustness_results import level_data
from coverspec.proofs_check.proofs.statement import Result
from coverspec.proofs_check.proofs.statements import dynamic_greedy as claims
from coverspec.spec.model import Instance, Update
from coverspec.spec.subject import Schedule

# One set gathers elements and rises. Those that come and go beside it cause resets below it.
_SMALL = Instance([2, 2, 1, 2, 2], 12, 2, "1/4")
_GATHERED = [Update(e, (0, 1) if e % 3 == 0 else (0,)) for e in range(9)]
_PASSING = [Update(9, (2, 3)), Update(10, (3, 4)), Update(0), Update(9), Update(9, (1, 3))]
SMALL_UPDATES = [*_GATHERED, *_PASSING, Update(10), Update(1), Update(2), Update(3)]


def low_recourse_data(instance: Instance, updates: Sequence[Update], schedule: Schedule) -> Data:
    """A run of `low-recourse` from no live element. Its own reports override the trace's."""
    subject = LowRecourse(instance, schedule=schedule)
    steps = record(instance, subject, [], updates)
    return {
        **level_data(instance, steps),
        **trace_data(instance, trace(instance, updates)),
        **run_data(instance, subject.interval_plan, steps),
    }


@cache
def small_run(schedule: Schedule = Schedule.PROMPT) -> Data:
    return low_recourse_data(_SMALL, SMALL_UPDATES, schedule)


def _all_but_the_last_update() -> Data:
    return {**small_run(), T: small_run()[T] - 1}


RESULTS: dict[str, Result] = {
    "greedy-keeps-invariants": Result(claims.KEEPS_INVARIANTS, greedy_keeps_invariants, small_run),
    "greedy-has-a-run": Result(claims.HAS_A_RUN, greedy_has_a_run, small_run),
    "greedy-can-step": Result(claims.CAN_STEP, greedy_can_step, _all_but_the_last_update),
    **{
        f"theorem-3-greedy-{schedule}": Result(
            claims.theorem_3_greedy(schedule),
            partial(prove_theorem_3_greedy, schedule),
            partial(small_run, schedule),
        )
        for schedule in (Schedule.PROMPT, Schedule.FLOOR)
    },
}
