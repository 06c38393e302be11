"""A random instance, written in any format and read with no --format, comes back or is refused."""

import json
import random
from itertools import combinations

import pytest

from coverspec.spec.errors import InputError
from coverspec.spec.graphs import Problem
from support.files import Read, hints, written

SEEDS = range(60)


def text(*rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


class Graph:
    """Vertices from 1, some of them isolated, each with a cost."""

    def __init__(self, seed):
        chance = random.Random(seed)
        self.n = n = chance.choice([3, 4, 5, 6, 8, 12, 30])
        pairs = list(combinations(range(1, n + 1), 2))
        self.m = chance.randint(2, min(len(pairs), 3 * n))
        self.edges = [tuple(chance.sample(pair, 2)) for pair in chance.sample(pairs, self.m)]
        if seed % 2:
            self.edges = sorted(tuple(sorted(edge)) for edge in self.edges)
        self.costs = {v: chance.randint(1, 9) for v in range(1, n + 1)}
        self.weights = {frozenset(edge): chance.randint(1, 9) for edge in self.edges}
        self.weighted = [(*edge, self.weights[frozenset(edge)]) for edge in self.edges]

    def lists(self, costs=False, weights=False):
        for u, cost in self.costs.items():
            row = [cost] * costs
            for v in self.costs:
                if (edge := frozenset((u, v))) in self.weights:
                    row += [v, self.weights[edge]] if weights else [v]
            yield row


# A writer, and whether its format keeps the isolated vertices, or these and the costs.
GRAPH_WRITERS = {
    "pace": (lambda g: text(("p ds", g.n, g.m), *g.edges), "vertices"),
    "dimacs": (
        lambda g: text(
            ("p edge", g.n, g.m),
            *(("n", *item) for item in g.costs.items()),
            *(("e", *edge) for edge in g.edges),
        ),
        "costs",
    ),
    "metis": (lambda g: text((g.n, g.m), *g.lists()), "vertices"),
    "metis 1": (lambda g: text((g.n, g.m, 1), *g.lists(weights=True)), "vertices"),
    "metis 10": (lambda g: text((g.n, g.m, 10), *g.lists(costs=True)), "costs"),
    "metis 11": (lambda g: text((g.n, g.m, "011"), *g.lists(True, True)), "costs"),
    "pajek": (lambda g: text(("*Vertices", g.n), ("*Edges",), *g.weighted), "vertices"),
    "counted": (lambda g: text((g.n, g.m), *g.edges), "vertices"),
    "counted, weighted": (lambda g: text((g.n, g.m), *g.weighted), "vertices"),
    "seq": (lambda g: text(("#", g.n + 1, g.m), *((1, *edge) for edge in g.edges)), "edges"),
    "edges": (lambda g: text(*g.edges), "edges"),
    "weighted": (lambda g: text(*g.weighted), "edges"),
    "timed": (lambda g: text(*((*edge, 1000 + t) for t, edge in enumerate(g.edges))), "edges"),
    "time first": (lambda g: text(*((1000 + t, *e) for t, e in enumerate(g.edges))), "edges"),
    "networkx": (lambda g: text(*((u, v, {"weight": w}) for u, v, w in g.weighted)), "edges"),
    "konect": (lambda g: text(("% sym posweighted",), *g.weighted), "edges"),
}
MATRIX_WRITERS = {
    "no banner": (lambda g: text((g.n, g.n, g.m), *g.edges), "vertices"),
    "no banner, values": (lambda g: text((g.n, g.n, g.m), *g.weighted), "vertices"),
    "commented sizes": (lambda g: text(("%", g.n, g.n, g.m), *g.edges), "vertices"),
}


class System:
    """`family` has each element's sets, which count from 1."""

    def __init__(self, seed):
        chance = random.Random(seed)
        self.m, self.n = chance.choice([4, 5, 6, 9, 15, 40]), chance.choice([3, 4, 5, 8, 12, 30])
        sets = range(1, self.m + 1)
        self.family = [
            sorted(chance.sample(sets, chance.randint(1, min(self.m, 6)))) for _ in range(self.n)
        ]
        self.costs = {s: chance.randint(1, 9) for s in sets}
        self.entries = [(e, s) for e, row in enumerate(self.family, 1) for s in row]

    def columns(self):
        for s, cost in self.costs.items():
            held = [e for e, t in self.entries if t == s]
            yield cost, len(held), *held

    def updates(self):
        return [{"op": "insert", "element": e, "sets": row} for e, row in enumerate(self.family, 1)]


SYSTEM_WRITERS = {
    "orlib": (
        lambda s: text((s.n, s.m), s.costs.values(), *((len(row), *row) for row in s.family)),
        "costs",
    ),
    "rail": (lambda s: text((s.n, s.m), *s.columns()), "costs"),
    "costs first": (
        lambda s: text((s.n, s.m), *((c, *held) for c, _, *held in s.columns())),
        "costs",
    ),
    "sizes first": (lambda s: text((s.m, s.n), *((len(row), *row) for row in s.family)), "sets"),
    "pace": (lambda s: text(("p hs", s.m, s.n), *s.family), "sets"),
    "hmetis": (lambda s: text((s.n, s.m), *s.family), "sets"),
    "hmetis 1": (lambda s: text((s.n, s.m, 1), *((7, *row) for row in s.family)), "sets"),
    "hmetis 10": (lambda s: text((s.n, s.m, 10), *s.family, *zip(s.costs.values())), "costs"),
    "rows": (lambda s: text(*s.family), "elements"),
    "no banner": (lambda s: text((s.n, s.m, len(s.entries)), *s.entries), "sets"),
    "hgr": (lambda s: text(*((0, e, *row) for e, row in enumerate(s.family, 1))), "elements"),
    "array": (lambda s: json.dumps(s.updates(), indent=2), "elements"),
}


def graph_came_back(file, graph, keeps):
    if file.workload.problem is Problem.SET_COVER:
        return False
    edges = {frozenset(map(int, update[1:].split())) for update in file.whole}
    costs = {str(v): cost if keeps == "costs" else 1 for v, cost in graph.costs.items()}
    return edges == set(graph.weights) and (keeps == "edges" or file.costs == costs)


def system_came_back(file, system, keeps):
    family = sorted(f"+{e}: {' '.join(map(str, row))}" for e, row in enumerate(system.family, 1))
    costs = {str(s): cost if keeps == "costs" else 1 for s, cost in system.costs.items()}
    return file.whole == family and (keeps == "elements" or file.costs == costs)


def refusals(folder, make, writer, came_back, **options):
    """How many files were refused. One of the hints must then bring the instance back."""
    write, keeps = writer
    refused = 0
    for instance in map(make, SEEDS):
        path = written(folder, content := write(instance))
        try:
            files = [Read(path, **options)]
        except InputError as error:
            refused += 1
            files = [Read(path, **options | hint) for hint in hints(error)]
        assert any(came_back(file, instance, keeps) for file in files), content
    return refused


@pytest.mark.parametrize("problem", [None, Problem.VERTEX_COVER])
@pytest.mark.parametrize("name", GRAPH_WRITERS)
def test_graphs(tmp_path, name, problem):
    refused = refusals(tmp_path, Graph, GRAPH_WRITERS[name], graph_came_back, problem=problem)
    assert refused <= len(SEEDS) * (0.5 if name.startswith(("counted", "weighted")) else 0.2)


@pytest.mark.parametrize("name", MATRIX_WRITERS)
def test_graphs_as_matrices(tmp_path, name):
    writer, problem = MATRIX_WRITERS[name], Problem.DOMINATING_SET
    assert refusals(tmp_path, Graph, writer, graph_came_back, problem=problem) < len(SEEDS) / 2


@pytest.mark.parametrize("problem", [None, Problem.SET_COVER])
@pytest.mark.parametrize("name", SYSTEM_WRITERS)
def test_set_systems(tmp_path, name, problem):
    refused = refusals(tmp_path, System, SYSTEM_WRITERS[name], system_came_back, problem=problem)
    assert refused <= len(SEEDS) * (0.5 if name.startswith(("rows", "hmetis")) else 0.15)
