"""Short ways to run the engine and the shrinker on a plain factory."""

import math

from coverspec.campaign.hunting import hunt
from coverspec.proofs_check.engine.case import Case
from coverspec.proofs_check.engine.core import Opened, Plan, Turn, play_turn
from coverspec.proofs_check.engine.play import Play
from coverspec.proofs_check.generators.table import GENERATORS, searches_for_growth, turns
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.subject import as_subject
from coverspec.proofs_check.witness import shrinking
from coverspec.proofs_check.witness.record import Witness
from coverspec.spec.graphs import Problem


def plan(seed=1, problem=Problem.SET_COVER, **settings):
    return Plan(seed, problem, Settings(**settings), any_epsilon="epsilon" not in settings)


def fuzz(factory, examples, **planned):
    return hunt(as_subject(factory), plan(**planned), turns(GENERATORS, examples))


def stress(factory, updates, *measures, seed=1, problem=Problem.SET_COVER, **settings):
    wanted = Plan(seed, problem, Settings(**settings), measures=measures)
    return hunt(as_subject(factory), wanted, searches_for_growth(updates, math.inf))


def generated(factory, generate, size=0, examples=1, seconds=math.inf, name="test", **planned):
    """The tally of one turn of any generator."""
    turn = Turn(name, generate, 0, size, examples, seconds)
    return play_turn(Opened(as_subject(factory)), plan(**planned), turn)


def turn_of(factory, name, cycle=0, examples=None, seconds=math.inf, **planned):
    """The tally of one turn of a row in the table."""
    row = GENERATORS[name]
    size, examples = row.sizes[cycle], examples or row.examples[cycle]
    return generated(factory, row.generate, size, examples, seconds, name, **planned)


def played(factory, pattern, size, settings=Settings(), monitored=True, problem=Problem.SET_COVER):  # noqa: B008
    return Play(as_subject(factory), Case.of_pattern(pattern, size, problem), settings, monitored)


def shrink(workload, factory, settings, violation, seconds, any_epsilon=False, pattern=None):
    cut = shrinking.up_to_failure(workload, violation)
    witness, subject = Witness(cut, settings, violation, pattern=pattern), as_subject(factory)
    return shrinking.shrink(witness, lambda job: job(subject), seconds, any_epsilon)
