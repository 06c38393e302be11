"""Theorem 4's reduction: each vertex has one newest element, with its present neighbourhood."""

from functools import cache

from coverspec.proofs_check.proofs.definitions.covers import (
    OPT,
    E,
    S,
    cost,
    covered,
    covers,
    m,
    set_system,
    within,
)
from coverspec.proofs_check.proofs.definitions.graphs import (
    REDUCED,
    G,
    adjacent,
    born,
    dominates,
    end,
    half,
    near,
    newest,
    reduction,
    vertex,
    weighted_graph,
)
from coverspec.proofs_check.proofs.definitions.prices import frequency
from coverspec.proofs_check.proofs.definitions.sums import count, ones
from coverspec.proofs_check.proofs.definitions.transformation import PRINTED, output
from coverspec.proofs_check.proofs.definitions.updates import T, U, element, is_update, updates
from coverspec.proofs_check.proofs.derivations.counting import count_of_all, regroup
from coverspec.proofs_check.proofs.derivations.covers import optimum, sizes
from coverspec.proofs_check.proofs.derivations.sums import one_spike, spike, termwise
from coverspec.proofs_check.proofs.kernel import rules
from coverspec.proofs_check.proofs.kernel.rules import Theorem
from coverspec.proofs_check.proofs.kernel.terms import INT, REAL, Term, term
from coverspec.proofs_check.proofs.notation import And, below, function, some, spine, variables
from coverspec.proofs_check.proofs.statements.covers import A
from coverspec.proofs_check.proofs.statements.graphs import (
    REDUCTION_EXISTS,
    THEOREM_4_REDUCTION,
    Δ,
    g,
    ratio,
)
from coverspec.proofs_check.proofs.tactics import Assuming, at, conclusion, exhibit, for_all, prove

e, i, j, s, t, v = variables("e i j s t v", INT)
_graph = Assuming(weighted_graph)
_reduced = _graph.also(reduction)
_NEWEST = newest(j, v)  # listed among the reasons, it unfolds the recursion


def _halves(*numbers: Term) -> list[Theorem]:
    whole = prove(And(2 * half(i) <= i, i <= 2 * half(i) + 1), half)
    return [at(whole, i=number) for number in numbers]


@cache
def reduction_exists() -> Theorem:
    witness = exhibit(list(REDUCED), reduction, REDUCED)
    return prove(REDUCTION_EXISTS.formula, witness, reduction)


@cache
def _stands_for() -> Theorem:
    """After j replacements, the newest element of v is one of the first m + j, and is v's."""
    claim = And(below(newest(j, v), m + j), vertex(newest(j, v)) == v)
    return Assuming(below(v, m)).induction(j, claim, _NEWEST, vertex)


@cache
def _up_to_date() -> Theorem:
    """After g edge updates, it has v's neighbourhood: only the ends of an edge get a new one."""
    claim = near(born(newest(2 * g, v)), v, s) == near(g, v, s)
    return _graph.also(below(v, m), below(s, m), g <= G).induction(
        g,
        claim,
        [rules.unfold(spine(_NEWEST)[0], step, m, end, v) for step in (2 * g, 2 * g + 1)],
        (_halves(2 * g, 2 * g + 1), weighted_graph, born, near),
    )


@cache
def _in_range() -> Theorem:
    return _reduced.also(below(e, E)).prove(
        And(below(vertex(e), m), below(born(e), G + 1)),
        (_halves(e - m), weighted_graph, reduction, vertex, born),
        j=e - m,
    )


@cache
def _set_system() -> Theorem:
    held = _reduced.also(below(e, E)).prove(
        some(m, lambda s: S(s, e)), _in_range(), reduction, near, s=vertex(e)
    )
    return _reduced.prove(set_system, for_all(e, held, E), set_system, weighted_graph, reduction)


@cache
def _updates() -> Theorem:
    now, step = _reduced.also(below(t, T)), half(t)
    facts = _halves(t, t + 1), at(_stands_for(), j=step, v=end(step)), reduction
    ends = now.prove(below(end(step), m), facts, weighted_graph, j=step)
    flips = now.also(below(e, E)).prove(
        (U(t + 1, e) != U(t, e)) == (e == element(t)),
        (facts, ends, _in_range(), at(_stands_for(), j=step, v=vertex(e))),
        rules.unfold(spine(_NEWEST)[0], step, m, end, vertex(e)),
        now.prove(vertex(m + step) == end(step), _halves(t), vertex),
        t=t + 1,
    )
    one = now.prove(
        is_update(t), now.prove(below(element(t), E), facts, ends), for_all(e, flips, E), is_update
    )
    return _reduced.prove(updates, for_all(t, one, T), updates, reduction, weighted_graph)


