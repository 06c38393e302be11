"""Times in edge lists, exactly and in seconds."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from fractions import Fraction
from itertools import chain, islice
from typing import Any

from coverspec.formats.options import Dates, ReadOptions, Unclear
from coverspec.formats.text.costs import decimal
from coverspec.formats.text.reading import Reading
from coverspec.formats.text.spool import Repeatable
from coverspec.formats.text.words import NUMBER, SAMPLE_LINES, shown
from coverspec.spec.errors import InputError

Time = int | Fraction

_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|(?<!-)\d\d)(?!\d)[ ,T]*(.*)")
_YEAR_FIRST = re.compile(r"(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)[ ,T]*(.*)")
_CLOCKS = ("%H:%M:%S", "%H:%M", "%I:%M:%S %p", "%I:%M %p", "%I:%M%p")
_WRITTEN_DATES = [
    date + clock
    for date in ("%d %b %Y", "%d %B %Y", "%b %d, %Y", "%d-%b-%Y")
    for clock in (" %H:%M:%S", " %H:%M", "")
]
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_ORDERS = Dates.DAY_FIRST, Dates.MONTH_FIRST
_MONTHS = 12
# A year of two digits is in the 1900s from here on, as in POSIX.
_PIVOT_YEAR = 69
# A spreadsheet's numbers for the first days of 1990 and 2050.
_FIRST_DAY, _LAST_DAY = 32_874, 54_789
_DAY = 86_400


class Times:
    """Reads the times of one file, whose dates all put the day first or all the month."""

    def __init__(self, reading: Reading, comma_is_decimal: bool) -> None:
        self._reading, self._comma_is_decimal = reading, comma_is_decimal
        self._order = reading.options.dates if reading.options.dates in _ORDERS else None

    def settle_order(self, times: Iterable[str]) -> None:
        """By the first date that can be only one. A file that starts with none is not searched."""
        rest = iter(times)
        start = [] if self._order else list(islice(rest, SAMPLE_LINES))
        if not any(map(_YEAR_LAST.fullmatch, start)):
            return
        for date in filter(None, map(_YEAR_LAST.fullmatch, chain(start, rest))):
            if order := _only_order(int(date[1]), int(date[3])):
                self._order = order
                self._reading.notes.append(f"The dates are {order}, as {shown(date[0])} shows.")
                return

    def seconds(self, text: str) -> Time:
        """A number or a date. One with no zone is in UTC."""
        if text.isdecimal() and len(text) < 30:
            return int(text)
        if NUMBER.fullmatch(text):
            return decimal(text, "a time", self._comma_is_decimal)
        moment = self._moment(text)
        since = (moment if moment.tzinfo else moment.replace(tzinfo=UTC)) - _EPOCH
        if since.microseconds:
            return Fraction(since // timedelta(microseconds=1), 10**6)
        return since // timedelta(seconds=1)

    def _moment(self, text: str) -> datetime:
        bare = text.upper().removesuffix(" UTC")
        with suppress(ValueError):
            return datetime.fromisoformat(bare)
        if date := _YEAR_FIRST.fullmatch(bare):
            year, month, day = int(date[1]), int(date[3]), int(date[4])
        elif date := _YEAR_LAST.fullmatch(bare):
            year, (month, day) = int(date[4]), self._month_and_day(date)
            if len(date[4]) == 2:
                year += 1900 if year >= _PIVOT_YEAR else 2000
        if date:
            iso = f"{year:04}-{month:02}-{day:02} {date[5]}".strip()
            with suppress(ValueError):
                return datetime.fromisoformat(iso)
            written, patterns = iso, [f"%Y-%m-%d {clock}" for clock in _CLOCKS]
        else:
            written, patterns = text, _WRITTEN_DATES
        for pattern in patterns:
            with suppress(ValueError):
                return datetime.strptime(written, pattern)
        raise InputError(f"cannot read the time {shown(text)}: write seconds or 2024-01-31 09:30")

    def _month_and_day(self, date: re.Match[str]) -> tuple[int, int]:
        first, second = int(date[1]), int(date[3])
        own = _only_order(first, second)
        if own and self._order not in (None, own):
            raise InputError(f"the dates are {self._order}, and {shown(date[0])} cannot be")
        # Wherever dates are written with dots, the day comes first.
        order = self._order or own or (Dates.DAY_FIRST if date[2] == "." else None)
        if not order and first != second:
            raise Unclear(
                f"the order of day and month is unknown in {shown(date[0])} and all other dates",
                *(ReadOptions(dates=dates) for dates in _ORDERS),
            )
        return (second, first) if order is Dates.DAY_FIRST else (first, second)


def in_seconds(reading: Reading, events: Iterable[Any], name: str) -> Iterable[Any]:
    """These events, each with its time first. A spreadsheet counts days, and rounds the clock."""
    unit, times = reading.options.dates, Repeatable(lambda: (event[0] for event in events))
    first, last = next(iter(times), 0), max(times, default=0)
    if not unit and _FIRST_DAY <= first <= last < _LAST_DAY:
        are_days = re.search("(?i)date|day", name) or any(time % 1 for time in times)
        unit, other = (Dates.DAY_NUMBERS, Dates.SECONDS)[:: 1 if are_days else -1]
        reading.warnings.append(f"The times were taken as {unit}; if not, give --dates {other}.")
    elif not unit and last - first < (reading.options.window or 0):
        reading.warnings.append("The times, as seconds, span less than --window: no edge expires.")
    if unit is not Dates.DAY_NUMBERS:
        return events
    return Repeatable(lambda: ((round(time * _DAY), *rest) for time, *rest in events))


def _only_order(first: int, second: int) -> Dates | None:
    if (first > _MONTHS) == (second > _MONTHS):
        return None
    return Dates.DAY_FIRST if first > _MONTHS else Dates.MONTH_FIRST
