"""Rows and columns, however they are delimited, with the titles and the header above them."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise
from typing import NamedTuple

from coverspec.formats.limits import MAX_LINE_LENGTH
from coverspec.formats.text.source import Source
from coverspec.formats.text.words import SAMPLE_LINES, column_key, is_comment, is_whole, whole
from coverspec.spec.errors import InputError

WIDEST_EDGE_LIST = 6
_SAMPLE_CHARACTERS = 1 << 20
_ENOUGH_STEPS = 4
_DELIMITERS = "\t;,|"
_HINT = re.compile(r'"?sep=(.)"?', re.IGNORECASE)
# networkx writes a vertex that is a tuple as it is, and an edge's attributes as a dictionary.
_TUPLE = r"\([^()\s]+, [^()]*\)"
_ATTRIBUTES = re.compile(r"""[\s,;|]\{(['"][^'"]*['"]:.*)?\}\s*$""")
# No mark delimits within these: quotes, a tuple, or a first cell with a decimal comma.
_QUOTED = re.compile(rf'"[^"]*"|{_TUPLE}|^\d+,\d+(?=;.*;.)')
# In `1 2 0,5` and `1<tab>2 3`, it is space that delimits.
_SPACED_NUMBERS = re.compile(r"[-+\d.\t]*\d [-+\d.,\s]*")
_DATE_AND_CLOCK = r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4} \d\d?:\S*(?: [AaPp][Mm]\b)?"
_SPACED_CELL = re.compile(rf'"([^"]*)"|({_DATE_AND_CLOCK}|{_TUPLE}|\S+)')
_TRAILING_COMMENT = re.compile(r"\s[#%](\s|$)")


class TableRow(NamedTuple):
    """A row of a table. `width` counts the empty cells at the end, which `cells` leaves out."""

    line: int
    cells: list[str]
    width: int = 0


def trimmed(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells if end == len(cells) else cells[:end]


def find_column(header: list[str], names: Iterable[str]) -> int | None:
    """The column with the first of these names that the header has."""
    keys = list(map(column_key, header))
    return next((keys.index(name) for name in names if name in keys), None)


def cell_at(cells: list[str], column: int | None) -> str:
    return cells[column] if column is not None and column < len(cells) else ""


def bookkeeping(column: Iterable[str]) -> str:
    """What a column does, if it plainly lists no ids. Any other ends the search early."""
    steps: Counter[int] = Counter()
    for one, two in pairwise(column):
        step = whole(two, "") - whole(one, "") if is_whole(one) and is_whole(two) else -(one != two)
        steps[min(step, 2)] += 1
        if step < 0 or 0 < steps[0] < steps.total():
            return ""
    role = "only rises" if steps[2] else "is constant" if steps[0] else "counts the rows"
    return role if steps.total() >= _ENOUGH_STEPS * (2 if steps[2] else 1) else ""


class Table:
    """A file as rows of cells. `delimiter` is None where spaces delimit.

    `sample` holds the rows of its first `lines`, and `comments` the comments at its top.
    """

    def __init__(self, source: Source) -> None:
        self.source = source
        self.comments: list[str] = []
        self.lines: list[tuple[int, str]] = []
        lines, characters = self.lines, 0
        for text in source.lines():
            if not is_comment(text):
                lines.append((source.line or 0, text))
                characters += len(text)
            elif len(lines) < 10 and len(self.comments) < SAMPLE_LINES and len(text) < 1000:
                self.comments.append(text)
            if len(lines) == SAMPLE_LINES or characters > _SAMPLE_CHARACTERS:
                break
        self.delimiter = _delimiter([_ATTRIBUTES.sub("", text) for _, text in lines])
        self.has_attributes = bool(lines) and _ATTRIBUTES.search(lines[-1][1]) is not None
        self.comments_in_body = 0
        rows = islice(self.rows(), len(lines))
        self.sample = [TableRow(source.line or 0, trimmed(cells), len(cells)) for cells in rows]
        source.line = None

    def rows(self, after: int = 0) -> Iterator[list[str]]:
        """The rows past this line that are not empty, with any empty cells at their ends."""
        lines = self._lines(after)
        return filter(any, self._split(lines) if self.delimiter else map(_spaced_cells, lines))

    def _split(self, lines: Iterable[str]) -> Iterator[list[str]]:
        csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_LENGTH))
        try:
            mark = self.delimiter or ","
            for cells in csv.reader(lines, delimiter=mark, skipinitialspace=True, strict=True):
                yield [cell.strip() for cell in cells]
        except csv.Error as error:
            cause = f"a quoted cell is cut off or malformed ({error})"
            raise InputError(cause, line=self._last_line) from None

    def _lines(self, after: int) -> Iterator[str]:
        self.comments_in_body, started = 0, False
        for text in self.source.lines(after, verbatim=self.delimiter == "\t"):
            if not text.strip():
                continue
            self._last_line = self.source.line
            if not text[0].isdigit() and is_comment(text):
                self.comments_in_body += started
            elif started or not _HINT.fullmatch(text):
                started = True
                yield _ATTRIBUTES.sub("", text) if "}" in text else text


def _spaced_cells(text: str) -> list[str]:
    if ("#" in text or "%" in text) and (comment := _TRAILING_COMMENT.search(text)):
        text = text[: comment.start()]
    text = text.rstrip(";")
    if '"' in text or ":" in text or "(" in text:
        return [quoted or bare for quoted, bare in _SPACED_CELL.findall(text)]
    return text.split()


def _delimiter(lines: list[str]) -> str | None:
    """The mark that comes first in most lines. Others may separate sets, or decimals."""
    if lines and (hint := _HINT.fullmatch(lines[0])) and hint[1] in _DELIMITERS:
        return hint[1]
    votes: Counter[str | None] = Counter()
    for text in reversed(lines):
        bare = _QUOTED.sub("q", _TRAILING_COMMENT.split(text)[0]).strip(" ").rstrip(";")
        marks = sorted((mark for mark in _DELIMITERS if mark in bare), key=bare.index)
        spaced = _SPACED_NUMBERS.fullmatch(bare)
        if not marks and " " not in bare and "\xa0" not in bare:
            continue
        if spaced or not marks:
            votes[None] += 1
        else:
            votes["\t" if "\t" in bare.replace(",\t", "") else marks[0]] += 1
    return votes.most_common(1)[0][0] if votes else None
