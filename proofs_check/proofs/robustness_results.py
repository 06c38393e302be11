"""The statements of §2 and §3.1 and the headline ratios, each with its proof and an example."""

from fractions import Fraction
from functools import cache, partial
from typing import Any

from coverspec.impl.greedy import Greedy
from coverspec.impl.static import greedy_picks, static_primal_dual
from coverspec.impl.worst_case.theorems import Theorem3
from coverspec.proofs_check.proofs.definitions import greedy, levels
from coverspec.proofs_check.proofs.definitions.logarithms import ln, logarithm
from coverspec.proofs_check.proofs.definitions.sums import only, union
from coverspec.proofs_check.proofs.definitions.transformation import background, lam
from coverspec.proofs_check.proofs.definitions.updates import T, U
from coverspec.proofs_check.proofs.derivations import headlines as prove_headlines
from coverspec.proofs_check.proofs.derivations import levels as prove_levels
from coverspec.proofs_check.proofs.derivations import static as prove_static
from coverspec.proofs_check.proofs.evaluation import Data, evaluator
from coverspec.proofs_check.proofs.examples import Steps, record, run_data, update_data
from coverspec.proofs_check.proofs.kernel.terms import Term
from coverspec.proofs_check.proofs.statement import Result
from coverspec.proofs_check.proofs.statements import headlines, static
from coverspec.proofs_check.proofs.statements import levels as claims
from coverspec.proofs_check.proofs.statements.covers import A, live, y
from coverspec.proofs_check.proofs.tactics import algebra
from coverspec.spec.bounds.enclosures import ln_bounds
from coverspec.spec.model import Instance, Update
from coverspec.spec.subject import Placement, Schedule

# No finite run shows the laws of ln. The natural logarithm keeps them, and is taken to 30 places.
_LN = {logarithm: lambda: True, ln: lambda x: ln_bounds(x)[0]}
_COSTS = [2, 2, 2, 2, 2, 2, 1, 2]
_FAMILY = [(0,), (0, 1), (0, 6), (0, 7), (1, 6), (2,), (3,), (4, 7), (5,)]
_ARRIVALS = [Update(e, sets) for e, sets in enumerate(_FAMILY)]


def level_data(instance: Instance, steps: Steps) -> dict[Term, Any]:
    """The levels that the greedy algorithm reported, whether alone or as a background."""
    sets: dict[int, int] = {}
    placed: dict[int, Placement] = {}
    states = []
    for _, report in steps:
        news = (report.background or report).levels
        assert news is not None
        sets = {**sets, **news.sets}
        placed = {e: at for e, at in {**placed, **news.elements}.items() if at}
        states.append((sets, placed))
    return {
        **_LN,
        levels.n: instance.n,
        levels.h: instance.highest_set_level,
        levels.L: instance.top_level,
        background: tuple(frozenset(s for s in sets if sets[s] >= 0) for sets, _ in states),
        levels.level: tuple(sets for sets, _ in states),
        levels.known: tuple(frozenset(placed) for _, placed in states),
        levels.asn: tuple({e: at.assigned for e, at in each.items()} for _, each in states),
        levels.plev: tuple({e: at.passive_level for e, at in each.items()} for _, each in states),
    }


@cache
def greedy_run() -> Data:
    """At time 1 the greedy algorithm holds a dead element. Its cover is then kept naively."""
    instance = Instance(_COSTS, 1000, 2, "1/4")
    updates = [Update(1), Update(5), Update(9, (7,)), Update(6)]
    steps = record(instance, Greedy(instance), _ARRIVALS, updates)
    data = {**update_data(instance, steps), **level_data(instance, steps)}
    first = data[background][1]
    return {
        **data,
        **{claims.t: 1, claims.u: 4, claims.s: 0, claims.j: 9, claims.k: 7},
        **{claims.δ: Fraction(3, 5), claims.a: 1, lam: evaluator(data)(levels.κ * levels.ρ)},
        levels.K: {1: first, 2: first, 3: first | {7}, 4: first | {7}},
        levels.naive: {2: 7},
    }


@cache
def section_4_run(schedule: Schedule, epsilon: Fraction = Fraction(1, 4), size: int = 0) -> Data:
    """Theorem 3's algorithm, on just enough singletons that its output lags behind the background.

    The bound n is far above the live elements.
    """
    n = size or (49 if schedule is Schedule.FLOOR else 26)
    instance = Instance([1] * (n + 1), n + 1, 1, epsilon)
    subject = Theorem3(instance, schedule=schedule)
    arrivals = [Update(e, (e,)) for e in range(n)]
    updates = [Update(0), Update(n, (n,)), Update(1)]
    steps = record(instance, subject, arrivals, updates)
    data = run_data(instance, subject.interval_plan, steps)
    return {**data, **level_data(instance, steps), levels.n: 2**30}


