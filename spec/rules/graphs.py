"""Theorem 4 and vertex cover, judged on the graph itself."""

from collections import Counter
from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass

from coverspec.spec.findings import Breach, Offender
from coverspec.spec.graphs import Problem, elements
from coverspec.spec.rules.catalog import rule


@dataclass(frozen=True)
class GraphState:
    """The graph after an edge update, the `chosen` vertices, and what the reduction made `live`."""

    problem: Problem
    vertex_count: int
    edges: Set[tuple[int, int]]
    chosen: Set[int]
    live: Mapping[int, tuple[int, ...]]


@rule(
    "dominating-set", "the problem's definition", "1 ≤ the chosen vertices at or next to a vertex"
)
def every_vertex_is_dominated(state: GraphState) -> Iterator[Breach]:
    """Theorem 4: each vertex is chosen or has a chosen neighbour. An isolated one is chosen."""
    if state.problem is Problem.DOMINATING_SET:
        reached = {w for edge in state.edges if not state.chosen.isdisjoint(edge) for w in edge}
        for v in set(range(state.vertex_count)) - reached - state.chosen:
            yield Breach(1, 0, Offender(vertex=v))


@rule("vertex-cover", "the problem's definition", "1 ≤ the chosen ends of an edge")
def every_edge_is_covered(state: GraphState) -> Iterator[Breach]:
    """Corollary 2, Remark 2: each edge has a chosen end. A self-loop forces its vertex."""
    if state.problem is Problem.VERTEX_COVER:
        for u, v in state.edges:
            if u not in state.chosen and v not in state.chosen:
                yield Breach(1, 0, Offender(vertex=u, neighbour=v))


@rule("reduction", "Theorem 4", "the live elements are those of the graph")
def the_elements_are_the_graph(state: GraphState) -> Iterator[Breach]:
    """Theorem 4's reduction is exact, so the OPT that bounds the ratio is the graph's own."""
    wanted = elements(state.problem, state.vertex_count, state.edges).values()
    if Counter(map(frozenset, wanted)) != Counter(map(frozenset, state.live.values())):
        yield Breach(None, None, detail="the live elements do not match the graph")
