"""Which layouts the rows of a file of numbers look like, before any of them is tried."""

from collections.abc import Collection
from itertools import chain, pairwise

from coverspec.formats.graphs.metis import WEIGHT_CODES
from coverspec.formats.options import Format
from coverspec.formats.recognition.shape import Shape
from coverspec.formats.text.table import bookkeeping
from coverspec.formats.text.words import SAMPLE_LINES, is_whole, often_repeat
from coverspec.spec.graphs import Problem

# So many pairs of ids are not all in order by chance.
_ORDERED_BY_DESIGN = 8
_FEW_TRIPLES = 7


def with_header(shape: Shape) -> list[Format]:
    """What the file may be if its first line holds counts. Those that explain most come first."""
    sizes, rest = shape.sizes, shape.rest
    is_pair, width = len(sizes) == 2, shape.width if shape.is_table else 0
    is_wide = is_pair and not shape.is_pairs
    has_code = is_pair or (sizes[2:] and sizes[2] in WEIGHT_CODES)
    is_rail = is_wide and shape.most(lambda row: row[1:2] == [str(len(row) - 2)])
    is_sized = shape.most(lambda row: row[0] == str(len(row) - 1))
    is_matrix = len(sizes) == 3 and (sizes[1] in sizes[::2] or not shape.counts_rest(sizes[1]))
    is_turned = is_pair and sizes[0] != sizes[1] and shape.counts_rest(sizes[1])
    looks = {
        Format.RAIL: is_rail,
        Format.SIZES_FIRST: is_wide and is_sized and rest[0][0] == str(len(rest[0]) - 1),
        Format.MTX: is_matrix and 2 <= width <= 4,
        Format.STEINER: is_pair and width == 3 and not often_repeat(rest),
        Format.COUNTED_EDGES: width in (2, 3) or (width == 4 and shape.top > 1),
        Format.COSTS_FIRST: is_wide and not (is_rail or is_sized) and _has_costs(shape),
        Format.ORLIB: is_pair and not width and (is_sized or not shape.may_list_sets()),
        Format.METIS: has_code and sizes[1] >= sizes[0] >= max(shape.top, len(rest) - 1),
        Format.HMETIS: has_code and (sizes[2:] or not (is_turned or often_repeat(rest))),
    }
    return list(filter(looks.get, looks)) if sizes and rest else []


def _has_costs(shape: Shape) -> bool:
    """Whether column 1 is unlike the rest: constant, fractional, too large, or out of order."""
    firsts = {row[0] for row in shape.rest}
    is_apart = len(firsts) == 1 or (shape.ascends(1, 1) and not shape.ascends(1))
    is_large = max(shape.column(0)) > shape.sizes[0] and shape.counts_rest(shape.sizes[1])
    is_unlike = is_large or (is_apart and max(shape.widths) > 2) or not all(map(is_whole, firsts))
    return is_unlike and not often_repeat([row[1:] for row in shape.rest])


def ruled_out(shape: Shape, fits: Collection[Format], problem: Problem | None) -> set[Format]:
    """Of readings that all fit the counts, those that take a column for what it is not."""
    are_many, third = len(shape.rest) >= _FEW_TRIPLES, max(shape.column(2))
    if shape.width > 3 and len(fits) > 1 and Format.COUNTED_EDGES in fits:
        return {Format.COUNTED_EDGES}
    if Format.COUNTED_EDGES in fits and are_many and 2 * third <= shape.top:
        return {Format.STEINER, Format.COSTS_FIRST}
    if Format.COSTS_FIRST in fits and bookkeeping(row[0] for row in shape.rest) == "is constant":
        return {Format.STEINER, Format.COUNTED_EDGES, Format.HMETIS}
    if Format.STEINER not in fits:
        # A METIS graph with one fault has a line for each net too, but no id above their number.
        is_metis = Format.HMETIS in fits and max(chain(*shape.ids[1:])) <= shape.sizes[0]
        return {Format.HMETIS} if is_metis and shape.sizes[0] < shape.sizes[1] else set()
    is_alike = are_many and third >= shape.top and problem in (None, Problem.SET_COVER)
    costs = [Format.COSTS_FIRST] * (is_alike and 2 * max(shape.column(0)) > shape.top)
    return {Format.HMETIS, *costs, *[Format.COUNTED_EDGES] * (is_alike or shape.ascends(1))}


def is_adjacency_list(shape: Shape) -> bool:
    """Whether each vertex has one line that starts with it, as networkx writes them."""
    heads = {row[0] for row in shape.rows}
    # A long list is known by its heads alone: in no data set do so many rows start differently.
    is_closed = len(heads) == SAMPLE_LINES or all(heads.issuperset(row) for row in shape.rows)
    return len(heads) == len(shape.rows) > 2 and max(shape.widths) > 1 and is_closed


def without_header(shape: Shape, problem: Problem | None) -> list[Format]:
    """What the file may be if its first line is a record."""
    width, edges = len(shape.first), [Format.EDGES] * shape.is_even
    is_stream = shape.has_operations and not shape.titles and width > 2
    rows = [Format.ROWS] * (shape.may_list_sets() and not is_adjacency_list(shape))
    if is_stream and shape.first[0] == "0":
        is_numbered = all(a + 1 == b for a, b in pairwise(shape.column(1)))
        return [Format.HGR] + edges * (width <= 4) + rows * (shape.ascends() and not is_numbered)
    if is_stream and edges and width == 3:
        return [Format.SEQ, *edges, *rows]
    if shape.is_ragged():
        return rows
    alike = _if_alike(shape) if edges and width > 2 and shape.may_list_sets() else []
    return alike or rows * (problem is Problem.SET_COVER and not shape.is_pairs) or edges


def _if_alike(shape: Shape) -> list[Format]:
    """Where no column is plainly a time or a weight, sorting tells edges from lists of sets."""
    first, *middle, last = zip(*shape.ids, strict=True)
    ids = max(*first, *middle[0])
    rises = shape.rest[3:] and any(list(c) == sorted(set(c)) for c in (first, last))
    if rises or not ids < 2 * max(last) <= 4 * ids or min(first) > 2 * max(*middle[0], *last):
        return []
    if len(first) * len(middle) < _ORDERED_BY_DESIGN:
        return [Format.EDGES, Format.ROWS]
    if not shape.ascends():
        are_ends_sorted = len(middle) == 1 and all(u < v for u, v, _ in shape.ids)
        return [Format.EDGES] + [Format.ROWS] * (not are_ends_sorted)
    may_be_timed = any(list(column) == sorted(column) for column in (first, last))
    return [Format.EDGES] * (may_be_timed or min(last) > max(middle[-1])) + [Format.ROWS]
