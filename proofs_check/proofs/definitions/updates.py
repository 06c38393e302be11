"""A sequence of T updates. U(t) is the set of live elements after t of them.

The update that leads from time t to t + 1 deletes element(t) if it is live, and else inserts it.
An element that comes back with other sets counts as a new one.
"""

from coverspec.proofs_check.proofs.definitions.covers import E
from coverspec.proofs_check.proofs.definitions.sums import count
from coverspec.proofs_check.proofs.kernel.terms import INT, Term, Value, variable
from coverspec.proofs_check.proofs.notation import SET, And, below, define, each, function

T = variable("T", INT)
U, element = variable("U", (INT, SET)), variable("element", (INT, INT))

is_update = define(
    "is_update",
    lambda t: And(
        below(element(t), E), each(E, lambda e: (U(t + 1, e) != U(t, e)) == (e == element(t)))
    ),
    means="From time t to t + 1, just element(t) joins or leaves the live elements U.",
)
updates = define(
    "updates",
    And(T >= 0, each(T, lambda t: is_update(t))),
    means="There are T updates, and U(t) is live after t of them.",
)
deletions = define(
    "deletions",
    lambda t: count(t, function(lambda u: U(u, element(u)))),
    means="The number of deletions among the first t updates.",
)


def deleted(earlier: Value, later: Value) -> Term:
    """The number of deletions between two times."""
    return deletions(later) - deletions(earlier)


def inserted(earlier: Term, later: Term) -> Term:
    return later - earlier - deleted(earlier, later)
