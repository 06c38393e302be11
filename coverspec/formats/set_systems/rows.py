"""One element a line, listing its sets, as in the FIMI data sets."""

from itertools import islice

from coverspec.formats.streams.static import set_system
from coverspec.formats.text.ids import Names
from coverspec.formats.text.reading import Reading
from coverspec.formats.text.table import Table, bookkeeping
from coverspec.formats.text.words import SAMPLE_LINES, is_whole, plain_name, wholes
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.errors import InputError


def read(reading: Reading) -> Workload:
    """The sets are those that some line names, by a number or else by a word."""
    numeric = [all(map(is_whole, row)) for row in islice(reading.records(), SAMPLE_LINES)]
    sets = Names(reading, "set")
    if any(numeric) and 2 * sum(numeric) >= len(numeric):
        reading.skip_titles()
        rows = list(map(_ids, reading.records()))
        _check_first_column(reading, rows[1:])
        places = {s: sets.number(str(s)) for s in sorted({s for row in rows for s in row})}
        family = [[places[s] for s in row] for row in rows]
    else:
        named = Table(reading.source).rows()
        family = [[sets.number(plain_name(cell)) for cell in row if cell] for row in named]
    return set_system(reading, sets.sets(), family)


def _check_first_column(reading: Reading, rows: list[list[int]]) -> None:
    """It may hold a cost, a row's number or its size, unless it is sorted in with the rest."""
    role = bookkeeping(str(row[0]) for row in rows) * any(r != sorted(set(r)) for r in rows)
    if role or (rows[3:] and all(row[0] == len(row) - 1 for row in rows)):
        reading.unexplained(f"Column 1 {role or 'holds sizes'}, and was taken to name sets.")


def _ids(row: list[str]) -> list[int]:
    if min(ids := wholes(row, "a set")) < 0:
        raise InputError(f"set {min(ids)} is out of range: it is negative")
    return ids
