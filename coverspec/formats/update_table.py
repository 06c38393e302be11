"""A CSV or TSV of updates: an operation, an element and its sets on each row."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from coverspec.formats.costs import PricedNames
from coverspec.formats.element_stream import ElementStream, element_key
from coverspec.formats.operations import OPERATION_COLUMNS, OPERATIONS, OperationWords
from coverspec.formats.reading import Reading
from coverspec.formats.table import Row, Table, chosen_columns, column_key, find_column
from coverspec.formats.words import is_title, shown
from coverspec.proofs_check.workload import Workload
from coverspec.spec.errors import InputError

_ELEMENT_COLUMNS = ("element", "elementid", "elem", "item", "name", "id")
_SETS_COLUMNS = ("sets", "setids", "coveredby", "set", "setid", "set1")
_COST_COLUMNS = ("cost", "costs", "weight", "price")
_COST_ROWS = {"cost", "set"}
_LIST_MARKS = re.compile(r"[;|,]")
_MOST_TITLES = 10


class _Layout(NamedTuple):
    """Columns by position. A row's sets may go on into every column that is not in `taken`."""

    operation: int | None = 0
    element: int = 1
    sets: int = 2
    cost: int | None = None
    taken: frozenset[int] = frozenset()
    header_line: int = 0
    one_set_a_row: bool = False


def looks_like_updates(table: Table) -> bool:
    if any(_has_header_names(row.cells) for row in table.sample[:_MOST_TITLES]):
        return True
    firsts = [row.cells[0].lower() for row in table.sample]
    known = [word for word in firsts if word in OPERATIONS or word in _COST_ROWS]
    # Single letters alone could as well be vertices.
    return 2 * len(known) >= len(firsts) and any(len(w) > 1 or w in "+-" for w in known)


def read(reading: Reading) -> Workload:
    table = Table(reading.source)
    layout = _layout(reading, table)
    sets = PricedNames("set", comma_is_decimal=table.delimiter == ";")
    stream, source = ElementStream(reading), reading.source
    for line, element, members in _joined(_updates(reading, table, layout, sets), layout):
        with source.placing_errors(line):
            if members is None:
                stream.delete(element_key(element))
            else:
                stream.insert(element_key(element), members)
    return stream.workload(sets.costs(), sets.name)


_Update = tuple[int | None, str, list[int] | None]


def _updates(
    reading: Reading, table: Table, layout: _Layout, sets: PricedNames
) -> Iterator[_Update]:
    is_insertion = OperationWords()
    for cells in table.rows(layout.header_line):
        line = reading.source.line
        operation = "insert" if layout.operation is None else _cell(cells, layout.operation)
        listed = [
            c for i, c in enumerate(cells) if c and i >= layout.sets and i not in layout.taken
        ]
        element, cost = _cell(cells, layout.element), _cell(cells, layout.cost)
        if operation.lower() in _COST_ROWS:
            given = [cell for cell in (element, *listed, cost) if cell]
            if len(given) != 2:
                raise InputError("a cost row holds a set and its cost; quote a decimal comma")
            sets.price(*given)
            continue
        inserting = is_insertion(operation)
        if not element:
            raise InputError("the update is cut off: it names no element")
        if not inserting:
            yield line, element, None
            continue
        names = [name for cell in listed for name in _names(cell, sets)]
        if cost:
            _price_all(names, cost, sets)
        yield line, element, [sets.use(name, line) for name in names]


def _joined(updates: Iterator[_Update], layout: _Layout) -> Iterator[_Update]:
    """Under a column `set`, an insertion may go on over the next rows, a new set on each."""
    held: _Update | None = None
    for update in updates:
        _, element, members = update
        goes_on = layout.one_set_a_row and held and held[1] == element and held[2] and members
        if goes_on and held and held[2] and members and members[0] not in held[2]:
            held[2].extend(members)
            continue
        if held:
            yield held
        held = update
    if held:
        yield held


def _cell(cells: list[str], column: int | None) -> str:
    return cells[column] if column is not None and column < len(cells) else ""


def _names(cell: str, sets: PricedNames) -> list[str]:
    """A name may hold spaces if marks separate the names, or if it is known already."""
    if cell in sets.numbers:
        return [cell]
    bare = cell[1:-1] if cell[0] + cell[-1] in ("[]", "{}", "()") else cell
    parts = _LIST_MARKS.split(bare) if _LIST_MARKS.search(bare) else bare.split()
    return [name for part in parts if (name := part.strip(" '\""))]


def _price_all(names: list[str], cell: str, sets: PricedNames) -> None:
    costs = cell.replace(";", " ").replace("|", " ").split()
    if len(costs) != len(names):
        raise InputError(f"the row has {len(names)} sets, and {len(costs)} costs: {shown(cell)}")
    for name, cost in zip(names, costs, strict=True):
        sets.price(name, cost)


def _has_header_names(cells: list[str]) -> bool:
    element, sets = find_column(cells, _ELEMENT_COLUMNS), find_column(cells, _SETS_COLUMNS)
    return element is not None and sets is not None and cells[0].lower() not in OPERATIONS


def _layout(reading: Reading, table: Table) -> _Layout:
    choices, above = reading.options.columns, _rows_above_data(reading, table)
    header = above.pop() if above and len(above[-1].cells) > 1 else Row(0, [])
    for line, cells in above:
        reading.skip_title(" ".join(cells), line)
    names = header.cells
    operation = find_column(names, OPERATION_COLUMNS)
    element, sets = find_column(names, _ELEMENT_COLUMNS), find_column(names, _SETS_COLUMNS)
    if choices:
        if len(choices) != 3:
            raise InputError("in a table of updates, --columns is OPERATION,ELEMENT,SETS")
        width = max((len(row.cells) for row in table.sample), default=3)
        operation, element, sets = chosen_columns(choices, names, width)
    elif element is None or sets is None:
        operation, element, sets = 0, 1, 2
    cost = find_column(names, _COST_COLUMNS)
    others = {
        i
        for i, name in enumerate(names)
        if i != sets and not re.fullmatch(r"(set\d+)?", column_key(name))
    }
    roles = {"operation": operation, "element": element, "sets": sets, "cost": cost}
    reading.take_columns(roles, names)
    return _Layout(
        operation,
        element,
        sets,
        cost,
        frozenset(i for i in (*others, operation, element) if i is not None),
        max((row.line for row in (*above, header)), default=0),
        column_key(_cell(names, sets)) in ("set", "setid"),
    )


def _rows_above_data(reading: Reading, table: Table) -> list[Row]:
    """Titles, and then the header if there is one."""
    top = table.sample[:_MOST_TITLES]
    wanted = {column_key(c) for c in reading.options.columns or () if not c.isdecimal()}
    for position, (_, cells) in enumerate(top):
        if any(cell.lower() in OPERATIONS for cell in cells[:3]) or cells[0].lower() == "cost":
            break
        if _has_header_names(cells) or (wanted and wanted <= set(map(column_key, cells))):
            return top[: position + 1]
    above = []
    for row in top:
        if any(cell.lower() in OPERATIONS or cell.lower() in _COST_ROWS for cell in row.cells[:2]):
            break
        # A row with a misspelt operation is data, and must not pass for a header.
        if (
            len(row.cells) > 1
            and find_column(row.cells, OPERATION_COLUMNS) is None
            and table.delimiter
        ):
            break
        if not is_title(" ".join(row.cells)):
            break
        above.append(row)
    return above
