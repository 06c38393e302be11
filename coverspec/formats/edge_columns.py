"""Finds an edge list's header, and which columns hold the vertices and the time."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from coverspec.formats.operations import OPERATION_COLUMNS, OPERATIONS
from coverspec.formats.options import Format
from coverspec.formats.reading import Reading
from coverspec.formats.table import Row, Table, chosen_columns, column_key, find_column, has_columns
from coverspec.formats.times import DATE, NUMBER
from coverspec.formats.words import MOST_TITLES, is_title
from coverspec.spec.errors import InputError

_VERTEX_COLUMNS = (
    ("source", "target"), ("src", "dst"), ("src", "tgt"), ("src", "dest"), ("from", "to"),
    ("source", "destination"), ("source", "dest"), ("u", "v"), ("i", "j"), ("id1", "id2"),
    ("node1", "node2"), ("nodea", "nodeb"), ("vertex1", "vertex2"), ("user1", "user2"),
    ("fromnodeid", "tonodeid"), ("sourceid", "targetid"), ("sender", "receiver"),
    ("sender", "recipient"), ("sourcesubreddit", "targetsubreddit"),
)  # fmt: skip
_TIME_COLUMNS = (
    "timestamp", "time", "unixts", "unixtime", "ts", "t", "contacttime", "datetime", "date",
    "seconds", "when", "year", "day",
)  # fmt: skip
# On the scale of `_likeness`, from 0 to 2.
_CLEAR_LEAD = 0.3


class Columns(NamedTuple):
    """Positions from 0. The data starts after line `header_line`."""

    u: int
    v: int
    time: int | None = None
    operation: int | None = None
    header_line: int = 0


def names_vertices(cells: list[str]) -> tuple[int, int] | None:
    keys = list(map(column_key, cells))
    pairs = ((keys.index(u), keys.index(v)) for u, v in _VERTEX_COLUMNS if {u, v} <= set(keys))
    return next(pairs, None)


def edge_columns(reading: Reading, table: Table, format: Format) -> Columns:
    above, data = _split_top(reading, table)
    width = Counter(len(row) for row in data).most_common(1)[0][0] if data else 2
    header_line = above[-1].line if above else 0
    header = above.pop().cells if above and len(above[-1].cells) >= width else []
    header = header or _commented_header(reading, table, width)
    for line, cells in above:
        reading.skip_title(" ".join(cells), line)
    time: int | None
    if choices := reading.options.columns:
        u, v, *rest = chosen_columns(choices, header, max(width, len(header)))
        time = rest[0] if rest else None
    elif format is Format.KONECT:
        u, v, time = 0, 1, 3 if width > 3 else None
    elif format is Format.SOCIOPATTERNS and not names_vertices(header):
        u, v, time = 1, 2, 0
    else:
        u, v, time = _by_name(header) or _by_values(reading, data, width, header)
    operation = find_column(header, OPERATION_COLUMNS)
    if operation is not None and not _holds_operations(header, data, operation):
        operation = None
    reading.take_columns({"u": u, "v": v, "time": time, "operation": operation}, header)
    return Columns(u, v, time, operation, header_line)


def _is_figure(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell) or DATE.match(cell))


def _is_named_header(reading: Reading, cells: list[str]) -> bool:
    return bool(names_vertices(cells)) or has_columns(cells, reading.options.columns)


def _split_top(reading: Reading, table: Table) -> tuple[list[Row], list[list[str]]]:
    """The rows above the data, and the data. A header has words where the data has figures."""
    sample, start = table.sample, 0
    typical = sample[(len(sample) + min(len(sample), MOST_TITLES) - 1) // 2].cells if sample else []
    figures = [column for column, cell in enumerate(typical) if _is_figure(cell)]
    for position, (_, cells) in enumerate(sample[:MOST_TITLES]):
        kept = sum(column < len(cells) and _is_figure(cells[column]) for column in figures)
        if 2 * kept > len(figures):
            break
        if _is_named_header(reading, cells):
            start = position + 1
            break
        wordy = any(map(str.isalpha, "".join(cells))) or is_title("".join(cells))
        if start == position and wordy and (figures or len(cells) != len(typical)):
            start += 1
    return sample[:start], [row.cells for row in sample[start:]]


def _commented_header(reading: Reading, table: Table, width: int) -> list[str]:
    """SNAP names its columns in a comment."""
    for comment in reversed(table.comments):
        text = comment.lstrip("#%/ \t")
        cells = [cell.strip() for cell in text.split(table.delimiter)]
        for row in (cells, text.split()):
            if len(row) == width and _is_named_header(reading, row):
                return row
    return []


def _holds_operations(header: list[str], data: list[list[str]], column: int) -> bool:
    """A column `type` may hold anything. One named `op` or `action` must be obeyed."""
    first = data[0][column].lower() if data and column < len(data[0]) else ""
    return first in OPERATIONS or column_key(header[column]) in ("op", "operation")


def _by_name(header: list[str]) -> tuple[int, int, int | None] | None:
    time = find_column(header, _TIME_COLUMNS)
    others = [column for column, name in enumerate(header) if column != time and name]
    if ends := names_vertices(header):
        return *ends, time
    return (others[0], others[1], time) if time is not None and len(others) == 2 else None


def _by_values(
    reading: Reading, data: list[list[str]], width: int, header: list[str]
) -> tuple[int, int, int | None]:
    """`u v`, `u v [weight] time`, or `time u v ...`: the vertices' two columns are alike."""
    columns = list(zip(*(row for row in data if len(row) >= width), strict=False))[:width]
    if width == 2 and find_column(header, _TIME_COLUMNS) is not None:
        raise InputError("an edge needs two vertices, and one of the two columns is a time")
    if not data or (width == 2 and (all(map(_mostly_figures, columns)) or reading.options.format)):
        return 0, 1, None
    if width < 3 or (header and width > 3):
        raise _unclear(header, "1,2")
    if width > 6 or (width > 4 and not _mostly_figures(columns[0])):
        raise _unclear(header, "1,2,3")
    last = min(width - 1, 3)
    first_is_time, last_is_time = _mostly_figures(columns[0]), _mostly_figures(columns[last])
    lead = _likeness(columns[0], columns[1]) - _likeness(columns[1], columns[2])
    first_rises, last_rises = _rises(columns[0]), _rises(columns[last])
    if first_is_time and lead < -_CLEAR_LEAD and (first_rises or not last_rises):
        return 1, 2, 0
    same_kind = first_is_time == _mostly_figures(columns[1])
    if last_is_time and same_kind and width <= 4 and (lead > _CLEAR_LEAD or not first_rises):
        return 0, 1, last
    raise _unclear(header, f"1,2,{last + 1} if the time comes last, or --columns 2,3,1 if first")


