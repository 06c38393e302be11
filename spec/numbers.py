"""Numbers from outside, of any type, as exact fractions."""

import re
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from operator import index
from typing import Any, TypeAlias

from coverspec.spec import printing
from coverspec.spec.errors import InputError

Number: TypeAlias = int | float | str | Fraction | Decimal

PLAIN_INT = frozenset({int})
MAX_NUMBER_LENGTH = 4000
_LONG_EXPONENT = re.compile(r"[eE][-+]?[0_]*[1-9](_?\d){3}")
# The bits of a float that a few operations leave right, by its size in bytes.
_SURE_BITS = {2: 9, 4: 21}
_SURE_BITS_OF_A_DOUBLE = 50
_WRITTEN_BY_HAND = 10**9


def exact(value: Number, what: str) -> Fraction:
    """The number as written, in a new object: the float 0.2 is 1/5, not its binary neighbour."""
    if type(value) is Fraction or type(value) is int:
        return Fraction(value.numerator, value.denominator)
    if isinstance(value, Rational) and not isinstance(value, bool):
        return Fraction(index(value.numerator), index(value.denominator))
    text = printing.text(value)
    if len(text) > MAX_NUMBER_LENGTH or _LONG_EXPONENT.search(text):
        raise InputError(f"{what} has too many digits: {text[:40]!r}")
    try:
        return Fraction(text)
    except (ValueError, ZeroDivisionError):
        raise InputError(f"{what} must be a finite number, not {text[:40]!r}") from None


def intended(value: Number, what: str, upward: bool = True) -> Fraction:
    """Like `exact`, for a number that was computed, as the float 4/3 is.

    A float is the simple fraction that it approximates. If there is none, it is moved past its
    rounding error, `upward` or downward.
    """
    written = exact(value, what)
    if type(value) is Fraction or isinstance(value, Rational) or not isinstance(value, Real):
        return written
    bits = _SURE_BITS.get(getattr(value, "itemsize", 8), _SURE_BITS_OF_A_DOUBLE)
    binary = Fraction(float(value))
    error = abs(binary) / 2**bits
    simple = binary.limit_denominator(2 ** (bits // 3))
    if abs(simple - binary) <= error:
        return simple
    if bits == _SURE_BITS_OF_A_DOUBLE and written.denominator <= _WRITTEN_BY_HAND:
        return written
    return binary + error if upward else binary - error


def is_number(value: object) -> bool:
    return isinstance(value, Real | Decimal) and not isinstance(value, bool)


def whole(value: Any) -> int:
    """A whole number of any type, such as NumPy's or 3.0. Anything else is a `TypeError`."""
    if type(value) is int:
        return value
    if hasattr(value, "__index__") and not isinstance(value, bool):
        return index(value)
    if is_number(value) and abs(value) < 2**63 and value == int(value):
        return int(value)
    raise TypeError(f"{printing.quoted(value)} is not a whole number")
