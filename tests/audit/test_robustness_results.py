"""The statements of §2 and §3.1: exact evaluation agrees with them, on telling examples."""

from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest

from coverspec.proofs_check.proofs.definitions import levels
from coverspec.proofs_check.proofs.definitions.logarithms import ln, logarithm
from coverspec.proofs_check.proofs.definitions.transformation import (
    background,
    joined,
    output,
    sampled,
)
from coverspec.proofs_check.proofs.definitions.updates import U
from coverspec.proofs_check.proofs.evaluation import evaluator
from coverspec.proofs_check.proofs.notation import spine
from coverspec.proofs_check.proofs.robustness_results import RESULTS, greedy_run, section_4_run
from coverspec.proofs_check.proofs.statements import headlines
from coverspec.spec.bounds.enclosures import ln_bounds
from coverspec.spec.subject import Schedule


@pytest.mark.parametrize("name", RESULTS)
def test_what_is_proved_is_also_true_of_its_example(name):
    """That it meets the hypotheses is part of the audit."""
    claims = replace(RESULTS[name].statement, given={})
    assert claims.false_parts(RESULTS[name].example()) == []


def test_the_natural_logarithm_keeps_the_laws_that_the_statements_assume():
    """A wrong law would make them vacuous. On products of 2 and 3, this ln is exactly additive."""
    two, three = ln_bounds(2)[0], ln_bounds(3)[0]
    powers = product(range(-8, 9), repeat=2)
    table = {Fraction(2) ** i * Fraction(3) ** j: i * two + j * three for i, j in powers}
    points = [Fraction(2) ** i * Fraction(3) ** j for i, j in product(range(-4, 5), repeat=2)]
    of_products, from_below = (law.args[0] for law in spine(logarithm)[0].args[0](ln).args)
    value = evaluator({ln: table})
    assert all(value(from_below(x)) for x in table)
    assert all(value(of_products(a).args[0](b)) for a in points[::7] for b in points)


def test_the_example_of_the_levels_has_a_dead_element():
    assert greedy_run()[levels.known][1] > greedy_run()[U][1]


def test_a_real_run_has_the_large_n_of_the_headline():
    data = section_4_run(Schedule.PROMPT, Fraction(1, 4 * headlines.SHRINK), 2)
    value = evaluator(data)
    assert (
        value(headlines.LARGE_N) and value(levels.top_is_far) and value(levels.keeps_invariants(0))
    )


@pytest.mark.parametrize("schedule", [Schedule.PROMPT, Schedule.FLOOR])
def test_the_example_of_corollary_27_lags_behind_its_background(schedule):
    data = RESULTS[f"corollary-27-{schedule}"].example()
    assert data[output] != data[background] and any(data[joined]) and any(data[sampled])


def test_large_n_begins_at_e_to_the_20_at_best():
    for epsilon in (Fraction(1, 47), Fraction(1, 48), Fraction(1, 49)):
        for logarithm_of_n in (Fraction(1999, 100), 20):
            data = {levels.ε: epsilon, levels.n: 1, ln: {1: logarithm_of_n}}
            large = evaluator(data)(headlines.LARGE_N)
            assert large == (epsilon == Fraction(1, 48) and logarithm_of_n == 20)
