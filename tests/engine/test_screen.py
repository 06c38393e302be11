"""The screen doubts just what the monitor rejects, at the same step."""

from fractions import Fraction
from random import Random

import pytest

from coverspec import Claims
from coverspec.proofs_check.engine.case import Case
from coverspec.proofs_check.engine.play import Play
from coverspec.proofs_check.generators.pieces.drawing import random_piece
from coverspec.proofs_check.generators.pieces.world import FRESH_IDS, World
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.subject import as_subject
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.graphs import Problem
from coverspec.spec.measures import Measure
from coverspec.spec.model import Update
from coverspec.spec.subject import Accepts
from faults.tight_sets import TightSets

CORRUPTIONS = {
    "none": lambda added, removed, s: (added, removed),
    "an addition is lost": lambda added, removed, s: (added[1:], removed),
    "a removal is lost": lambda added, removed, s: (added, removed[1:]),
    "another set is added": lambda added, removed, s: ([*added, s], removed),
    "another set is removed": lambda added, removed, s: (added, [*removed, s]),
    "a set comes and goes": lambda added, removed, s: ([*added, s], [*removed, s]),
    "a set is named twice": lambda added, removed, s: (added * 2, removed * 2),
    "a set does not exist": lambda added, removed, s: ([*added, s - 1, s + 5], removed),
    "there is no reply": lambda added, removed, s: None,
}


def corrupted(corrupt, step, s):
    class Corrupted:
        def __init__(self, instance):
            self.inner, self.steps = TightSets(instance), 0

        def insert(self, element, sets):
            return self.reply(*self.inner.insert(element, sets))

        def delete(self, element):
            return self.reply(*self.inner.delete(element))

        def reply(self, added, removed):
            self.steps += 1
            return (
                corrupt(list(added), list(removed), s) if self.steps == step else (added, removed)
            )

    return as_subject(Corrupted)


def small_case(rng, problem):
    world = World(problem, Accepts())
    piece = world.add(random_piece(rng, (2, 4, 6), 3, 5, 6, 20)).piece
    return world.case([move for (move,) in piece.phases], Fraction(1, 5), FRESH_IDS)


@pytest.mark.parametrize("problem", [Problem.SET_COVER, Problem.VERTEX_COVER])
@pytest.mark.parametrize("name", CORRUPTIONS)
def test_the_screen_and_the_monitor_agree_on_replies_and_covers(name, problem):
    rng, failures = Random(name), 0
    for _ in range(40):
        case, subject = (
            small_case(rng, problem),
            corrupted(CORRUPTIONS[name], rng.randint(1, 20), rng.randrange(5)),
        )
        screened, monitored = (Play(subject, case, Settings(), way) for way in (False, True))
        assert bool(screened.doubt) == bool(monitored.result.violations)
        assert screened.workload.length == monitored.workload.length
        assert screened.trace.weights == monitored.trace.weights
        failures += bool(screened.doubt)
    assert (failures > 0) == (name != "none")


@pytest.mark.parametrize("measure", [Measure.RATIO, Measure.RECOURSE, Measure.MEAN_RECOURSE])
def test_both_accept_a_bound_that_is_met_exactly_and_reject_any_less(measure):
    rng, subject = Random(1), corrupted(None, 0, 0)
    for _ in range(15):
        case = small_case(rng, Problem.SET_COVER)
        value = Play(subject, case, Settings(), False).score.values[measure]
        for bound in (value, value - Fraction(1, 10**20)):
            settings = Settings(**{measure.setting: bound})
            assert bool(Play(subject, case, settings, False).doubt) == (bound < value)
            found = Play(subject, case, settings, True).result.violations
            assert [violation.rule for violation in found] == [measure] * (bound < value)


class Hoarder:
    claims = Claims(ratio=3)

    def __init__(self, instance):
        pass

    def insert(self, element, sets):
        return sets[:1], []

    def delete(self, element):
        return [], []


@pytest.mark.parametrize("passing", [1, 5])
def test_a_case_with_no_known_cover_is_held_to_one_at_every_step(passing):
    """The cover is too dear for one step only, in the middle of the run."""
    updates = [Update(0, (0,)), *[Update(0)] * (passing == 1)]
    for s in range(1, passing):
        updates += [Update(s, (s,)), Update(s)]
    updates += [Update(s, (s,)) for s in range(10, 40)]
    case = Case(Workload([Fraction(1)] * 40, 40, 1, updates))
    assert Play(as_subject(Hoarder), case, Settings(), False).doubt
