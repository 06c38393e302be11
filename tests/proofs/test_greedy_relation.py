"""Real runs of `greedy` lie in the proved relation, and faulty ones do not."""

import random

import pytest

from coverspec import Instance
from coverspec.impl import greedy
from coverspec.impl.levels import LevelScale
from coverspec.proofs_check.proofs.definitions.dynamic_greedy import CLAUSES, greedy_run
from coverspec.proofs_check.proofs.definitions.updates import T
from coverspec.proofs_check.proofs.evaluation import evaluator
from coverspec.proofs_check.proofs.examples import record, update_data
from coverspec.proofs_check.proofs.greedy_traces import Traced, trace, trace_data, unmet_clauses
from coverspec.spec.model import Update


def stream(seed, count=30, n=12, m=7, epsilon="1/2"):
    """Elements come, go, and come back with other sets."""
    rng, live, updates = random.Random(seed), set(), []
    for _ in range(count):
        e = rng.randrange(n)
        sets = None if e in live else tuple(rng.sample(range(m), rng.randint(1, 3)))
        updates.append(Update(e, sets))
        live ^= {e}
    return Instance([rng.randint(1, 3) for _ in range(m)], n, 3, epsilon), updates


def unmet(instance, updates, stages=None):
    stages = stages or trace(instance, updates)
    return {name for _, name in unmet_clauses(instance, updates, stages)}


def formula_holds(instance, updates, stages):
    steps = record(instance, greedy.Greedy(instance), [], updates)
    data = {**update_data(instance, steps), **trace_data(instance, stages)}
    assert data[T] == len(updates)
    return evaluator(data)(greedy_run)


@pytest.mark.parametrize("seed", range(12))
def test_a_real_run_meets_every_clause(seed):
    instance, updates = stream(seed, epsilon=("1/2", "1/2", "1/4")[seed % 3])
    assert unmet(instance, updates) == set()


def test_tracing_changes_no_report():
    instance, updates = stream(0)
    plain, traced = (
        record(instance, kind(instance), [], updates) for kind in (greedy.Greedy, Traced)
    )
    assert plain == traced


class JoinsAnySet(Traced):
    def _set_for(self, sets):
        return super()._set_for(sets[:1])


class NeverResets(Traced):
    def _highest_overrun(self):
        return -1


class ResetsTooLow(Traced):
    def _widened(self, k):
        return k - 1


def test_an_element_outside_its_highest_set_leaves_the_relation():
    instance, updates = Instance([1, 1], 2, 2), [Update(0, (1,)), Update(1, (0, 1))]
    assert unmet(instance, updates, trace(instance, updates, JoinsAnySet)) == {"joins_highest"}


@pytest.mark.parametrize("faulty", [NeverResets, ResetsTooLow])
def test_a_missed_reset_leaves_the_relation(faulty):
    instance, updates = stream(1)
    stages = trace(instance, updates, faulty)
    assert "high_enough" in unmet(instance, updates, stages)
    assert not formula_holds(instance, updates, stages)


def test_picks_that_ignore_the_costs_leave_the_relation(monkeypatch):
    picks = greedy.greedy_picks
    monkeypatch.setattr(greedy, "greedy_picks", lambda family, w, *_: picks(family, [1] * len(w)))
    assert "picks_densest" in unmet(*stream(1))


@pytest.mark.parametrize("off", [-1, 1])
def test_picks_a_level_off_leave_the_relation(off, monkeypatch):
    level = LevelScale.level
    monkeypatch.setattr(LevelScale, "level", lambda *args: max(0, level(*args) + off))
    assert "grades_picks" in unmet(*stream(1))


def corrupted(rng, instance, stages):
    """One value of one state is changed."""
    time, side = rng.randrange(len(stages)), rng.choice(("before", "after"))
    layout = getattr(stages[time], side)
    field, place = rng.choice(layout._fields), rng.randrange(instance.m)
    true = getattr(layout, field)
    wrong = not true(place) if field in ("known", "cover") else (true(place) + 1) % instance.m
    layout = layout._replace(**{field: lambda i: wrong if i == place else true(i)})
    return [*stages[:time], stages[time]._replace(**{side: layout}), *stages[time + 1 :]]


def test_python_and_the_formula_agree_and_each_clause_can_fail():
    failed, verdicts = set(), set()
    for seed in range(60):
        instance, updates = stream(seed % 4, count=6, n=4, m=4)
        stages = corrupted(random.Random(seed), instance, trace(instance, updates))
        failed |= (names := unmet(instance, updates, stages))
        verdicts.add(not names)
        assert formula_holds(instance, updates, stages) == (not names)
    assert verdicts == {True, False}
    assert failed == set(CLAUSES)
