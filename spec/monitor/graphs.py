"""The graph rules, from the monitor's own copy of the graph."""

from collections import Counter
from collections.abc import Sequence, Set

from coverspec.spec.findings import Offender
from coverspec.spec.graphs import Graph, Problem
from coverspec.spec.model import EdgeUpdate
from coverspec.spec.monitor.checks import Checks
from coverspec.spec.observations import Tick


class GraphMonitor:
    """Checks the chosen vertices on the graph itself, and that the reduction matches it.

    Give it each step after `graph` and `chosen` have changed. Step 0 has no edge.
    """

    def __init__(self, problem: Problem, graph: Graph, chosen: Set[int], checks: Checks) -> None:
        self._graph, self._chosen = graph, chosen
        self._dominating = problem is Problem.DOMINATING_SET
        self._feasible = checks.add(problem.value, 0)
        self._reduction = checks.add("reduction", 0)

    def observe(
        self, update: EdgeUpdate | None, ticks: Sequence[Tick], removed: Sequence[int]
    ) -> None:
        self._feasible.applied += 1
        if self._dominating:
            self._check_domination(update, removed)
        else:
            self._check_edges(update, removed)
        came, went = self._expected(update)
        inserted = [{*element.sets} for tick in ticks for element in tick.inserted]
        deleted = [{*tick.deleted.sets} for tick in ticks if tick.deleted]
        self._reduction.applied += 1
        if (came, went) != (inserted, deleted) and (
            Counter(map(frozenset, came + deleted)) != Counter(map(frozenset, went + inserted))
        ):
            self._reduction.fail(None, None, detail="the live elements do not match the graph")

    def _check_domination(self, update: EdgeUpdate | None, removed: Sequence[int]) -> None:
        neighbours, chosen = self._graph.neighbours, self._chosen
        at_risk = set(update[:2] if update else range(len(neighbours)))
        for v in removed:
            at_risk.add(v)
            at_risk.update(neighbours[v])
        for v in at_risk:
            if v not in chosen and chosen.isdisjoint(neighbours[v]):
                self._feasible.fail(1, 0, Offender(vertex=v))

    def _check_edges(self, update: EdgeUpdate | None, removed: Sequence[int]) -> None:
        graph, chosen = self._graph, self._chosen
        at_risk = [update[:2]] if update and update.insert else []
        for u in removed:
            at_risk += [(u, v) for v in graph.neighbours[u]]
            at_risk += [(u, u)] if (u, u) in graph.edges else []
        for u, v in at_risk:
            if u not in chosen and v not in chosen:
                self._feasible.fail(1, 0, Offender(vertex=min(u, v), neighbour=max(u, v)))

    def _expected(self, update: EdgeUpdate | None) -> tuple[list[set[int]], list[set[int]]]:
        """The elements that this step should bring, and those that it should take away."""
        neighbours = self._graph.neighbours
        if update is None:
            return [{v} for v in range(len(neighbours)) if self._dominating], []
        u, v, insert = update
        if not self._dominating:
            return ([{u, v}], []) if insert else ([], [{u, v}])
        if u == v:
            return [], []
        now = [neighbours[u] | {u}, neighbours[v] | {v}]
        return now, [now[0] - {v}, now[1] - {u}] if insert else [now[0] | {v}, now[1] | {u}]
