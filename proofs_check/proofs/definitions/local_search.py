"""The conditions of local search at a time t, as `spec/rules/local_search.py` checks them.

Its cover is background(t). Set s has level(t, s), and the live element e is assigned to asn(t, e).
"""

from coverspec.proofs_check.proofs.definitions.covers import E, S, c, m
from coverspec.proofs_check.proofs.definitions.levels import L, asn, lev, level, ε
from coverspec.proofs_check.proofs.definitions.sums import Power, count
from coverspec.proofs_check.proofs.definitions.transformation import background
from coverspec.proofs_check.proofs.definitions.updates import U
from coverspec.proofs_check.proofs.kernel.terms import Term
from coverspec.proofs_check.proofs.notation import And, Implies, below, define, each

holds_up_to = define(
    "holds_up_to",
    lambda t, s, k, e: And(U(t, e), S(s, e), lev(t, e) <= k),
    means="The live elements of set s whose level is at most k.",
)
serves = define(
    "serves",
    lambda t, s, e: And(U(t, e), asn(t, e) == s),
    means="The live elements that are assigned to set s.",
)


def _placed(t: Term, e: Term) -> Term:
    s = asn(t, e)
    return And(below(s, m), background(t, s), S(s, e))


all_assigned = define(
    "all_assigned",
    lambda t: And(
        each(E, lambda e: Implies(U(t, e), _placed(t, e))),
        each(m, lambda s: Implies(background(t, s), below(level(t, s), L + 1))),
    ),
    means="Each live element is assigned to a set of the cover that holds it. Those sets have "
    "levels from 0 to some L.",
)


def _not_crowded(t: Term, s: Term, k: Term) -> Term:
    return count(E, holds_up_to(t, s, k)) < Power(k + 2, 1 + ε) * c(s)


none_should_rise = define(
    "none_should_rise",
    lambda t: each(
        m,
        lambda s: each(E, lambda e: Implies(And(U(t, e), S(s, e)), _not_crowded(t, s, lev(t, e)))),
    ),
    means="No set holds β^(k+2) times its cost in elements of levels up to k, where β = 1 + ε and "
    "k is the level of one of them.",
)
none_should_fall = define(
    "none_should_fall",
    lambda t: each(
        m,
        lambda s: Implies(
            background(t, s), Power(level(t, s), 1 + ε) * c(s) <= (1 + ε) * count(E, serves(t, s))
        ),
    ),
    means="A set of the cover at level k serves at least β^(k−1) times its cost in elements.",
)
