"""A changing graph on the vertices 0, …, m − 1, and Theorem 4's reduction of it to set cover.

After g of its G edge updates, the neighbours of v are adjacent(g, v). The next update adds or
removes the edge between end(2g) and end(2g + 1). The reduction then *replaces* each end in turn:
replacement j deletes the element of the vertex end(j), and inserts the new element m + j for it.
"""

import math

from coverspec.proofs_check.proofs.definitions.covers import E, S, c, m
from coverspec.proofs_check.proofs.definitions.updates import T, U, element
from coverspec.proofs_check.proofs.kernel.terms import INT, Term, variable
from coverspec.proofs_check.proofs.notation import (
    SET,
    And,
    If,
    Not,
    Or,
    below,
    define,
    each,
    function,
    recursive,
    some,
)

G, end = variable("G", INT), variable("end", (INT, INT))
adjacent = variable("adjacent", (INT, (INT, SET)))


def _flips(g: Term, v: Term, s: Term) -> Term:
    one, other = end(2 * g), end(2 * g + 1)
    is_the_edge = Or(And(v == one, s == other), And(v == other, s == one))
    return (adjacent(g + 1, v, s) != adjacent(g, v, s)) == is_the_edge


weighted_graph = define(
    "weighted_graph",
    And(
        And(m >= 0, each(m, lambda s: And(c(s) > 0, c(s) <= 1))),
        And(G >= 0, each(2 * G, lambda j: below(end(j), m))),
        each(G, lambda g: each(m, lambda v: each(m, lambda s: _flips(g, v, s)))),
    ),
    means="There are m vertices, of costs c, and G edge updates. After g of them v has the "
    "neighbours adjacent(g, v), and the next adds or removes the edge from end(2g) to end(2g + 1).",
)
near = define(
    "near",
    lambda g, v, s: Or(s == v, adjacent(g, v, s)),
    means="After g edge updates, s is v or one of its neighbours.",
)
dominates = define(
    "dominates",
    lambda A, g: each(m, lambda v: some(m, lambda s: And(A(s), near(g, v, s)))),
    SET,
    INT,
    means="After g edge updates, the vertices A are a dominating set.",
)

half = define("half", lambda i: math.floor(i / 2), means="Half of i, rounded down.")
vertex = define(
    "vertex",
    lambda e: If(e < m, e, end(e - m)),
    means="The vertex that element e stands for. The first m elements are the vertices.",
)
born = define(
    "born",
    lambda e: If(e < m, 0, half(e - m) + 1),
    means="The number of edge updates that had been made when element e was inserted.",
)
_newest = recursive(
    "newest",
    function(lambda m, end, v: v, INT, (INT, INT), INT),
    lambda j, before, m, end, v: If(end(j) == v, m + j, before(m, end, v)),
    *(INT, (INT, INT), INT),
    means="The element that stands for v after so many replacements. Replacement j deletes the "
    "element of the vertex end(j), and inserts the element m + j for it.",
)


def newest(j: Term, v: Term) -> Term:
    return _newest(j, m, end, v)


def _between(t: Term) -> Term:
    """At time t an element has left, and its replacement has not yet come."""
    return t != 2 * half(t)


def _live(t: Term, e: Term) -> Term:
    away = And(_between(t), vertex(e) == end(half(t)))
    return And(newest(half(t), vertex(e)) == e, Not(away))


# Each part of the set cover instance, in terms of the graph.
REDUCED = {
    E: m + 2 * G,
    T: 4 * G,
    S: function(lambda s, e: near(born(e), vertex(e), s)),
    U: function(_live),
    element: function(lambda t: If(_between(t), m + half(t), newest(half(t), end(half(t))))),
}
reduction = define(
    "reduction",
    And(
        And(REDUCED[E] == E, REDUCED[T] == T),
        each(m, lambda s: each(E, lambda e: S(s, e) == REDUCED[S](s, e))),
        each(T + 1, lambda t: each(E, lambda e: U(t, e) == REDUCED[U](t, e))),
        each(T, lambda t: element(t) == REDUCED[element](t)),
    ),
    means="Each vertex is a set, and an element lies in the sets that were near its vertex when it "
    "was born. An edge update is two replacements, and so four element updates.",
)
