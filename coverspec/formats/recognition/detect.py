"""Chooses among the formats that have no mark, and refuses where two readings remain.

A format with a header of counts is believed if its reader finds the whole file exactly as the
header says. A format with no header fits almost any file, so it must be earned by the rows' shape,
and by a first line that cannot be a header.
"""

from collections.abc import Iterable
from contextlib import suppress

from coverspec.formats.graphs.edge_columns import names_edges
from coverspec.formats.options import Format, ReadOptions, Unclear
from coverspec.formats.readers import File
from coverspec.formats.recognition import layouts
from coverspec.formats.recognition.shape import FEW, Shape
from coverspec.formats.set_systems.matrix_market import commented_sizes
from coverspec.formats.streams.update_table import looks_like_updates
from coverspec.formats.text.marks import suggested
from coverspec.formats.text.operations import OPERATIONS
from coverspec.formats.text.reading import Reading
from coverspec.formats.text.table import Table
from coverspec.formats.text.words import is_whole
from coverspec.spec.graphs import Problem

_FEW_SETS = 12
# So many records do not all bear a format out by chance.
_CONVINCING = 4


def read_unmarked(file: File) -> Reading:
    """Named columns come first, then the rows' shape."""
    table = Table(file.source)
    if names_edges(table):
        return file.read(Format.EDGES)
    if file.options.format or looks_like_updates(table):
        return _read_updates(file, [row.cells for row in table.sample])
    shape = Shape(table)
    if shape.is_numeric:
        return _read_numbers(file, shape)
    if len(shape.sizes) == 2 and (counted := _fitting(file, [Format.COUNTED_EDGES])):
        return counted[Format.COUNTED_EDGES]
    # Names are taken for sets only on request, since any prose would pass.
    is_ragged = len({row.width for row in table.sample}) > 1 and not table.has_attributes
    if is_ragged and file.options.problem is Problem.SET_COVER:
        return file.read(Format.ROWS)
    return file.read(Format.EDGES, *[Format.ROWS] * (is_ragged and table.delimiter is not None))


def _read_numbers(file: File, shape: Shape) -> Reading:
    problem, counted = file.options.problem, layouts.with_header(shape)
    plain = file.suited(layouts.without_header(shape, problem))
    if shape.is_even and file.options.columns:
        plain = [Format.EDGES]  # However wide a table is, two of its columns may be chosen.
    sizes = shape.is_even and file.suits(Format.MTX) and commented_sizes(file.reading(), False)
    if sizes and sizes[2] == str(shape.records + 1):
        return _one_of(file, Format.MTX, *[Format.EDGES] * (not problem))
    # Lists of sets are nearly always sorted, and only those of a few sets fit counts by chance.
    rivals = [format for format in plain if format is not Format.ROWS or shape.ascends()]
    if len(shape.sizes) == 1 and len(shape.rest) < _CONVINCING and shape.may_list_sets():
        rivals = list(filter(file.suits, [Format.ROWS]))
    if fits := _exact_fits(file, shape, counted):
        best = next(iter(fits.values()))
        few_ids = _FEW_SETS if rivals == [Format.ROWS] else FEW
        if best.confirmed >= _CONVINCING or not shape.may_fit_by_chance(few_ids):
            rivals = []
        if best.format is Format.HMETIS and shape.is_pairs and not problem:
            # Nets of two vertices each are as likely a graph under `edges vertices`.
            rivals.append(Format.COUNTED_EDGES)
        return _one_of(file, *fits, *rivals) if len(fits) + len(rivals) > 1 else best
    is_counted = len(shape.sizes) < 4 < len(shape.rest) and shape.counts_rest(*shape.sizes)
    is_adjacency = layouts.is_adjacency_list(shape)
    rows = [Format.ROWS] * (shape.may_list_sets() and not is_adjacency)
    if shape.seems_counted():
        if len(shape.rest) > _CONVINCING and not shape.may_fit_by_chance():
            rows, rivals = [], [] if is_counted else rivals
        likely = file.suited(counted)[:1]
        if likely == [Format.METIS] and file.suits(Format.HMETIS):
            likely += _fitting(file, [Format.HMETIS])
        if likely:
            return _one_of(file, *likely, *rivals, otherwise=rows)
        if is_counted and not rivals:
            raise Unclear("the rest fits these counts in no known format", line=shape.line)
    if shape.is_ragged() and not (plain or shape.is_even):
        advice = "; if it is an adjacency list, save it as an edge list" * is_adjacency
        raise Unclear(f"the format is not recognised{advice}")
    reading = _one_of(file, *plain or [Format.EDGES], otherwise=rows)
    is_split = len(shape.first) == 1 and shape.rest[5:] and shape.ids[1] == [shape.records - 1]
    if is_split or (is_counted and max(shape.sizes[:2]) >= max(shape.column(1))):
        reading.warnings.append(f"Line {shape.line} may be a header, and was read as data.")
    return reading


