"""Edge lists: SNAP, KONECT, SocioPatterns, networkx, and any table with two columns of vertices."""

import re
from collections import OrderedDict
from collections.abc import Collection, Iterable, Iterator
from heapq import merge
from itertools import islice
from operator import itemgetter

from coverspec.formats.graphs.deletions import Event, meaning_of_signs, net_changes, sign_of
from coverspec.formats.graphs.edge_columns import Columns, are_alike
from coverspec.formats.graphs.konect import Konect, hints_at_sides
from coverspec.formats.options import Format, ReadOptions, Sides, Signs
from coverspec.formats.streams.edge_stream import Edge, EdgeStream, edge
from coverspec.formats.text.ids import Names, Numbering, Sets
from coverspec.formats.text.operations import OperationWords
from coverspec.formats.text.reading import Reading
from coverspec.formats.text.spool import Repeatable, Spool
from coverspec.formats.text.table import Table, cell_at, trimmed
from coverspec.formats.text.times import Time, Times, in_seconds
from coverspec.formats.text.words import count, is_figure, is_whole, plain_name, shown
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.errors import InputError

_EVENTS_SORTED_AT_ONCE = 200_000
_MISSING = ("NA", "N/A", "#N/A", "NaN", "nan", "NULL", "null", "None", "?", "-1")


def read(reading: Reading) -> Workload:
    table, options, format = Table(reading.source), reading.options, reading.format
    konect = Konect(reading, table.comments if format is Format.KONECT else [])
    columns = Columns(reading, table)
    if options.window and columns.time is None and table.sample:
        raise InputError("--window needs a time, and no column was taken as one")
    names, stream = Names(reading, "vertex"), EdgeStream(reading)
    sides = options.sides or konect.sides
    events = _in_time_order(reading, _events(reading, table, columns, sides is Sides.APART, names))
    if options.window and columns.time is not None:
        events = in_seconds(reading, events, cell_at(columns.header, columns.time))
    if table.comments_in_body:
        reading.notes.append(f"Comment lines among the edges: {table.comments_in_body:,}.")
    lines = reading.counts["lines"] + reading.counts.get("skipped_lines", 0)
    reading.compare_count("edges", konect.edges, lines)
    reading.skipped += table.comments * (format is not Format.KONECT)
    if not sides:
        _check_sides(reading, columns, events, names)
    _warn_of_stray_names(reading, names.numbers)
    signs = options.signs or konect.signs
    if columns.sign is not None:
        signs = signs or meaning_of_signs(reading, events, columns.sign, columns.sign_is_weight)
    elif signs is Signs.DELETIONS and lines and columns.operation is None:
        raise InputError("deletions need a column of +1 and -1, and there is none")
    if columns.sign is not None and signs is Signs.DELETIONS:
        events = net_changes(reading, events, konect.directed)
    elif columns.sign is not None:
        events = ((time, u, v, 1, line) for time, u, v, _, line in events)
    _play(reading, events, stream, names, columns.operation is not None)
    if columns.counts[1:2] == [str(len(stream))] and lines == 2 * len(stream):
        # Each edge is listed from both ends, and counted once.
        lines //= 2
    vertices = _counted_vertices(reading, columns.counts, lines, names)
    return stream.workload(reading.graph_problem(), vertices)


def _events(
    reading: Reading, table: Table, columns: Columns, bipartite: bool, vertices: Names
) -> Iterator[Event]:
    is_insertion, times = OperationWords(), Times(reading, table.delimiter == ";")
    if columns.time is not None:
        times.settle_order(map(columns.time_in, table.rows(reading.top)))
    left, right = ("left ", "right ") if bipartite else ("", "")
    u, v, time, operation = columns.u, columns.v, columns.time, columns.operation
    header, number = columns.header, vertices.number
    for cells in table.rows(reading.top):
        if cells == header and not is_figure(cells[u]):
            reading.tally("Repeats of the header were skipped")
            continue
        if not columns.holds_edge(cells):
            continue
        sign: int | None = 1
        if operation is not None:
            sign = 1 if is_insertion(cells[operation]) else -1
        elif columns.sign is not None and columns.sign < len(trimmed(cells)):
            sign = sign_of(cells[columns.sign])
        moment = 0 if time is None else times.seconds(columns.time_in(cells))
        ends = number(left + plain_name(cells[u])), number(right + plain_name(cells[v]))
        yield moment, *ends, sign, reading.source.line


