"""What the first rows of a file with no mark of its format look like."""

from collections import Counter
from collections.abc import Callable
from functools import cached_property
from itertools import chain, dropwhile, pairwise

from coverspec.formats.text.table import WIDEST_EDGE_LIST, Table
from coverspec.formats.text.words import MOST_TITLES, is_figure, is_title, is_whole, wholes, words

# With so many rows or ids, a first line is most unlikely to fit their counts by chance.
FEW = 20
# How far the ids of one record may plausibly lie beyond those of all the others.
_SLACK = 2
_ENOUGH_FOR_A_PATTERN = 5


class Shape:
    """A sample of a file's rows: the `first` below any titles, and the `rest`.

    `sizes` is the first row as numbers, if it could be a header. `ids` are the rows' whole numbers,
    and `top` is the largest below the first row. In a table, the rest are mostly as wide as the
    rows of an edge list, and only two columns are sure to hold ids.
    """

    def __init__(self, table: Table) -> None:
        self._source = table.source
        numbered = [(line, row) for line, text in table.lines if (row := words(text))]
        body = list(dropwhile(lambda item: is_title(" ".join(item[1])), numbered))
        self.rows = rows = [row for _, row in body]
        self.line, self.first = body[0] if body else (0, [])
        self.rest, self.titles = rows[1:], len(numbered) - len(body)
        numeric = sum(all(map(is_figure, row)) for row in rows)
        self.is_numeric = self.titles <= MOST_TITLES and 2 * numeric > len(rows)
        self.ids = [wholes(list(filter(is_whole, row)), "an id") for row in rows]
        is_sizes = body and len(self.ids[0]) == len(self.first) <= 4 and min(self.ids[0]) >= 0
        self.sizes = self.ids[0] if is_sizes else []
        self.widths = Counter(map(len, rows))
        self.is_even, self.is_pairs = len(self.widths) == 1, set(self.widths) == {2}
        self.width = width = Counter(map(len, self.rest or [self.first])).most_common(1)[0][0]
        self.is_table = 2 <= width <= WIDEST_EDGE_LIST and self.most(lambda row: len(row) == width)
        below = (ids[:2] for ids in self.ids[1:] if ids[1:]) if self.is_table else self.ids[1:]
        self.top = max(chain([0], *below))
        self.has_operations = all(row[0] in ("0", "1") for row in rows)

    def most(self, test: Callable[[list[str]], bool]) -> bool:
        """Whether over three quarters of the rows below the first pass."""
        return 4 * sum(map(test, self.rest)) > 3 * len(self.rest)

    def ascends(self, row: int = 0, column: int = 0) -> bool:
        """Whether each row's ids do, from this row and this column on."""
        return all(a < b for ids in self.ids[row:] for a, b in pairwise(ids[column:]))

    def column(self, at: int) -> list[int]:
        return [ids[at] for ids in self.ids[1:] if at < len(ids)] or [0]

    @cached_property
    def records(self) -> int:
        """How many rows the whole file has below the first."""
        return sum(1 for text in self._source.lines(self.line) if words(text))

    def counts_rest(self, *sizes: int) -> bool:
        return any(size >= len(self.rest) and size == self.records for size in sizes)

    def is_ragged(self) -> bool:
        """More so than an edge list with an optional column, or with a few damaged lines."""
        width, rows = self.widths.most_common(1)[0]
        if not 2 <= width <= WIDEST_EDGE_LIST:
            return set(self.widths) != {1, 2}
        is_varied = len(self.widths) > 2 or (len(self.widths) == 2 and max(self.widths) > 4)
        return is_varied and 10 * rows <= 9 * len(self.rows)

    def may_list_sets(self) -> bool:
        """Whether each row could be an element: ids that are not negative, and nearly all once."""
        repeats = sum(len(set(row)) < len(row) for row in self.rows)
        pairs = zip(self.rows, self.ids, strict=True)
        are_ids = all(len(row) == len(ids) and min(ids) >= 0 for row, ids in pairs)
        return are_ids and FEW * repeats <= len(self.rows)

    def first_stands_out(self) -> bool:
        """By far larger ids, by being the only self-loop, or by breaking the others' order."""
        first, *rest = (ids[:2] for ids in self.ids)
        is_loop = [len(set(ids)) < len(ids) for ids in (first, *rest)]
        is_before = rest[1:] and rest == sorted(rest) and rest[0] < min(rest[-1], first)
        is_odd = len(rest) >= _ENOUGH_FOR_A_PATTERN and (is_before or is_loop[0] > any(is_loop[1:]))
        return bool(is_odd or (rest and max(first, default=0) > self.top + _SLACK))

    def may_fit_by_chance(self, few_ids: int = FEW) -> bool:
        """Whether the file is small, and its first line is like a record of it."""
        edges = [set(ids[:2]) for ids in self.ids[1:]]
        is_new = len(edges) >= _ENOUGH_FOR_A_PATTERN and max(self.sizes) > self.top
        # If it counts the graph exactly, and repeats an edge, both readings are the same.
        is_exact = self.sizes == [len(set().union(*edges)), len(edges)]
        is_plain = self.first_stands_out() or (is_exact and (is_new or set(self.sizes) in edges))
        return len(edges) < FEW and self.top < few_ids and not is_plain

    def seems_counted(self) -> bool:
        """Whether the first line is more like a header than a record, though the rest misfits."""
        sizes = self.sizes
        if not sizes or not self.rest or (self.has_operations and sizes[0] == 0):
            return False
        is_bound = max(sizes[:2]) >= self.top
        if not self.is_table:
            is_counted = self.counts_rest(*sizes, *[sum(sizes[:2])] * bool(sizes[2:]))
            return (
                is_counted
                or (is_bound and len(self.rest) <= sum(sizes))
                or not self.may_list_sets()
            )
        if self.width != len(sizes):
            return is_bound or (len(sizes) > 1 and self.counts_rest(*sizes))
        stands_out = self.first_stands_out() and len(self.rest) > 2 and min(sizes[:2]) >= self.top
        is_near = sizes[1] > self.top and self.rest[4:] and abs(sizes[1] - self.records) == 1
        is_counted = self.counts_rest(sizes[-1], *sizes[:1] * (not self.may_fit_by_chance()))
        is_bound &= sizes[0] >= max(self.column(0)) and len(self.rest) > 1
        return is_bound and bool(stands_out or is_near or is_counted)
