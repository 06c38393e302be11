"""Times in edge lists, exactly and in seconds."""

import re
from datetime import UTC, datetime, timedelta
from fractions import Fraction

from coverspec.formats.costs import decimal
from coverspec.formats.words import shown
from coverspec.spec.errors import InputError

Time = int | Fraction

NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?")
DATE = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def seconds(text: str, comma_is_decimal: bool = False) -> Time:
    """A number, or a date that starts with its year. A date with no zone is in UTC."""
    if text.isdecimal() and len(text) < 30:
        return int(text)
    if NUMBER.fullmatch(text):
        return decimal(text, "a time", comma_is_decimal)
    try:
        moment = datetime.fromisoformat(text.replace("/", "-").upper().removesuffix(" UTC"))
    except ValueError:
        doubt = "the order of day and month is unknown in" if DATE.match(text) else "cannot read"
        raise InputError(
            f"{doubt} the time {shown(text)}: write seconds or 2024-01-31 09:30:00, "
            "or name another column with --columns"
        ) from None
    since = (moment if moment.tzinfo else moment.replace(tzinfo=UTC)) - _EPOCH
    if since.microseconds:
        return Fraction(since // timedelta(microseconds=1), 10**6)
    return since // timedelta(seconds=1)
