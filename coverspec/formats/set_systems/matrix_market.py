"""Matrix Market: rows are elements and columns are sets, or the matrix is a graph's adjacency."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice, takewhile
from typing import NamedTuple

from coverspec.formats.limits import MAX_SETS
from coverspec.formats.options import ReadOptions, Unclear
from coverspec.formats.streams.static import StaticGraph, set_system
from coverspec.formats.text.ids import Numbering
from coverspec.formats.text.marks import BANNER
from coverspec.formats.text.reading import Reading
from coverspec.formats.text.words import count, is_comment, is_title, is_zero, wholes, words
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.errors import InputError
from coverspec.spec.graphs import Problem

_MOST_ABOVE_BANNER = 1000
_KINDS = re.compile(
    "matrix (coordinate|array) (pattern|real|double|integer|unsigned-integer|complex) "
    "(general|symmetric|skew-symmetric|hermitian)"
)


class _Kind(NamedTuple):
    """`symmetry` is None in a file that has lost its banner."""

    dense: bool
    values: int
    symmetry: str | None


def read(reading: Reading) -> Workload:
    kind, sizes = _kind(reading), commented_sizes(reading)
    if kind.dense:
        sizes = reading.header("rows columns", range(2, 3))
    elif not sizes:
        sizes = reading.header("rows columns entries", range(3, 4))
    else:
        reading.notes.append(f"The sizes were taken from a comment: {' '.join(sizes)}.")
        reading.skip_titles()
    header_line = reading.top
    height = count(sizes[0], "the number of rows", MAX_SETS)
    width = count(sizes[1], "the number of columns", MAX_SETS)
    problem = reading.options.problem or Problem.SET_COVER
    mirrored, is_graph = kind.symmetry not in (None, "general"), problem is not Problem.SET_COVER
    if height != width and (mirrored or is_graph):
        need = f"--problem {problem}" if is_graph else f"a {kind.symmetry} matrix"
        raise InputError(f"{need} needs as many rows as columns, not {height} and {width}")
    if height == width:
        down = across = Numbering(reading, "vertex" if is_graph else "row or column", height)
    else:
        down, across = Numbering(reading, "row", height), Numbering(reading, "column", width)
    if kind.dense:
        entries = _dense(reading, kind, height, width)
    else:
        entries = _sparse(reading, kind, count(sizes[2], "the number of entries"))
    if is_graph:
        graph = StaticGraph(reading, down)
        for row, column in entries:
            graph.add(row, column)
        return graph.workload(down.sets())
    holders: defaultdict[int, set[int]] = defaultdict(set)
    for row, column in entries:
        down.see((row,))
        across.see((column,))
        holders[row].add(column)
    if kind.symmetry is None and height == width:
        mirrored = _seems_symmetric(reading, holders, height)
    for row, column in [(r, c) for r in holders for c in holders[r]] if mirrored else ():
        holders[column].add(row)
    down.share_base(across)
    try:
        family = down.family(holders, header_line)
    except InputError as error:
        graphs = (ReadOptions(problem=other) for other in Problem if other is not problem)
        raise Unclear(error.cause, *graphs, line=error.line) from None
    reading.counts["entries"] = sum(map(len, family))
    return set_system(reading, across.sets(), family, down.base)


def commented_sizes(reading: Reading, may_turn: bool = True) -> list[str] | None:
    """A size line that was made a comment, so that the file would pass as an edge list.

    Network Repository also has KONECT's order there, with the number of entries first.
    """
    top = takewhile(lambda text: is_title(text) or not words(text), reading.source.lines())
    comments = [words(text.strip(' \t"').lstrip("%#")) for text in top if is_comment(text)][::-1]
    if not (sizes := next((r for r in comments if len(r) == 3 and "".join(r).isdecimal()), None)):
        return None
    rows = (row for row in reading.records() if not is_title(" ".join(row[:2])))
    first = next(rows, [])
    found = bool(first) + sum(1 for _ in rows)
    is_sizes = len(first) == 3 and "".join(first).isdecimal()
    if is_sizes and (first[2] == str(found - 1) or str(found) not in (sizes[0], sizes[2])):
        return None
    return [*sizes[1:], sizes[0]] if may_turn and sizes[0] == str(found) != sizes[2] else sizes


def _kind(reading: Reading) -> _Kind:
    banners = map(BANNER.match, islice(reading.source.lines(), _MOST_ABOVE_BANNER))
    if not (banner := next(filter(None, banners), None)):
        return _Kind(False, 0, None)
    found = _KINDS.fullmatch(" ".join(words(banner[1].lower())))
    if not found or found.group(1, 2) == ("array", "pattern"):
        raise InputError(f"the banner must read `%%MatrixMarket {_KINDS.pattern}`")
    return _Kind(found[1] == "array", {"pattern": 0, "complex": 2}.get(found[2], 1), found[3])


def _seems_symmetric(reading: Reading, holders: dict[int, set[int]], size: int) -> bool:
    """Only the banner says so. One triangle that leaves a row empty can be nothing else, though."""
    sides = {row < column for row in holders for column in holders[row] if row != column}
    if len(sides) != 1:
        return False
    mirrored = len(holders) < size
    kind = "symmetric" if mirrored else "general"
    reading.warnings.append(f"With no banner and only one triangle, the matrix is taken as {kind}.")
    return mirrored


def _sparse(reading: Reading, kind: _Kind, declared: int) -> Iterator[tuple[int, int]]:
    found, zeros, values = 0, 0, kind.values
    for row in reading.records():
        if kind.symmetry is None:
            values = values if found else min(max(0, len(row) - 2), 2)
            if len(row) > 2 + values:
                raise InputError(f"the entry is too long: it needs {2 + values} numbers")
        if len(row) < 2 + values:
            raise InputError(f"the entry is cut off: it needs {2 + values} numbers")
        found += 1
        i, j = wholes(row[:2], "a row or column")
        if values and is_zero(row[2 : 2 + values]):
            zeros += 1
        else:
            yield i, j
    reading.compare_count("entries", declared, found)
    if zeros:
        reading.notes.append(f"Stored zeros count as no entry, and the file has {zeros:,}.")


def _dense(reading: Reading, kind: _Kind, height: int, width: int) -> Iterator[tuple[int, int]]:
    """Column by column. A symmetric matrix starts at the diagonal, and a skew one below it."""
    values, line = (word for row in reading.records() for word in row), reading.top
    for j in range(1, width + 1):
        top = {"general": 1, "skew-symmetric": j + 1}.get(kind.symmetry or "general", j)
        for i in range(top, height + 1):
            entry = [next(values, "") for _ in range(kind.values)]
            line = reading.source.line or line
            if not entry[-1]:
                raise InputError(f"the matrix is cut off at row {i} of column {j}", line=line)
            if not is_zero(entry):
                yield i, j
    if next(values, None):
        raise InputError(f"the matrix has more values than {height} rows by {width} columns hold")
