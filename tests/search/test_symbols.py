"""A symbol must act as the number that it stands for, on CrossHair's inner names as they are."""

import copy
import math
from fractions import Fraction
from itertools import islice

import pytest

from coverspec import Instance
from coverspec.proofs_check.generators.symbolic import paths as crosshair_side
from coverspec.proofs_check.generators.symbolic.paths import UNKNOWN, UNSTEADY, Cut, paths
from coverspec.proofs_check.generators.symbolic.unknowns import STAND_INS, UnknownInstance


def explore(function, m=3, most=60):
    """For each path: its result, the real instance at one of its points, and its gaps."""
    for path in islice(paths(m), most):
        instance = UnknownInstance(Instance([1] * m, 2), path, False)
        with path.watching(STAND_INS):
            result = function(instance)
        if weights := path.weights():
            yield result, Instance(weights, 2), path.gaps


EXACT = {
    "order": lambda i: sorted(range(3), key=i.costs.__getitem__),
    "ties": lambda i: (i.costs[0] <= i.costs[1], i.costs[0] >= i.costs[1], i.costs[2] != 1),
    "sums": lambda i: (i.cost([0, 1]) == Fraction(7, 5), 1 - i.costs[2] > Fraction(1, 3)),
    "quotients": lambda i: 3 / i.costs[0] < Fraction(2 * i.unit, i.weights[1]),
    "a negative divisor": lambda i: 1 / (i.costs[0] - Fraction(3, 2)) < -1,
    "powers": lambda i: (i.costs[0] ** -1 == 4, pow(i.weights[1], 1) == 3),
    "a copy": lambda i: copy.copy(i).costs[0] == Fraction(1, 4),
    "a fraction first": lambda i: (Fraction(1, 4) < i.costs[0], Fraction(1, 2) / i.costs[1] == 1),
    "aspect": lambda i: (i.aspect_ratio > 4, i.aspect_ratio * min(i.costs) == 1),
    "floors": lambda i: [(i.weights[0] - 7) // 3 == k for k in (-2, -1, 0, 1)],
    "remainders": lambda i: (i.weights[0] % 3 == 2, divmod(-i.weights[1], 2)[1] == 1),
    "rounding": lambda i: (math.ceil(3 * i.costs[0]) == 2, int(-3 * i.costs[1]) == -1),
    "signs": lambda i: (abs(i.weights[0] - i.weights[1]) == 4, bool(i.weights[2] - 2)),
    "infinity": lambda i: (i.costs[0] < math.inf, -math.inf > i.costs[0], i.costs[0] == 0.25),
    "types": lambda i: (isinstance(i.unit, int), type(i.costs[0]), isinstance(i.costs[0], int)),
    "other things": lambda i: (i.costs[0] == "1", copy.deepcopy(i).costs[0] == 1),
}


@pytest.mark.parametrize("name", EXACT)
def test_exact_operations_agree_with_real_numbers_and_miss_no_outcome(name):
    function, outcomes = EXACT[name], set()
    for result, real, gaps in explore(function):
        assert (result, gaps) == (function(real), set())
        outcomes.add(repr(result))
    grid = (1, 2, 3, 4, 5, 8)
    tried = (Instance([a, b, c], 2) for a in grid for b in grid for c in grid)
    assert {repr(function(real)) for real in tried} <= outcomes


@pytest.mark.parametrize(
    ("function", "gap"),
    [
        (lambda i: float(i.costs[0]), "a float"),
        (lambda i: i.weights[0] / 3, "a float"),
        (lambda i: i.costs[0] * 1.5, "a float"),
        (lambda i: math.log(i.costs[0]), "a forced value"),
        (lambda i: f"{i.costs[0]}", "a forced value"),
        (lambda i: i.costs[0].denominator, "a forced value"),
        (lambda i: [0] * i.weights[0], "a forced value"),
        (lambda i: i.weights[0] & 1, "a forced value"),
        (lambda i: pow(i.weights[0], 2, 7), "a forced value"),
        (lambda i: getattr(i.costs[0], "_denominator", 0), "a forced value"),
        (lambda i: i.costs[0].__class__, "a test of a cost's type"),
        (lambda i: round(i.costs[0], 3), "a rounded cost"),
        (lambda i: {i.costs[0]}, "a cost as a key"),
        (lambda i: i.scale, "a use of instance.scale"),
    ],
)
def test_whatever_is_not_exact_leaves_a_gap_with_its_line(function, gap):
    _, _, gaps = next(explore(function))
    assert gaps == {f"{gap} (test_symbols.py, line {function.__code__.co_firstlineno})"}


def test_the_levels_follow_the_unknown_costs():
    def levels(instance):
        return instance.highest_set_level, instance.top_level

    found = list(explore(levels, 2, 5))
    assert len({result for result, *_ in found}) > 1
    assert all(result == levels(real) for result, real, _ in found)


def test_weights_with_a_common_factor_are_no_instance():
    def both_even(instance):
        return instance.weights[0] % 2 == 0 and instance.weights[1] % 2 == 0

    assert {result for result, *_ in explore(both_even, 2)} == {False}


def test_a_symbol_that_outlives_its_path_is_its_last_value():
    path = next(paths(2))
    kept = UnknownInstance(Instance([1, 1], 1), path, False).weights
    weights, path.open = path.weights(), False
    assert (kept[0] + 1, {kept[1]}) == (weights[0] + 1, {weights[1]})


@pytest.mark.parametrize("later", [lambda i: i.weights[0] > 9, lambda i: None])
def test_a_run_that_strays_from_an_earlier_one_is_noticed(later):
    functions = iter([lambda i: i.weights[0] > 5, later])
    with pytest.raises(Cut, match=UNSTEADY):
        list(explore(lambda instance: next(functions)(instance)))


def test_an_unknown_from_z3_cuts_the_path(monkeypatch):
    def cubes(instance):
        a, b, c = instance.weights
        return a**3 + b**3 == c**3

    monkeypatch.setattr(crosshair_side, "_QUERY_MILLISECONDS", 30)
    with pytest.raises(Cut, match=UNKNOWN):
        list(explore(cubes))
