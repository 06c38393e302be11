"""Facts about costs and covers: the optimum exists, and weak duality."""

from collections.abc import Callable
from functools import cache

from coverspec.proofs_check.proofs.definitions.covers import (
    OPT,
    C,
    E,
    S,
    aspect_ratio,
    best,
    c,
    cost,
    covered,
    covers,
    m,
    optimal,
    set_system,
    size,
    subset,
    within,
)
from coverspec.proofs_check.proofs.definitions.sums import (
    SET_OPERATIONS,
    Sum,
    count,
    empty,
    minus,
    ones,
    only,
    union,
)
from coverspec.proofs_check.proofs.derivations.sums import (
    one_spike,
    one_term,
    spike,
    swap,
    termwise,
)
from coverspec.proofs_check.proofs.kernel import rules
from coverspec.proofs_check.proofs.kernel.rules import Theorem
from coverspec.proofs_check.proofs.kernel.terms import INT, REAL, Term, substitute, term
from coverspec.proofs_check.proofs.notation import (
    SET,
    And,
    Exists,
    ForAll,
    If,
    Implies,
    below,
    choose,
    each,
    function,
    spine,
    variables,
)
from coverspec.proofs_check.proofs.statements.covers import OPTIMUM, WEAK_DUALITY, A, live, load, y
from coverspec.proofs_check.proofs.tactics import (
    Assuming,
    Reason,
    algebra,
    at,
    chosen,
    for_all,
    prove,
)

F, P, Q, Z = variables("F P Q Z", SET)
e, k, s = variables("e k s", INT)
system = Assuming(set_system)


@cache
def cost_of_parts() -> Theorem:
    """If A ⊆ P ∪ Q, then cost(A) ≤ cost(P) + cost(Q)."""
    terms = termwise(m, lambda Σ: Σ(within(A, c)) <= Σ(within(P, c)) + Σ(within(Q, c)))
    goal = Implies(subset(A, union(P, Q)), cost(A) <= cost(P) + cost(Q))
    return system.prove(goal, terms, cost, subset, union, set_system)


@cache
def cost_of_subset() -> Theorem:
    """If A ⊆ Z, then 0 ≤ cost(A) ≤ cost(Z)."""
    terms = termwise(m, lambda Σ: And(Σ(within(A, c)) >= 0, Σ(within(A, c)) <= Σ(within(Z, c))))
    goal = Implies(subset(A, Z), And(cost(A) >= 0, cost(A) <= cost(Z)))
    return system.prove(goal, terms, cost, subset, set_system)


@cache
def cost_is_not_negative() -> Theorem:
    return system.prove(cost(A) >= 0, at(cost_of_subset(), Z=A), subset)


@cache
def cost_of_one() -> Theorem:
    """No set costs nothing, and one set s costs at most 1."""
    return system.prove(
        And(cost(empty) == 0, cost(only(s)) <= 1),
        termwise(m, lambda Σ: Σ(within(empty, c)) == 0),
        termwise(m, lambda Σ: Σ(within(only(s), c)) <= Σ(spike(s, 1))),
        at(one_spike(), n=m, j=s, x=1),
        (cost, set_system, SET_OPERATIONS),
    )


@cache
def size_by_cost() -> Theorem:
    """|A| ≤ C·cost(A)."""
    paid = within(A, c)
    one = algebra(Implies(C * c(s) >= 1, ones(A)(s) <= C * paid(s)))
    terms = termwise(m, lambda Σ: Σ(ones(A)) <= C * Σ(paid))
    goal = Implies(aspect_ratio, size(A) <= C * cost(A))
    return prove(goal, terms, for_all(s, one, m), size, count, cost, aspect_ratio)


@cache
def optimum() -> Theorem:
    """By induction on k: some cover beats all covers that agree with F from set k on."""

    def beats(stage: Term, fixed: Term, cover: Term) -> Term:
        def rival(Z: Term) -> Term:
            agrees = each(m, lambda s: Implies(s >= stage, Z(s) == fixed(s)))
            return Implies(And(covers(Z, live), agrees), cost(cover) <= cost(Z))

        return And(covers(cover, live), ForAll(rival, SET))

    def claim(stage: Term) -> Term:
        return Implies(set_system, ForAll(lambda F: Exists(lambda A: beats(stage, F, A), SET), SET))

    everything = function(lambda s: True)
    feasible = system.prove(covers(everything, live), covers, covered, set_system)
    same = system.prove(
        Implies(
            And(each(m, lambda s: Z(s) == F(s)), covers(Z, live)),
            And(covers(F, live), cost(F) <= cost(Z)),
        ),
        (at(cost_of_subset(), A=F), subset, covers, covered),
    )
    first = Exists(lambda A: beats(term(0), F, A), SET)
    first_proved = system.prove(first, feasible, for_all(Z, same), A=[F, everything])
    base = prove(claim(term(0)), for_all(F, first_proved))
    both = union(F, only(k)), minus(F, only(k))
    merged = prove(
        Implies(
            And(beats(k, both[0], P), beats(k, both[1], Q)),
            If(cost(P) <= cost(Q), beats(k + 1, F, P), beats(k + 1, F, Q)),
        ),
        SET_OPERATIONS,
    )
    p, q = (substitute(choose(lambda A: beats(k, F, A), SET), {F: fixed}) for fixed in both)
    known = ForAll(lambda F: Exists(lambda A: beats(k, F, A), SET), SET)
    later = Exists(lambda A: beats(k + 1, F, A), SET)
    grown = prove(Implies(known, later), at(merged, P=p, Q=q), F=both, A=[p, q])
    step = prove(Implies(And(k >= 0, claim(k)), claim(k + 1)), for_all(F, grown))
    every = at(rules.induct(k, claim(k), base, step), k=m)
    found = system.prove(optimal(best(live), live), every, optimal, set_system, _best(), F=F)
    signs = at(cost_is_not_negative(), A=best(live))
    return prove(OPTIMUM.formula, found, signs, optimal, OPT, Z=A)


