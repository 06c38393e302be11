"""The optimum, weak duality, and what one update can do."""

from coverspec.proofs_check.proofs.definitions.covers import (
    OPT,
    E,
    S,
    best,
    c,
    cost,
    covers,
    m,
    set_system,
    within,
)
from coverspec.proofs_check.proofs.definitions.sums import Sum
from coverspec.proofs_check.proofs.kernel.terms import REAL, variable
from coverspec.proofs_check.proofs.notation import NUMBERS, SET, And, Implies, each, variables
from coverspec.proofs_check.proofs.statement import Statement

A, live = variables("A live", SET)
y, load = variable("price", NUMBERS), variable("load", REAL)

OPTIMUM = Statement(
    "OPT is the cost of a cover, and no cover costs less.",
    {"set system": set_system},
    {
        "attained": And(covers(best(live), live), cost(best(live)) == OPT(live)),
        "least": Implies(covers(A, live), OPT(live) <= cost(A)),
        "not negative": OPT(live) >= 0,
    },
)
WEAK_DUALITY = Statement(
    "If the prices in each set sum to at most `load` times its cost, then the prices of the live "
    "elements sum to at most `load` times the cost of any cover.",
    {
        "set system": set_system,
        "prices": each(E, lambda e: y(e) >= 0),
        "loads": each(m, lambda s: Sum(E, within(S(s), y)) <= load * c(s)),
        "cover": covers(A, live),
    },
    {"bound": Sum(E, within(live, y)) <= load * cost(A)},
)