def _counted_vertices(reading: Reading, counts: list[str], lines: int, names: Names) -> Sets:
    """Holds a header `vertices [edges]` against the edges, and adds the isolated vertices."""
    named = names.sets()
    if not counts:
        return named
    size, *rest = (count(word, "a count in the header") for word in counts[:2])
    edges = rest[0] if rest else None
    ids = [int(name) for name in names.numbers if name.isdecimal() and len(name) < 20]
    top = max(ids, default=0) if len(ids) == len(names.numbers) else None
    if counts[2:]:
        reading.doubt(f"The header goes on after its counts, with {counts[2][:40]}.")
    if edges is None and size == lines:
        if top is not None and top <= size > len(ids):
            reading.warnings.append(
                f"The header's {size:,} was taken to count the edges. If it counts the vertices, "
                f"write `{size} {size}` there, as some are isolated."
            )
        return named
    if edges not in (None, lines) and size == lines:
        reading.doubt("The header gives the edges before the vertices.")
        size, edges = rest[0], size
    reading.compare_count("edges", edges, lines)
    if top is None or top > size or len(set(ids)) < len(ids) or (top == size and 0 in ids):
        reading.compare_count("vertices", size, len(names.numbers), may_be_cut=False)
        return named
    numbering = Numbering(reading, "vertex", size)
    numbering.read(list(names.numbers))
    sets = numbering.sets()
    return sets._replace(position=[sets.position[i] for i in ids] if sets.position else ids)


def _warn_of_stray_names(reading: Reading, names: Collection[str]) -> None:
    """A mark for a missing value, or the odd word among numbers, as from a row of totals."""
    strays = [name for name in _MISSING if name in names]
    words = [name for name in names if not name[-1].isdecimal()]
    if strays := strays or words * (len(words) <= 2 and 2 * len(words) < len(names) - 1):
        doubt = "may mark a missing value or a remark, and was taken as a vertex"
        reading.warnings.append(f"{shown(strays[0])} {doubt}.")


def _check_sides(reading: Reading, columns: Columns, events: Iterable[Event], names: Names) -> None:
    """Under `user,item`, user 1 and item 1 may be two vertices. Under `a_1,a_2` they are one."""
    header = columns.header or columns.commented
    u, v = cell_at(header, columns.u), cell_at(header, columns.v)
    # A title of a few words may have passed for a header.
    is_named = u and v and not re.search(r",|\b\d", " ".join(header))
    if (is_named and not are_alike(u, v)) or any(map(hints_at_sides, reading.skipped)):
        shared = {event[1] for event in events} & {event[2] for event in events}
        if any(is_whole(names.name(vertex)) for vertex in shared):
            named = f"{shown(u)} and {shown(v)}" if is_named else "The columns"
            doubt = "a number in both was taken as one vertex; --sides apart makes it two"
            choices = (ReadOptions(sides=sides) for sides in Sides)
            reading.unexplained(f"{named} may be two sides, and {doubt}.", *choices)


def _in_time_order(reading: Reading, events: Iterable[Event]) -> Iterable[Event]:
    """A merge sort on disk, in which equal times keep the file's order."""
    reading.counts["lines"] = 0
    given: Spool[Event] = reading.spool()
    previous: Time | None = None
    in_order = True
    for event in events:
        if in_order and previous is not None and event[0] < previous:
            if reading.source.line == reading.source.last_line_open and 9 * event[0] < previous:
                raise InputError("the file seems cut off in its last time, which has no line end")
            in_order = False
        previous = event[0]
        given.append(event)
    reading.counts["lines"] = len(given)
    if in_order:
        return given
    reading.notes.append("The lines were not in time order, and were sorted.")
    runs: Spool[Event] = reading.spool()
    size, by_time = _EVENTS_SORTED_AT_ONCE, itemgetter(0)
    starts = range(0, len(given), size)
    for start in starts:
        for event in sorted(islice(given.since(start), size), key=by_time):
            runs.append(event)
    return Repeatable(lambda: merge(*(islice(runs.since(s), size) for s in starts), key=by_time))


def _play(
    reading: Reading, events: Iterable[Event], stream: EdgeStream, vertices: Names, deletes: bool
) -> None:
    """An edge last seen at time t is gone at t + window. Time stops with the last line."""
    given = reading.options.window or 0
    window: Time = int(given) if given.denominator == 1 else given
    last_seen: OrderedDict[Edge, Time] = OrderedDict()
    for time, u, v, sign, reading.source.line in events:
        while last_seen and next(iter(last_seen.values())) + window <= time:
            stream.delete(*last_seen.popitem(last=False)[0])
        if sign == 1:
            stream.insert(u, v, deleted_by_file=deletes and not window)
            if window:
                last_seen[key := edge(u, v)] = time
                last_seen.move_to_end(key)
        elif not window or last_seen.pop(edge(u, v), None) is not None:
            stream.delete(u, v, vertices.name)
    reading.source.line = None
    if not window and len(stream.present) == len(stream) > 0:
        hint = "; --window makes them expire" if "time" in reading.columns else ""
        reading.notes.append(f"Edges are inserted in order, and none is deleted{hint}.")
