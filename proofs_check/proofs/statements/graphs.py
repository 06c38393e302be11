"""Theorem 4's reduction from dominating set to set cover."""

from coverspec.proofs_check.proofs.definitions.covers import (
    OPT,
    E,
    cost,
    covers,
    m,
    set_system,
    size,
)
from coverspec.proofs_check.proofs.definitions.graphs import (
    REDUCED,
    G,
    adjacent,
    dominates,
    reduction,
    weighted_graph,
)
from coverspec.proofs_check.proofs.definitions.prices import frequency
from coverspec.proofs_check.proofs.definitions.sums import count
from coverspec.proofs_check.proofs.definitions.transformation import PRINTED, always, output
from coverspec.proofs_check.proofs.definitions.updates import T, U, updates
from coverspec.proofs_check.proofs.kernel.terms import INT, REAL, Term
from coverspec.proofs_check.proofs.notation import And, Implies, below, each, exists, variables
from coverspec.proofs_check.proofs.statement import Statement
from coverspec.proofs_check.proofs.statements.covers import A
from coverspec.spec.graphs import ELEMENT_UPDATES_PER_EDGE, Problem

g, Δ = variables("g Δ", INT)
ratio, limit = variables("ratio limit", REAL)
PER_EDGE = ELEMENT_UPDATES_PER_EDGE[Problem.DOMINATING_SET]


def _changes(earlier: Term, later: Term) -> Term:
    return size(PRINTED.moves(output(earlier), output(later)))


def _good_cover(t: Term) -> Term:
    return And(covers(output(t), U(t)), cost(output(t)) <= ratio * OPT(U(t)))


_now = PER_EDGE * g
REDUCTION_EXISTS = Statement(
    "Every sequence of edge updates has a reduction.",
    {"a graph": weighted_graph},
    {"its reduction": exists(list(REDUCED), reduction)},
)
THEOREM_4_REDUCTION = Statement(
    "The reduction of a graph of degree at most Δ is a set system of frequency at most Δ + 1, with "
    "a sequence of updates and no more live elements than vertices. After each edge update, "
    "its covers are just the dominating sets. So an output that is always a cover within some "
    f"ratio is a dominating set within that ratio, at {PER_EDGE} times the recourse.",
    {
        "a graph": weighted_graph,
        "its reduction": reduction,
        "degrees": each(G + 1, lambda g: each(m, lambda v: count(m, adjacent(g, v)) <= Δ)),
        "any number of edge updates": below(g, G + 1),
    },
    {
        "a set system": set_system,
        "a sequence of updates": updates,
        "frequency": each(E, lambda e: frequency(e) <= Δ + 1),
        "live elements": always(lambda t: count(E, U(t)) <= m),
        "covers": covers(A, U(_now)) == dominates(A, g),
        "ratio": Implies(
            And(ratio >= 0, always(_good_cover), dominates(A, g)),
            And(dominates(output(_now), g), cost(output(_now)) <= ratio * cost(A)),
        ),
        "recourse": Implies(
            And(each(T, lambda t: _changes(t, t + 1) <= limit), g < G),
            _changes(_now, _now + PER_EDGE) <= PER_EDGE * limit,
        ),
    },
)