def _unclear(header: list[str], example: str) -> InputError:
    among = f" among {', '.join(header[:20])}" if header else ""
    return InputError(
        f"if this is an edge list, its columns are unclear{among}: give --columns {example}. "
        "Otherwise give --format"
    )


def _mostly_figures(column: tuple[str, ...]) -> bool:
    return 2 * sum(map(_is_figure, column)) > len(column)


def _magnitudes(column: tuple[str, ...]) -> list[float]:
    """Floats will do for a guess."""
    return [abs(float(cell.replace(",", "."))) for cell in column if NUMBER.fullmatch(cell)]


def _rises(column: tuple[str, ...]) -> bool:
    numbers = _magnitudes(column)
    return all(a <= b for a, b in pairwise(numbers)) if numbers else list(column) == sorted(column)


def _likeness(one: tuple[str, ...], other: tuple[str, ...]) -> float:
    """The share of values that two columns have in common, plus how close they are in size."""
    shared = len(set(one) & set(other)) / len(set(one) | set(other))
    sizes = sorted(max(_magnitudes(column), default=0) + 1 for column in (one, other))
    if not _magnitudes(one) or not _magnitudes(other):
        return shared + (_mostly_figures(one) == _mostly_figures(other) and sizes[1] == 1)
    return shared + sizes[0] / sizes[1]
