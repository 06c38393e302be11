"""Lays out the claims in rows, each above everything that it rests on."""

from collections.abc import Collection, Sequence
from graphlib import TopologicalSorter
from statistics import fmean
from typing import NamedTuple

from coverspec.proofs_check.audit.record import ClaimResult

NODE_WIDTH, NODE_HEIGHT = 124, 28
_COLUMNS, _COLUMN_STEP, _ROW_STEP, _LOOSE_ROW_STEP, _SWEEPS = 8, 136, 62, 38, 8


class Node(NamedTuple):
    """A claim's box in the graph. `x` and `y` are the middle of its top side."""

    claim: ClaimResult
    x: int
    y: int


class Edge(NamedTuple):
    """From a claim to one that it rests on. It is `implied` if a longer path joins them too.

    `route` is its SVG path.
    """

    above: Node
    below: Node
    implied: bool
    route: str


class ClaimGraph(NamedTuple):
    """The claims with no edge stand apart, from the height `loose_from` down."""

    nodes: list[Node]
    edges: list[Edge]
    width: float
    height: float
    loose_from: float | None


def lay_out(claims: Sequence[ClaimResult]) -> ClaimGraph:
    by_id = {claim.id: claim for claim in claims}
    needs = {c.id: [name for name in c.all_dependencies if name in by_id] for c in claims}
    users = {name: [other for other in needs if name in needs[other]] for name in needs}
    neighbours = {name: needs[name] + users[name] for name in needs}
    rows = _rows({name: users[name] for name in needs if neighbours[name]})
    columns = _columns(rows, neighbours)
    places = {
        name: (columns[name], 4 + depth * _ROW_STEP)
        for depth, row in enumerate(rows)
        for name in row
    }
    loose = [name for name in needs if not neighbours[name]]
    top = len(rows) * _ROW_STEP + (24 if rows else 4)
    for index, name in enumerate(loose):
        places[name] = index % _COLUMNS, top + index // _COLUMNS * _LOOSE_ROW_STEP
    nodes = {
        name: Node(by_id[name], round((column + 0.5) * _COLUMN_STEP), y)
        for name, (column, y) in places.items()
    }
    distant = _indirect_needs(needs)
    edges = [
        Edge(nodes[a], nodes[b], b in distant[a], _route(nodes[a], nodes[b], nodes.values()))
        for a in needs
        for b in needs[a]
    ]
    return ClaimGraph(
        list(nodes.values()),
        edges,
        _COLUMNS * _COLUMN_STEP,
        max((node.y for node in nodes.values()), default=0) + NODE_HEIGHT + 4,
        top if loose and rows else None,
    )


def _route(above: Node, below: Node, nodes: Collection[Node]) -> str:
    """It passes between boxes, since an edge that went behind one would seem to end there."""
    x, y = above.x, above.y + NODE_HEIGHT
    path = f"M{x} {y}"
    for top in range(above.y + _ROW_STEP, below.y + 1, _ROW_STEP):
        aim = x + (below.x - x) * _ROW_STEP // (below.y - top + _ROW_STEP)
        for node in nodes if top < below.y else ():
            if node.y == top and abs(aim - node.x) < _COLUMN_STEP // 2:
                aim = node.x + (_COLUMN_STEP if aim > node.x else -_COLUMN_STEP) // 2
        middle = (y + top) // 2
        x, y, path = aim, top + NODE_HEIGHT, f"{path}C{x} {middle} {aim} {middle} {aim} {top}"
        path += f"V{y}" if top < below.y else ""
    return path


def _indirect_needs(needs: dict[str, list[str]]) -> dict[str, set[str]]:
    found: dict[str, set[str]] = {}
    for name in TopologicalSorter(needs).static_order():
        found[name] = {far for near in needs[name] for far in (*needs[near], *found[near])}
    return found


def _rows(users: dict[str, list[str]]) -> list[list[str]]:
    """Each claim takes the first row with room below all its users, long chains choosing first."""
    height = dict.fromkeys(users, 0)
    for name in reversed(list(TopologicalSorter(users).static_order())):
        for user in users[name]:
            height[user] = max(height[user], height[name] + 1)
    rows: list[list[str]] = []
    depth: dict[str, int] = {}
    for name in sorted(users, key=lambda name: -height[name]):
        row = max((depth[user] + 1 for user in users[name]), default=0)
        while row < len(rows) and len(rows[row]) == _COLUMNS:
            row += 1
        if row == len(rows):
            rows.append([])
        rows[row].append(name)
        depth[name] = row
    for name in (name for name in users if not users[name]):
        # Nothing holds this claim up, so it comes down toward what it rests on.
        lowest = min(depth[other] for other in users if name in users[other]) - 1
        roomy = [row for row in rows[depth[name] + 1 : lowest + 1] if len(row) < _COLUMNS]
        if roomy:
            rows[depth[name]].remove(name)
            roomy[-1].append(name)
    return rows


def _columns(rows: list[list[str]], neighbours: dict[str, list[str]]) -> dict[str, float]:
    """Moves each claim toward the mean of its neighbours, as far as its row leaves room."""
    at = {name: i + (_COLUMNS - len(row)) / 2 for row in rows for i, name in enumerate(row)}
    for row in (*rows, *reversed(rows)) * _SWEEPS:
        wish = {name: fmean(at[other] for other in neighbours[name]) for name in row}
        row.sort(key=wish.__getitem__)
        for i, name in enumerate(row):
            # The mean of packing to the left and to the right keeps a whole column between boxes.
            right = max(wish[row[j]] + i - j for j in range(i + 1))
            left = min(wish[row[j]] + i - j for j in range(i, len(row)))
            at[name] = min(max((left + right) / 2, i), _COLUMNS - len(row) + i)
    return at
