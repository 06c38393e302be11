"""Lines of numbers: their words, comments and titles."""

import re
from collections.abc import Hashable, Sequence

from coverspec.formats.limits import MAX_COUNT
from coverspec.spec.errors import InputError

MOST_TITLES = 10
SAMPLE_LINES = 1000
NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?")
DATE = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}")

# A spreadsheet's error in the first cell is no comment.
_COMMENT_LINE = re.compile(r'\s*"?(#(?!N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!)|%|//|```)')
_COMMENT = re.compile(r"#|%|//|```|^\s*[cC](\s|$)")
_PLAIN = re.compile(r"[\d\s]*")
_WHOLE = re.compile(r"([-+]?\d{1,30})([.,]0*)?")
_PADDED = re.compile(r"(\d+)\.0+")
_VALUE = re.compile(r"[-+]?(\d+(?:[.,]\d*)?|[.,]\d+|inf|infinity|nan)([ed][-+]?\d+)?", re.I)
_TITLE = re.compile(r"[^\W\d_]{2}|^\W+$")


def shown(word: object) -> str:
    """A piece of the user's file, short enough for a message."""
    text = str(word)
    return repr(text if len(text) <= 40 else text[:40] + "…")


def column_key(name: str) -> str:
    """Case, spaces and punctuation do not matter in a header, nor does a unit in brackets."""
    return "".join(filter(str.isalnum, name.casefold().partition("(")[0]))


def is_comment(text: str) -> bool:
    return _COMMENT_LINE.match(text) is not None


def is_title(text: str) -> bool:
    """Words or a rule, as no record of numbers has."""
    return _TITLE.search(text) is not None


def words(text: str) -> list[str]:
    """A line's words, less any comment. A comma separates only where nothing else does."""
    if _PLAIN.fullmatch(text):
        return text.split()
    comment = _COMMENT.search(text)
    bare = text[: comment.start()] if comment else text
    found = bare.replace(";", " ").replace('"', " ").replace(", ", " ").split()
    return found[0].replace(",", " ").split() if len(found) == 1 else found


def is_figure(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell) or DATE.match(cell))


def is_whole(word: str) -> bool:
    return _WHOLE.fullmatch(word) is not None


def whole(word: str, what: str) -> int:
    """A whole number, which a spreadsheet may have written as 7.0."""
    match = _WHOLE.fullmatch(word)
    if not match:
        cause = "has too many digits:" if word.isdecimal() else "must be a whole number, not"
        raise InputError(f"{what} {cause} {shown(word)}")
    return int(match[1])


def wholes(row: list[str], what: str) -> list[int]:
    try:
        return list(map(int, row))
    except ValueError:
        return [whole(word, what) for word in row]


def is_zero(values: list[str]) -> bool:
    """Judged by the digits, as 1e-999 is no zero though its float is."""
    digits = ""
    for word in values:
        value = _VALUE.fullmatch(word)
        if not value:
            raise InputError(f"a value must be a number, not {shown(word)}")
        digits += value[1]
    return not digits.strip("0.,")


def often_repeat(rows: Sequence[Sequence[Hashable]]) -> bool:
    """Whether more than the odd row holds something twice, as lists of sets do not."""
    return 20 * sum(len(set(row)) < len(row) for row in rows) > len(rows)


def plain_name(name: str) -> str:
    """A spreadsheet may write the name 7 as 7.0 in some cells and not in others."""
    padded = "." in name and _PADDED.fullmatch(name)
    return padded[1] if padded else name


def count(word: str, what: str, limit: int = MAX_COUNT) -> int:
    """A declared size, refused before anything of that size is built."""
    value = whole(word, what)
    if not 0 <= value <= limit:
        raise InputError(f"{what} must lie between 0 and the limit of {limit:,}, not {value:,}")
    return value


def hashed_counts(text: str) -> list[str]:
    """The numbers of a header such as `# 12 4`, which otherwise looks like a comment."""
    before, mark, after = text.partition("#")
    row = words(after) if mark and not before.strip(' \t"') else []
    return row if all(word.lstrip("+-").isdecimal() for word in row) else []