def _best() -> Theorem:
    """If some cover is optimal, then `best` is."""
    head, args = spine(best(live))
    return prove(
        Implies(Exists(lambda A: optimal(A, live), SET), optimal(best(live), live)),
        rules.unfold(head, *args),
    )


@cache
def weak_duality() -> Theorem:
    """Sum the price of e over the pairs of a chosen set s and an element e in it, both ways."""
    given = Assuming(*WEAK_DUALITY.given.values())
    share = function(lambda s, e: If(And(A(s), S(s, e)), y(e), 0), result=REAL)
    per_set = function(lambda s: Sum(E, share(s)))
    per_element = function(lambda e: Sum(m, function(lambda s: share(s, e))))
    holders = for_all(s, at(one_term(), a=function(lambda s: share(s, e)), n=m, j=s))
    reached = given.prove(
        Implies(below(e, E), within(live, y)(e) <= per_element(e)),
        (holders, covers, covered, set_system),
    )
    afforded = given.prove(
        Implies(below(s, m), per_set(s) <= load * within(A, c)(s)),
        termwise(E, lambda Σ: Σ(share(s)) == Σ(within(S(s), y))),
        termwise(E, lambda Σ: Σ(share(s)) == 0),
        algebra(load * within(A, c)(s) == If(A(s), load * c(s), 0)),
    )
    return prove(
        WEAK_DUALITY.formula,
        (for_all(e, reached, E), termwise(E, lambda Σ: Σ(within(live, y)) <= Σ(per_element))),
        (for_all(s, afforded, m), termwise(m, lambda Σ: Σ(per_set) <= load * Σ(within(A, c)))),
        (at(swap(), w=share, n=E), cost, set_system),
    )


@cache
def cost_by_size() -> Theorem:
    """0 ≤ cost(A) ≤ |A|."""
    terms = termwise(m, lambda Σ: Σ(within(A, c)) <= Σ(ones(A)))
    goal = And(cost(A) >= 0, cost(A) <= size(A))
    return system.prove(goal, terms, cost_is_not_negative(), cost, size, count, set_system)


def sizes(
    given: Assuming, relation: Callable[[Callable[[Term], Term]], Term], *by: Reason
) -> Theorem:
    """A linear relation among sizes, shown set by set as in `termwise`."""
    terms = termwise(m, lambda Σ: relation(lambda sets: Σ(ones(sets))))
    return given.prove(relation(size), terms, size, count, SET_OPERATIONS, *by)


@cache
def size_of_one() -> Theorem:
    goal = size(only(s)) == If(below(s, m), 1, 0)
    terms = termwise(m, lambda Σ: Σ(ones(only(s))) == Σ(spike(s, 1)))
    spiked = at(one_spike(), n=m, j=s, x=1)
    return system.prove(goal, terms, spiked, size, count, only, set_system)


@cache
def size_of_nothing() -> Theorem:
    """|A| ≥ 0, and |A| = 0 just if A is empty."""
    member = for_all(s, at(one_term(), a=ones(A), n=m, j=s))
    goal = And(size(A) >= 0, (size(A) == 0) == subset(A, empty))
    nothing = sizes(Assuming(subset(A, empty)), lambda n: n(A) == 0, subset)
    return system.prove(goal, member, nothing, size, count, subset, empty, set_system, s=0)


@cache
def optimum_by_count() -> Theorem:
    """One set for each element is a cover. By induction on the elements below k."""
    before, after = (function(lambda e, end=end: And(live(e), e < end)) for end in (k, k + 1))
    holder = choose(lambda s: And(below(s, m), S(s, k)))
    patched = union(best(before), only(holder))
    grown = system.also(below(k, E), covers(best(before), before)).prove(
        If(live(k), covers(patched, after), covers(best(before), after)),
        (covers, covered, set_system, SET_OPERATIONS, chosen(holder)),
        e=k,
        s=holder,
    )
    step = system.also(below(k, E)).prove(
        OPT(after) <= OPT(before) + ones(live)(k),
        (grown, [at(optimum(), live=after, A=rival) for rival in (patched, best(before))]),
        (at(optimum(), live=before), at(cost_of_one(), s=holder), subset),
        at(cost_of_parts(), A=patched, P=best(before), Q=only(holder)),
    )
    nothing = at(optimum(), live=substitute(before, {k: term(0)}), A=empty), cost_of_one(), covers
    every = system.also(k <= E).induction(k, OPT(before) <= Sum(k, ones(live)), step, nothing, Sum)
    everyone = substitute(before, {k: E})
    return system.prove(
        OPT(live) <= count(E, live),
        (at(every, k=E), at(optimum(), live=everyone), at(optimum(), A=best(everyone))),
        (count, covers, set_system),
    )
