"""Sums of any length, by induction."""

import z3

from coverspec.proofs_check.audit.lemmas.facts import INDUCTION, LN_BELOW, POWERS, SUMS
from coverspec.proofs_check.audit.lemmas.symbols import ln_n, n, smaller
from coverspec.proofs_check.audit.smt import Lemma, induction

total, bound, term, term_bound, scale = z3.Reals("total bound term term_bound scale")
series, ratio, power, harmonic, ln_growth = z3.Reals("series ratio power H ln_growth")
k, low, high, top = z3.Ints("k low high L")
# Telescoping needs nothing of β^-k but that it is a function of k.
weight = z3.Function("beta_to_minus", z3.IntSort(), z3.RealSort())

TERMWISE = induction(
    "termwise",
    "a bound on each term, times a common factor, bounds the sum.",
    total <= scale * bound,
    start={total: 0, bound: 0},
    step={total: total + term, bound: bound + term_bound},
    given_each_step=[term <= scale * term_bound],
    assumed=(INDUCTION, SUMS),
)

_telescoped = total == weight(smaller(k, low)) - weight(smaller(k, high))
_levels = [low >= 0, low <= high]
TELESCOPING = (
    *induction(
        "telescoping",
        "the terms β^-j − β^-(j+1) with low ≤ j < high and j < k sum to a difference of two.",
        _telescoped,
        start={k: 0, total: 0},
        step={
            k: k + 1,
            total: total + z3.If(z3.And(low <= k, k < high), weight(k) - weight(k + 1), 0),
        },
        given=_levels,
        assumed=(INDUCTION,),
    ),
    Lemma(
        "telescoping-end",
        "Over all levels below L, that sum is β^-low − β^-high.",
        [*_levels, high <= top, _telescoped, k == top],
        total == weight(low) - weight(high),
    ),
)

PARTIAL_SERIES = z3.And(series * (1 - ratio) == 1 - power, power > 0, power <= 1)
GEOMETRIC = induction(
    "geometric",
    "1 + r + … + r^(j−1) = (1 − r^j)/(1 − r), and 0 < r^j ≤ 1.",
    PARTIAL_SERIES,
    start={series: 0, power: 1},
    step={series: series + power, power: power * ratio},
    given=[ratio > 0, ratio < 1],
    assumed=(INDUCTION, POWERS),
)
GEOMETRIC_BOUND = Lemma(
    "geometric-bound",
    "Every partial geometric sum is below 1/(1 − r).",
    [ratio > 0, ratio < 1, PARTIAL_SERIES],
    series < 1 / (1 - ratio),
)

HARMONIC = induction(
    "harmonic",
    "H_n ≤ 1 + ln n.",
    z3.And(n >= 1, harmonic <= 1 + ln_n),
    start={n: 1, harmonic: 1, ln_n: 0},
    step={n: n + 1, harmonic: harmonic + 1 / (n + 1), ln_n: ln_n + ln_growth},
    given_each_step=[ln_growth >= 2 * (1 / n) / (2 + 1 / n)],
    assumed=(INDUCTION, LN_BELOW),
)