@cache
def _frequency() -> Theorem:
    holders, others = function(lambda s: S(s, e)), adjacent(born(e), vertex(e))
    return _reduced.also(THEOREM_4_REDUCTION.given["degrees"], below(e, E)).prove(
        frequency(e) <= Δ + 1,
        termwise(m, lambda Σ: Σ(ones(holders)) <= Σ(ones(others)) + Σ(spike(vertex(e), 1))),
        (at(one_spike(), n=m, j=vertex(e), x=1), _in_range(), frequency, count, reduction, near),
        g=born(e),
        v=vertex(e),
    )


@cache
def _few_live() -> Theorem:
    """Group the live elements by their vertices. Each group has at most the newest."""
    now, one = _reduced.also(below(t, T + 1)), function(lambda s: 1, result=REAL)
    group = function(lambda s, e: And(U(t, e), vertex(e) == s))
    alone = now.prove(
        count(E, group(s)) <= 1,
        termwise(E, lambda Σ: Σ(ones(group(s))) <= Σ(spike(newest(half(t), s), 1))),
        (at(one_spike(), n=E, j=newest(half(t), s), x=1), count, reduction, weighted_graph),
    )
    return now.prove(
        count(E, U(t)) <= m,
        (at(regroup(), f=one, g=vertex, A=U(t), F=group), for_all(e, _in_range(), E)),
        termwise(m, lambda Σ: Σ(function(lambda s: one(s) * count(E, group(s)))) <= Σ(one)),
        (for_all(s, alone, m), at(count_of_all(), k=m), weighted_graph),
        (termwise(E, lambda Σ: Σ(ones(U(t))) == Σ(within(U(t), one))), count),
    )


@cache
def _same_covers() -> Theorem:
    """The live elements are the newest of each vertex, and each lies in just the sets near it."""
    given, time, own = _reduced.also(below(g, G + 1)), 4 * g, newest(2 * g, v)
    its_own = given.also(below(v, m)).prove(
        And(below(own, E), U(time, own)),
        (at(_stands_for(), j=2 * g), _halves(time), reduction),
        e=own,
        t=time,
    )
    sets = given.also(below(v, m), below(s, m)).prove(
        S(s, own) == near(g, v, s),
        its_own,
        at(_stands_for(), j=2 * g),
        _up_to_date(),
        reduction,
        e=own,
    )
    reached = given.also(below(v, m)).prove(
        covered(A, own) == some(m, lambda s: And(A(s), near(g, v, s))), for_all(s, sets, m), covered
    )
    one_way = given.also(covers(A, U(time)), below(v, m)).prove(
        conclusion(reached).args[1], its_own, reached, covers, e=own
    )
    is_newest = given.also(below(e, E), U(time, e)).prove(
        e == newest(2 * g, vertex(e)), _halves(time), reduction, t=time
    )
    back = given.also(dominates(A, g), below(e, E), U(time, e)).prove(
        covered(A, e), is_newest, _in_range(), at(reached, v=vertex(e)), dominates, v=vertex(e)
    )
    facts = for_all(v, one_way, m), for_all(e, back, E), covers, dominates
    return given.prove(covers(A, U(time)) == dominates(A, g), facts)


@cache
def theorem_4_reduction() -> Theorem:
    claimed, time = THEOREM_4_REDUCTION.claimed, 4 * g
    given, best = _reduced.also(below(g, G + 1)), OPT(U(time))
    length = _reduced.prove(T == 4 * G, reduction)
    within_ratio = given.prove(
        claimed["ratio"],
        (_same_covers(), at(_same_covers(), A=output(time)), _set_system(), length),
        at(optimum(), live=U(time)),
        Assuming(ratio >= 0, best <= cost(A)).algebra(ratio * best <= ratio * cost(A)),
        t=time,
    )
    times = [time, *(time + later for later in (1, 2, 3))]
    whole, *parts = (
        PRINTED.moves(output(a), output(b))
        for a, b in ((time, time + 4), *((a, a + 1) for a in times))
    )
    summed = sizes(given, lambda n: n(whole) <= sum(map(n, parts), term(0)))
    return prove(
        THEOREM_4_REDUCTION.formula,
        (_set_system(), _updates(), for_all(e, _frequency(), E), for_all(t, _few_live())),
        (_same_covers(), within_ratio, given.prove(claimed["recourse"], summed, length, t=times)),
    )
