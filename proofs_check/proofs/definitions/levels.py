"""The levels of §2.2.1 and the invariants of §2.2.2, at a time t.

The algorithm knows the elements U⁺(t), of which U(t) are live. Its cover B is background(t), and
set s has level(t, s). Element e is assigned to asn(t, e), and has the passive level plev(t, e).
"""

from coverspec.proofs_check.proofs.definitions.covers import E, S, c, m
from coverspec.proofs_check.proofs.definitions.logarithms import ln
from coverspec.proofs_check.proofs.definitions.sums import Power, Sum, count
from coverspec.proofs_check.proofs.definitions.transformation import background, epsilon
from coverspec.proofs_check.proofs.definitions.updates import U, element
from coverspec.proofs_check.proofs.kernel.terms import INT, Term, variable
from coverspec.proofs_check.proofs.notation import (
    SET,
    And,
    If,
    Implies,
    Not,
    Or,
    below,
    define,
    each,
    function,
    variables,
)
from coverspec.spec.bounds import guarantees

ε, B = epsilon, background
# The most live elements, the highest level of a set, and the top level.
n, h, L = variables("n h L", INT)
known = variable("U⁺", (INT, SET))
asn, level, plev = variables("asn level plev", (INT, (INT, INT)))

κ = define("κ", guarantees.kappa(ε), means="The 1 + O(ε) of Equation 4.")
ρ = define(
    "ρ",
    guarantees.rho(ε, ln(n) / ln(1 + ε)),
    means="The (1 + O(ε)) ln n of Equation 9, for at most n live elements.",
)
weight = define("weight", lambda k: 1 / Power(k, 1 + ε), means="β^−k, where β = 1 + ε.")
lev = define(
    "lev",
    lambda t, e: level(t, asn(t, e)),
    means="An element's level is that of the set asn(t, e) to which it is assigned.",
)
active = define(
    "active",
    lambda t, k, e: And(known(t, e), lev(t, e) <= k, k < plev(t, e)),
    means="The paper's A_k, among the live and dead elements U⁺(t). The passive level of e is "
    "plev(t, e).",
)
passive = define(
    "passive", lambda t, k, e: And(known(t, e), plev(t, e) <= k), means="The paper's P_k."
)
N = define(
    "active_in",
    lambda t, s, k, e: And(active(t, k, e), S(s, e)),
    means="The paper's N_k(s): the k-active elements of set s.",
)
cov = define(
    "cov",
    lambda t, s, e: And(known(t, e), asn(t, e) == s),
    means="The live and dead elements that are assigned to set s.",
)
y = define(
    "y",
    lambda t, e: If(known(t, e), weight(lev(t, e)) - weight(plev(t, e)), 0),
    means="An element's price.",
)
weighted = define(
    "weighted",
    lambda F: Sum(L, function(lambda k: (weight(k) - weight(k + 1)) * count(E, F(k)))),
    (INT, SET),
    means="The sizes of F(0), …, F(L − 1), weighted as in Invariant 3.",
)

top_is_far = define(
    "top_is_far",
    And(h <= L, ε**10 * Power(L - h, 1 + ε) >= 1),
    means="The top level L is far above the highest level h of a set, as the paper's h = "
    "⌈log_β(Cn)⌉ and L = h + ⌈10 log_β(1/ε)⌉ are.",
)


def _placed(t: Term, e: Term) -> Term:
    s = asn(t, e)
    return And(
        below(s, m), B(t, s), S(s, e), lev(t, e) >= 0, lev(t, e) <= plev(t, e), plev(t, e) <= L
    )


well_formed = define(
    "well_formed",
    lambda t: each(E, lambda e: If(known(t, e), _placed(t, e), Not(U(t, e)))),
    means="The algorithm knows each live element. It assigns each one that it knows to a set of "
    "its cover that holds it, with 0 ≤ lev ≤ plev ≤ L.",
)
dead_are_passive = define(
    "dead_are_passive",
    lambda t: each(E, lambda e: Implies(And(known(t, e), Not(U(t, e))), plev(t, e) == lev(t, e))),
    means="A dead element is active at no level. The paper uses this before Equation 9, but does "
    "not list it with the invariants.",
)
invariant_1 = define(
    "invariant_1",
    lambda t: each(
        m, lambda s: each(L + 1, lambda k: count(E, N(t, s, k)) < Power(k + 1, 1 + ε) * c(s))
    ),
    means="No set holds β^(k+1) times its cost in k-active elements.",
)
invariant_2 = define(
    "invariant_2",
    lambda t: each(
        m,
        lambda s: Implies(
            B(t, s),
            And(Power(level(t, s), 1 + ε) * c(s) <= count(E, cov(t, s)), level(t, s) <= h),
        ),
    ),
    means="Each set of the cover has enough elements assigned to it for its level.",
)
invariant_3 = define(
    "invariant_3",
    lambda t: weighted(passive(t)) <= 2 * ε * weighted(active(t)),
    means="The passive elements weigh at most 2ε times the active ones.",
)
strict_invariant_3 = define(
    "strict_invariant_3",
    lambda t: each(L, lambda k: count(E, passive(t, k)) <= 2 * ε * count(E, active(t, k))),
    means="At each level, the passive elements number at most 2ε times the active ones.",
)
keeps_invariants = define(
    "keeps_invariants",
    lambda t: And(
        count(E, U(t)) <= n,
        *(
            part(t)
            for part in (well_formed, dead_are_passive, invariant_1, invariant_2, invariant_3)
        ),
    ),
    means="At time t at most n elements are live, and the levels meet all of these.",
)

# K(v) is B(t) kept naively until time v: an insertion adds the set naive(v), which holds it.
K, naive = variable("K", (INT, SET)), variable("naive", (INT, INT))


def _extends(v: Term) -> Term:
    inserts, added = Not(U(v, element(v))), naive(v)
    return And(
        Implies(inserts, And(below(added, m), S(added, element(v)))),
        each(m, lambda s: K(v + 1, s) == Or(K(v, s), And(inserts, s == added))),
    )


kept_naively = define(
    "kept_naively",
    lambda t, u: And(
        each(m, lambda s: K(t, s) == B(t, s)), each(u, lambda v: Implies(v >= t, _extends(v)))
    ),
    means="K is the background's cover of time t, kept until time u by adding the set naive(v) "
    "for an insertion at time v.",
)
