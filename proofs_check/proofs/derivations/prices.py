"""Facts about prices: weak duality after deletions, and the harmonic bound on a set's load."""

from functools import cache

from coverspec.proofs_check.proofs.definitions.covers import (
    OPT,
    E,
    S,
    best,
    c,
    m,
    set_system,
    within,
)
from coverspec.proofs_check.proofs.definitions.greedy import before
from coverspec.proofs_check.proofs.definitions.logarithms import H
from coverspec.proofs_check.proofs.definitions.sums import Sum, count, minus, ones
from coverspec.proofs_check.proofs.derivations.counting import (
    count_grows,
    count_is_whole,
    count_of_member,
    tally,
)
from coverspec.proofs_check.proofs.derivations.covers import optimum, weak_duality
from coverspec.proofs_check.proofs.derivations.logarithms import harmonic_gap
from coverspec.proofs_check.proofs.derivations.sums import termwise
from coverspec.proofs_check.proofs.kernel.rules import Theorem
from coverspec.proofs_check.proofs.kernel.terms import INT, REAL, Term, term, variable
from coverspec.proofs_check.proofs.notation import (
    And,
    If,
    Implies,
    Not,
    below,
    each,
    function,
    variables,
)
from coverspec.proofs_check.proofs.statements.covers import A, live, load, y
from coverspec.proofs_check.proofs.tactics import Assuming, algebra, at, for_all, prove


@cache
def prices_survive() -> Theorem:
    """Each element of `before` that is no longer live takes at most 1 from the prices."""
    lost = minus(before, live)
    return prove(
        Implies(
            each(E, lambda e: And(y(e) <= 1, Implies(Not(before(e)), y(e) == 0))),
            Sum(E, y) <= Sum(E, within(live, y)) + count(E, lost),
        ),
        termwise(E, lambda Σ: Σ(y) <= Σ(within(live, y)) + Σ(ones(lost))),
        (count, minus),
    )


@cache
def prices_bound_optimum() -> Theorem:
    """Weak duality, against the optimum."""
    given = Assuming(
        set_system,
        each(E, lambda e: y(e) >= 0),
        each(m, lambda s: Sum(E, within(S(s), y)) <= load * c(s)),
    )
    bound = Sum(E, within(live, y)) <= load * OPT(live)
    return given.prove(bound, at(weak_duality(), A=best(live)), optimum())


def ranked(A: Term, rank: Term, price: Term, top: Term, budget: Term) -> Term:
    """An element of A pays at most the budget over the number of those that rank no higher."""

    def modest(e: Term) -> Term:
        return And(below(rank(e), top), price(e) * count(E, up_to(A, rank, rank(e))) <= budget)

    return And(budget >= 0, top >= 0, each(E, lambda e: Implies(A(e), modest(e))))


def up_to(A: Term, rank: Term, k: Term) -> Term:
    return function(lambda i: And(A(i), rank(i) <= k))


@cache
def harmonic_prices() -> Theorem:
    """Then at most n such elements pay at most H(n) times the budget. By induction on the rank."""
    e, k, n, top = variables("e k n top", INT)
    rank, (budget, x) = variable("rank", (INT, INT)), variables("budget x", REAL)
    given = Assuming(E >= 0, ranked(A, rank, y, top, budget))

    def bound(stage: Term) -> Term:
        early = up_to(A, rank, stage - 1)
        return Sum(E, within(early, y)) <= budget * H(tally(E, early))

    now, earlier = up_to(A, rank, k + 1 - 1), up_to(A, rank, k - 1)
    many, few, whole, part = (size(E, Z) for size in (count, tally) for Z in (now, earlier))
    most, peers = budget / many, count(E, up_to(A, rank, rank(e)))
    joins = most * (ones(now)(e) - ones(earlier)(e))
    one = given.also(below(e, E)).prove(
        within(now, y)(e) <= within(earlier, y)(e) + joins,
        algebra(Implies(And(many >= 1, peers == many, y(e) * peers <= budget), y(e) <= most)),
        algebra(joins == If(And(A(e), now(e) != earlier(e)), If(now(e), most, -most), 0)),
        at(count_of_member(), A=now),
    )
    terms = termwise(
        E,
        lambda Σ: (
            Σ(within(now, y)) <= Σ(within(earlier, y)) + x * (Σ(ones(now)) - Σ(ones(earlier)))
        ),
    )
    gap = H(whole) - H(part)
    sizes = And(many == whole, few == part, part >= 0, part <= whole)
    step = given.also(bound(k)).prove(
        bound(k + 1),
        (for_all(e, one, E), at(terms, x=most), at(harmonic_gap(), j=part, k=whole)),
        [at(count_is_whole(), A=Z) for Z in (now, earlier)],
        (at(count_grows(), A=earlier, Z=now), count),
        Assuming(budget >= 0, sizes, gap >= 0, whole - part <= whole * gap).algebra(
            most * (many - few) <= budget * H(whole) - budget * H(part)
        ),
    )
    none = up_to(A, rank, term(0) - 1)
    first = given.prove(
        bound(term(0)),
        termwise(E, lambda Σ: And(Σ(within(none, y)) == 0, Σ(ones(none)) == 0)),
        algebra(Implies(H(tally(E, none)) == 0, budget * H(tally(E, none)) == 0)),
        (at(count_is_whole(), A=none), H, Sum, count),
    )
    everyone = up_to(A, rank, top - 1)
    total = tally(E, everyone)
    return given.also(count(E, A) <= n).prove(
        Sum(E, within(A, y)) <= budget * H(n),
        at(given.induction(k, bound(k), first, step), k=top),
        termwise(E, lambda Σ: Σ(within(A, y)) == Σ(within(everyone, y))),
        (at(count_grows(), A=everyone, Z=A), at(count_is_whole(), A=everyone)),
        at(harmonic_gap(), j=total, k=n),
        algebra(Implies(And(budget >= 0, H(total) <= H(n)), budget * H(total) <= budget * H(n))),
    )
