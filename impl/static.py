"""The two classic static algorithms, each with the dual solution that certifies it."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from fractions import Fraction
from heapq import heappop, heappush
from typing import NamedTuple

from coverspec.spec.model import Instance, Universe


class StaticCover(NamedTuple):
    """A cover, and the price that each element paid toward it, in scaled cost units."""

    cover: frozenset[int]
    prices: dict[int, Fraction]


def greedy_picks(
    family: Sequence[Sequence[int]], weights: Sequence[int], favoured: Container[int] = ()
) -> Iterator[tuple[int, list[int]]]:
    """Greedy's choices in order: each set, with the positions in `family` that it newly covers.

    `family` lists each element's sets. Ties go to `favoured` sets, then to the lowest id.
    """
    members: defaultdict[int, list[int]] = defaultdict(list)
    for position, sets in enumerate(family):
        for s in sets:
            members[s].append(position)
    # Two different prices weight/count differ by at least 1/count², so this shift keeps the order.
    shift = 2 * len(family).bit_length()
    queue: defaultdict[int, list[int]] = defaultdict(list)
    for s, positions in members.items():
        queue[(weights[s] << shift) // len(positions)].append(s)
    prices = sorted(queue)
    uncovered = [True] * len(family)
    left = len(family)
    while left:
        # A set's price only rises, so every set that will have this price has it by now.
        tied = sorted(queue.pop(heappop(prices)))
        for s in sorted(tied, key=favoured.__contains__, reverse=True):
            listed = members[s]
            fresh = [position for position in listed if uncovered[position]]
            if len(fresh) == len(listed):
                for position in fresh:
                    uncovered[position] = False
                yield s, fresh
                left -= len(fresh)
                if not left:
                    return
            elif fresh:
                members[s] = fresh
                price = (weights[s] << shift) // len(fresh)
                if price not in queue:
                    heappush(prices, price)
                queue[price].append(s)


def static_greedy(instance: Instance, elements: Mapping[int, Sequence[int]]) -> StaticCover:
    """The H_n-approximation. The prices sum to its cost, and are a dual once divided by H_n."""
    live = _validated(instance, elements)
    ids = list(live)
    cover, prices = set(), {}
    for s, positions in greedy_picks(list(live.values()), instance.weights):
        cover.add(s)
        prices.update({ids[p]: instance.costs[s] / len(positions) for p in positions})
    return StaticCover(frozenset(cover), prices)


def static_primal_dual(instance: Instance, elements: Mapping[int, Sequence[int]]) -> StaticCover:
    """The f-approximation that takes every tight set. The prices are a dual as they stand."""
    slack = list(instance.weights)
    cover: set[int] = set()
    prices = {}
    for element, sets in _validated(instance, elements).items():
        price = min(slack[s] for s in sets)
        prices[element] = Fraction(price, instance.unit)
        for s in sets:
            slack[s] -= price
        cover.update(s for s in sets if not slack[s])
    return StaticCover(frozenset(cover), prices)


def _validated(
    instance: Instance, elements: Mapping[int, Sequence[int]]
) -> dict[int, tuple[int, ...]]:
    universe = Universe(instance)
    for element, sets in elements.items():
        universe.insert(element, sets)
    return universe.live
