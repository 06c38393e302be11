"""Dominating set and vertex cover as set cover, with a set for each vertex."""

import copy
from collections.abc import Iterable
from typing import Protocol

from coverspec.spec.graphs import Problem, empty_graph
from coverspec.spec.hooks import read_change, start_hook
from coverspec.spec.model import Change, EdgeUpdate, Instance, Update
from coverspec.spec.subject import Factory


class Reduction(Protocol):
    """Turns the edge updates of a graph problem into the element updates of set cover."""

    def initial(self) -> tuple[Update, ...]:
        """The elements of the edgeless graph."""

    def translate(self, update: EdgeUpdate, /) -> list[Update]:
        """The element updates for one legal edge update."""


class DominatingSetReduction:
    """Vertex v is element v, and lies in the sets of its closed neighbourhood (Theorem 4)."""

    def __init__(self, vertex_count: int) -> None:
        self._closed = [dict.fromkeys([v]) for v in range(vertex_count)]

    def initial(self) -> tuple[Update, ...]:
        return tuple(Update(v, (v,)) for v in range(len(self._closed)))

    def translate(self, update: EdgeUpdate) -> list[Update]:
        u, v, insert = update
        if u == v:
            return [Update(u), Update(u, tuple(self._closed[u]))]
        updates = []
        for end, other in ((u, v), (v, u)):
            if insert:
                self._closed[end][other] = None
            else:
                del self._closed[end][other]
            updates += [Update(end), Update(end, tuple(self._closed[end]))]
        return updates


class VertexCoverReduction:
    """An edge is an element in the sets of its ends. Ids of deleted edges are used again."""

    def __init__(self) -> None:
        self._ids: dict[tuple[int, ...], int] = {}
        self._free: list[int] = []

    def initial(self) -> tuple[Update, ...]:
        return ()

    def translate(self, update: EdgeUpdate) -> list[Update]:
        ends = tuple(sorted({update.u, update.v}))
        if not update.insert:
            self._free.append(self._ids.pop(ends))
            return [Update(self._free[-1])]
        element = self._ids[ends] = self._free.pop() if self._free else len(self._ids)
        return [Update(element, ends)]


def reduction(problem: Problem, vertex_count: int) -> Reduction:
    if problem is Problem.DOMINATING_SET:
        return DominatingSetReduction(vertex_count)
    return VertexCoverReduction()


class GraphAlgorithm:
    """A set cover algorithm behind a reduction, with no checking."""

    def __init__(self, instance: Instance, factory: Factory, problem: Problem) -> None:
        self.graph = empty_graph(problem, instance.m, instance.n, instance.f)
        self.chosen: set[int] = set()
        self._reduction = reduction(problem, instance.m)
        self._algorithm = factory(copy.copy(instance))
        initial = self._reduction.initial()
        start = start_hook(self._algorithm)
        if start and initial:
            self.chosen.update(read_change(start(dict(initial))).added)
        else:
            self._feed(initial)

    def apply(self, update: EdgeUpdate) -> Change:
        self.graph.apply(update)
        return self._feed(self._reduction.translate(update))

    def _feed(self, updates: Iterable[Update]) -> Change:
        algorithm = self._algorithm
        flipped: set[int] = set()
        for element, sets in updates:
            added, removed = algorithm.insert(element, sets) if sets else algorithm.delete(element)
            flipped.symmetric_difference_update((*added, *removed))
        self.chosen ^= flipped
        arrived = flipped & self.chosen
        return Change(sorted(arrived), sorted(flipped - arrived))
