"""§2.1 and §3.1: static greedy, static primal-dual, and moving between two covers."""

from coverspec.proofs_check.proofs.definitions.covers import (
    OPT,
    E,
    S,
    c,
    cost,
    covers,
    m,
    set_system,
    size,
    subset,
    within,
)
from coverspec.proofs_check.proofs.definitions.greedy import X, before, greedy, q
from coverspec.proofs_check.proofs.definitions.logarithms import H, ln, logarithm
from coverspec.proofs_check.proofs.definitions.sums import Sum, count, minus, only, union
from coverspec.proofs_check.proofs.definitions.updates import T, U, element, updates
from coverspec.proofs_check.proofs.kernel.terms import INT, REAL, Term, variable
from coverspec.proofs_check.proofs.notation import (
    SET,
    And,
    Implies,
    Not,
    Or,
    each,
    function,
    some,
    variables,
)
from coverspec.proofs_check.proofs.statement import Statement
from coverspec.proofs_check.proofs.statements.covers import A, live, y

d, f, h, n = variables("d f h n", INT)
δ, α = variables("δ α", REAL)
Z, Y = variable("Z", SET), variable("Y", (INT, SET))
owner, holder, flip = variables("owner holder flip", (INT, INT))

_DELETED = {
    "set system": set_system,
    "greedy": greedy,
    "deletions": count(E, minus(before, live)) <= δ * cost(X),
}
EQUATION_1 = Statement(
    "After δ·cost(X) deletions, the live elements keep (1−δ)·cost(X) of greedy's prices.",
    _DELETED,
    {"Equation 1": (1 - δ) * cost(X) <= Sum(E, within(live, q))},
)
OBSERVATION_5 = Statement(
    "If no set has more than d elements, then after δ·cost(X) deletions greedy's cover X is "
    "within H(d)/(1−δ).",
    {
        **_DELETED,
        "δ": And(δ >= 0, δ < 1),
        "d": And(
            d >= 1, each(m, lambda r: count(E, function(lambda e: And(before(e), S(r, e)))) <= d)
        ),
    },
    {
        "ratio": cost(X) <= H(d) / (1 - δ) * OPT(live),
        "in logarithms": Implies(
            And(logarithm, 2 * δ <= 1), H(d) / (1 - δ) <= (1 + 2 * δ) * (1 + ln(d))
        ),
    },
)

everything = function(lambda s: True)
unit_price = function(lambda e: 1, result=REAL)
_SINGLETONS = {
    "set system": And(set_system, n == E, n >= 1, f >= 1, m == n * f),
    "singletons": each(
        m,
        lambda s: And(
            c(s) == 1,
            owner(s) >= 0,
            owner(s) < E,
            each(E, lambda e: S(s, e) == (e == owner(s))),
        ),
    ),
}
PRIMAL_DUAL_IS_FRAGILE = Statement(
    "With nf unit-cost singletons, a price of 1 makes every set tight. Their cost is nf, and after "
    "fewer than cost/f deletions it is nf times the optimum.",
    _SINGLETONS,
    {
        "tight": each(m, lambda s: Sum(E, within(S(s), unit_price)) == c(s)),
        "deletions": n - 1 < cost(everything) / f,
        "ratio": And(cost(everything) == n * f, OPT(only(owner(0))) <= 1),
    },
)


def _tight(s: Term) -> Term:
    return Sum(E, within(S(s), y)) == c(s)


EVERY_TIGHT_SET_COSTS_F = Statement(
    "On nf unit-cost singletons, let the prices put each element in a tight set, and let the first "
    "cover Y(0) have every tight set. If the ratio stays at most α ≤ nf/2 while all elements but "
    "one are deleted, more than f/2 sets are removed a deletion on average.",
    {
        **_SINGLETONS,
        "prices": each(E, lambda e: some(m, lambda s: And(S(s, e), _tight(s)))),
        "every tight set": each(m, lambda s: Implies(_tight(s), Y(0, s))),
        "all are live": each(E, lambda e: U(0, e)),
        "deletions": And(updates, n - 1 == T, each(T, lambda t: U(t, element(t)))),
        "ratio": And(2 * α <= n * f, each(T + 1, lambda t: cost(Y(t)) <= α * OPT(U(t)))),
    },
    {"removals": f * T < 2 * Sum(T, function(lambda t: size(minus(Y(t), Y(t + 1)))))},
)


def needed(elements: Term) -> Term:
    """The sets that hold one of the elements."""
    return function(lambda s: some(E, lambda e: And(elements(e), S(s, e))))


FREQUENCY_ONE = Statement(
    "At f = 1 the sets with a live element are an optimal cover, and a set that is needed for "
    "the elements Z but no longer for the live ones holds an element that has gone.",
    {
        "set system": set_system,
        "f = 1": each(m, lambda s: each(E, lambda e: Implies(S(s, e), s == holder(e)))),
    },
    {
        "optimal": And(covers(needed(live), live), cost(needed(live)) <= OPT(live)),
        "changes": subset(needed(Z), union(needed(live), needed(minus(Z, live)))),
    },
)

UNION_DOUBLES = Statement(
    "While all of Z is added before any of X is removed, the sets A are a cover within 2α.",
    {
        "set system": set_system,
        "covers": And(covers(X, live), covers(Z, live)),
        "within α": And(cost(X) <= α * OPT(live), cost(Z) <= α * OPT(live)),
        "on the way": And(subset(A, union(X, Z)), Or(subset(X, A), subset(Z, A))),
    },
    {"cover": covers(A, live), "ratio": cost(A) <= 2 * α * OPT(live)},
)
BIPARTITE_PEAK = Statement(
    "Let the vertex covers Y(t) of K_{h,h} change by one vertex at a time. If the first has all of "
    "the left side and the last does not, then one has all 2h vertices, where h would do.",
    {
        "covers": each(
            T + 1, lambda t: each(h, lambda i: each(h, lambda j: Or(Y(t, i), Y(t, h + j))))
        ),
        "single changes": And(
            T >= 0,
            each(T, lambda t: each(2 * h, lambda v: Or(Y(t + 1, v) == Y(t, v), v == flip(t)))),
        ),
        "ends": And(each(h, lambda i: Y(0, i)), Not(each(h, lambda i: Y(T, i)))),
    },
    {"peak": some(T + 1, lambda t: each(2 * h, lambda v: Y(t, v)))},
)
