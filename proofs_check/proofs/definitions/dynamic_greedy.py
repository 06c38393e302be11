"""A run of the dynamic greedy algorithm: a sequence of states in `spec/greedy_step.py`'s relation.

The state at time t is that of `levels.py`. The primed state is the one just before it: the update
has been made, and its reset has not. That reset takes the levels up to reach(t), and picks set s
in round pick(t, s).
"""

from collections.abc import Callable

from coverspec.proofs_check.proofs.definitions.covers import C, E, S, c, m
from coverspec.proofs_check.proofs.definitions.levels import (
    B,
    L,
    asn,
    h,
    known,
    level,
    n,
    plev,
    top_is_far,
    ε,
)
from coverspec.proofs_check.proofs.definitions.sums import Power, count
from coverspec.proofs_check.proofs.definitions.updates import T, U, element
from coverspec.proofs_check.proofs.kernel.terms import INT, Term, Value, bind, variable
from coverspec.proofs_check.proofs.notation import And, If, Implies, Not, Or, define, each, function
from coverspec.spec.greedy_step import Clause, GreedyRelation, Layout, Quantifiers

t = variable("t", INT)
STATE = known, B, level, asn, plev
PRIMED = tuple(variable(f"{x.data[0]}′", x.sort) for x in STATE)
reach, pick = variable("reach", (INT, INT)), variable("pick", (INT, (INT, INT)))
AFTER = *STATE, pick  # what a reset decides
SEQUENCES = *PRIMED, reach, *AFTER

_TERMS = Quantifiers(
    each=each,
    tally=lambda size, test: count(size, function(test)),
    when=lambda test, claim: Implies(test, claim()),
    all=And,
    any=Or,
    no=Not,
    choose=If,
    power=lambda base, exponent: Power(exponent, base),
)
RELATION = GreedyRelation(_TERMS, m, E, c, S, ε, L)
# The definition of each clause, as a function of the time.
CLAUSES: dict[str, Term] = {}


def state(time: Value, sequences: tuple[Term, ...] = STATE) -> Layout:
    return Layout(*(sequence(time) for sequence in sequences))


def _named(clauses: list[Clause]) -> Callable[[Value], Term]:
    """Defines each clause, and gives them all at a time."""
    for name, sentence, holds in clauses:
        CLAUSES[name] = define(name, bind(t, holds, "t"), means=sentence)
    return lambda time: And(*(CLAUSES[clause.name](time) for clause in clauses))


starts = _named(RELATION.start(state(t, PRIMED), U(t), reach(t)))
triggered = _named(RELATION.trigger(state(t, PRIMED), reach(t)))
_inserts = _named(RELATION.insertion(state(t), state(t + 1, PRIMED), element(t)))
_deletes = _named(RELATION.deletion(state(t), state(t + 1, PRIMED), element(t), U(t + 1)))
_resets = _named(RELATION.reset(state(t, PRIMED), state(t), U(t), reach(t), pick(t)))

greedy_updates = define(
    "greedy_updates",
    lambda t: And(
        Implies(Not(U(t, element(t))), _inserts(t)), Implies(U(t, element(t)), _deletes(t))
    ),
    means="The insertion or deletion takes the state at time t to the primed state at t + 1.",
)
greedy_resets = define(
    "greedy_resets",
    lambda t: _resets(t),
    means="A reset of the levels up to k = reach(t) takes the primed state at time t to the state "
    "at t. It picks set s in round pick(t, s).",
)
greedy_run = define(
    "greedy_run",
    And(
        starts(0),
        each(T, lambda t: greedy_updates(t)),
        each(T + 1, lambda t: And(triggered(t), greedy_resets(t))),
    ),
    means="The background is the greedy algorithm. It begins with a reset, and answers each update "
    "by an insertion or a deletion and then a reset, which may be of no level.",
)
enough_levels = define(
    "enough_levels",
    And(h >= 0, C * n <= Power(h, 1 + ε), top_is_far),
    means="h is at least log_β(Cn), and the top level L is far above it. Here β = 1 + ε.",
)
at_most_n_live = define(
    "at_most_n_live",
    And(n >= 1, each(T + 1, lambda t: count(E, U(t)) <= n)),
    means="No more than n elements are ever live at once.",
)
