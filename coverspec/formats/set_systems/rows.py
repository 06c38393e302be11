"""One element a line, listing its sets, as in the FIMI data sets."""

from collections import Counter
from itertools import chain, islice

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
        check_first_column(reading, rows[1:])
        places = {s: sets.number(str(s)) for s in sorted({s for row in rows for s in row})}
        family = [[places[s] for s in row] for row in rows]
    else:
        named = Table(reading.source).rows()
        family = [[sets.number(plain_name(cell)) for cell in row if cell] for row in named]
        _check_names(reading, family)
    return set_system(reading, sets.sets(), family)


def check_first_column(reading: Reading, rows: list[list[int]]) -> None:
    """It may hold a cost, a row's number or its size, unless it is sorted in with the rest."""
    firsts, unsorted = [row[0] for row in rows], sum(row != sorted(set(row)) for row in rows)
    role = "holds sizes" * bool(rows[3:] and all(row[0] == len(row) - 1 for row in rows))
    if unsorted and not (role := role or bookkeeping(map(str, firsts))):
        is_small = 2 * unsorted > len(rows) and 2 * max(firsts) < max(map(max, rows))
        is_apart = is_small or all(row[1:] == sorted(set(row[1:])) for row in rows)
        role = "is unlike the rest" * (is_apart and sum(len(row) > 2 for row in rows) > 5)
    if role:
        reading.unexplained(f"Column 1 {role}, and was taken to name sets.")


def _check_names(reading: Reading, rows: list[list[int]]) -> None:
    """Sets recur, in any column. Clauses of prose, headings and the labels of rows do not."""
    firsts, uses = {row[0] for row in rows}, Counter(chain.from_iterable(rows))
    are_lonely = [all(uses[s] == 1 for s in row) for row in rows]
    if rows[2:] and (are_lonely[0] or 2 * sum(are_lonely) > len(rows)):
        reading.unexplained("The first row or most rows share no name with others, as sets would.")
    elif rows[3:] and (len(firsts) == len(rows) or all(firsts.isdisjoint(r[1:]) for r in rows)):
        reading.unexplained("Column 1 may label the rows, and was taken to name sets.")


def _ids(row: list[str]) -> list[int]:
    if min(ids := wholes(row, "a set")) < 0:
        raise InputError(f"set {min(ids)} is out of range: it is negative")
    return ids
