"""The background is legal, is as unhelpful as it says, and its generators find planted slips."""

from fractions import Fraction
from itertools import combinations, count
from random import Random

import pytest

from coverspec import Instance, Transformation
from coverspec.campaign.hunting import hunt
from coverspec.proofs_check.engine.case import Case
from coverspec.proofs_check.generators.backgrounds import rows
from coverspec.proofs_check.generators.table import turns
from coverspec.proofs_check.run.background import Conduct, HostileBackground, Leaning, Mood
from coverspec.proofs_check.run.host import Host
from coverspec.proofs_check.run.transformed import TransformationSubject
from coverspec.proofs_check.run.workload import Workload
from coverspec.proofs_check.witness.record import background_flaw
from coverspec.spec.model import Update
from coverspec.spec.subject import Accepts
from faults import transformations
from support.hunts import generated, plan

TWO = Fraction(2)


def subject(transformation, ratio=TWO):
    return TransformationSubject(transformation, ratio, Host(), Accepts())


@pytest.mark.parametrize("ratio", ["1", "3/2", "2", "37/10"])
def test_it_keeps_its_cover_and_ratio_in_every_mood(ratio):
    rng, ratio, dearest = Random(1), Fraction(ratio), 0
    subsets = [set(c) for size in range(7) for c in combinations(range(6), size)]
    for _ in range(25):
        costs = rng.choices(rng.choice(([1], [1, 2, 3], [1, 10, 100])), k=6)
        moods = [
            Mood(rng.randint(1, 3), Fraction(rng.randint(0, 2), 2), leaning) for leaning in Leaning
        ]
        background = HostileBackground(Instance(costs, 5), Conduct(ratio, tuple(moods)))
        live, held = {}, set()
        for element in rng.choices(range(5), k=20):
            if live.pop(element, None):
                added, removed = background.delete(element)
            else:
                live[element] = rng.sample(range(6), rng.randint(1, 3))
                added, removed = background.insert(element, live[element])
            assert held.isdisjoint(added) and held.issuperset(removed)
            held ^= {*added, *removed}
            covers = [c for c in subsets if all(c.intersection(sets) for sets in live.values())]
            optimum = min(sum(costs[s] for s in cover) for cover in covers)
            cost = sum(costs[s] for s in held)
            assert held == background.cover() and held in covers and cost <= ratio * optimum
            dearest = max(dearest, Fraction(cost, optimum or 1))
            background.see(rng.sample(range(6), 2))
    assert dearest > ratio - Fraction(1, 10)


def test_it_holds_all_that_it_may_and_flees_the_output():
    background = HostileBackground(Instance([1] * 40, 10), Conduct(Fraction(3, 2)))
    for element in range(9):
        background.insert(element, range(4 * element, 4 * element + 4))
    output = background.cover()
    background.see(output)
    background.insert(9, range(36, 40))
    assert len(background.cover()) == 15 and background.cover().isdisjoint(output)


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("HalfQueue", "ratio"),
        ("TwoPhases", "ratio"),
        ("RoundsPhasesUp", "ratio"),
        ("RemovesFirst", "cover"),
        ("ForgetsNaiveSet", "cover"),
        ("TrustsLeavingSet", "cover"),
        ("LengthFromBackground", "recourse"),
        ("LengthFromOutput", "recourse"),
        ("KeepsDeletions", "protocol"),
    ],
)
def test_a_slip_is_found_over_a_legal_background(name, rule):
    slipping = subject(getattr(transformations, name))
    failure = hunt(slipping, plan(seed=0), turns(rows(TWO, with_model=False), 10)).failure
    assert failure.result.violations[0].rule == rule
    assert background_flaw(failure.workload) is None


@pytest.mark.parametrize("sound", [transformations.Queue, transformations.Phases, Transformation])
def test_a_sound_transformation_passes_on_covers_that_switch_gradually(sound):
    tallies = [
        generated(subject(sound), row.generate, 600, seed=2, epsilon=Fraction(1, 2))
        for row in rows(TWO, with_model=False).values()
    ]
    assert not any(tally.failure or tally.doubt for tally in tallies)
    assert max(tally.largest_cover for tally in tallies) > 4 * 24


def test_the_runs_of_the_model_alone_break_long_intervals():
    generate = rows(TWO, with_model=True)["Z3's backgrounds"].generate
    tally = generated(subject(transformations.HalfPhases), generate, 4, 12, epsilon=Fraction(1, 2))
    assert tally.failure.result.violations[0].rule == "ratio"


def test_a_failure_that_does_not_recur_keeps_the_log_of_its_own_run():
    runs = count()

    def deaf_once(instance, background):
        algorithm = transformations.Queue(instance, background)
        if not next(runs):
            algorithm.insert = lambda element, sets: ((), ())
        return algorithm

    case = Case(Workload([Fraction(1)], 1, 1, [Update(0, (0,))], background=Conduct(TWO)))
    tally = generated(subject(deaf_once), lambda engine, *_: engine.play(case, monitored=False))
    assert tally.failure.workload.background.log == [] and next(runs) > 1
