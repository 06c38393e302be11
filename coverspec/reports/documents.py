"""Strict JSON, with a name and a version on every document."""

import io
import json
import math
import os
from collections.abc import Mapping
from fractions import Fraction

from coverspec.spec.printing import number

VERSION = 1
# Python neither writes nor reads an integer of over 4,300 digits.
_TOO_LONG = 10**4299


def document(kind: str, body: Mapping[str, object]) -> dict[str, object]:
    return {"format": {"name": f"coverspec-{kind}", "version": VERSION}, **body}


def json_text(value: object) -> str:
    """Fractions become numbers. JSON has no infinity and no NaN, so those become null."""
    # Unlike `dumps`, this holds no string for each item of a long list.
    text = io.StringIO()
    json.dump(_plain(value), text, indent=2, allow_nan=False)
    text.write("\n")
    return text.getvalue()


def json_number(value: Fraction | int) -> int | float | str:
    """A whole number stays exact, and so does the whole part of one too large for a float.

    One that is too long to write becomes a string, rounded, such as "1.00000e+5000".
    """
    if not -_TOO_LONG < value < _TOO_LONG:
        return number(value)
    return round(value) if value.denominator == 1 or abs(round(value)) > 2**1000 else float(value)


def _plain(value: object) -> object:
    if isinstance(value, Fraction) or type(value) is int:
        return json_number(value)
    if isinstance(value, float) and not math.isfinite(value):
        return None
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return os.fspath(value) if isinstance(value, os.PathLike) else value
