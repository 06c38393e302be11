"""The interval and anchor rules on sound and corrupted runs, under both monitors."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from coverspec import Change, Instance, Schedule, Transformation
from coverspec.impl.recompute import RecomputeGreedy
from coverspec.spec.model import Update
from support.intervals import STRUCTURE, WIDTH, corrupt, wrapped_run
from support.monitors import first_failures, record
from support.workloads import Fickle, private_sets, singletons


@pytest.mark.parametrize("schedule", list(Schedule))
@pytest.mark.parametrize("robust", [False, True])
def test_sound_runs_keep_the_structure(schedule, robust):
    instance, profile, steps = wrapped_run(3, schedule, robust, ratio=WIDTH, count=170)
    # Fickle is not robust, so Section 4 may lose its ratios. It may not lose anything else.
    on_trust = {"robustness", "lemma-6", "claim-10-robust", "corollary-20", "corollary-23"}
    excused = (on_trust if robust else set()) | ({"ratio"} if schedule == "ceil" else set())
    assert first_failures(instance, profile, steps).keys() <= excused


@pytest.mark.parametrize("schedule", ["prompt", "floor"])
def test_a_background_that_breaks_its_ratio_breaks_what_rests_on_it(schedule):
    section_3 = first_failures(*wrapped_run(0, schedule, robust=False, ratio=2))
    assert section_3.keys() == {"ratio", "claim-10"}
    instance, profile, steps = wrapped_run(0, schedule, robust=True, ratio=1)
    boastful = profile._replace(plan=replace(profile.plan, background_ratio=Fraction(1, 4)))
    assert first_failures(instance, boastful, steps).keys() == {
        *("ratio", "robustness", "lemma-6", "claim-10-robust"),
        *("corollary-20", "corollary-23", "corollary-26"),
    }


def test_a_subject_that_never_removes_outgrows_its_anchor():
    class Hoarding(Transformation):
        def _move(self, additions, removals):
            super()._move(additions, 0)

    tripped = set()
    for seed in range(3):
        run = wrapped_run(seed, "prompt", True, ratio=50, count=150, transformation=Hoarding)
        tripped |= set(first_failures(*run))
    assert tripped >= {"interval-end", "claim-21", "claim-22", "observation-25"}


def test_a_target_beyond_the_anchor_is_caught():
    """The anchor is lean, the source is bloated, and the next sample is nearly as bloated."""

    class Swelling(Fickle):
        def _choose(self, renewed):
            self._rng.random = lambda: 0.0
            self._rng.choice = lambda options: 1 if len(self._live) == 40 else 2
            return super()._choose(renewed)

    instance = Instance([1] * 300, 60, WIDTH, "1/4")
    subject = Transformation(instance, Swelling(0, WIDTH), robust=True)
    initial = [Update(e, private_sets(e, WIDTH)) for e in range(40)]
    profile, steps = record(instance, subject, [Update(0), Update(1)], initial)
    tick, report = steps[1]
    steps[1] = tick, report._replace(change=Change(range(200, 300)))
    steps[2] = steps[2][0], steps[2][1]._replace(change=Change())
    assert "observation-24" in first_failures(instance, profile, steps)


@pytest.mark.parametrize("schedule", list(Schedule))
def test_the_monitors_agree_on_corrupted_runs(schedule):
    tripped = set()
    for seed in range(60):
        instance, profile, steps = wrapped_run(seed % 6, schedule, seed % 3 > 0, WIDTH, count=16)
        corrupted = corrupt(random.Random(seed), instance, steps)
        tripped |= set(first_failures(instance, profile, corrupted))
    assert tripped >= set(STRUCTURE)
    assert ("anchor-choice" in tripped) == (schedule != "ceil")


def test_floor_switches_at_once_on_small_covers():
    instance, updates = singletons(0, "1/2", 30, 150, 2)
    subject = Transformation(instance, Fickle(0, 2), schedule="floor")
    profile, steps = record(instance, subject, updates)
    assert first_failures(instance, profile, steps) == {}
    assert {report.interval.sampled for _, report in steps[1:]} == {True, False}


def _one_insertion(instance, initial, update, change, naive):
    subject = Transformation(instance, RecomputeGreedy(instance), background_ratio=2)
    profile, steps = record(instance, subject, [update], initial)
    tick, report = steps[1]
    steps[1] = tick, report._replace(change=change, interval=report.interval._replace(naive=naive))
    return first_failures(instance, profile, steps)


def test_under_prompt_the_sampling_update_takes_no_set_beyond_the_sample():
    """With the paper's arbitrary naive set, the ratio would be 101 against 4.5."""
    instance = Instance([100, 1], 1, 2, "1/4")
    assert _one_insertion(instance, [], Update(0, (0, 1)), Change([1]), 1) == {}
    failures = _one_insertion(instance, [], Update(0, (0, 1)), Change([0, 1]), 0)
    assert failures.keys() == {"naive-set", "ratio"}


def test_a_new_element_needs_a_set_that_stays_to_the_end_of_the_interval():
    class Trusting(Transformation):
        def interval_report(self):
            return super().interval_report()._replace(naive=None)

    for schedule in Schedule:
        run = wrapped_run(3, schedule, True, WIDTH, count=16, transformation=Trusting)
        assert "naive-set" in first_failures(*run)
