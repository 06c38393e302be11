"""PACE's and DIMACS's hypergraphs and graphs: `c` comments, a `p` line, then a record a line."""

from fractions import Fraction

from coverspec.formats.streams.static import StaticGraph, set_system
from coverspec.formats.text.costs import CostParser
from coverspec.formats.text.ids import Numbering
from coverspec.formats.text.marks import PROBLEMS, is_problem_line
from coverspec.formats.text.reading import Reading
from coverspec.formats.text.words import count, shown, wholes
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.errors import InputError

# In these, an `n` line gives a source or a supply, and no weight.
_FLOW_PROBLEMS = ("max", "min", "asn")


def read_hypergraph(reading: Reading) -> Workload:
    """Hitting set is set cover: a vertex is a set, and a line lists the sets of an element."""
    numbering, elements = _sizes(reading, "p hs sets elements", "set")
    family = list(map(numbering.read, reading.records()))
    reading.compare_count("elements", elements, len(family))
    return set_system(reading, numbering.sets(), family)


def read_graph(reading: Reading) -> Workload:
    """DIMACS has `e` or `a` before an edge, and `n vertex weight` for a cost other than 1."""
    numbering, edges = _sizes(reading, "p ds vertices edges", "vertex")
    graph, found, parse = StaticGraph(reading, numbering), 0, CostParser()
    costs: dict[int, Fraction] = {}
    for row in reading.records():
        tag = row[0].lower()
        if tag in ("n", "v"):
            if len(row) != 3:
                raise InputError(f"a vertex's weight is `{tag} vertex weight`")
            [vertex], cost = numbering.read(row[1:2]), parse(row[2])
            if costs.setdefault(vertex, cost) != cost:
                raise InputError(f"vertex {vertex} has another weight already")
            continue
        ends = row
        if tag in ("e", "a"):
            # The edge may have a weight, which plays no part in a cover.
            ends = row[1:3] if len(row) == 4 else row[1:]
        if len(ends) != 2:
            cause = "is cut off" if len(ends) < 2 else "is too long"
            raise InputError(f"the edge {cause}: it needs two vertices, and has {len(ends)}")
        graph.add(*wholes(ends, "a vertex"))
        found += 1
    reading.compare_count("edges", edges, found)
    if costs:
        rest = ", and a vertex with none costs 1" if len(costs) < numbering.size else ""
        reading.notes.append(f"The vertex weights are the costs{rest}.")
    return graph.workload(numbering.sets(costs))


def _sizes(reading: Reading, shape: str, noun: str) -> tuple[Numbering, int]:
    row = reading.header(shape, is_problem_line)
    if row[1].lower() in (*_FLOW_PROBLEMS, "cnf", "wcnf"):
        raise InputError(f"`p {row[1]}` is a flow network or a formula, and has nothing to cover")
    if unknown := row[4:] if row[1].lower() in PROBLEMS else row[1:]:
        word = f"The header's word {shown(unknown[0])}"
        reading.warnings.append(f"{word} is unknown, and the file was read as `{shape}`.")
    return Numbering(reading, noun, row[2]), count(row[3], f"the number of {shape.split()[3]}")