@cache
def _static_greedy() -> Data:
    instance = Instance(_COSTS, len(_FAMILY), 2)
    picks = list(greedy_picks(_FAMILY, instance.weights))
    data = update_data(instance, record(instance, Greedy(instance), _ARRIVALS, [Update(5)]))
    return {
        **data,
        **_LN,
        greedy.X: frozenset(s for s, _ in picks),
        greedy.turn: {s: turn for turn, (s, _) in enumerate(picks)},
        greedy.first: {e: s for s, elements in picks for e in elements},
        greedy.before: data[U][0],
        live: data[U][1],
        static.δ: Fraction(1, 4),
        static.d: 4,
    }


@cache
def _singletons() -> Data:
    """Primal-dual on §2.1's instance, as its elements leave one by one."""
    n, f = 4, 3
    instance = Instance([1] * (n * f), n, f)
    arrivals = [Update(e, tuple(range(e * f, (e + 1) * f))) for e in range(n)]
    solved = [
        static_primal_dual(instance, {e: sets or () for e, sets in arrivals[gone:]})
        for gone in range(n)
    ]
    deletions = map(Update, range(n - 1))
    data = update_data(instance, record(instance, Greedy(instance), arrivals, deletions))
    return {
        **data,
        only: lambda e: frozenset({e}),
        static.n: n,
        static.f: f,
        static.owner: lambda s: s // f,
        static.Y: tuple(found.cover for found in solved),
        static.α: f,
        y: solved[0].prices,
    }


def _partition() -> Data:
    instance = Instance([1, 2], 3, 1)
    arrivals = [Update(e, (e // 2,)) for e in range(3)]
    data = update_data(instance, record(instance, Greedy(instance), arrivals, [Update(2)]))
    del data[union]  # the statement joins sets that the data does not list
    return {**data, static.holder: (0, 0, 1), static.Z: data[U][0], live: data[U][1]}


def _between_covers() -> Data:
    data = _static_greedy()
    other = frozenset(sets[-1] for sets in _FAMILY)
    return {**data, static.Z: other, A: data[greedy.X] | {7}, static.α: 2}


def _across_a_square() -> Data:
    """From one side of K_{2,2} to the other."""
    covers = {0, 1}, {0, 1, 2}, {0, 1, 2, 3}, {1, 2, 3}, {2, 3}
    return {static.h: 2, T: 4, static.Y: tuple(map(frozenset, covers)), static.flip: (2, 3, 0, 1)}


RESULTS: dict[str, Result] = {
    **{
        prove.__name__.replace("_", "-"): Result(statement, prove, example)
        for statement, prove, example in (
            (static.EQUATION_1, prove_static.equation_1, _static_greedy),
            (static.OBSERVATION_5, prove_static.observation_5, _static_greedy),
            (static.PRIMAL_DUAL_IS_FRAGILE, prove_static.primal_dual_is_fragile, _singletons),
            (static.EVERY_TIGHT_SET_COSTS_F, prove_static.every_tight_set_costs_f, _singletons),
            (static.FREQUENCY_ONE, prove_static.frequency_one, _partition),
            (static.UNION_DOUBLES, prove_static.union_doubles, _between_covers),
            (static.BIPARTITE_PEAK, prove_static.bipartite_peak, _across_a_square),
            (claims.ACTIVE_OR_PASSIVE, prove_levels.active_or_passive, greedy_run),
            (claims.HIGHEST_LEVEL, prove_levels.highest_level, greedy_run),
            (claims.STRICT_IMPLIES_RELAXED, prove_levels.strict_implies_relaxed, greedy_run),
            (claims.EQUATION_2, prove_levels.equation_2, greedy_run),
            (claims.EQUATION_3, prove_levels.equation_3, greedy_run),
            (claims.EQUATION_4, prove_levels.equation_4, greedy_run),
            (claims.EQUATION_5, prove_levels.equation_5, greedy_run),
            (claims.EQUATION_6, prove_levels.equation_6, greedy_run),
            (claims.EQUATION_7, prove_levels.equation_7, greedy_run),
            (claims.EQUATION_8, prove_levels.equation_8, greedy_run),
            (claims.EQUATION_9, prove_levels.equation_9, greedy_run),
            (claims.LEMMA_6, prove_levels.lemma_6, greedy_run),
            (
                headlines.INVARIANTS_GIVE_ROBUSTNESS,
                prove_headlines.invariants_give_robustness,
                greedy_run,
            ),
        )
    },
    **{
        f"corollary-27-{schedule}": Result(
            headlines.corollary_27(schedule),
            partial(prove_headlines.corollary_27, schedule),
            partial(section_4_run, schedule),
        )
        for schedule in (Schedule.PROMPT, Schedule.FLOOR)
    },
    "low-frequency-scaling": Result(
        headlines.LOW_FREQUENCY_SCALING,
        partial(algebra, headlines.LOW_FREQUENCY_SCALING.formula),
        lambda: {levels.ε: Fraction(1, 4), static.f: 2},
    ),
}
