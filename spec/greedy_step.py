"""One update of the greedy algorithm, as relations between the states around its parts.

An update is an insertion or a deletion, and then a reset. Like `step.py`, this takes Python values
or terms, so real runs are checked against the relation that the proofs are about. It says what the
algorithm does, and leaves ties open. That this keeps the invariants of §2.2.2 is a theorem.
"""

import operator
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from coverspec.spec.step import Number, Truth

Predicate: TypeAlias = Callable[[Number], Truth]
Numbering: TypeAlias = Callable[[Number], Number]


class Quantifiers(NamedTuple):
    """What the relation needs beyond arithmetic. The defaults are Python's.

    `each` and `tally` range over 0, …, size − 1. `when` is an implication with a lazy conclusion.
    """

    each: Callable[[Number, Predicate], Truth] = lambda size, test: all(map(test, range(size)))
    tally: Callable[[Number, Predicate], Number] = lambda size, test: sum(map(test, range(size)))
    when: Callable[[Truth, Callable[[], Truth]], Truth] = lambda test, claim: not test or claim()
    all: Callable[..., Truth] = lambda *parts: all(parts)
    any: Callable[..., Truth] = lambda *parts: any(parts)
    no: Callable[[Truth], Truth] = operator.not_
    choose: Callable[[Truth, Number, Number], Number] = lambda test, a, b: a if test else b
    power: Callable[[Number, Number], Number] = operator.pow


class Layout(NamedTuple):
    """The algorithm's state (§2.2.1): the elements U⁺ that it knows, and its cover.

    `level` means something only in the cover, and `asn` and `plev` only for known elements.
    """

    known: Predicate
    cover: Predicate
    level: Numbering
    asn: Numbering
    plev: Numbering

    def lev(self, e: Number) -> Number:
        return self.level(self.asn(e))


class Clause(NamedTuple):
    """One requirement of the relation, with its name and its meaning in words."""

    name: str
    sentence: str
    holds: Truth


