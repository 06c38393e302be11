"""Finds an edge list's header, and which columns hold the vertices, the time and deletions."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from itertools import chain, combinations, product

from coverspec.formats.graphs.deletions import sign_of
from coverspec.formats.graphs.edge_guessing import Roles, choice_of, guess_columns, recurs
from coverspec.formats.options import Format, ReadOptions, Unclear
from coverspec.formats.text.operations import OPERATION_COLUMNS, OPERATIONS
from coverspec.formats.text.reading import Reading
from coverspec.formats.text.table import Table, TableRow, bookkeeping, cell_at, find_column, trimmed
from coverspec.formats.text.words import MOST_TITLES, column_key, is_figure, is_title, is_whole
from coverspec.spec.errors import InputError

_VERTEX_COLUMNS = (
    ("source", "target"), ("src", "dst"), ("src", "tgt"), ("src", "dest"), ("from", "to"),
    ("source", "destination"), ("source", "dest"), ("u", "v"), ("i", "j"), ("id1", "id2"),
    ("node1", "node2"), ("nodea", "nodeb"), ("vertex1", "vertex2"), ("user1", "user2"),
    ("fromnodeid", "tonodeid"), ("sourceid", "targetid"), ("sender", "receiver"),
    ("sender", "recipient"), ("sourcesubreddit", "targetsubreddit"), ("actor", "recipient"),
    ("actor", "receiver"), ("caller", "callee"), ("origin", "destination"), ("ego", "alter"),
)  # fmt: skip
_SIDE_COLUMNS = (("userid", "itemid"), ("user", "item"), ("u", "i"))
_TIME_COLUMNS = (
    "timestamp", "time", "unixts", "unixtime", "ts", "t", "contacttime", "datetime", "date",
    "seconds", "when", "year", "day",
)  # fmt: skip
_WEIGHT_COLUMNS = ("weight", "w", "rating", "score")
_CLOCK = re.compile(r"\d\d?:\d\d")


def names_edges(table: Table) -> bool:
    """Whether a row at the top is the header of an edge list."""
    return _has_numbered_columns(table.sample) or any(
        _named_ends(cells) and not any(map(str.isdecimal, cells))
        for _, cells, _ in table.sample[:MOST_TITLES]
        if cells[0].lower() not in ("insert", "delete")
    )


def are_alike(u: str, v: str) -> bool:
    """Whether two columns are named as ends of one kind, as `from,to` and `V1,V2` are."""
    is_known = _named_ends([u, v], _VERTEX_COLUMNS)
    return bool(is_known) or (u[:-1] == v[:-1] and (len(u) > 1 or u == "0"))


def _named_ends(
    cells: list[str], pairs: Iterable[tuple[str, str]] = _VERTEX_COLUMNS + _SIDE_COLUMNS
) -> tuple[int, int] | None:
    keys = list(map(column_key, cells))
    return next(((keys.index(u), keys.index(v)) for u, v in pairs if {u, v} <= set(keys)), None)


def _has_numbered_columns(sample: list[TableRow]) -> bool:
    """pandas calls columns 0 and 1. That is no edge beside its index, or above names alone."""
    first, *rest = [row.cells for row in sample] or [[]]
    has_names = bool(rest) and not any(is_figure(cell) for row in rest for cell in row)
    return first == ["", "0", "1"] or (first == ["0", "1"] and has_names)


def _usual(widths: Iterable[int]) -> int:
    return max([2, *(width for width, _ in Counter(widths).most_common(1))])


class Columns:
    """The role of each column of an edge list, by positions from 0.

    `operation` holds words, and `sign` what may be +1 and -1. `counts` is a header of numbers,
    and `commented` a comment with a cell for each column, which may be one of names.
    """

    def __init__(self, reading: Reading, table: Table) -> None:
        self._reading, self._table, format = reading, table, reading.format
        self.counts = self._counts() if format is Format.COUNTED_EDGES else []
        above, rows = self._split_top([row for row in table.sample if row.line > reading.top])
        self._data = data = [row.cells for row in rows]
        self._width = width = _usual(map(len, data))
        self._full_width = _usual(row.width for row in rows)
        self.commented: list[str] = []
        self.header = header = self._header(above)
        # Above names alone, an unknown header may be a row like the others, so it excuses no width.
        is_sure = self._is_named(header) or any(map(is_figure, chain(*data)))
        least = 1 if header and is_sure and table.delimiter else width
        self._widths = range(least, max(width, len(header) * is_sure) + 1)
        is_free = format in (Format.EDGES, Format.COUNTED_EDGES)
        if not is_free and not header:
            self._widths = range(1, max(map(len, data), default=2) + 3)
        operation = self._operation_column()
        self.u, self.v, time = u, v, _ = self._roles(operation)
        self.operation = None if operation in (u, v) else operation
        taken = (u, v, time) if reading.options.columns or header else (u, v)
        self.sign = self._sign_column(taken) if self.operation is None else None
        self.time = time = None if time == self.sign else time
        self._needed = 1 + max(u, v, time or 0, self.operation or 0)
        self.sign_is_weight = self.sign == find_column(header, _WEIGHT_COLUMNS)
        is_clock = any(_CLOCK.match(cell_at(row, time)) for row in data[:1])
        self.date = find_column(header, ["date", "day"]) if is_clock else None
        if not (header or self.counts or table.has_attributes or format is Format.KONECT):
            self._check_first_row()
        if is_free:
            self._account()
        reading.take_columns({"u": u, "v": v, "time": time, "operation": self.operation}, header)

    def time_in(self, cells: list[str]) -> str:
        time = cell_at(cells, self.time)
        return time if self.date is None else f"{cell_at(cells, self.date)} {time}".strip()

    def holds_edge(self, cells: list[str]) -> bool:
        """Whether this row is to be read. One of another width is refused, but for --columns."""
        if len(cells) == self._full_width >= self._needed and all(cells):
            return True
        reading, u, v, width = self._reading, self.u, self.v, len(trimmed(cells))
        is_even = width in self._widths or len(cells) == self._full_width
        has_ends = cell_at(cells, u) and cell_at(cells, v)
        is_closed = self._table.delimiter and reading.source.line != reading.source.last_line_open
        if not has_ends and is_even and (is_closed or len(cells) > max(u, v)):
            reading.tally("Rows with an empty endpoint were skipped")
            reading.counts["skipped_lines"] = reading.counts.get("skipped_lines", 0) + 1
            return False
        if width < self._needed or not has_ends:
            raise InputError(f"the edge is cut off: one of its {self._needed} cells is missing")
        is_far = reading.is_advice and abs(width - self._width) > 1
        if not is_even and (is_far or not reading.options.columns):
            cause = f"rows of differing width are no edge list: {width} columns, not {self._width}"
            raise Unclear(cause, choice_of(u, v, self.time), choice_of(u, v))
        if not is_even:
            reading.tally("Rows that differ in width from most, as those of an edge list do not")
        return True

    def _values(self, column: int) -> set[str]:
        return {row[column] for row in self._data if column < len(row)}

    def _counts(self) -> list[str]:
        """The numbers of vertices and edges, which may have a line each."""
        counts = self._reading.header("vertices edges", range(1, 5))
        below = next((row for row in self._table.sample if row.line > self._reading.top), None)
        if len(counts) == 1 and below and is_whole(" ".join(below.cells)):
            counts, self._reading.top = counts + below.cells, below.line
        return counts

    def _is_named(self, cells: list[str]) -> bool:
        return bool(_named_ends(cells)) or self._reading.is_chosen_header(cells)

    def _split_top(self, sample: list[TableRow]) -> tuple[list[TableRow], list[TableRow]]:
        """The rows above the data, and the data. A header has words where the data has figures."""
        if not sample or _has_numbered_columns(sample):
            return sample[:1], sample[1:]
        start, rows = 0, [row.cells for row in sample]
        typical = rows[(len(rows) + min(len(rows), MOST_TITLES) - 1) // 2]
        figures = [column for column, cell in enumerate(typical) if is_figure(cell)]
        width = _usual(map(len, reversed(rows)))
        for position, (_, cells, full_width) in enumerate(sample[:MOST_TITLES]):
            if 2 * sum(is_figure(cell_at(cells, column)) for column in figures) > len(figures):
                break
            if self._is_named(cells):
                return sample[: position + 1], sample[position + 1 :]
            wordy = any(map(str.isalpha, "".join(cells))) or is_title(" ".join(cells))
            is_odd = width not in (len(cells), full_width) and not recurs(rows[position:])
            start += bool(start == position and wordy and (figures or is_odd))
        return sample[:start], sample[start:]

    def _header(self, above: list[TableRow]) -> list[str]:
        """The last row above the data, if it is as wide or plainly holds names; or a comment."""
        reading, table, width = self._reading, self._table, self._width
        reading.top, header, full_width = above[-1] if above else TableRow(reading.top, [])
        is_paired = header[1:] and are_alike(*header[:2])
        are_names = table.delimiter and header[1:] and "".join(header).isidentifier()
        if len(header) < width and not (is_paired or are_names or self._is_named(header)):
            header = []
        for line, cells, _ in above[: -1 if header else None]:
            reading.skip_title(" ".join(cells), line)
        reading.skipped.append(" ".join(header))
        is_short = len(header) == width - 1 > 1 and full_width < self._full_width
        is_index = is_paired or bookkeeping(row[0] for row in self._data)
        if is_short and is_index and len(self._values(0)) == len(self._data):
            # R writes the rows' names in a first column that has none itself.
            reading.warnings.append("The header lacks a name, taken to be that of column 1.")
            return ["", *header]
        for comment, mark in product(reversed(table.comments), (table.delimiter, None)):
            cells = [cell.strip() for cell in comment.lstrip("#%/ \t").split(mark)]
            if not header and len(cells) == width and self._is_named(cells):
                return cells
            self.commented = self.commented or cells * bool(mark and len(cells) == width)
        return header

    def _roles(self, operation: int | None) -> Roles:
        reading, header, width = self._reading, self.header, self._width
        if reading.options.columns:
            u, v, *time = reading.chosen_columns(header, max([width, *map(len, self._data)]))
            return u, v, time[0] if time else None
        if reading.format is Format.KONECT:
            return 0, 1, 3 if width > 3 else None
        if reading.format is Format.SOCIOPATTERNS and not _named_ends(header):
            return 1, 2, 0
        if self.counts and not header and operation is None:
            return 0, 1, width - 1 if width > 2 and reading.options.window else None
        if self._table.has_attributes and width > 2 and not self._table.delimiter:
            raise InputError("the names of vertices hold spaces, so another mark must delimit them")
        named_time = find_column(header, _TIME_COLUMNS)
        if ends := _named_ends(header) or self._other_ends(named_time, operation):
            return *ends, named_time
        # A column of operations or of signs is neither a vertex nor a time.
        sign = self._sign_column([1] if width > 2 else [0, 1])
        if operation is None and sign is not None and -1 in map(sign_of, self._values(sign)):
            operation = sign
        among = [column for column in range(width) if column != operation]
        return guess_columns(self._data, among, header, named_time)

    def _other_ends(self, time: int | None, operation: int | None) -> tuple[int, int] | None:
        """The two columns that the header leaves, or the only two with names in common."""
        header = self.header
        known = time, operation, find_column(header, ["date"]), find_column(header, _WEIGHT_COLUMNS)
        others = [column for column, name in enumerate(header) if column not in known and name]
        if time is not None and len(others) < 2:
            raise InputError("an edge needs two vertices, and the header has one column and a time")
        if len(others) == 2:
            return others[0], others[1]
        names = {c: self._values(c) - {""} for c in others[:100] if time is not None or others[3:]}
        names = {c: cells for c, cells in names.items() if not any(map(is_figure, cells))}
        pairs = [(u, v) for u, v in combinations(names, 2) if names[u] & names[v]]
        return pairs[0] if len(pairs) == 1 else None

    def _operation_column(self) -> int | None:
        """A column named `op` or `action` must be obeyed. Any other is known by its words."""
        named = find_column(self.header, OPERATION_COLUMNS)
        if column_key(cell_at(self.header, named)) in ("op", "operation", "action"):
            return named
        for column in range(self._width if self._width > 2 else 0):
            found = {cell.lower() for cell in self._values(column)}
            # Single letters could as well be vertices, or a class of edge.
            is_plain = column == named or not all(len(w) == 1 and w.isalpha() for w in found)
            if found <= OPERATIONS and is_plain and not any(map(sign_of, found)):
                return column
        first = cell_at(self._data[0], named).lower() if self._data else ""
        return named if first in OPERATIONS and not sign_of(first) else None

    def _sign_column(self, taken: Collection[int | None]) -> int | None:
        """The first that has only 1, -1 or 0 so far, preferring one that has more than 1."""
        signs = {at: set(map(sign_of, self._values(at))) for at in range(min(self._width, 100))}
        found = [at for at, s in signs.items() if at not in taken and s - {0} and None not in s]
        return max(found, key=lambda at: (-1 in signs[at], 0 in signs[at]), default=None)

    def _check_first_row(self) -> None:
        """Among names, only the values can tell a first edge from a header that we do not know."""
        data, options = self._data, self._reading.options
        cells = data[0] if data else []
        if len(cells) <= max(self.u, self.v) or any(map(is_figure, cells)) or recurs(data):
            return
        doubt = f"{' '.join(cells)[:40]!r} may be an edge or the header"
        if not (options.format or options.columns or cells[2:]):
            is_named = data[1:] and all(re.fullmatch(r"\w+", name) for name in cells)
            choices = [ReadOptions(columns=tuple(cells))] if is_named else []
            raise Unclear(f"if this is an edge list, {doubt}", ReadOptions(Format.EDGES), *choices)
        if data[2:]:
            self._reading.notes.append(f"{doubt}; --columns with its names makes it the header.")

    def _account(self) -> None:
        """The ends must hold ids, and whole numbers must have a role or a name."""
        reading, ends = self._reading, (self.u, self.v)
        for end in ends if self._width > 2 and _named_ends(self.header) != ends else ():
            if role := bookkeeping(cell_at(row, end) for row in self._table.rows(reading.top)):
                reading.unexplained(f"Column {end + 1} {role}, and was taken as an end of edges.")
        is_still = reading.is_advice and len(self._values(self.time or 0)) == 1
        used = (*ends, None if is_still else self.time, self.sign, self.operation)
        unnamed = range(len(self.header), min(100, max(map(len, self._data), default=0)))
        lost = [at + 1 for at in unnamed if at not in used and all(map(is_whole, self._values(at)))]
        # One such column is a weight, if a flag or a line of counts vouches for the others.
        spared = bool(reading.is_advice or self.counts[1:])
        if len(lost) > spared and (reading.is_advice or not reading.options.columns):
            reading.unexplained(f"Columns of whole numbers were not used: {str(lost[:9])[1:-1]}.")
