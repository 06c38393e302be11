"""A run of static greedy on the elements `before`, which ends with the cover X.

Set s is chosen in round turn(s), and first(e) is the chosen set that first covers element e.
"""

from coverspec.proofs_check.proofs.definitions.covers import E, S, c, m
from coverspec.proofs_check.proofs.definitions.sums import count
from coverspec.proofs_check.proofs.kernel.terms import INT
from coverspec.proofs_check.proofs.notation import (
    SET,
    And,
    If,
    Implies,
    below,
    define,
    each,
    variables,
)

X, before = variables("X before", SET)
turn, first = variables("turn first", (INT, INT))

new = define(
    "new", lambda s, e: And(before(e), first(e) == s), means="Set s is the first to cover e."
)
waiting = define(
    "waiting",
    lambda r, j, e: And(before(e), S(r, e), turn(first(e)) >= j),
    means="The element e of set r is uncovered when round j begins.",
)
cheapest = define(
    "cheapest",
    lambda s: each(m, lambda r: c(s) * count(E, waiting(r, turn(s))) <= c(r) * count(E, new(s))),
    means="When s is chosen, no set costs less for each uncovered element.",
)
greedy = define(
    "greedy",
    And(
        each(E, lambda e: Implies(before(e), And(below(first(e), m), X(first(e)), S(first(e), e)))),
        each(m, lambda s: Implies(X(s), And(below(turn(s), m), count(E, new(s)) > 0, cheapest(s)))),
    ),
    means="Greedy covers the elements `before` by the sets X. It chooses s in round turn(s), and "
    "first(e) is the first to cover e.",
)
q = define(
    "q",
    lambda e: If(before(e), c(first(e)) / count(E, new(first(e))), 0),
    means="An element's price: its equal share of the set that first covers it.",
)
