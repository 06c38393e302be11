"""A primal-dual algorithm after Bhattacharya, Henzinger and Nanongkai (FOCS 2019)."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from coverspec.impl.worst_case.level import HeldElement, paid_by
from coverspec.impl.worst_case.observers import SlotChanges
from coverspec.impl.worst_case.prices import LevelPrices
from coverspec.impl.worst_case.reset import Reset, ResetScope
from coverspec.impl.worst_case.scheduler import Scheduler
from coverspec.impl.worst_case.stack import GONE
from coverspec.spec.bounds.prices import primal_dual_claims
from coverspec.spec.bounds.work import primal_dual_work, reset_pace
from coverspec.spec.model import Instance
from coverspec.spec.subject import PriceReport


class _PriceReset(Reset):
    """Every waiting element offers the present level's price, and pays it when it is covered.

    A level is left only when the next price overpays no set. Elements that are active above the
    reset are admitted first, and always fit, since they paid more before.
    """

    def __init__(self, scope: ResetScope, prices: LevelPrices) -> None:
        super().__init__(scope)
        self._prices = prices
        self._search_steps = len(prices.at).bit_length()
        self._above = [v for v in self.stack.levels.values() if v.number >= self._level]
        self._counter.work += len(self.stack.levels)
        self._paid: dict[int, int] = {}

    def close(self) -> None:
        super().close()
        self._counter.discard(self._paid)

    def _earned_level(self, s: int, count: int) -> int:
        """A set of the old cover is chosen as early as it may be, any other as late."""
        self._counter.work += self._search_steps
        level = self._prices.tight_level if s in self._favoured else self._prices.full_level
        return level(s, self._paid[s], count)

    def _wait(self, element: HeldElement, passive_level: int) -> None:
        """An element for which some set has no room pays what is left, and that set is chosen."""
        paid, members, cost = self._paid, self._members, self._prices.cost
        offer = self._prices.at[self._level]
        self._counter.work += len(element.sets)
        price, fullest = offer, None
        for s in element.sets:
            if s not in paid:
                self._counter.work += len(self._above)
                paid[s] = paid_by(self._above, s)
            room = cost(s) - paid[s] - offer * len(members.get(s, ()))
            if room < price:
                price, fullest = room, s
        if fullest is None:
            super()._wait(element, passive_level)
        else:
            chosen = self._choose(fullest)
            self._pay(element, price)
            self._place(element, chosen, self._level, price)
            self._rank([s for s in element.sets if s in members])

    def _charge(self, element: HeldElement) -> int:
        price = self._prices.at[self._level]
        self._pay(element, price)
        return price

    def _pay(self, element: HeldElement, price: int) -> None:
        self._target(self._level).stage_payment(element.sets, price)
        self._counter.work += len(element.sets)
        for s in element.sets:
            self._paid[s] += price


class _PricedCover(Scheduler):
    """Prices overpay no set, and pay for each set of the cover to within a factor β.

    A set rests on payments from its own level and above, so a reset that changes them includes it.
    An element of level j pays at most p_j, and a j-active one at least p_j. So summing
    D_j ≤ 2ε|A_j| with the weights p_j − p_(j+1) gives y(dead) ≤ 2ε·y(live), and the cover costs at
    most βf·(1+2ε)·y(live). Unlike in BHN19, it need not include every tight set.
    """

    def __init__(self, instance: Instance, pace: int) -> None:
        instance.require_small_epsilon("primal-dual")
        self._prices = LevelPrices(instance)
        super().__init__(instance, self._prices.top, pace)
        self.claims = primal_dual_claims(instance)
        self._moves = SlotChanges(self.stack)
        self._reported: dict[int, int] = {}

    def price_report(self) -> PriceReport:
        """A reset leaves most prices as they were, and those are not repeated."""
        _, slots, complete = self._moves.take()
        reported = self._reported
        prices: dict[int, Fraction | None] = {}
        for serial, (level, slot) in slots.items():
            if level == GONE:
                prices[serial] = None
                reported.pop(serial, None)
            elif reported.get(serial) != slot.price:
                reported[serial] = slot.price
                prices[serial] = Fraction(slot.price, self._prices.unit)
        return PriceReport(prices, complete)

    def _first_set(self, sets: Sequence[int]) -> tuple[int, int]:
        levels, cost = self.stack.levels.values(), self._prices.cost
        self._counter.work += len(sets) * len(levels)
        room, fullest = min((cost(s) - paid_by(levels, s), s) for s in sets)
        return fullest, room

    def _new_reset(self, scope: ResetScope) -> Reset:
        return _PriceReset(scope, self._prices)


class PrimalDual(_PricedCover):
    """Ratio (1+ε)(1+2ε)f, amortised: a reset runs to its end in the update that calls for it."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance, pace=sys.maxsize)


class PrimalDualWorstCase(_PricedCover):
    """Ratio (1+ε)(1+2ε)f, with bounded work in every update."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance, reset_pace(instance.epsilon))
        self.claims = replace(self.claims, work=primal_dual_work(instance))