class GreedyRelation(NamedTuple):
    """The relation for m sets, E elements and the levels up to `top`, which is the paper's L."""

    logic: Quantifiers
    m: Number
    E: Number
    cost: Numbering
    contains: Callable[[Number, Number], Truth]
    epsilon: Number
    top: Number

    def start(self, new: Layout, live: Predicate, k: Number) -> list[Clause]:
        """The state before the first reset, which makes that reset a run of static greedy."""
        q = self.logic

        def waits(e: Number) -> Truth:
            lowest = q.when(live(e), lambda: q.all(new.lev(e) == 0, new.plev(e) == 0))
            return q.all(new.known(e) == live(e), lowest)

        return [
            Clause(
                "starts_bare",
                "No set is in the cover, the live elements wait at level 0, and the reset takes "
                "every level.",
                q.all(
                    q.each(self.m, lambda s: q.no(new.cover(s))),
                    q.each(self.E, waits),
                    k == self.top - 1,
                ),
            )
        ]

    def insertion(self, old: Layout, new: Layout, element: Number) -> list[Clause]:
        q, home = self.logic, new.asn(element)

        def no_higher(s: Number) -> Truth:
            return q.when(
                q.all(old.cover(s), self.contains(s, element)),
                lambda: q.all(old.cover(home), old.level(s) <= old.level(home)),
            )

        def set_after(s: Number) -> Truth:
            level = q.choose(old.cover(s), old.level(s), 0)
            return q.all(
                new.cover(s) == q.any(old.cover(s), s == home),
                q.when(new.cover(s), lambda: new.level(s) == level),
            )

        def element_after(e: Number) -> Truth:
            plev = q.choose(e == element, new.level(home), old.plev(e))
            return q.all(
                new.known(e) == q.any(old.known(e), e == element),
                q.when(old.known(e), lambda: new.asn(e) == old.asn(e)),
                q.when(new.known(e), lambda: new.plev(e) == plev),
            )

        return [
            Clause(
                "joins_highest",
                "The new element goes to a set that holds it: a highest one in the cover, if the "
                "cover has any.",
                q.all(self._holds(home, element), q.each(self.m, no_higher)),
            ),
            Clause(
                "opens_at_zero",
                "If that set was not in the cover, it enters at level 0. No other set changes.",
                q.each(self.m, set_after),
            ),
            Clause(
                "arrives_passive",
                "Its passive level is its level. No known element moves, so one that returns "
                "while it is still held as dead keeps its set.",
                q.each(self.E, element_after),
            ),
        ]

    def deletion(self, old: Layout, new: Layout, element: Number, live: Predicate) -> list[Clause]:
        """`live` has the elements that are left."""
        q, home = self.logic, old.asn(element)

        def set_after(s: Number) -> Truth:
            return q.all(
                new.cover(s) == q.all(old.cover(s), q.any(s != home, new.cover(home))),
                q.when(new.cover(s), lambda: new.level(s) == old.level(s)),
            )

        def element_after(e: Number) -> Truth:
            plev = q.choose(e == element, old.lev(e), old.plev(e))
            return q.all(
                new.known(e) == q.all(old.known(e), new.cover(old.asn(e))),
                q.when(new.known(e), lambda: q.all(new.asn(e) == old.asn(e), new.plev(e) == plev)),
            )

        unused = q.each(self.E, lambda e: q.when(live(e), lambda: old.asn(e) != home))
        return [
            Clause(
                "may_drop",
                "The deleted element's set may leave the cover if no live element is assigned to "
                "it. No other set changes.",
                q.all(q.any(new.cover(home), unused), q.each(self.m, set_after)),
            ),
            Clause(
                "dies_passive",
                "The deleted element's passive level falls to its level. The elements of a set "
                "that left are forgotten, and no other changes.",
                q.each(self.E, element_after),
            ),
        ]

    def trigger(self, old: Layout, k: Number) -> list[Clause]:
        """How far up a reset must go. It may go further, and with k = −1 it changes nothing."""
        q = self.logic

        def within_share(j: Number) -> Truth:
            passive = q.tally(self.E, lambda e: q.all(old.known(e), old.plev(e) <= j))
            active = q.tally(
                self.E, lambda e: q.all(old.known(e), old.lev(e) <= j, j < old.plev(e))
            )
            return passive <= 2 * self.epsilon * active

        above = q.each(self.top, lambda j: q.when(j > k, lambda: within_share(j)))
        return [
            Clause(
                "high_enough",
                "The reset reaches every level j < L at which, before it, the passive elements "
                "are more than 2ε times the active ones.",
                q.all(k >= -1, k < self.top, above),
            )
        ]

    def reset(
        self, old: Layout, new: Layout, live: Predicate, k: Number, turn: Numbering
    ) -> list[Clause]:
        """Cover the live elements of levels up to k again. Set s is picked in round turn(s)."""
        q, beta = self.logic, 1 + self.epsilon

        def freed(e: Number) -> Truth:
            return q.all(live(e), old.lev(e) <= k)

        def taken(s: Number) -> Number:
            return q.tally(self.E, lambda e: q.all(freed(e), new.asn(e) == s))

        def element_after(e: Number) -> Truth:
            stays = q.all(old.known(e), old.lev(e) > k)
            raised = q.choose(old.plev(e) <= k + 1, k + 1, old.plev(e))
            return q.all(
                new.known(e) == q.any(stays, freed(e)),
                q.when(stays, lambda: q.all(new.asn(e) == old.asn(e), new.plev(e) == old.plev(e))),
                q.when(freed(e), lambda: q.all(self._holds(new.asn(e), e), new.plev(e) == raised)),
            )

        def set_after(s: Number) -> Truth:
            stays = q.all(old.cover(s), old.level(s) > k)
            return q.all(
                new.cover(s) == q.any(stays, taken(s) > 0),
                q.when(stays, lambda: new.level(s) == old.level(s)),
            )

        def densest(s: Number) -> Truth:
            def uncovered(r: Number) -> Number:
                return q.tally(
                    self.E,
                    lambda e: q.all(freed(e), self.contains(r, e), turn(new.asn(e)) >= turn(s)),
                )

            own = taken(s)
            return q.each(self.m, lambda r: self.cost(s) * uncovered(r) <= self.cost(r) * own)

        def graded(s: Number) -> Truth:
            level = new.level(s)
            return q.all(
                q.all(level >= 0, level <= k + 1, q.power(beta, level) * self.cost(s) <= taken(s)),
                q.when(level <= k, lambda: taken(s) < q.power(beta, level + 1) * self.cost(s)),
            )

        def each_pick(claim: Predicate) -> Truth:
            return q.each(self.m, lambda s: q.when(taken(s) > 0, lambda: claim(s)))

        return [
            Clause(
                "frees_elements",
                "Elements above level k stay as they are. Of the rest, the dead are forgotten and "
                "the live are freed: each goes to a set that holds it, and its passive level "
                "rises to at least k + 1.",
                q.each(self.E, element_after),
            ),
            Clause(
                "replaces_sets",
                "Sets above level k stay as they are. The rest of the cover is the picks, which "
                "are the sets that take a freed element.",
                q.each(self.m, set_after),
            ),
            Clause(
                "picks_densest",
                "For its cost, no set holds more of the freed elements that are uncovered at a "
                "pick's turn than the pick takes.",
                each_pick(densest),
            ),
            Clause(
                "grades_picks",
                "A pick's level is ⌊log_β(elements taken / cost)⌋, or k + 1 if that is lower.",
                each_pick(graded),
            ),
        ]

    def _holds(self, s: Number, e: Number) -> Truth:
        return self.logic.all(s >= 0, s < self.m, self.contains(s, e))
