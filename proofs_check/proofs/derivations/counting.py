"""Facts about counts, and sums that are regrouped or that telescope."""

from functools import cache

from coverspec.proofs_check.proofs.definitions.covers import E, m
from coverspec.proofs_check.proofs.definitions.sums import Sum, count, ones
from coverspec.proofs_check.proofs.derivations.sums import (
    one_spike,
    one_term,
    spike,
    swap,
    termwise,
)
from coverspec.proofs_check.proofs.kernel.rules import Theorem
from coverspec.proofs_check.proofs.kernel.terms import INT, REAL, Term, variable
from coverspec.proofs_check.proofs.notation import (
    NUMBERS,
    SET,
    And,
    If,
    Implies,
    below,
    each,
    function,
    recursive,
    variables,
)
from coverspec.proofs_check.proofs.tactics import Assuming, algebra, at, for_all, induction, prove

e, k, s, low, high = variables("e k s low high", INT)
A, Z = variables("A Z", SET)
f, g, F = variable("f", NUMBERS), variable("g", (INT, INT)), variable("F", (INT, SET))


# The same as `count`, as an integer.
tally = recursive("tally", function(lambda A: 0, SET), lambda k, n, A: n(A) + If(A(k), 1, 0), SET)


@cache
def count_is_whole() -> Theorem:
    claim = And(count(k, A) == tally(k, A), tally(k, A) >= 0)
    return at(induction(k, claim, count, Sum, tally), k=E)


@cache
def count_grows() -> Theorem:
    """If A ⊆ Z, then A has no more elements than Z."""
    inside = each(E, lambda e: Implies(A(e), Z(e)))
    terms = termwise(E, lambda Σ: Σ(ones(A)) <= Σ(ones(Z)))
    return prove(Implies(inside, count(E, A) <= count(E, Z)), terms, count)


@cache
def count_of_member() -> Theorem:
    found = Implies(And(below(e, E), A(e)), count(E, A) >= 1)
    return prove(found, at(one_term(), a=ones(A), n=E, j=e), count)


@cache
def weighted_counts() -> Theorem:
    """Σ_{s<k} f(s)·|F(s)| sums, for each element, f(s) over the F(s) that hold it."""
    share = function(lambda s, e: If(F(s, e), f(s), 0))
    by_sets = function(lambda s: f(s) * count(E, F(s)))
    by_elements = function(lambda e: Sum(k, function(lambda s: share(s, e))))
    one = prove(
        Sum(E, share(s)) == by_sets(s),
        termwise(E, lambda Σ: Σ(share(s)) == f(s) * Σ(ones(F(s)))),
        for_all(e, algebra(share(s, e) == f(s) * ones(F(s))(e)), E),
        count,
    )
    return prove(
        Implies(k >= 0, Sum(k, by_sets) == Sum(E, by_elements)),
        termwise(k, lambda Σ: Σ(function(lambda s: Sum(E, share(s)))) == Σ(by_sets)),
        (for_all(s, one, k), at(swap(), w=share, m=k, n=E)),
    )


@cache
def regroup() -> Theorem:
    """If F(s) is the part of A that g sends to s, then Σ_s f(s)·|F(s)| = Σ_{e∈A} f(g(e))."""
    given = Assuming(
        m >= 0,
        each(E, lambda e: Implies(A(e), below(g(e), m))),
        each(m, lambda s: each(E, lambda e: F(s, e) == And(A(e), g(e) == s))),
    )
    own = function(lambda e: If(A(e), f(g(e)), 0))
    shares = function(lambda e, s: If(F(s, e), f(s), 0))
    one = given.prove(
        Implies(below(e, E), Sum(m, shares(e)) == own(e)),
        termwise(m, lambda Σ: Σ(shares(e)) == Σ(spike(g(e), own(e)))),
        at(one_spike(), n=m, j=g(e), x=own(e)),
    )
    return given.prove(
        Sum(m, function(lambda s: f(s) * count(E, F(s)))) == Sum(E, own),
        termwise(E, lambda Σ: Σ(function(lambda e: Sum(m, shares(e)))) == Σ(own)),
        (for_all(e, one, E), at(weighted_counts(), k=m)),
    )


def falls(values: Term, first: Term, end: Term) -> Term:
    """values(k) − values(k + 1) for first ≤ k < end, and 0 elsewhere."""
    return function(lambda k: If(And(first <= k, k < end), values(k) - values(k + 1), 0))


@cache
def telescoping() -> Theorem:
    """The first k of those terms sum to f(min(low, k)) − f(min(high, k))."""
    total = f(If(low <= k, low, k)) - f(If(high <= k, high, k))
    return induction(
        k, Implies(And(low >= 0, low <= high), Sum(k, falls(f, low, high)) == total), Sum
    )


@cache
def count_of_all() -> Theorem:
    """A sum of k ones."""
    return induction(k, Sum(k, function(lambda s: 1, result=REAL)) == k, Sum)
