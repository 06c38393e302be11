"""Facts about finite sets of numbers: when a count is positive, and where a function peaks."""

from functools import cache

from coverspec.proofs_check.proofs.definitions.covers import E
from coverspec.proofs_check.proofs.definitions.sums import count, ones
from coverspec.proofs_check.proofs.derivations.counting import (
    count_grows,
    count_of_member,
)
from coverspec.proofs_check.proofs.derivations.sums import termwise
from coverspec.proofs_check.proofs.kernel.rules import Theorem
from coverspec.proofs_check.proofs.kernel.terms import INT, Term, Value, variable
from coverspec.proofs_check.proofs.notation import (
    NUMBERS,
    SET,
    And,
    If,
    Implies,
    Not,
    Or,
    below,
    each,
    function,
    recursive,
    some,
    variables,
)
from coverspec.proofs_check.proofs.tactics import at, for_all, induction, prove

e, j, k = variables("e j k", INT)
A, Z = variables("A Z", SET)
f = variable("f", NUMBERS)

# peak(k, A, f) is a member of A below k at which f is largest, or −1 if there is none.
peak = recursive(
    "peak",
    function(lambda A, f: -1, SET, NUMBERS),
    lambda k, best, A, f: If(And(A(k), Or(best(A, f) < 0, f(best(A, f)) <= f(k))), k, best(A, f)),
    SET,
    NUMBERS,
)


@cache
def _peaks() -> Theorem:
    best = peak(k, A, f)
    claim = And(
        Or(best == -1, And(below(best, k), A(best))),
        Implies(And(below(j, k), A(j)), And(best >= 0, f(j) <= f(best))),
    )
    return induction(k, claim, peak)


def peak_beats(size: Value, members: Term, values: Term, rival: Value) -> Theorem:
    """If the rival is a member, so is the peak, and its value is no lower."""
    return at(_peaks(), k=size, A=members, f=values, j=rival)


@cache
def _count_sign() -> Theorem:
    claim = If(some(E, lambda e: A(e)), count(E, A) >= 1, count(E, A) == 0)
    nothing = termwise(E, lambda Σ: Σ(ones(A)) == 0)
    return prove(claim, for_all(e, count_of_member(), E), nothing, count)


def sign(elements: Term) -> Theorem:
    """The count is at least 1 if there is such an element, and else it is 0."""
    return at(_count_sign(), A=elements)


def fewer(elements: Term, others: Term) -> Theorem:
    """If each of the elements is one of the others, they are no more."""
    return at(count_grows(), A=elements, Z=others)


def as_many(elements: Term, others: Term) -> tuple[Theorem, Theorem]:
    return fewer(elements, others), fewer(others, elements)


@cache
def _count_gap() -> Theorem:
    rest = function(lambda e: And(Z(e), Not(A(e))))
    inside = each(E, lambda e: Implies(A(e), Z(e)))
    split = termwise(E, lambda Σ: Σ(ones(A)) + Σ(ones(rest)) == Σ(ones(Z)))
    claim = Implies(And(inside, below(e, E), rest(e)), count(E, A) + 1 <= count(E, Z))
    return prove(claim, split, at(count_of_member(), A=rest), count)


def strictly_fewer(elements: Term, others: Term, extra: Term) -> Theorem:
    """They are fewer, if `extra` is among the others alone."""
    return at(_count_gap(), A=elements, Z=others, e=extra)
