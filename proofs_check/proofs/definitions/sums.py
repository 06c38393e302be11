"""Finite sums, powers, and sets of numbers. A sum over n ≤ 0 terms is 0."""

from coverspec.proofs_check.proofs.kernel.terms import INT, REAL, Term, Value, alike
from coverspec.proofs_check.proofs.notation import (
    NUMBERS,
    SET,
    And,
    If,
    Not,
    Or,
    define,
    function,
    recursive,
)

Sum = recursive(
    "Σ",
    function(lambda a: 0, NUMBERS, result=REAL),
    lambda k, Σ, a: Σ(a) + a(k),
    NUMBERS,
    means="The sum of the first terms of a.",
)
Power = recursive(
    "{1}^{0}",
    function(lambda b: 1, REAL, result=REAL),
    lambda k, p, b: p(b) * b,
    REAL,
    means="A whole power. An exponent below 0 gives 1.",
)


def ones(A: Term) -> Term:
    """1 on A, and 0 elsewhere."""
    return function(lambda i: If(A(i), 1, 0), result=REAL)


def larger(a: Value, b: Value) -> Term:
    return If(Term("<=", *alike(a, b)), b, a)


count = define(
    "count", lambda n, A: Sum(n, ones(A)), INT, SET, means="How many of 0, …, n − 1 are in A."
)
union = define("{0} ∪ {1}", lambda A, B, i: Or(A(i), B(i)), SET, SET, INT, means="The union.")
minus = define(
    "{0} ∖ {1}", lambda A, B, i: And(A(i), Not(B(i))), SET, SET, INT, means="The difference."
)
only = define("only({0})", lambda j, i: i == j, means="The set with the one member j.")
empty = define("∅", lambda i: False, means="The empty set.")
SET_OPERATIONS = union, minus, only, empty
