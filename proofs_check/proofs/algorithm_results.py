"""Corollary 2, Theorem 4's reduction and local search, each with its proof and a real run."""

import random
from fractions import Fraction
from functools import cache, partial
from itertools import accumulate
from operator import or_

from coverspec.impl.local_search import LocalSearch
from coverspec.impl.reductions import DominatingSetReduction
from coverspec.impl.worst_case.theorems import Corollary2
from coverspec.proofs_check.proofs.definitions import graphs, levels
from coverspec.proofs_check.proofs.definitions.prices import dual, f
from coverspec.proofs_check.proofs.definitions.transformation import background, output
from coverspec.proofs_check.proofs.derivations import backgrounds as prove_backgrounds
from coverspec.proofs_check.proofs.derivations import graphs as prove_graphs
from coverspec.proofs_check.proofs.evaluation import Data
from coverspec.proofs_check.proofs.examples import record, run_data, states, update_data
from coverspec.proofs_check.proofs.statement import Result
from coverspec.proofs_check.proofs.statements import backgrounds
from coverspec.proofs_check.proofs.statements.covers import A
from coverspec.proofs_check.proofs.statements.graphs import (
    REDUCTION_EXISTS,
    THEOREM_4_REDUCTION,
    Δ,
    g,
    limit,
    ratio,
)
from coverspec.proofs_check.proofs.statements.levels import t
from coverspec.spec.graphs import Graph
from coverspec.spec.model import EdgeUpdate, Instance, Update
from coverspec.spec.subject import Schedule


@cache
def priced_run(schedule: Schedule, epsilon: Fraction = Fraction(1, 2), size: int = 0) -> Data:
    """Corollary 2's algorithm, on just enough elements that its output lags. The dead pay on."""
    n = size or (146 if schedule is Schedule.FLOOR else 74)
    instance = Instance([1] * (n + 2), n + 1, 2, epsilon)
    arrivals = [*(Update(e, (e,)) for e in range(n)), Update(n, (n, n + 1))]
    subject = Corollary2(instance, schedule=schedule)
    steps = record(instance, subject, arrivals[:n], [Update(0), Update(1), arrivals[n]])
    news = [r.background.prices.prices for _, r in steps if r.background and r.background.prices]
    prices = [
        tuple(known.get(e) or 0 for e in range(n + 1)) for known in accumulate(map(dict, news), or_)
    ]
    return {**run_data(instance, subject.interval_plan, steps), f: 2, dual: tuple(prices)}


@cache
def local_search_run(seed: int = 1) -> Data:
    """Local search, after sets have risen and some of their elements have left."""
    rng, n, m = random.Random(seed), 24, 8
    instance = Instance([1 + s % 2 for s in range(m)], n, 3, "1/4")
    arrivals = [Update(e, tuple(rng.sample(range(m), 3))) for e in range(n)]
    steps = record(instance, LocalSearch(instance), arrivals, map(Update, range(n // 3)))
    news = [report.assignment for _, report in steps if report.assignment]
    sets = tuple(accumulate((dict(each.sets) for each in news), or_))
    return {
        **update_data(instance, steps),
        background: tuple(frozenset(s for s in level if level[s] >= 0) for level in sets),
        levels.level: tuple(tuple(level.get(s, -1) for s in range(m)) for level in sets),
        levels.asn: tuple(accumulate((dict(each.elements) for each in news), or_)),
        levels.n: n,
        levels.L: instance.highest_set_level + 1,
        t: len(steps) - 1,
    }


@cache
def reduced_run() -> Data:
    """The real reduction, under local search: a triangle with a tail is built, and an edge goes."""
    vertices, pairs = 5, [(0, 1), (1, 2), (2, 0), (3, 2)]
    edges = [*(EdgeUpdate(*pair) for pair in pairs), EdgeUpdate(0, 2, False)]
    instance, reduction = Instance([2, 1, 2, 2, 1], vertices, 4), DominatingSetReduction(vertices)
    updates = [update for edge in edges for update in reduction.translate(edge)]
    steps = record(instance, LocalSearch(instance), reduction.initial(), updates)
    graph = Graph(vertices, None, None)
    neighbours = [tuple(map(frozenset, graph.neighbours))]
    for edge in edges:
        graph.apply(edge)
        neighbours.append(tuple(map(frozenset, graph.neighbours)))
    return {
        **update_data(instance, steps),
        graphs.G: len(edges),
        graphs.end: tuple(end for edge in edges for end in edge[:2]),
        graphs.adjacent: tuple(neighbours),
        output: states(report.change for _, report in steps),
        **{g: 4, Δ: 3, A: frozenset({2, 4}), ratio: 2, limit: 3},
    }


RESULTS: dict[str, Result] = {
    **{
        f"corollary-2-prices-{schedule}": Result(
            backgrounds.corollary_2(schedule),
            partial(prove_backgrounds.corollary_2, schedule),
            partial(priced_run, schedule),
        )
        for schedule in (Schedule.PROMPT, Schedule.FLOOR)
    },
    "local-search-ratio": Result(
        backgrounds.LOCAL_SEARCH_RATIO, prove_backgrounds.local_search_ratio, local_search_run
    ),
    "theorem-4-reduction": Result(
        THEOREM_4_REDUCTION, prove_graphs.theorem_4_reduction, reduced_run
    ),
    "reduction-exists": Result(REDUCTION_EXISTS, prove_graphs.reduction_exists, reduced_run),
}
