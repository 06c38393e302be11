"""networkx's greedy dominating set, computed afresh after every edge update.

coverspec fuzz --problem dominating-set --impl examples.networkx_dominating_set:Recomputed
"""

from collections.abc import Sequence
from fractions import Fraction

import networkx as nx
from networkx.algorithms.approximation import min_weighted_dominating_set

from coverspec import Change, Claims, Instance


class Recomputed:
    """Claims H_n, as a greedy algorithm may. Element v arrives with v's closed neighbourhood."""

    def __init__(self, instance: Instance) -> None:
        self.claims = Claims(ratio=sum(Fraction(1, i) for i in range(1, instance.n + 1)))
        self._weights = instance.weights
        self._closed: dict[int, set[int]] = {}
        self._cover: set[int] = set()

    def insert(self, vertex: int, neighbourhood: Sequence[int]) -> Change:
        self._closed[vertex] = set(neighbourhood)
        old = self._cover
        # An edge update is four element updates. Until the last, there is no graph to solve.
        self._cover = self._solve() if self._is_a_graph() else old | {vertex}
        return Change(sorted(self._cover - old), sorted(old - self._cover))

    def delete(self, vertex: int) -> Change:
        del self._closed[vertex]
        return Change()

    def _is_a_graph(self) -> bool:
        closed = self._closed
        whole = len(closed) == len(self._weights)
        return whole and all(v in closed[u] for v in closed for u in closed[v])

    def _solve(self) -> set[int]:
        graph = nx.Graph()
        graph.add_nodes_from((v, {"cost": cost}) for v, cost in enumerate(self._weights))
        graph.add_edges_from((u, v) for v in self._closed for u in self._closed[v] if u < v)
        return set(min_weighted_dominating_set(graph, weight="cost"))
