"""Exact costs, within the limits."""

import math
import re
from fractions import Fraction

from coverspec.formats.limits import MAX_COST_EXPONENT, MAX_DENOMINATOR_DIGITS
from coverspec.formats.text.words import shown
from coverspec.spec.errors import InputError
from coverspec.spec.numbers import exact

_LARGEST = Fraction(10**MAX_COST_EXPONENT)
_LARGEST_DENOMINATOR = 10**MAX_DENOMINATOR_DIGITS
_DECIMAL_COMMA = re.compile(r"[-+]?\d*,\d+([eE][-+]?\d+)?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


def decimal(text: str, what: str, comma_is_decimal: bool = False) -> Fraction:
    """A number, with a decimal point or comma. Only a file of semicolons settles what 1,234 is."""
    if _GROUPED.fullmatch(text) and not comma_is_decimal:
        readings = " or ".join(text.replace(",", mark) for mark in ("", "."))
        raise InputError(f"{what} of {text} is ambiguous: write {readings}")
    return exact(text.replace(",", ".") if _DECIMAL_COMMA.fullmatch(text) else text, what)


class CostParser:
    """Parses the costs of one file, each distinct spelling once."""

    def __init__(self, comma_is_decimal: bool = False) -> None:
        self._comma_is_decimal = comma_is_decimal
        self._known: dict[str, Fraction] = {}
        self._denominator = 1

    def __call__(self, text: str) -> Fraction:
        if text in self._known:
            return self._known[text]
        cost = decimal(text, "a cost", self._comma_is_decimal)
        if cost <= 0:
            sign = "negative" if cost else "zero"
            raise InputError(f"the cost {shown(text)} is {sign}; costs must be positive")
        if not 1 / _LARGEST <= cost <= _LARGEST:
            limits = f"1e-{MAX_COST_EXPONENT} to 1e{MAX_COST_EXPONENT}"
            raise InputError(f"the cost {shown(text)} is outside the limits, {limits}")
        self._denominator = math.lcm(self._denominator, cost.denominator)
        if self._denominator > _LARGEST_DENOMINATOR:
            limit = f"the limit of {MAX_DENOMINATOR_DIGITS:,} digits; round them to decimals"
            raise InputError(f"with {shown(text)}, the costs' common denominator passes {limit}")
        return self._known.setdefault(text, cost)
