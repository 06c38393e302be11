"""The rules of local search on made-up, faulty and corrupted states, under both monitors."""

import random
from fractions import Fraction

import pytest

from coverspec import AssignmentReport, Change, Checked, Instance, LocalSearch, RuleViolation
from coverspec.proofs_check.optimum import StagedOracle
from coverspec.spec.monitor.core import Monitor
from coverspec.spec.observations import Element, Profile, Report, Tick
from coverspec.spec.rules.local_search import WELL_FORMEDNESS
from faults import local_search as faults
from support.monitors import first_failures, record
from support.workloads import gadgets

# With β = 2, a set of level l needs 2^(l−1) elements, and set 3 a quarter of that.
INSTANCE = Instance([4, 4, 4, 1], n=8, f=3, epsilon=1)
PROFILE = Profile(has_assignment=True)


def loaded(levels, elements, cover=None):
    """Step 0, with each element given as (its sets, the one that it is assigned to)."""
    tick = Tick(0, [Element(k, k, sets) for k, (sets, _) in enumerate(elements)])
    report = AssignmentReport(levels, {k: s for k, (_, s) in enumerate(elements)})
    return tick, Report(Change(list(levels if cover is None else cover)), assignment=report)


def failures(*steps):
    return set(first_failures(INSTANCE, PROFILE, steps))


@pytest.mark.parametrize(
    ("rules", "levels", "elements"),
    [
        (set(), {0: 0}, [((0,), 0)] * 3),
        ({"local-rise"}, {0: 0}, [((0,), 0)] * 4),
        (set(), {0: 1}, [((0,), 0)] * 7),
        ({"local-rise"}, {0: 1}, [((0,), 0)] * 8),
        ({"local-rise"}, {0: 0, 1: 0}, [((0, 2), 0), ((1, 2), 1)] * 2),
        ({"local-rise"}, {0: 0}, [((0, 3), 0)]),
        (set(), {0: 1}, [((0, 3), 0)]),
        (set(), {0: 3}, [((0,), 0)] * 4),
        ({"local-fall"}, {0: 3}, [((0,), 0)] * 3),
        (set(), {3: 3}, [((3,), 3)]),
        ({"local-fall"}, {3: 4}, [((3,), 3)]),
        ({"local-fall"}, {0: 0, 1: 0}, [((0, 1), 0)]),
        (set(), {3: 6}, [((3,), 3)] * 8),
        ({"local-range"}, {3: 7}, [((3,), 3)] * 8),
        ({"local-range"}, {0: 10**12}, [((0,), 0)]),
        ({"local-range"}, {0: -1}, [((0,), 0)]),
        ({"local-assignment"}, {0: 0}, [((0,), None)]),
        ({"local-assignment"}, {0: 0}, [((0, 1), 1)]),
        ({"local-assignment"}, {0: 0, 1: 0}, [((0,), 1), ((1,), 1)]),
    ],
)
def test_each_rule_fails_exactly_past_its_bound(rules, levels, elements):
    assert failures(loaded(levels, elements)) == rules


def test_an_element_need_not_be_in_its_highest_set():
    assert failures(loaded({0: 0, 1: 2}, [((0, 1), 0), ((1,), 1), ((1,), 1)])) == set()


def test_a_set_outside_the_cover_has_no_level():
    assert failures(loaded({0: 0, 1: 0}, [((0,), 0)], cover=[0])) == {"local-range"}


@pytest.mark.parametrize(
    ("sets", "elements", "rules"),
    [
        ({}, {0: 0}, {"local-fall"}),
        ({0: 1}, {0: 0}, set()),
        ({0: 1}, {}, set()),
        ({0: 1}, {2: 0}, {"protocol"}),
        ({0: 1, 4: 0}, {}, {"protocol"}),
    ],
)
def test_a_deleted_element_counts_for_nothing(sets, elements, rules):
    first = loaded({0: 2}, [((0,), 0)] * 2)
    report = Report(Change(), assignment=AssignmentReport(sets, elements))
    assert failures(first, (Tick(1, (), first[0].inserted[0]), report)) == rules


def test_the_conditions_imply_a_ratio():
    monitor = Monitor(INSTANCE, PROFILE, StagedOracle(INSTANCE))
    assert monitor.claims.ratio == pytest.approx(8 * Fraction(761, 280))
    assert monitor.claims.mean_recourse is None


def test_the_monitor_remembers_the_step_before():
    monitor = Monitor(INSTANCE, PROFILE, StagedOracle(INSTANCE))
    tick, report = loaded({0: 2}, [((0, 1), 0)] * 2)
    monitor.observe(tick, report)
    moved = Report(Change([1], [0]), assignment=AssignmentReport({1: 0}, {1: 1}, complete=True))
    assert not monitor.observe(Tick(1, (), tick.inserted[0]), moved)
    watch = monitor.subject.assignment
    assert {e.serial: moves for e, *moves in watch.history()} == {0: [0, None], 1: [0, 1]}
    assert [watch.levels_before_after(s) for s in range(3)] == [(2, -1), (-1, 0), (-1, -1)]


def test_a_failure_speaks_in_the_user_s_costs():
    subject = Checked(faults.OnlyTheCoverRises, Instance([69, 69, 70], n=2))
    subject.insert(0, [0, 2])
    with pytest.raises(RuleViolation, match="2 elements of levels below 1, and at its cost of 70"):
        subject.insert(1, [1, 2])


@pytest.mark.parametrize(
    ("fault", "rule"),
    [
        (faults.EmptiedSetKeepsLevel, "local-range"),
        (faults.RiseLeavesElementsBehind, "local-assignment"),
        (faults.OnlyTheCoverRises, "local-rise"),
        (faults.NoRiseAfterFall, "local-rise"),
        (faults.NoFallAfterRise, "local-fall"),
    ],
)
def test_both_monitors_catch_each_planted_fault(fault, rule):
    instance, updates = gadgets(0, "0.1", count=150, aspect=4)
    assert rule in first_failures(instance, *record(instance, fault(instance), updates))


def corrupted(rng, instance, tick, report):
    sets, elements, complete = report.assignment
    s, serial = rng.randrange(instance.m), rng.randrange(tick.step + 1)
    damaged = rng.choice(
        [
            AssignmentReport({}, elements),
            AssignmentReport(sets, {}),
            AssignmentReport(sets, elements, complete=True),
            AssignmentReport({**sets, s: rng.randrange(-1, 9)}, elements, complete),
            AssignmentReport(sets, {**elements, serial: rng.choice([s, None])}, complete),
        ]
    )
    return tick, report._replace(assignment=damaged)


def test_the_monitors_agree_on_corrupted_runs():
    tripped = set()
    for seed in range(150):
        rng = random.Random(seed)
        instance, updates = gadgets(
            seed, rng.choice(["0.1", "0.5", 2]), count=25, aspect=seed % 3 + 1
        )
        profile, steps = record(instance, LocalSearch(instance), updates)
        at = rng.randrange(len(steps))
        steps[at] = corrupted(rng, instance, *steps[at])
        tripped.update(first_failures(instance, profile, steps))
    assert tripped >= {"protocol", *WELL_FORMEDNESS, "local-rise", "local-fall"}
