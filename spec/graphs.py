"""The graph problems: a graph on fixed vertices, whose edges come and go."""

from collections.abc import Iterable
from enum import StrEnum

from coverspec.spec.errors import InputError
from coverspec.spec.model import EdgeUpdate


class Problem(StrEnum):
    """What a stream of updates is about: elements, or the edges of a graph."""

    SET_COVER = "set-cover"
    DOMINATING_SET = "dominating-set"
    VERTEX_COVER = "vertex-cover"


# Theorem 4: each end of an edge leaves, and returns with its new closed neighbourhood.
ELEMENT_UPDATES_PER_EDGE = {Problem.DOMINATING_SET: 4, Problem.VERTEX_COVER: 1}


class Graph:
    """Vertices `0..vertex_count-1` and undirected edges. A self-loop adds no neighbour.

    An illegal update raises and changes nothing.
    """

    def __init__(self, vertex_count: int, max_degree: int | None, max_edges: int | None) -> None:
        self.neighbours: list[set[int]] = [set() for _ in range(vertex_count)]
        self.edges: set[tuple[int, int]] = set()
        self.max_degree, self.max_edges = max_degree, max_edges

    def apply(self, update: EdgeUpdate) -> None:
        u, v, insert = update
        cause = self.objection(update)
        if cause:
            raise InputError(f"cannot {'insert' if insert else 'delete'} edge {u}–{v}: {cause}")
        edge = (u, v) if u < v else (v, u)
        change = set.add if insert else set.remove
        change(self.edges, edge)
        if u != v:
            change(self.neighbours[u], v)
            change(self.neighbours[v], u)

    def objection(self, update: EdgeUpdate) -> str | None:
        """Why the update is illegal, if it is."""
        u, v, insert = update
        neighbours, vertices = self.neighbours, range(len(self.neighbours))
        if u not in vertices or v not in vertices:
            return f"the vertices are 0 to {len(neighbours) - 1}"
        if insert == (((u, v) if u < v else (v, u)) in self.edges):
            return "it is there already" if insert else "it is not there"
        if insert and len(self.edges) == self.max_edges:
            return f"the graph has its most edges already, {self.max_edges}"
        if insert and u != v and self.max_degree in (len(neighbours[u]), len(neighbours[v])):
            return f"an end has the largest degree already, {self.max_degree}"
        return None


def empty_graph(problem: Problem, vertex_count: int, n: int, f: int) -> Graph:
    """An edgeless graph that accepts just the updates that keep its reduction within n and f."""
    if problem is Problem.DOMINATING_SET:
        return Graph(vertex_count, f - 1, None)
    return Graph(vertex_count, None, n)


def elements(
    problem: Problem, vertex_count: int, edges: Iterable[tuple[int, int]]
) -> dict[int, tuple[int, ...]]:
    """The graph as set cover, with a set for each vertex.

    An element is a closed neighbourhood for dominating set, and an edge for vertex cover.
    """
    if problem is Problem.VERTEX_COVER:
        return dict(enumerate(sorted({tuple(sorted({u, v})) for u, v in edges})))
    closed = [{v} for v in range(vertex_count)]
    for u, v in edges:
        closed[u].add(v)
        closed[v].add(u)
    return {v: tuple(sorted(sets)) for v, sets in enumerate(closed)}
