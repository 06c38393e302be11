"""Lays out the claims in rows, each above everything that it rests on."""

from collections.abc import Sequence
from graphlib import TopologicalSorter
from statistics import fmean
from typing import NamedTuple

from coverspec.proofs_check.audit.record import ClaimResult

NODE_WIDTH, NODE_HEIGHT = 124, 28
_COLUMNS, _COLUMN_STEP, _ROW_STEP, _LOOSE_ROW_STEP, _SWEEPS = 8, 136, 62, 38, 8


class Node(NamedTuple):
    """`x` and `y` are the middle of its top side."""

    claim: ClaimResult
    x: float
    y: float


class Graph(NamedTuple):
    """An edge runs from a claim to one that it rests on. `loose_from` is where those begin that
    have no edge at all."""

    nodes: list[Node]
    edges: list[tuple[Node, Node]]
    width: float
    height: float
    loose_from: float | None


def lay_out(claims: Sequence[ClaimResult]) -> Graph:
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
    return Graph(
        list(nodes.values()),
        [(nodes[name], nodes[needed]) for name in needs for needed in needs[name]],
        _COLUMNS * _COLUMN_STEP,
        max((node.y for node in nodes.values()), default=0) + NODE_HEIGHT + 4,
        top if loose and rows else None,
    )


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
