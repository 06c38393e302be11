"""Set systems, covers and the optimum.

The sets are 0, …, m − 1 and the elements 0, …, E − 1. Set s costs c(s), and holds e if S(s, e).
A and Z are collections of sets, and U is a set of elements.
"""

from coverspec.proofs_check.proofs.definitions.sums import Sum, count
from coverspec.proofs_check.proofs.kernel.terms import INT, REAL, Term, variable
from coverspec.proofs_check.proofs.notation import (
    NUMBERS,
    SET,
    And,
    ForAll,
    If,
    Implies,
    choose,
    define,
    each,
    function,
    some,
    variables,
)

m, E = variables("m E", INT)
c, S = variable("c", NUMBERS), variable("S", (INT, SET))
C = variable("C", REAL)

set_system = define(
    "set_system",
    And(
        m >= 0,
        E >= 0,
        each(m, lambda s: And(c(s) > 0, c(s) <= 1)),
        each(E, lambda e: some(m, lambda s: S(s, e))),
    ),
    means="There are m sets and E elements. Set s costs c(s), and holds e if S(s, e). Each "
    "element is in some set.",
)
aspect_ratio = define(
    "aspect_ratio",
    And(C >= 1, each(m, lambda s: C * c(s) >= 1)),
    means="Every set costs at least 1/C.",
)


def within(A: Term, a: Term) -> Term:
    """a on A, and 0 elsewhere."""
    return function(lambda i: If(A(i), a(i), 0))


cost = define("cost", lambda A: Sum(m, within(A, c)), SET, means="The total cost of the sets A.")
size = define("|{0}|", lambda A: count(m, A), SET, means="The number of sets in a collection.")
subset = define(
    "{0} ⊆ {1}",
    lambda A, Z: each(m, lambda s: Implies(A(s), Z(s))),
    SET,
    SET,
    means="Each set of A is in Z.",
)
covered = define(
    "covered",
    lambda A, e: some(m, lambda s: And(A(s), S(s, e))),
    SET,
    INT,
    means="One of the sets A holds e.",
)
covers = define(
    "covers",
    lambda A, U: each(E, lambda e: Implies(U(e), covered(A, e))),
    SET,
    SET,
    means="The sets A cover the elements U.",
)
optimal = define(
    "optimal",
    lambda A, U: And(
        covers(A, U), ForAll(lambda Z: Implies(covers(Z, U), cost(A) <= cost(Z)), SET)
    ),
    SET,
    SET,
    means="No cover of U costs less than the cover A.",
)
best = define(
    "best",
    lambda U: choose(lambda A: optimal(A, U), SET),
    SET,
    means="An optimal cover of U, which is proved to exist.",
)
OPT = define("OPT", lambda U: cost(best(U)), SET, means="The least cost of a cover of U.")
meets = define(
    "{0} meets {1}",
    lambda A, Z: some(m, lambda s: And(A(s), Z(s))),
    SET,
    SET,
    means="A and Z have a set in common.",
)
