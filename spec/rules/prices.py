"""The invariants of a primal-dual algorithm, and the dual solution that certifies its ratio."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from coverspec.spec.bounds.prices import dead_share, primal_dual_ratio
from coverspec.spec.findings import Breach, Offender
from coverspec.spec.model import Instance
from coverspec.spec.rules.catalog import rule, rules_on


@dataclass(frozen=True)
class PricedElement:
    """An element with a price, live or dead. A live element without one pays nothing."""

    id: int
    sets: tuple[int, ...]
    alive: bool
    price: Fraction


@dataclass(frozen=True)
class PriceState:
    """The cover of a primal-dual algorithm, and the elements that have a price."""

    instance: Instance
    cover: frozenset[int]
    elements: Sequence[PricedElement]

    def paid(self, s: int) -> Fraction:
        """y(s), from live and dead elements alike."""
        return sum((e.price for e in self.elements if s in e.sets), Fraction(0))

    def total(self, alive: bool) -> Fraction:
        return sum((e.price for e in self.elements if e.alive == alive), Fraction(0))


@rule(
    "price-sign",
    "§2.1, the dual program",
    "0 ≤ y(e)",
    in_costs=True,
    wording="its price is negative, {right}",
)
def no_price_is_negative(state: PriceState) -> Iterator[Breach]:
    """§2.1, program (D): every dual variable is at least 0."""
    for e in state.elements:
        if e.price < 0:
            yield Breach(0, e.price, Offender(element=e.id))


@rule(
    "price-packing",
    "§2.1, the dual program",
    "y(s) ≤ cost(s)",
    in_costs=True,
    wording="its elements pay it {left}, more than its cost of {right}",
)
def no_set_is_overpaid(state: PriceState) -> Iterator[Breach]:
    """§2.1, program (D): no set is paid more than it costs. So live prices sum to at most OPT."""
    for s in {s for e in state.elements for s in e.sets}:
        if state.paid(s) > state.instance.costs[s]:
            yield Breach(state.paid(s), state.instance.costs[s], Offender(set=s))


@rule(
    "price-tight",
    "BHN19, tight sets",
    "cost(s) ≤ β·y(s) in the cover",
    in_costs=True,
    wording="it is in the cover at a cost of {left}, "
    "and 1+ε times what its elements pay is only {right}",
)
def the_cover_is_paid_for(state: PriceState) -> Iterator[Breach]:
    """The tight sets of BHN19: each set of the cover is paid its cost, to within a factor β."""
    for s in state.cover:
        allowed = (1 + state.instance.epsilon) * state.paid(s)
        if state.instance.costs[s] > allowed:
            yield Breach(state.instance.costs[s], allowed, Offender(set=s))


@rule(
    "price-dead",
    "BHN19, dead elements",
    "y(dead) ≤ 2ε·y(live)",
    in_costs=True,
    wording="deleted elements pay {left}, and 2ε times what live ones pay is {right}",
)
def the_dead_pay_little(state: PriceState) -> Iterator[Breach]:
    """The dead elements of BHN19 keep paying, but only a share 2ε of what the live ones pay."""
    allowed = dead_share(state.instance.epsilon) * state.total(alive=True)
    if state.total(alive=False) > allowed:
        yield Breach(state.total(alive=False), allowed)


@rule(
    "price-certificate",
    "§1.2, (1+ε)f",
    "cost ≤ (1+ε)(1+2ε)f·y(live)",
    in_costs=True,
    wording="the cover costs {left}, and the live prices justify {right}",
)
def the_live_prices_certify_the_ratio(state: PriceState) -> Iterator[Breach]:
    """The (1+ε)f of §1.2 with its constant, against the subject's own dual in place of OPT."""
    instance = state.instance
    allowed = primal_dual_ratio(instance.epsilon, instance.f) * state.total(alive=True)
    if instance.cost(state.cover) > allowed:
        yield Breach(instance.cost(state.cover), allowed)


PRICE_RULES = rules_on(PriceState)
