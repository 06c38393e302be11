"""With no hint, the search finds the growth that is known, and none where there is none."""

import math
import runpy

import pytest

from coverspec import InputError, RuleViolation, Undecided
from coverspec.impl.registry import BUILT_IN
from coverspec.proofs_check.engine.growth import Trend
from coverspec.spec.findings import Verdict
from coverspec.spec.graphs import Problem
from coverspec.spec.measures import Measure
from coverspec.spec.subject import Accepts
from coverspec.testing import stress_test
from faults import growth as faults
from support.data import ROOT
from support.hunts import stress

FirstFit = runpy.run_path(str(ROOT / "examples" / "first_fit.py"))["FirstFit"]


def worst(factory, measure, updates, problem=Problem.SET_COVER):
    found = stress(factory, updates, Measure(measure), problem=problem)
    assert found.result().verdict is Verdict.HOLDS
    (growth,) = found.growth
    return growth


def recompute_greedy(instance):
    """Its updates take time linear in n, which a count of updates does not see."""
    Accepts(max_n=150).require(instance)
    return BUILT_IN["recompute-greedy"](instance)


@pytest.mark.parametrize(
    ("factory", "measure", "updates"),
    [
        (FirstFit, "ratio", 20_000),
        (BUILT_IN["greedy"], "recourse", 120_000),
        (BUILT_IN["low-recourse"], "work", 40_000),
    ],
)
def test_linear_growth(factory, measure, updates):
    growth = worst(factory, measure, updates)
    assert growth.trend is Trend.POLYNOMIAL and 0.8 < growth.exponent < 1.2
    assert len({(score.f, score.aspect_ratio) for score in growth.scores.values()}) == 1


@pytest.mark.parametrize("problem", [Problem.VERTEX_COVER, Problem.DOMINATING_SET])
def test_first_fit_has_a_linear_ratio_on_graphs(problem):
    assert worst(FirstFit, "ratio", 40_000, problem).exponent > 0.8


def test_the_mean_recourse_of_recomputing_grows():
    assert worst(recompute_greedy, "mean-recourse", 80_000).trend is Trend.POLYNOMIAL


def test_the_ratio_of_static_greedy_grows_like_a_logarithm():
    growth = worst(recompute_greedy, "ratio", 50_000)
    assert growth.trend is Trend.SLOW
    assert math.log2(growth.sizes[-1]) / 3 < growth.values[-1] < math.log(growth.sizes[-1]) + 1


def test_the_work_of_theorem_3_does_not_grow_polynomially():
    growth = worst(BUILT_IN["theorem-3"], "work", 60_000)
    assert growth.trend is not Trend.POLYNOMIAL and growth.exponent < 0.35


@pytest.mark.parametrize("name", BUILT_IN)
def test_no_built_in_subject_breaks_a_rule(name):
    factory = recompute_greedy if name == "recompute-greedy" else BUILT_IN[name]
    assert stress(factory, 8000, seed=2).result().verdict is Verdict.HOLDS


test_a_sound_subject_passes = stress_test(
    faults.Sound, measures="ratio", max_exponent=0.5, max_ratio=faults.CLAIM, updates=20_000
)


def test_the_ready_test_tells_the_pattern_that_breaks_a_claim():
    with pytest.raises(RuleViolation, match=r"insert \S+ in [A-Z]") as raised:
        stress_test(FirstFit, max_ratio="3*ln(n)", updates=20_000)()
    assert raised.value.rule == "ratio"


def test_the_ready_test_limits_the_exponent():
    with pytest.raises(AssertionError, match="The ratio grows like n"):
        stress_test(FirstFit, max_exponent=0.5, updates=20_000)()


def test_the_ready_test_does_not_pass_on_nothing():
    with pytest.raises(Undecided):
        stress_test(FirstFit, max_exponent=0.5, updates=0)()


@pytest.mark.parametrize("bad", [{"measures": ["speed"]}, {"updates": -1}, {"max_ratio": "ln("}])
def test_the_ready_test_refuses_bad_arguments_at_once(bad):
    with pytest.raises(InputError):
        stress_test(FirstFit, **bad)
