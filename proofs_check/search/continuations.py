"""The next few updates, chosen by Z3 against the cover that the subject really holds."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import z3

from coverspec.proofs_check.search.habits import Habits
from coverspec.proofs_check.search.solving import Term, solve, total, true


@dataclass(frozen=True)
class Position:
    """`room` is how many more elements may be live."""

    costs: Sequence[int]
    live: Mapping[int, tuple[int, ...]]
    held: Set[int]
    room: int
    f: int


class Continuation(NamedTuple):
    """Insertions come first, so that the subject has chosen before the optimum falls."""

    insertions: Sequence[tuple[int, ...]]
    deletions: Sequence[int]


class _Plan:
    """Which elements stay, and a `cheap` cover of them that has the `hub`, a set not yet held."""

    def __init__(self, position: Position) -> None:
        self.solver = z3.Optimize()
        self.cheap = [z3.FreshBool() for _ in position.costs]
        self.cheap_cost = total(list(zip(self.cheap, position.costs, strict=True)))
        self.stays = {sets: z3.FreshBool() for sets in position.live.values()}
        self.hub = {s: z3.FreshBool() for s in range(len(position.costs)) if s not in position.held}
        self.solver.add(z3.Or(self.cheap), z3.AtMost(z3.BoolVal(False), *self.hub.values(), 1))
        self.solver.add([z3.Implies(chosen, self.cheap[s]) for s, chosen in self.hub.items()])
        for sets, stays in self.stays.items():
            self.solver.add(z3.Implies(stays, z3.Or([self.cheap[s] for s in sets])))
        self._position = position

    def solved(self, decoys: Mapping[int, Term], width: int, end: float) -> Continuation | None:
        """Each new element has the hub, and up to `width` of the chosen decoys."""
        model = solve(self.solver, end)
        if model is None:
            return None
        hub = [s for s, chosen in self.hub.items() if true(model, chosen)]
        baits = [s for s, chosen in decoys.items() if true(model, chosen)]
        groups = [baits[i : i + width] for i in range(0, len(baits), width)] or [[]] * len(hub)
        gone = {sets for sets, stays in self.stays.items() if not true(model, stays)}
        return Continuation(
            [tuple(sorted(hub + group)) for group in groups][: self._position.room],
            [element for element, sets in self._position.live.items() if sets in gone],
        )


def strand(position: Position, habits: Habits, ratio: Fraction, end: float) -> Continuation | None:
    """Against the ratio: leave the subject, as it has behaved so far, dear beside a cheap cover."""
    plan, costs, rank = _Plan(position), position.costs, habits.rank
    width = position.f - 1 if habits.buys_several else 1
    decoys = {s: z3.FreshBool() for s in plan.hub}
    # A decoy must come before the hub in the subject's taste, or at least cost no more than it.
    later = z3.BoolVal(False)
    taste = (lambda s: (costs[s], s)) if habits.buys_several else (lambda s: rank(costs[s], s))
    for s in sorted(decoys, key=taste, reverse=True):
        plan.solver.add(z3.Implies(decoys[s], later))
        later = z3.Or(later, plan.hub[s])
    plan.solver.add(z3.AtMost(z3.BoolVal(False), *decoys.values(), position.room * width))
    expected = dict(decoys)
    for s in position.held:
        uses = [stays for sets, stays in plan.stays.items() if s in sets]
        expected[s] = z3.Or([z3.BoolVal(habits.keeps_idle), *uses])
    above, below = ratio.limit_denominator(10).as_integer_ratio()
    held_cost = total([(holds, costs[s]) for s, holds in expected.items()])
    plan.solver.add(z3.Or([*plan.stays.values(), *plan.hub.values()]))
    plan.solver.maximize(below * held_cost - above * plan.cheap_cost)
    return plan.solved(decoys, width, end)


def tip(position: Position, tried: Sequence[Continuation], end: float) -> Continuation | None:
    """Against the recourse: a single update, after which the cheapest cover is far from the held.

    Updates that were `tried` from this cover, and did not move the subject, are ruled out.
    """
    plan = _Plan(position)
    updates = [*plan.hub.values(), *map(z3.Not, plan.stays.values())]
    plan.solver.add(z3.PbEq([(update, 1) for update in updates], 1))
    for insertions, deletions in tried:
        plan.solver.add([z3.Not(plan.hub[s]) for sets in insertions for s in sets if s in plan.hub])
        plan.solver.add([plan.stays[position.live[e]] for e in deletions if e in position.live])
    moved = total([(chosen != (s in position.held), 1) for s, chosen in enumerate(plan.cheap)])
    # A set is worth moving only if it is needed, so a saving in cost outweighs any distance.
    plan.solver.maximize(moved * min(position.costs) - 2 * plan.cheap_cost)
    return plan.solved({}, 1, end)