def _exact_fits(file: File, shape: Shape, counted: list[Format]) -> dict[Format, Reading]:
    """The readings in which the first line is a header, and the whole file agrees with it."""
    checked = [Format.ORLIB, Format.RAIL, Format.METIS, *{Format.SIZES_FIRST} & {*counted}]
    fits = _fitting(file, checked)
    for format in fits.keys() & checked[:2] if shape.is_table else ():
        # OR-Library's lines wrap freely, so a list of edges may well fit it by chance.
        if shape.is_even or not fits[format].confirmed:
            del fits[format]
    if convincing := {f: fit for f, fit in fits.items() if fit.confirmed >= _CONVINCING}:
        return convincing
    if shape.rest[1:] or shape.first_stands_out() or not shape.is_even:
        # Almost any rows might be costs and elements, so that is tried even if nothing suggests it.
        formats = dict.fromkeys(counted + [Format.COSTS_FIRST] * (not shape.is_pairs))
        fits |= _fitting(file, [format for format in formats if format not in checked])
    out = layouts.ruled_out(shape, fits, file.options.problem)
    kept = file.suited([format for format in fits if format not in out])
    if Format.COSTS_FIRST in kept and Format.COSTS_FIRST not in counted:
        kept = kept[:-1] or kept
        fits[kept[0]].warnings.append("The counts fit --format costs-first, if column 1 is costs.")
    return {format: fits[format] for format in kept if file.suits(format) or not shape.is_even}


def _fitting(file: File, formats: list[Format]) -> dict[Format, Reading]:
    fits = {}
    for format in formats:
        with suppress(Unclear):
            fits[format] = file.read(format, strict=True)
    return fits


def _one_of(file: File, *formats: Format, otherwise: Iterable[Format] = ()) -> Reading:
    """The content allows each of these, so only the file's name or comments can choose."""
    formats = tuple(dict.fromkeys(formats))
    titles = ", or ".join(format.description for format in formats)
    if not (format := suggested(file.source, list(formats))):
        raise Unclear(f"the content is ambiguous, and may be {titles}", *map(ReadOptions, formats))
    reading = file.read(format, *(other for other in (*formats, *otherwise) if other is not format))
    if formats[1:]:
        reading.notes.append(f"The content may be {titles}; its name or comments decided.")
    return reading


def _read_updates(file: File, rows: list[list[str]]) -> Reading:
    """`+ 1 2` inserts an element with one set, or an edge. A `- 1 2` speaks for the edge."""
    if file.options.format or len(rows[0]) < 3 or len(set(map(len, rows))) > 1:
        return file.read(Format.CSV)
    if file.options.problem not in (None, Problem.SET_COVER):
        return file.read(Format.EDGES)
    reading = file.read(Format.CSV, Format.EDGES)
    has_numbers = all(is_whole(cell) for row in rows for cell in row[1:3])
    is_like_edges = has_numbers or {row[1] for row in rows} & {row[2] for row in rows}
    has_header = rows[0][0].lower() not in OPERATIONS and not is_whole(rows[0][0])
    is_open = is_like_edges and not has_header and not file.options.problem
    if is_open and reading.counts["deletions"]:
        return _one_of(file, Format.CSV, Format.EDGES)
    return reading
