"""A run passes the monitor's structural rules just if it meets the theorems' step relation."""

import random

import pytest

from coverspec import Change, Instance, Schedule, Transformation
from coverspec.proofs_check.proofs.definitions.transformation import RUNS
from coverspec.proofs_check.proofs.evaluation import evaluator
from coverspec.proofs_check.proofs.examples import run_data
from coverspec.spec.model import Update
from support.intervals import STRUCTURE, corrupt, wrapped_run
from support.monitors import first_failures, record
from support.workloads import Fickle, singletons


def is_an_instance(instance, profile, steps):
    return evaluator(run_data(instance, profile.plan, steps))(RUNS[profile.plan.schedule].holds)


@pytest.mark.parametrize("schedule", list(Schedule))
def test_the_monitor_and_the_theorems_accept_the_same_runs(schedule):
    verdicts = set()
    for seed in range(16):
        instance, profile, steps = wrapped_run(seed % 4, schedule, seed % 2 > 0, 5, count=8)
        steps = corrupt(random.Random(seed), instance, steps)
        failed = first_failures(instance, profile, steps).keys()
        if "protocol" not in failed and "cover" not in failed:
            verdicts.add(accepted := failed.isdisjoint(STRUCTURE))
            assert is_an_instance(instance, profile, steps) == accepted
    assert verdicts == {True, False}


@pytest.mark.parametrize("schedule", list(Schedule))
def test_a_run_from_nothing_is_an_instance_and_is_paced(schedule):
    instance, updates = singletons(0, "1/2", 30, 150, 2)
    profile, steps = record(
        instance, Transformation(instance, Fickle(0, 2), schedule=schedule), updates
    )
    assert is_an_instance(instance, profile, steps)
    assert evaluator(run_data(instance, profile.plan, steps))(RUNS[schedule].paced)


class Scripted:
    """Covers 47 elements by their sets 0 and 1, then by their sets 2, and then by their sets 3."""

    def __init__(self):
        covers = [{4 * e + k for e in range(47) for k in kinds} for kinds in ([0, 1], [2], [3])]
        self._covers = [set(), *(covers[i] for i in (0, 0, 0, 1, 1, 2, 2))]

    def _next(self, *_):
        before, after = self._covers.pop(0), self._covers[0]
        return Change(sorted(after - before), sorted(before - after))

    start = insert = delete = _next


def test_floor_without_its_waiting_update_doubles_the_recourse():
    instance = Instance([1] * 188, 48, 4, "1/2")
    initial = [Update(e, tuple(range(4 * e, 4 * e + 4))) for e in range(47)]
    updates = [Update(47, (0, 1, 2, 3)), Update(47)] * 3
    subject = Transformation(instance, Scripted(), schedule="floor", background_ratio=2)
    profile, steps = record(instance, subject, updates, initial)
    assert first_failures(instance, profile, steps) == {}
    assert is_an_instance(instance, profile, steps)

    (tick, last_batch), (_, switch) = steps[5:]
    both = Change(switch.change.added, [*last_batch.change.removed, *switch.change.removed])
    hasty = last_batch._replace(change=both, interval=last_batch.interval._replace(sampled=True))
    steps = [*steps[:5], (tick, hasty)]
    assert (len(both.added) + len(both.removed), subject.claims.recourse) == (188, 97)
    assert first_failures(instance, profile, steps).keys() >= {"recourse", "interval-length"}
    assert not is_an_instance(instance, profile, steps)
