"""A CSV or TSV of updates: an operation, an element and its sets on each row."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from coverspec.formats.streams.element_stream import ElementStream, element_key
from coverspec.formats.text.ids import Names
from coverspec.formats.text.operations import OPERATION_COLUMNS, OPERATIONS, OperationWords
from coverspec.formats.text.reading import Reading
from coverspec.formats.text.table import Table, TableRow, cell_at, find_column
from coverspec.formats.text.words import MOST_TITLES, column_key, is_title, plain_name, shown
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.errors import InputError

_COST_ROWS = {"cost", "set"}
_ELEMENT_COLUMNS = ("element", "elementid", "elem", "item", "name", "id")
_SETS_COLUMNS = ("sets", "setids", "coveredby", "set", "setid", "set1")
_COST_COLUMNS = ("cost", "costs", "weight", "price")
_FURTHER_SETS = re.compile(r"(set\d+)?")
_LIST_MARKS = re.compile(r"[;|,]")


class _Layout:
    """The role of each column, by positions from 0. A row's sets may go on into later columns."""

    def __init__(self, reading: Reading, table: Table) -> None:
        header = _header(reading, table)
        operation, self.cost = (find_column(header, c) for c in (OPERATION_COLUMNS, _COST_COLUMNS))
        element, sets = find_column(header, _ELEMENT_COLUMNS), find_column(header, _SETS_COLUMNS)
        if choices := reading.options.columns:
            if len(choices) != 3:
                raise InputError("in a table of updates, --columns is OPERATION,ELEMENT,SETS")
            width = max((len(row.cells) for row in table.sample), default=3)
            operation, element, sets = reading.chosen_columns(header, width)
        elif element is None or sets is None:
            operation, element, sets = 0, 1, 2
        elif operation is None:
            # Under a name that we do not know. With no such column, every row is an insertion.
            first = enumerate(next(table.rows(reading.top), []))
            found = (at for at, cell in first if cell.lower() in OPERATIONS)
            operation = next((at for at in found if at not in (element, sets)), None)
        roles = {"operation": operation, "element": element, "sets": sets, "cost": self.cost}
        reading.take_columns(roles, header)
        keys = list(map(column_key, header))
        named = (at for at, key in enumerate(keys) if not _FURTHER_SETS.fullmatch(key))
        self.operation, self.element, self.sets = operation, element, sets
        self.taken = {*named, operation, element} - {sets}
        self.one_set_a_row = cell_at(keys, sets) in ("set", "setid")


class _Update(NamedTuple):
    line: int | None
    element: str
    inserting: bool
    sets: dict[int, None]


def read(reading: Reading) -> Workload:
    table = Table(reading.source)
    columns = _Layout(reading, table)
    sets = Names(reading, "set", comma_is_decimal=table.delimiter == ";")
    stream, updates = ElementStream(reading), _updates(reading, table, columns, sets)
    for update in _joined(updates) if columns.one_set_a_row else updates:
        with reading.source.placing_errors(update.line):
            if update.inserting:
                stream.insert(element_key(update.element), update.sets)
            else:
                stream.delete(element_key(update.element))
    return stream.workload(sets.sets())


def _updates(reading: Reading, table: Table, columns: _Layout, sets: Names) -> Iterator[_Update]:
    is_insertion = OperationWords()
    for cells in table.rows(reading.top):
        line = reading.source.line
        operation = "insert" if columns.operation is None else cell_at(cells, columns.operation)
        element, cost = cell_at(cells, columns.element), cell_at(cells, columns.cost)
        later = enumerate(cells[columns.sets :], columns.sets)
        listed = [cell for at, cell in later if cell and at not in columns.taken]
        if operation.lower() in _COST_ROWS:
            given = [cell for cell in (element, *listed, cost) if cell]
            if len(given) != 2:
                raise InputError("a cost row holds a set and its cost; quote a decimal comma")
            sets.price(plain_name(given[0]), given[1])
            continue
        inserting = is_insertion(operation)
        if not element:
            raise InputError("the update is cut off: it names no element")
        names = [name for cell in listed for name in _names(cell, sets)] if inserting else []
        if cost and names:
            _price_all(names, cost, sets)
        members = dict.fromkeys(sets.number(name) for name in names)
        yield _Update(line, plain_name(element), inserting, members)


def _joined(updates: Iterator[_Update]) -> Iterator[_Update]:
    """Under a column `set`, an insertion may go on over the next rows, with a new set on each."""
    if (held := next(updates, None)) is None:
        return
    for update in updates:
        goes_on = update.element == held.element and update.sets and held.sets
        if goes_on and not any(s in held.sets for s in update.sets):
            held.sets.update(update.sets)
        else:
            yield held
            held = update
    yield held


def _names(cell: str, sets: Names) -> list[str]:
    """A name may hold spaces if marks separate the names, or if it is known already."""
    if cell in sets.numbers:
        return [cell]
    bare = cell[1:-1] if cell[0] + cell[-1] in ("[]", "{}", "()") else cell
    parts = _LIST_MARKS.split(bare) if _LIST_MARKS.search(bare) else bare.split()
    return [plain_name(name) for part in parts if (name := part.strip(" '\""))]


def _price_all(names: list[str], cell: str, sets: Names) -> None:
    costs = cell.replace(";", " ").replace("|", " ").split()
    if len(costs) != len(names):
        raise InputError(f"the row has {len(names)} sets, and {len(costs)} costs: {shown(cell)}")
    for name, cost in zip(names, costs, strict=True):
        sets.price(name, cost)


def looks_like_updates(table: Table) -> bool:
    if any(_names_updates(row.cells) for row in table.sample[:MOST_TITLES]):
        return True
    firsts = [row.cells[0].lower() for row in table.sample]
    known = [word for word in firsts if word in OPERATIONS or word in _COST_ROWS]
    # Single letters alone could as well be vertices.
    return 2 * len(known) >= len(firsts) and any(len(w) > 1 or w in "+-" for w in known)


def _names_updates(cells: list[str]) -> bool:
    element, sets = find_column(cells, _ELEMENT_COLUMNS), find_column(cells, _SETS_COLUMNS)
    return element is not None and sets is not None and cells[0].lower() not in OPERATIONS


def _header(reading: Reading, table: Table) -> list[str]:
    """The header if there is one, below any titles."""
    titles: list[TableRow] = []
    header: list[str] = []
    for row in table.sample[:MOST_TITLES]:
        line, cells, first = row.line, row.cells, row.cells[0].lower()
        is_named = _names_updates(cells) or reading.is_chosen_header(cells)
        if is_named or (column_key(first) in OPERATION_COLUMNS and len(cells) > 2):
            reading.top, header = line, cells
            break
        if first in OPERATIONS or first in _COST_ROWS or not is_title(" ".join(cells)):
            break
        titles.append(row)
    for line, cells, _ in titles:
        # A row of several cells may be an update with a misspelt operation, and must not be lost.
        if cells[1:] and table.delimiter and not header:
            break
        reading.skip_title(" ".join(cells), line)
        reading.top = max(reading.top, line)
    return header
