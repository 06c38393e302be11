"""JSON, as our own streams and logs use it."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from coverspec.formats.limits import MAX_LINE_LENGTH
from coverspec.formats.text.source import Source
from coverspec.formats.text.words import count, is_comment, plain_name, shown
from coverspec.spec.errors import InputError

VERSION = 1

_MARK = re.compile(r"\S")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        raise InputError("an object has the same key twice")
    return found


# Fractions stay as they are written, so that a cost of 0.1 is exact.
_DECODER = json.JSONDecoder(parse_float=str, parse_constant=str, object_pairs_hook=_object)


class _JsonCursor:
    """A place in JSON text, of which it holds only the lines from that place on."""

    def __init__(self, source: Source, after: int) -> None:
        self._source, self._lines = source, source.lines(after, verbatim=True)
        self._text, self._at, self._line = "", 0, after

    def peek(self) -> str:
        """The next character that is not space, or nothing at the end."""
        while not (mark := _MARK.search(self._text, self._at)):
            self._move(len(self._text))
            if not self._read_on():
                return ""
        self._move(mark.start())
        return mark[0]

    def take(self, mark: str) -> bool:
        found = self.peek() == mark
        self._at += found
        return found

    def value(self) -> Any:
        self.peek()
        while True:
            try:
                value, end = _DECODER.raw_decode(self._text, self._at)
            except json.JSONDecodeError as error:
                if error.pos < len(self._text) or not self._read_on():
                    self._move(min(error.pos, len(self._text.rstrip())))
                    cause = f"{error.msg.removesuffix(' at')} at column {error.colno}"
                    raise InputError(f"this is not a whole JSON object: {cause}") from None
            except InputError:
                raise
            except (ValueError, RecursionError):
                raise InputError("a number is too long, or the nesting too deep") from None
            else:
                first = self._line
                self._move(end)
                self._source.line = first
                return value

    def _move(self, to: int) -> None:
        self._source.line = self._line = self._line + self._text.count("\n", self._at, to)
        self._at = to

    def _read_on(self) -> bool:
        """Drops the lines that are done, and doubles the rest, so a long value takes few tries."""
        if (wanted := len(self._text) - self._at) > MAX_LINE_LENGTH:
            raise InputError(f"a JSON object may have at most {MAX_LINE_LENGTH:,} characters")
        start = self._text.rfind("\n", 0, self._at) + 1
        texts, self._at = [self._text[start:]], self._at - start
        for text in self._lines:
            texts.append("" if is_comment(text) and text.lstrip()[0] != '"' else text.rstrip())
            if (wanted := wanted - len(text)) <= 0:
                break
        self._text, self._source.line = "\n".join(texts), self._line
        return len(texts) > 1


def json_objects(source: Source, after: int = 0) -> Iterator[dict[str, Any]]:
    """The objects that follow one another or stand in an array, however their lines are broken."""
    cursor = _JsonCursor(source, after)
    if not cursor.take("["):
        while cursor.peek():
            yield as_record(cursor.value())
        return
    while not cursor.take("]"):
        if not cursor.peek():
            raise InputError("the JSON array is cut off: it has no closing bracket")
        yield as_record(cursor.value())
        if not cursor.take(",") and cursor.peek() not in "]":
            raise InputError("a comma is missing before this item of the JSON array")
    if cursor.peek():
        raise InputError("the file goes on after its JSON array")


def as_record(value: object) -> dict[str, Any]:
    """An object, with its keys in lower case."""
    if not isinstance(value, dict):
        raise InputError(f"expected a JSON object, not {shown(value)}")
    return {key.lower(): item for key, item in value.items()}


def check_format(header: dict[str, Any], name: str) -> None:
    """Refuses a document of another kind, or of a version that is yet to come."""
    given = header.get("format")
    if not isinstance(given, dict) or given.get("name") != name:
        kind = given.get("name") if isinstance(given, dict) else given
        raise InputError(f"expected the format {name}, not {shown(kind)}")
    version = count(str(given.get("version")), "the format's version")
    if version > VERSION:
        limit = f"this coverspec reads up to version {VERSION}"
        raise InputError(f"this is {name} version {version}, and {limit}: upgrade it")


def name_of(value: object, what: str) -> str:
    """The number 7 and the string "7" name the same thing."""
    if type(value) is not int and not (isinstance(value, str) and value):
        raise InputError(f"{what} is named by a string or a whole number, not {shown(value)}")
    # JSON can spell half a surrogate pair, which no output could encode.
    return plain_name(str(value).encode(errors="backslashreplace").decode())


def usual_order(names: Iterable[str]) -> list[str]:
    """The order of an object's keys means nothing. This one puts 2 before 10."""
    return sorted(names, key=lambda name: (len(name), name))


def names_of(value: object, key: str) -> list[str]:
    if not isinstance(value, list):
        raise InputError(f'"{key}" must be a list, not {shown(value)}')
    return [name_of(item, f'each of "{key}"') for item in value]
