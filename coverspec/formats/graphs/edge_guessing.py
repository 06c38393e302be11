"""Tells an edge list's vertices from its time by their values, or says that it cannot."""

from itertools import combinations, compress, pairwise

from coverspec.formats.options import ReadOptions, Unclear
from coverspec.formats.text.table import WIDEST_EDGE_LIST, bookkeeping, cell_at
from coverspec.formats.text.words import DATE, NUMBER, is_figure

# How much more two columns must have in common than another two, to be the vertices.
_CLEAR_LEAD = 0.15
# Seconds since 1970 pass this in 1973, and few ids are so large.
_EPOCH_TIMES = 10**8

# The positions of u, v and the time.
Roles = tuple[int, int, int | None]
_Rows = list[list[str]]


class _Column:
    """What a sample shows of one column. Floats will do for a guess."""

    def __init__(self, cells: tuple[str, ...]) -> None:
        self.values, self.role = set(cells), bookkeeping(cells)
        self.has_figures = 2 * sum(map(is_figure, cells)) > len(cells)
        self.has_dates = DATE.match(cells[0]) is not None
        self.numbers = [float(cell.replace(",", ".")) for cell in cells if NUMBER.fullmatch(cell)]
        self.rises = all(a <= b for a, b in pairwise(self.numbers))
        self.top = max(self.numbers, default=0)
        self.may_be_vertices = not self.has_dates and all(n.is_integer() for n in self.numbers)

    def shares(self, other: "_Column") -> float:
        return len(self.values & other.values) / len(self.values | other.values)

    def stands_apart(self, *others: "_Column") -> bool:
        """Whether it is plainly a time beside these: dates, or far larger numbers than any."""
        if self.has_dates or not self.has_figures:
            return self.has_dates
        if any(other.has_dates for other in others):
            return False
        rivals = [n for other in others if other.has_figures for n in other.numbers]
        return min(self.numbers, default=0) > 2 * max(rivals, default=-1)


def guess_columns(data: _Rows, among: list[int], header: list[str], time: int | None) -> Roles:
    """In `u v`, `u v [weight] time` or `time u v ...`. `time` is what the header calls one."""
    rows = [[row[at] for at in among] for row in data if len(row) > among[-1]]
    rows, width = [row for row in rows if all(row[:3])], len(among)
    if not rows or width == 2:
        return among[0], among[1], None
    columns = [_Column(cells) for cells in zip(*rows, strict=True)]
    if width <= WIDEST_EDGE_LIST and not (header and width > 3):
        last, first = (among[0], among[1], among[-1]), (among[1], among[2], among[0])
        layouts = list(compress([last, first], _time_last_or_first(rows, columns)))
        later = pairwise(columns[1:] if columns[3:] else [])
        is_index = columns[0].role and any(a.shares(b) > _CLEAR_LEAD for a, b in later)
        if len(layouts) == 1 and not (is_index and layouts == [last]):
            return layouts[0]
        if layouts[1:]:
            cause = "if this is an edge list, its time may come last or first"
            raise Unclear(cause, choice_of(*last), choice_of(*first))
    cause = f"--columns must name its two ends {'among' if header else 'in rows such as'} "
    choices = _likely(dict(zip(among, columns[:20], strict=False)), time, [] if header else data)
    raise Unclear(f"if this is an edge list, {cause}{', '.join(header or data[0])[:200]}", *choices)


def _time_last_or_first(rows: _Rows, columns: list[_Column]) -> tuple[bool, bool]:
    first, second, third, last = *columns[:3], columns[-1]
    may_be_last = len(columns) <= 4 and last.has_figures and first.has_figures == second.has_figures
    may_be_first = first.has_figures and second.has_figures == third.has_figures
    may_be_first &= third.may_be_vertices and not second.top > _EPOCH_TIMES > third.top
    if may_be_last and last.stands_apart(first, second):
        return True, False
    # Ids that run from 1000, say, stand apart too, but they come in any order.
    is_timely = first.rises or first.top > _EPOCH_TIMES or not second.has_figures
    lead = first.shares(second) - second.shares(third)
    # A list that is sorted by its first vertex rises too, but that vertex recurs as a second,
    # or stays below the others.
    is_vertex = 2 * len(first.values & second.values) > len(first.values)
    passes = first.top > max(second.top, third.top)
    is_enough = rows[9:] or (rows[2:] and all(row[1] != row[2] for row in rows))
    is_behind = first.rises and lead < -_CLEAR_LEAD and passes and not is_vertex and is_enough
    if may_be_first and (is_behind or (is_timely and first.stands_apart(second, third))):
        return False, True
    is_ahead = lead > _CLEAR_LEAD or (not first.rises and (last.rises or lead >= 0))
    is_weighted = not third.may_be_vertices or (
        not passes and _is_simple(rows, 0) and (lead > 0 or not _is_simple(rows, 1))
    )
    if may_be_last and (is_ahead or (first.may_be_vertices and is_weighted)):
        return True, False
    return (may_be_last and may_be_first,) * 2


def _is_simple(rows: list[list[str]], at: int) -> bool:
    """Whether this column and the next have no self-loop and no arc twice."""
    return len({(row[at], row[at + 1]) for row in rows if row[at] != row[at + 1]}) == len(rows)


def _likely(columns: dict[int, _Column], time: int | None, bare: _Rows) -> list[ReadOptions]:
    """Two columns with far more in common than any others. `bare` rows may start with a header."""
    ids = [at for at, c in columns.items() if c.may_be_vertices and not c.role]
    pairs = ((columns[u].shares(columns[v]), u, v) for u, v in combinations(ids, 2))
    (best, u, v), (second, _, _), *_ = [*sorted(pairs, reverse=True), (0, 0, 0), (0, 0, 0)]
    if best <= 2 * second or time in (u, v):
        return []
    times = [at for at, c in columns.items() if c.stands_apart(columns[u], columns[v])]
    if time is None:
        time = max(times, key=lambda at: (columns[at].has_dates, columns[at].top), default=None)
    names = tuple(cell_at(row, at) for row in bare[:1] for at in (u, v))
    is_named = "".join(names).isalpha() and not recurs(bare)
    return [*[ReadOptions(columns=names)] * is_named, choice_of(u, v, time)]


def recurs(rows: _Rows) -> bool:
    """Whether a name in the first row is found again below it, as no word of a header is."""
    return any(not set(filter(None, rows[0])).isdisjoint(row) for row in rows[1:])


def choice_of(*columns: int | None) -> ReadOptions:
    return ReadOptions(columns=tuple(str(at + 1) for at in columns if at is not None))
