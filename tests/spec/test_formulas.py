"""A formula is read as mathematics reads it, and is never rounded against the subject."""

import math
import pickle
from fractions import Fraction

import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st

from coverspec import InputError, Instance, Refused
from coverspec.spec.bounds.enclosures import point, power
from coverspec.spec.bounds.formulas import parse_bound, value_of

INSTANCE = Instance([1, 4, 2], n=1024, f=2, epsilon="0.25")


def value(text, instance=INSTANCE):
    return value_of(parse_bound(text, "a claim"), instance)


@pytest.mark.parametrize(
    ("text", "exactly"),
    [
        ("12*C/eps + 1", 193),
        ("m - f - 1", 0),
        ("n/4/2", 128),
        ("2^3^2", 512),
        ("5 + -f^2", 1),
        ("f^-1", Fraction(1, 2)),
        ("1e-1*f", Fraction(1, 5)),
        ("ceil(log2(n))", 10),
        ("ceil(ln(n)/ln(f))", 10),
        ("ceil(sqrt(n))", 32),
        ("ceil(n^0.3)", 8),
        ("floor(7/f) + min(n, m, 9) + max(eps, 1)", 7),
        ("H(m)", Fraction(11, 6)),
        ("sqrt(f - 2)", 0),
    ],
)
def test_what_is_rational_is_exact(text, exactly):
    assert value(text) == exactly


@given(st.integers(3, 5000), st.integers(1, 500))
def test_the_rest_is_just_above_its_value(n, thousandths):
    eps = thousandths / 1000
    truths = {
        "(1+eps)*ln(n)": (1 + eps) * math.log(n),
        "H(n)": math.fsum(1 / k for k in range(1, n + 1)),
        "100 - sqrt(n) - log2(n)": 100 - math.sqrt(n) - math.log2(n),
        "n^eps / (1+eps)^ln(n) + 1": n**eps / (1 + eps) ** math.log(n) + 1,
    }
    for text, truth in truths.items():
        assert -1e-13 < value(text, Instance([1], n, 1, eps)) - Fraction(truth) < 1e-11


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("(1-ln(n))^2", (1 - math.log(1024)) ** 2),
        ("300 + (1-ln(n))^3", 300 + (1 - math.log(1024)) ** 3),
        ("(1-ln(n))^-2", (1 - math.log(1024)) ** -2),
        ("1 + (1-sqrt(m))^-1 / 2", 1 + 0.5 / (1 - math.sqrt(3))),
        ("(1-ln(n))^0", 1),
        ("(1-ln(n))^ceil(sqrt(f))", (1 - math.log(1024)) ** 2),
        ("(-1-1/n)^1000", (1 + 1 / 1024) ** 1000),
        ("(ln(n)-ln(n))^2", 0),
        ("1 + (ln(n)-ln(n))^3", 1),
        ("sqrt(sqrt(m)^2 - m)", 0),
    ],
)
def test_a_power_may_have_a_base_that_is_negative_or_zero(text, truth):
    assert -1e-12 < value(text) - Fraction(truth) < 1e-12


@given(st.integers(-40, 40), st.integers(0, 9), st.integers(-5, 5))
def test_a_whole_power_encloses_that_of_each_end(low, width, exponent):
    ends = Fraction(low, 7), Fraction(low + width, 7)
    if exponent >= 0 or not low <= 0 <= low + width:
        least, most = power(ends, point(exponent))
        assert all(least <= end**exponent <= most for end in ends)


def test_rounding_favours_the_subject_through_a_subtraction():
    assert value("sqrt(f)") ** 2 > 2 > (2 - value("2 - sqrt(f)")) ** 2


def test_a_logarithm_does_not_fail_everything_at_one_element():
    texts = "3*log2(n)", "ln(n)", "ln(n) + 1"
    assert [value(text, Instance([1], 1)) for text in texts] == [3, 1, 1]


def test_a_bound_below_one_stands_where_its_logarithm_is_large():
    assert value("ln(n)/100", Instance([1], 1000)) < Fraction(7, 100)
    assert value("ln(1+eps)*f", Instance([1], 1000)) < Fraction(1, 5)


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("3*log(n)", "3*▶log(n)"),
        ("2 n", "2 ▶n"),
        ("n**2", "n*▶*2"),
        ("(1+eps", "(1+eps▶"),
        ("ln n", "ln ▶n"),
        ("ln(n, 2)", "ln(n▶, 2)"),
        ("", "▶"),
        ("nan", "▶nan"),
        ("__import__('os').getpid()", "▶__import__"),
    ],
)
def test_a_bad_formula_is_pointed_at(text, place):
    with pytest.raises(InputError) as caught:
        parse_bound(text, "a claim")
    assert place in str(caught.value)
    assert f"column {place.index('▶') + 1}," in str(caught.value)


@pytest.mark.parametrize(
    "text", ["1/0", "9^9^9^9", "ln(0)", "1-2", "1e99999*n", "(" * 2000, "-" * 290 + "x", -1, True]
)
def test_what_has_no_value_is_bad_input(text):
    with pytest.raises(InputError):
        parse_bound(text, "a claim")


@pytest.mark.parametrize(
    "text", ["1/(f-2)", "f-n", "n^n^n", "(0-f)^eps", "H(0-n)", "(1-ln(n))^0.5", "(ln(n)-ln(n))^-1"]
)
def test_an_instance_on_which_it_has_no_value_is_refused(text):
    with pytest.raises(Refused, match="has no value at"):
        value(text)


def test_a_formula_can_be_stored_and_sent():
    formula = parse_bound(" 3 *\nln(n)", "a claim")
    assert parse_bound(str(formula), "a claim") == pickle.loads(pickle.dumps(formula)) == formula


@pytest.mark.parametrize("kind", [float, numpy.float64, numpy.float32])
@pytest.mark.parametrize("meant", ["4/3", "5/3", "11/3", "6/5", "2", "22/7"])
def test_a_float_is_the_fraction_that_was_meant(kind, meant):
    assert value(kind(Fraction(meant))) == Fraction(meant)


def test_any_other_float_is_moved_past_its_rounding():
    assert 2 < value(math.sqrt(2) - 2e-16) ** 2 < 2 + 1e-14
    assert value(1.2345678) == Fraction("1.2345678")
