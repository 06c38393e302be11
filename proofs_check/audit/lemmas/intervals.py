"""§3.4 as printed: an interval has at most its real length x of updates."""

from fractions import Fraction

import z3

from coverspec.proofs_check.audit.lemmas.facts import INDUCTION, INTERVALS, SUMS
from coverspec.proofs_check.audit.lemmas.symbols import (
    HALF,
    B,
    X,
    alpha,
    at_most_updates,
    deleted,
    eps,
    inserted,
    later_opt,
    next_X,
    opt,
    output,
    real_length,
    x,
)
from coverspec.proofs_check.audit.smt import Lemma, induction

naive_cost, cost, stepped_opt = z3.Reals("naive_cost cost stepped_opt")
is_insertion = z3.Bool("is_insertion")

SAMPLED = z3.And(alpha >= 2, opt >= 0, alpha * opt >= B, real_length(alpha))
OPT_FALLS_SLOWLY = z3.And(later_opt >= 0, later_opt >= opt - deleted)
GOOD_SOURCE = (1 + eps / 3) * alpha * opt >= X

# A cover of a universe covers a smaller one, and one more set covers one more element.
DRIFT = induction(
    "drift",
    "N costs at most the insertions so far, and OPT has fallen by at most the deletions.",
    z3.And(naive_cost <= inserted, later_opt >= opt - deleted),
    start={naive_cost: 0, inserted: 0, deleted: 0, later_opt: opt},
    step={
        naive_cost: z3.If(is_insertion, naive_cost + cost, naive_cost),
        inserted: z3.If(is_insertion, inserted + 1, inserted),
        deleted: z3.If(is_insertion, deleted, deleted + 1),
        later_opt: stepped_opt,
    },
    given_each_step=[
        cost <= 1,
        z3.If(is_insertion, later_opt <= stepped_opt, later_opt <= stepped_opt + cost),
    ],
    assumed=(INDUCTION, SUMS),
)

_within = [SAMPLED, at_most_updates(x), OPT_FALLS_SLOWLY]
_initially = [*_within, X == B, output <= X + inserted]
INITIAL_DRIFT = Lemma(
    "initial-drift",
    "In the initial interval, the output gains and OPT loses at most ε/6·OPT.",
    _initially,
    z3.And(output <= X + eps / 6 * opt, later_opt >= (1 - eps / 6) * opt),
    HALF,
    assumed=(INTERVALS,),
)

_share = eps / 6 * (1 + eps / 3)
CLOSING_13 = Lemma(
    "closing-13",
    "(α + ε/6)/(1 − ε/6) ≤ (1+ε/3)α for α ≥ 2.",
    [alpha >= 2],
    (alpha + eps / 6) / (1 - eps / 6) <= (1 + eps / 3) * alpha,
    Fraction(1),
)
CLOSING_14 = Lemma(
    "closing-14",
    "((1+ε/3)α + α + s)/(1 − s) ≤ (2+ε)α for α ≥ 2, where s = ε/6·(1+ε/3).",
    [alpha >= 2],
    ((1 + eps / 3) * alpha + alpha + _share) / (1 - _share) <= (2 + eps) * alpha,
    Fraction(7, 10),
)
CLOSING_15 = Lemma(
    "closing-15",
    "(α + s)/(1 − s) ≤ (1+ε/3)α for α ≥ 2, where s = ε/6·(1+ε/3).",
    [alpha >= 2],
    (alpha + _share) / (1 - _share) <= (1 + eps / 3) * alpha,
    HALF,
)
SHORT_INTERVAL = Lemma(
    "short-interval",
    "After a good source, an interval has at most s·OPT updates, where s = ε/6·(1+ε/3).",
    [SAMPLED, GOOD_SOURCE],
    x <= _share * opt,
    HALF,
)

INITIAL_RATIO = Lemma(
    "initial-ratio",
    "All through the initial interval, the output is within (1+ε/3)α.",
    [*_initially, INITIAL_DRIFT.at()],
    output <= (1 + eps / 3) * alpha * later_opt,
    HALF,
)
INTERVAL_RATIO = Lemma(
    "interval-ratio",
    "After a good source, the output is within (2+ε)α all through the interval.",
    [*_within, GOOD_SOURCE, output <= X + B + inserted, SHORT_INTERVAL.at()],
    output <= (2 + eps) * alpha * later_opt,
    HALF,
    assumed=(INTERVALS,),
)
NEXT_SOURCE = Lemma(
    "next-source",
    "After a good source, the next source B ∪ N is within (1+ε/3)α.",
    [*_within, GOOD_SOURCE, next_X <= B + inserted, SHORT_INTERVAL.at()],
    next_X <= (1 + eps / 3) * alpha * later_opt,
    HALF,
    assumed=(INTERVALS,),
)
CLAIM_10 = induction(
    "good-source",
    "every source is within (1+ε/3)α of the optimum at its interval's start.",
    GOOD_SOURCE,
    start={X: B},
    step={X: next_X, opt: later_opt},
    given=[SAMPLED],
    given_each_step=[*_within[1:], next_X <= B + inserted, NEXT_SOURCE.at()],
    limit=HALF,
    assumed=(INDUCTION,),
)
