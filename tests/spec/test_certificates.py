"""The optimum tracker believes only what it can check, and the oracle is right."""

import random
from fractions import Fraction
from itertools import combinations

import highspy
import pytest

from coverspec import Instance, RecomputeGreedy
from coverspec.proofs_check.optimum import StagedOracle, exhaustive, solver
from coverspec.proofs_check.run.runner import run
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.model import Update
from coverspec.spec.monitor.certificates import (
    PRICE_SCALE,
    Basis,
    CertificateError,
    Evidence,
    OptimumBound,
    cover_weight,
    dual_bound,
)
from support.monitors import brute_force
from support.workloads import gadgets

TRIANGLE = {0: (0, 1), 1: (1, 2), 2: (0, 2)}


class Liar:
    def __init__(self, evidence):
        self.settle = lambda live, target: evidence


@pytest.mark.parametrize(
    "evidence",
    [
        Evidence(dict.fromkeys(TRIANGLE, PRICE_SCALE // 2 + 1)),
        Evidence({0: 3 * PRICE_SCALE, 1: -PRICE_SCALE}),
        Evidence({9: 5 * PRICE_SCALE}),
        Evidence({0: float(PRICE_SCALE)}),
        Evidence({}, cover=[0]),
        Evidence({}, cover=[0, 1, 7]),
        Evidence({}, cover=[0, 1], lower=3, basis=Basis.SOLVER),
    ],
)
def test_false_evidence_is_a_fault_and_not_a_verdict(evidence):
    with pytest.raises(CertificateError):
        OptimumBound(Instance([1] * 3, 3), TRIANGLE, Liar(evidence)).at_least(3)


def test_a_bound_labelled_as_a_dual_needs_the_dual():
    optimum = OptimumBound(Instance([1] * 3, 3), TRIANGLE, Liar(Evidence({}, lower=2)))
    assert optimum.at_least(2) is None


@pytest.mark.parametrize("searched", [True, False], ids=["search", "solver"])
@pytest.mark.parametrize("aspect", [1, 10**6])
def test_the_tracker_finds_the_true_optimum_at_every_step(aspect, searched, monkeypatch):
    monkeypatch.setattr(exhaustive, "MAX_ELEMENTS", 40 * searched)
    for seed in range(4):
        instance, updates = gadgets(seed, "1/5", blocks=2, n=16, count=50, aspect=aspect)
        live, truth = {}, brute_force(instance)
        optimum = OptimumBound(instance, live, StagedOracle(instance))
        for element, sets in updates:
            if sets:
                live[element] = sets
                optimum.insert(element, sets)
            else:
                optimum.delete(element, live.pop(element))
            weight = int(truth(live) * instance.unit)
            assert optimum.lower <= weight
            assert optimum.at_least(weight + 1) is False
            assert instance.cost(optimum.cheap_cover) == truth(live)
            # A float solver cannot tell apart two huge weights that differ by 1.
            assert optimum.at_least(weight - (0 if searched else weight // 10**8)) is True


def complete_graph_run(**settings):
    """Vertex cover of K₁₂: the LP gives 6, OPT is 11, and it is too large to search."""
    pairs = list(combinations(range(12), 2))
    random.Random(0).shuffle(pairs)
    *initial, last = (Update(k, pair) for k, pair in enumerate(pairs))
    workload = Workload([Fraction(1)] * 12, len(pairs), 2, [last], initial=initial)
    return run(workload, RecomputeGreedy, Settings(max_ratio=Fraction(11, 10), **settings))


def test_a_bound_on_the_solvers_word_is_labelled():
    result = complete_graph_run()
    assert (result.verdict, result.evidence) == ("holds", {"solver": 1})


def test_without_solver_time_the_step_is_undecided():
    result = complete_graph_run(solver_seconds=0)
    assert (result.verdict, result.violations, result.evidence) == ("undecided", (), {})
    assert result.undecided_steps


def four_cycles(count, *dear):
    """Cycles of the costs 1, 2, 1, 2, so OPT is 2 each, and dear sets that hold everything."""
    everywhere = tuple(range(4 * count, 4 * count + len(dear)))
    edges = [(k, k - k % 4 + (k + 1) % 4, *everywhere) for k in range(4 * count)]
    return [1, 2] * 2 * count + list(dear), edges


def test_the_solver_is_not_believed_past_its_tolerances():
    weights, family = four_cycles(1500, 10**17)
    assert solver.mip_bounds(family, weights, 20).lower == 3000
    needed = [(len(weights) - 1, len(weights)), *four_cycles(1500)[1]]
    assert solver.mip_bounds(needed, [*weights, 10**17], 20).lower == 0


def test_a_set_dearer_than_a_whole_cover_leaves_the_optimum_exact():
    """It costs less than its elements' cheapest sets together, and 10⁹ times the cheapest set."""
    live = {k: (*pair, 12) for k, pair in enumerate(combinations(range(12), 2))}
    instance = Instance([1] + [5 * 10**7] * 11 + [10**9], 99)
    evidence = StagedOracle(instance).solve(live)
    assert evidence.lower == cover_weight(instance, live, evidence.cover) == 1 + 5 * 10**8


@pytest.mark.parametrize("dear", [(10**9,), (10**17,), (10**12, 10**300)])
def test_a_prohibitive_set_leaves_the_optimum_exact(dear):
    """Vertex cover of K₁₂ needs the solver. One more element forces a dear set of its own."""
    everywhere = tuple(range(13, 13 + len(dear)))
    live = {k: (*pair, *everywhere) for k, pair in enumerate(combinations(range(12), 2))}
    for forced, extra in ((0, {}), (10**15, {99: (12,), 98: (0, 12)})):
        instance = Instance([1] * 12 + [10**15, *dear], 99)
        evidence = StagedOracle(instance).solve(live | extra)
        assert evidence.lower == cover_weight(instance, live | extra, evidence.cover) == 11 + forced
        assert dual_bound(instance, live | extra, evidence.prices) <= evidence.lower


@pytest.mark.parametrize("ending", ["kMemoryLimit", "kSolveError", "kUnknown"])
def test_a_solver_that_ends_badly_decides_nothing(ending, monkeypatch):
    status = getattr(highspy.HighsModelStatus, ending)
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda _: status)
    assert complete_graph_run().verdict == "undecided"


def test_a_solver_that_runs_out_of_memory_decides_nothing(monkeypatch):
    def exhausted(_):
        raise MemoryError

    monkeypatch.setattr(highspy.Highs, "run", exhausted)
    assert complete_graph_run().verdict == "undecided"


def test_a_tie_is_not_blamed_on_time():
    pairs = list(combinations(range(12), 2))
    *initial, last = (Update(k, pair) for k, pair in enumerate(pairs))
    costs = [Fraction(10**14 + k) for k in range(12)]
    workload = Workload(costs, len(pairs), 2, [last], initial=initial)
    tie = run(workload, RecomputeGreedy, Settings(max_ratio=1))
    assert "more time won't help" in tie.undecided_reason
    assert "not decided in time" in complete_graph_run(solver_seconds=0).undecided_reason
