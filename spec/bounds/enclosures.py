"""Rational bounds on logarithms, powers and harmonic numbers: no verdict rests on a float.

A value that does not exist, or is too large to hold, raises `ArithmeticError`.
"""

import math
from collections.abc import Callable
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

Enclosure: TypeAlias = tuple[Fraction, Fraction]

_DIGITS = Context(prec=50)
# Decimal's ln is correctly rounded, so this is far wider than its error on any number in memory.
_ERROR = Fraction(1, 10**30)
_EULER_GAMMA = Fraction("0.5772156649015328606065120900824024310422")
_EXACT_HARMONIC_LIMIT = 256
_LARGEST, _MOST_BITS = 10**300, 2000


@lru_cache(maxsize=4096)
def ln_bounds(value: Fraction | int) -> Enclosure:
    """A lower and an upper bound on the natural logarithm of a positive number."""
    if value == 1:
        return Fraction(0), Fraction(0)
    top, bottom = (Fraction(_DIGITS.ln(Decimal(part))) for part in value.as_integer_ratio())
    return top - bottom - _ERROR, top - bottom + _ERROR


def round_up(value: Fraction) -> Fraction:
    """The value rounded up to six decimal places, which keeps later arithmetic short."""
    return Fraction(math.ceil(value * 10**6), 10**6)


@lru_cache(maxsize=1024)
def ceil_log(value: Fraction, base: Fraction) -> int:
    """The least k ≥ 0 with base^k ≥ value, for a base above 1."""
    k = max(0, math.floor(ln_bounds(value)[0] / ln_bounds(base)[1]))
    while base**k < value:
        k += 1
    return k


@lru_cache(maxsize=1024)
def harmonic_bounds(n: int) -> Enclosure:
    """H_n itself for small n, and otherwise its asymptotic series, whose errors alternate."""
    if n <= _EXACT_HARMONIC_LIMIT:
        return point(sum((Fraction(1, k) for k in range(1, n + 1)), Fraction(0)))
    low, high = ln_bounds(n)
    rest = _EULER_GAMMA + Fraction(1, 2 * n) - Fraction(1, 12 * n**2)
    return low + rest - _ERROR, high + rest + Fraction(1, 120 * n**4) + _ERROR


def harmonic_above(n: int) -> Fraction:
    """H_n itself for small n, and otherwise a short bound just above it."""
    low, high = harmonic_bounds(n)
    return high if low == high else round_up(high)


def point(value: Fraction | int) -> Enclosure:
    return Fraction(value), Fraction(value)


def short(x: Enclosure) -> Enclosure:
    """The same, or a little wider where that keeps its digits from growing without end."""
    low, high = x
    if max(-low, high) > _LARGEST:
        raise ArithmeticError("a number in it is too large")
    if max(low.denominator, high.denominator).bit_length() <= _MOST_BITS:
        return x
    unit = 1 << _MOST_BITS // 2
    return Fraction(math.floor(low * unit), unit), Fraction(math.ceil(high * unit), unit)


def rounded(direction: Callable[[Fraction], int], x: Enclosure) -> Enclosure:
    return Fraction(direction(x[0])), Fraction(direction(x[1]))


def product(x: Enclosure, y: Enclosure) -> Enclosure:
    corners = [a * b for a in x for b in y]
    return min(corners), max(corners)


def quotient(x: Enclosure, y: Enclosure) -> Enclosure:
    if y[0] <= 0 <= y[1]:
        raise ArithmeticError("it divides by 0")
    return product(x, (1 / y[1], 1 / y[0]))


def ln(x: Enclosure) -> Enclosure:
    if x[0] <= 0:
        raise ArithmeticError("it takes the logarithm of a number that is not positive")
    return ln_bounds(x[0])[0], ln_bounds(x[1])[1]


def log(x: Enclosure, base: Enclosure) -> Enclosure:
    """Exact where x is a whole power of the base."""
    low, high = quotient(ln(x), ln(base))
    k = point(round(low))
    return k if low <= k[0] <= high and x[0] == x[1] and power(base, k) == x else (low, high)


def power(x: Enclosure, y: Enclosure) -> Enclosure:
    """Exact where the result is a fraction of modest length, as 8^(2/3) is."""
    if x[0] == x[1] and y[0] == y[1] and (x[0] or y[0] >= 0):
        (above, below), (times, degree) = x[0].as_integer_ratio(), y[0].as_integer_ratio()
        if max(abs(above), below).bit_length() * max(abs(times), degree) <= _MOST_BITS:
            if degree == 1:
                return point(x[0] ** times)
            if 0 <= above < _LARGEST and below < _LARGEST:
                root = Fraction(round(above ** (1 / degree)), round(below ** (1 / degree)))
                if root**degree == x[0]:
                    return point(root**times)
    if x[0] > 0:
        low, high = product(ln(x), y)
        return _exp(low)[0], _exp(high)[1]
    if y == point(0):
        return point(1)
    is_whole = y[0] == y[1] and y[0].denominator == 1
    if x[1] < 0 and not is_whole:
        raise ArithmeticError("it takes a root of a negative number")
    if x[1] < 0:
        low, high = power((-x[1], -x[0]), y)
        return (-high, -low) if y[0] % 2 else (low, high)
    # Here x is 0, or too close to tell, as ln(n) - ln(m) is when n = m.
    if y[0] <= 0:
        raise ArithmeticError("it divides by 0")
    reach = max(-x[0], x[1])
    high = reach and power(point(reach), y)[1]
    return -high if is_whole and y[0] % 2 else Fraction(0), high


def _exp(value: Fraction) -> Enclosure:
    limit = math.log(_LARGEST)
    if value > limit:
        raise ArithmeticError("a number in it is too large")
    if value < -limit:
        return Fraction(0), Fraction(2, _LARGEST)
    near = Fraction(_DIGITS.exp(_DIGITS.divide(*value.as_integer_ratio())))
    return near * (1 - _ERROR), near * (1 + _ERROR)


def harmonic(x: Enclosure) -> Enclosure:
    """H of the whole part."""
    if x[1] < 0:
        raise ArithmeticError("it takes H of a negative number")
    return harmonic_bounds(math.floor(x[0]))[0], harmonic_bounds(math.floor(x[1]))[1]
