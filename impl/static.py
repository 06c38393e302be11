"""The two classic static algorithms, each with the dual solution that certifies it."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from fractions import Fraction
from heapq import heapify, heappop, heapreplace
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
    heap = [
        ((weights[s] << shift) // len(positions), s not in favoured, s)
        for s, positions in members.items()
    ]
    heapify(heap)
    uncovered = [True] * len(family)
    left = len(family)
    while left:
        _, newcomer, s = heap[0]
        listed = members[s]
        fresh = [position for position in listed if uncovered[position]]
        if not fresh:
            heappop(heap)
        elif len(fresh) < len(listed):
            members[s] = fresh
            heapreplace(heap, ((weights[s] << shift) // len(fresh), newcomer, s))
        else:
            heappop(heap)
            for position in fresh:
                uncovered[position] = False
            left -= len(fresh)
            yield s, fresh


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
