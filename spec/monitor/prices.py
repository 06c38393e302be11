"""The monitor's own copy of a primal-dual algorithm's prices, and the rules on them."""

import math
from collections import OrderedDict
from collections.abc import Iterator, Mapping
from fractions import Fraction

from coverspec.spec.bounds.prices import dead_share, primal_dual_ratio
from coverspec.spec.findings import Offender
from coverspec.spec.model import Change, Instance
from coverspec.spec.monitor.checks import Checks
from coverspec.spec.monitor.cover import CoverMonitor
from coverspec.spec.observations import Element, Tick
from coverspec.spec.printing import text
from coverspec.spec.subject import PriceReport


class PriceMonitor:
    """Follows a subject's prices, and checks the sets whose payments changed.

    Amounts are whole numbers, of which a weight has `_fineness`. It grows as prices need.
    `_old_prices` holds the amounts that the last step replaced, None for an element with no price.
    """

    def __init__(self, instance: Instance, cover: CoverMonitor, checks: Checks, depth: int) -> None:
        self._instance, self._cover = instance, cover
        self._beta = (1 + instance.epsilon).as_integer_ratio()
        self._share = dead_share(instance.epsilon).as_integer_ratio()
        self._ratio = primal_dual_ratio(instance.epsilon, instance.f).as_integer_ratio()
        self._fineness = 1
        self._alive: dict[int, Element] = {}
        # A reset that ran in the background may bring back a dead element that was dropped.
        self._recently_dead: OrderedDict[int, Element] = OrderedDict()
        self._priced: dict[int, tuple[Element, int]] = {}
        self._old_prices: dict[Element, int | None] = {}
        self._paid: dict[int, int] = {}
        self._total = self._live_total = 0
        self._sign = checks.add("price-sign", depth)
        self._packing = checks.add("price-packing", depth)
        self._tight = checks.add("price-tight", depth)
        self._dead = checks.add("price-dead", depth)
        self._certificate = checks.add("price-certificate", depth)

    def observe(self, tick: Tick, change: Change, report: PriceReport) -> None:
        self._follow_universe(tick)
        prices = report.prices
        if report.complete:
            prices = {**dict.fromkeys(self._priced), **prices}
        self._old_prices = {}
        raised: set[int] = set()
        lowered = set(change.added)
        self._refine(prices)
        for serial, price in prices.items():
            if not self._reprice(serial, price, raised, lowered):
                detail = f"the price report names the unknown serial number {text(serial)}"
                self._cover.protocol.fail(None, None, detail=detail)
                return
        self._check_sets(raised, lowered)
        self._check_totals()

    def history(self) -> Iterator[tuple[Element, bool, Fraction | None, Fraction | None]]:
        """Each element that matters, whether it is live, and its price before the step and now."""
        one = self._instance.unit * self._fineness
        now = dict(self._priced.values())
        for element in dict.fromkeys([*self._old_prices, *now, *self._alive.values()]):
            amounts = self._old_prices.get(element, now.get(element)), now.get(element)
            before, after = (None if a is None else Fraction(a, one) for a in amounts)
            yield element, element.serial in self._alive, before, after

    def _follow_universe(self, tick: Tick) -> None:
        for element in tick.inserted:
            self._alive[element.serial] = element
        if tick.deleted:
            serial = tick.deleted.serial
            self._recently_dead[serial] = self._alive.pop(serial)
            if len(self._recently_dead) > self._instance.n:
                self._recently_dead.popitem(last=False)
            if serial in self._priced:
                self._live_total -= self._priced[serial][1]

    def _refine(self, prices: Mapping[int, Fraction | None]) -> None:
        """Make the unit fine enough for these prices."""
        one = self._instance.unit * self._fineness
        factor = math.lcm(one, *{price.denominator for price in prices.values() if price}) // one
        if factor > 1:
            self._fineness *= factor
            self._total *= factor
            self._live_total *= factor
            self._paid = {s: amount * factor for s, amount in self._paid.items()}
            self._priced = {k: (e, amount * factor) for k, (e, amount) in self._priced.items()}

    def _reprice(
        self, serial: int, price: Fraction | None, raised: set[int], lowered: set[int]
    ) -> bool:
        """Note which sets are paid more and which less. False if there is no such element."""
        priced, old = self._priced.pop(serial, (None, 0))
        element = priced or self._alive.get(serial) or self._recently_dead.get(serial)
        if element is None:
            return price is None
        self._old_prices[element] = old if priced else None
        new = 0
        if price is not None:
            new = price.numerator * (self._instance.unit * self._fineness // price.denominator)
            self._priced[serial] = element, new
            self._sign.applied += 1
            if new < 0:
                self._sign.fail(0, price, Offender(element=element.id))
        rise = new - old
        if rise:
            paid = self._paid
            for s in element.sets:
                paid[s] = paid.get(s, 0) + rise
            (raised if rise > 0 else lowered).update(element.sets)
            self._total += rise
            if serial in self._alive:
                self._live_total += rise
        return True

    def _check_sets(self, raised: set[int], lowered: set[int]) -> None:
        weights, paid, fineness = self._instance.weights, self._paid, self._fineness
        one = self._instance.unit * fineness
        above, below = self._beta
        for s in raised:
            if not self._packing.within(paid[s], weights[s] * fineness):
                self._packing.fail(Fraction(paid[s], one), self._instance.costs[s], Offender(set=s))
        for s in lowered & self._cover.sets:
            cost = weights[s] * fineness
            self._tight.at_most(cost * below, paid.get(s, 0) * above, one * below, Offender(set=s))

    def _check_totals(self) -> None:
        if not self._priced and not self._cover.weight:
            return
        one, live = self._instance.unit * self._fineness, self._live_total
        above, below = self._share
        self._dead.at_most((self._total - live) * below, live * above, one * below)
        above, below = self._ratio
        cost = self._cover.weight * self._fineness
        self._certificate.at_most(cost * below, live * above, one * below)
