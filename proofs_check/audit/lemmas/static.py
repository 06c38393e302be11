"""§2.1 and §3.1: weak duality, static greedy, primal-dual and reconfiguration."""

import z3

from coverspec.proofs_check.audit.lemmas.facts import INDUCTION, SUMS
from coverspec.proofs_check.audit.lemmas.sums import TERMWISE, harmonic
from coverspec.proofs_check.audit.lemmas.symbols import (
    B,
    X,
    alpha,
    delta,
    later_opt,
    ln_n,
    n,
    opt,
    output,
    rho,
)
from coverspec.proofs_check.audit.smt import Lemma, induction

price, holders, cost, uncovered, charged = z3.Reals("price holders cost uncovered charged")
prices, loads, lost, deletions = z3.Reals("prices loads lost deletions")
f, K, A, removed, other_cost = z3.Reals("f K A removed other_cost")

WEAK_DUALITY = (
    Lemma(
        "cover-counts-each-price",
        "A cover holds each element at least once, so its sets' loads count each price.",
        [price >= 0, holders >= 1],
        price <= holders * price,
    ),
    *TERMWISE,
    Lemma(
        "weak-duality",
        "If no set's load exceeds ρ times its cost, the prices sum to at most ρ·OPT.",
        [prices <= loads, loads <= rho * opt],
        prices <= rho * opt,
        assumed=(SUMS,),
    ),
)

GREEDY_PRICE = Lemma(
    "greedy-price",
    "Greedy's price is at most cost/k for any set with k ≥ 1 uncovered elements, so at most 1.",
    [cost > 0, cost <= 1, uncovered >= 1, price <= cost / uncovered],
    price <= 1,
)
GREEDY_CHARGES = induction(
    "greedy-charges",
    "the last k elements of a set that greedy covers pay at most H_k times its cost.",
    z3.And(uncovered >= 0, charged <= harmonic * cost),
    start={uncovered: 0, charged: 0, harmonic: 0},
    step={
        uncovered: uncovered + 1,
        charged: charged + price,
        harmonic: harmonic + 1 / (uncovered + 1),
    },
    given=[cost > 0],
    given_each_step=[price <= cost / (uncovered + 1)],
    assumed=(INDUCTION,),
)
SURVIVING_PRICES = Lemma(
    "surviving-prices",
    "Deleting δ·cost(X) elements, each of price at most 1, leaves (1−δ)·cost(X) of the prices.",
    [prices == X - lost, lost <= deletions, deletions <= delta * X],
    prices >= (1 - delta) * X,
    assumed=(SUMS,),
)
GREEDY_IS_ROBUST = Lemma(
    "greedy-is-robust",
    "What is left of the prices gives cost(X) ≤ H/(1−δ)·OPT′.",
    [delta > 0, delta < 1, SURVIVING_PRICES.goal, prices <= harmonic * later_opt],
    harmonic / (1 - delta) * later_opt >= X,
)
GREEDY_IN_LOGARITHMS = Lemma(
    "greedy-in-logarithms",
    "For δ ≤ 1/2, H_n/(1−δ) ≤ (1+2δ)(1 + ln n).",
    [delta > 0, 2 * delta <= 1, harmonic >= 1, harmonic <= 1 + ln_n],
    harmonic / (1 - delta) <= (1 + 2 * delta) * (1 + ln_n),
)
NO_CONSTANT_WILL_DO = Lemma(
    "no-constant-will-do",
    "Where H_n > ln n, H_n/(1−δ) ≤ (1+Kδ) ln n fails for each K, at small δ and at δ near 1.",
    [
        *(ln_n > 0, harmonic > ln_n, K > 0, delta > 0, delta < 1),
        z3.Or(delta * K * ln_n <= harmonic - ln_n, (1 - delta) * (1 + K) <= 1),
    ],
    harmonic / (1 - delta) > (1 + K * delta) * ln_n,
)

ALL_BECOME_TIGHT = Lemma(
    "all-become-tight",
    "An element's sets cost alike and hold nothing else, so its price pays for one or for all.",
    [cost == 1, other_cost == 1, price <= cost, price <= other_cost],
    (price == cost) == (price == other_cost),
)
PRIMAL_DUAL_IS_FRAGILE = Lemma(
    "primal-dual-is-fragile",
    "From nf sets, n−1 deletions are δ < 1/f, and the ratio nf beats (1+Kδ)f once n ≥ 1+K.",
    [f >= 2, K > 0, n >= 1 + K, delta * n * f == n - 1],
    z3.And(delta < 1 / f, n * f > (1 + K * delta) * f),
)
EVERY_TIGHT_SET_COSTS_F = Lemma(
    "every-tight-set-costs-f",
    "Going from nf sets to ratio A ≤ nf/2 in n−1 deletions takes over f/2 removals a deletion.",
    [f >= 1, n >= 2, n * f >= 2 * A, n * f - removed <= A],
    removed / (n - 1) > f / 2,
)

side, left, right, left_before, right_before, moves = z3.Ints(
    "side left right left_before right_before moves"
)
UNION_DOUBLES = Lemma(
    "union-doubles",
    "Adding all of the target before removing the source stays within 2α.",
    [alpha * opt >= X, alpha * opt >= B, output <= X + B],
    output <= 2 * alpha * opt,
    assumed=(SUMS,),
)
BIPARTITE_PEAK = Lemma(
    "bipartite-peak",
    "A cover of K_{h,h} holds a whole side, as two missing vertices would share an edge. So OPT is "
    "h, and the cover before the first loss of a left vertex has 2h − moves + 1 vertices or more.",
    [
        *(left >= 0, left <= side, right >= 0, right <= side, z3.Or(left == side, right == side)),
        *(left_before == side, left < side, right_before >= 0),
        (left_before - left) + (right - right_before) <= moves,
    ],
    z3.And(left + right >= side, left_before + right_before >= 2 * side - moves + 1),
)
