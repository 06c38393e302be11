"""Numbers and a subject's values as short text, however large they are.

Python refuses to write an integer of over 4,300 digits, so a message never formats one itself.
"""

import reprlib
import sys
from decimal import Context, Decimal
from fractions import Fraction

_SHORT_DENOMINATOR = 1000
_LARGEST_PLAIN = 10**15
_LARGEST_NAME = 10**40
_BITS_THAT_SHOW = 256


def number(value: Fraction | int, digits: int = 6) -> str:
    """Exact where that is short, and otherwise rounded to so many significant digits."""
    above, below = value.as_integer_ratio()
    if abs(above) < _LARGEST_PLAIN and below == 1:
        return str(above)
    decimal = _rounded(value, digits)
    if below <= _SHORT_DENOMINATOR and abs(above) < 10**digits and Fraction(decimal) != value:
        return f"{above}/{below}"
    return format(decimal, "f" if abs(decimal.adjusted()) < 12 else "g")


def _rounded(value: Fraction | int, digits: int) -> Decimal:
    above, below = value.as_integer_ratio()
    # At a small ε both have 200,000 digits, and a Decimal takes seconds to read so many.
    spare = max(0, min(abs(above).bit_length(), below.bit_length()) - _BITS_THAT_SHOW)
    context = Context(prec=digits, Emax=sys.maxsize // 10, Emin=-sys.maxsize // 10)
    return context.divide(above >> spare, below >> spare)


def apart(left: Fraction | int, right: Fraction | int) -> tuple[str, str]:
    """Two numbers, with enough digits that they look equal only if they are."""
    for digits in range(6, 60, 6):
        texts = number(left, digits), number(right, digits)
        # Texts of different forms, such as 4 and 4.00000 or 4/3 and 1.33333, can look equal too.
        rounded = {_rounded(value, digits) for value in (left, right)}
        if left == right or len(rounded) == 2:
            return texts
    gap = right - left
    return number(left), f"{number(left)} {'+' if gap > 0 else '−'} {number(max(gap, -gap))}"


def text(value: object) -> str:
    """`str(value)`, but a very long number is rounded, and what has no text gets a stand-in."""
    if isinstance(value, int | Fraction) and _is_long(value):
        return number(value)
    try:
        return str(value)
    except Exception:
        return quoted(value.args if isinstance(value, BaseException) else value)


def quoted(value: object, limit: int = 200) -> str:
    """`repr(value)`, cut to so many characters. It never fails, whatever the value holds."""
    try:
        return repr(value)[:limit]
    except Exception:
        return _Abridged().repr(value)[:limit]


class _Abridged(reprlib.Repr):
    def repr1(self, x: object, level: int) -> str:
        if isinstance(x, int | Fraction) and _is_long(x):
            return number(x)
        return super().repr1(tuple(x) if isinstance(x, tuple) else x, level)


def _is_long(value: Fraction | int) -> bool:
    return max(abs(value.numerator), value.denominator) > _LARGEST_NAME
