"""METIS graphs, and the hypergraphs of hMETIS, which has the same kind of header."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from coverspec.formats.limits import MAX_SETS
from coverspec.formats.set_systems.rows import check_first_column
from coverspec.formats.streams.static import StaticGraph, set_system
from coverspec.formats.text.costs import CostParser
from coverspec.formats.text.ids import Numbering
from coverspec.formats.text.reading import Reading
from coverspec.formats.text.words import count, is_zero, often_repeat, words
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.errors import InputError

# The digits stand for vertex sizes, vertex weights, and the weights of edges or nets.
WEIGHT_CODES = (0, 1, 10, 11, 100, 101, 110, 111)
# So many edges, each listed from both ends, are METIS whatever else is amiss.
_CONVINCING_EDGES = 8


class _Header:
    """Two counts, and how many sizes and weights its code gives each vertex, edge or net."""

    def __init__(self, reading: Reading, first: str, second: str) -> None:
        row = reading.header(f"{first} {second} [weight code]", range(2, 5))
        self.first = count(row[0], f"the number of {first}", MAX_SETS)
        self.second = count(row[1], f"the number of {second}")
        code, weights, *_ = (count(word, "the weight code") for word in (*row[2:], "0", "0"))
        if code not in WEIGHT_CODES:
            raise InputError(f"the weight code has up to three digits, each 0 or 1, not {code}")
        self.sizes, weighted, self.edge_weights = map(int, f"{code:03}")
        self.vertex_weights = weighted * max(1, weights)
        if weights > 1 and not weighted:
            raise InputError(f"the header gives each vertex {weights} weights, and its code none")
        if weights > 1:
            reading.warnings.append(f"Of each vertex's {weights} weights, the first is its cost.")
        elif weighted:
            reading.notes.append("The vertex weights are the costs.")
        if self.edge_weights:
            reading.notes.append("The weights of edges or nets play no part in a cover.")


class _Vertex(NamedTuple):
    """`place` counts from 0, with each blank line as a vertex."""

    place: int
    line: int | None
    neighbours: list[int]


def read_graph(reading: Reading) -> Workload:
    """`vertices edges [code [weights]]`, then a line for each vertex with its neighbours."""
    sizes = _Header(reading, "vertices", "edges")
    numbering, parse = Numbering(reading, "vertex", sizes.first), CostParser()
    start, step = sizes.sizes + sizes.vertex_weights, 1 + sizes.edge_weights
    costs: list[Fraction] = []
    vertices: list[_Vertex] = []
    blanks = 0
    for text in reading.source.lines(reading.top, verbatim=True):
        if not (row := words(text)):
            blanks += not text.strip(" \t,;")
            continue
        if len(vertices) == sizes.first:
            raise InputError(f"the header declares {sizes.first:,} vertices, and this is one more")
        if len(row) < start or (len(row) - start) % step:
            raise InputError("the line is cut off: it lacks a weight that the header declares")
        if sizes.vertex_weights:
            costs.append(parse(row[sizes.sizes]))
        is_zero(row[start + 1 :: step] * sizes.edge_weights)  # Each must be a number.
        neighbours = numbering.read(row[start::step])
        vertices.append(_Vertex(len(vertices) + blanks, reading.source.line, neighbours))
    if start and len(vertices) < sizes.first:
        raise InputError(f"the file is cut off after {len(vertices):,} of {sizes.first:,} vertices")
    graph = StaticGraph(reading, numbering)
    for u, v in _edges(reading, sizes, vertices, numbering.base):
        graph.add(u, v)
    return graph.workload(numbering.sets(costs))


def _edges(
    reading: Reading, sizes: _Header, vertices: list[_Vertex], base: int
) -> list[tuple[int, int]]:
    """A blank line is an isolated vertex, but editors add and strip such lines.

    So the lines go to the vertices that some line names, if that makes a simple graph.
    """
    owners: Sequence[int] = range(base, base + sizes.first)
    if len(vertices) < sizes.first:
        owners = sorted({v for vertex in vertices for v in vertex.neighbours})
        guessed = _arcs(owners, vertices) if len(owners) == len(vertices) else {}
        if not guessed or _one_way(guessed) or any(u == v for u, v in guessed):
            owners = [base + vertex.place for vertex in vertices]
    if vertices and owners[-1] >= base + sizes.first:
        cause = f"the header declares {sizes.first:,} vertices, and blank lines make this one more"
        raise InputError(cause, line=vertices[-1].line)
    arcs = _arcs(owners, vertices)
    edges = [(u, v) for u, v in arcs if u <= v or (v, u) not in arcs]
    if one_way := _one_way(arcs):
        (u, v), last = one_way, owners[-1]
        is_counted = len(arcs) in (sizes.second, 2 * sizes.second)
        if any(head > last for _, head in arcs) and not is_counted:
            cause = f"the file is cut off after vertex {last:,} of {sizes.first:,}"
            raise InputError(cause, line=vertices[-1].line)
        reading.doubt(f"Vertex {u} lists {v} on line {arcs[u, v]}, and {v} does not list {u}.")
    else:
        reading.confirmed = sum(u != v for u, v in edges)
    if reading.confirmed >= _CONVINCING_EDGES:
        reading.strict = False
    if len(arcs) < sum(len(vertex.neighbours) for vertex in vertices):
        reading.doubt("A vertex lists a neighbour twice, which counts once.")
    reading.compare_count("edges", sizes.second, len(edges), may_be_cut=False)
    return edges


def _arcs(owners: Sequence[int], vertices: list[_Vertex]) -> dict[tuple[int, int], int | None]:
    pairs = zip(owners, vertices, strict=True)
    return {(u, v): vertex.line for u, vertex in pairs for v in vertex.neighbours}


def _one_way(arcs: dict[tuple[int, int], int | None]) -> tuple[int, int] | None:
    return next(((u, v) for u, v in arcs if (v, u) not in arcs), None)


def read_hypergraph(reading: Reading) -> Workload:
    """`nets vertices [code]`, a line for each net, then perhaps a weight for each vertex.

    A net is an element, and its vertices are its sets.
    """
    sizes = _Header(reading, "nets", "vertices")
    if sizes.sizes or sizes.vertex_weights > 1:
        raise InputError("the weight code of hMETIS is 0, 1, 10 or 11, with nothing after it")
    numbering, parse = Numbering(reading, "set", sizes.second), CostParser()
    family, costs = list[list[int]](), list[Fraction]()
    for row in reading.records():
        if sizes.vertex_weights and len(family) == sizes.first:
            if len(row) > 1:
                raise InputError(f"expected a vertex's weight, after the {sizes.first:,} nets")
            costs.append(parse(row[0]))
            continue
        is_zero(row[: sizes.edge_weights])  # It must be a number.
        if not (net := numbering.read(row[sizes.edge_weights :])):
            raise InputError("the net has a weight and no vertex, so nothing can cover it")
        family.append(net)
    if sizes.vertex_weights and len(costs) != sizes.second:
        raise InputError(f"the file has {len(costs):,} weights, for {sizes.second:,} vertices")
    if often_repeat(family):
        reading.doubt("Many nets list a vertex twice, which counts once.")
    check_first_column(reading, family)
    reading.compare_count("nets", sizes.first, len(family))
    return set_system(reading, numbering.sets(costs), family)
