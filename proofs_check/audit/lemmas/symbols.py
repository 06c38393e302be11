"""The variables that lemmas share. In each lemma, every variable is universally quantified."""

from fractions import Fraction

import z3

from coverspec.proofs_check.audit.smt import EPSILON, Term

HALF, QUARTER = Fraction(1, 2), Fraction(1, 4)

eps = EPSILON
alpha, delta, C, n, ln_n = z3.Reals("alpha delta C n ln_n")
# Costs: an interval's source and sample, the larger of the two, the next source, and the output.
X, B, M, next_X, output = z3.Reals("X B M next_X output")
# The optimum when a sample is taken, and at the later time in question.
opt, later_opt = z3.Reals("opt later_opt")
# An interval's real length, and its length in whole updates.
x, length = z3.Reals("x length")
inserted, deleted = z3.Reals("inserted deleted")
kappa, rho, lambda_opt = z3.Reals("kappa rho lambda_opt")

KAPPA_RANGE = z3.And(kappa >= 1, kappa <= 1 + 201 * eps / 100)


def larger(a: Term, b: Term) -> Term:
    return z3.If(a >= b, a, b)


def smaller(a: Term, b: Term) -> Term:
    return z3.If(a <= b, a, b)


def real_length(divisor: Term) -> Term:
    """x = εM/(6α), the length of §3.3. That of §4.1 has the divisor 1."""
    return z3.And(X >= 0, B >= 0, larger(X, B) == M, 6 * divisor * x == eps * M)


def at_most_updates(count: Term) -> Term:
    return z3.And(inserted >= 0, deleted >= 0, inserted + deleted <= count)
