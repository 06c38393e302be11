"""Claims such as `(1+eps)*ln(n)`: parsed, never executed, and enclosed in rationals."""

import math
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial
from typing import NamedTuple, NoReturn, TypeAlias

from coverspec.spec.bounds import enclosures
from coverspec.spec.bounds.enclosures import Enclosure
from coverspec.spec.errors import InputError, Refused
from coverspec.spec.model import Instance
from coverspec.spec.numbers import Number, exact, intended
from coverspec.spec.printing import text

_NAMES = ("n", "m", "f", "C", "eps")
_FUNCTIONS: dict[str, Callable[..., Enclosure]] = {
    "ln": enclosures.ln,
    "log2": partial(enclosures.log, base=enclosures.point(2)),
    "sqrt": partial(enclosures.power, y=enclosures.point(Fraction(1, 2))),
    "ceil": partial(enclosures.rounded, math.ceil),
    "floor": partial(enclosures.rounded, math.floor),
    "min": lambda *xs: (min(x[0] for x in xs), min(x[1] for x in xs)),
    "max": lambda *xs: (max(x[0] for x in xs), max(x[1] for x in xs)),
    "H": enclosures.harmonic,
}
_OPERATORS: dict[str, Callable[[Enclosure, Enclosure], Enclosure]] = {
    "+": lambda x, y: (x[0] + y[0], x[1] + y[1]),
    "-": lambda x, y: (x[0] - y[1], x[1] - y[0]),
    "*": enclosures.product,
    "/": enclosures.quotient,
    "^": enclosures.power,
}
_PRECEDENCE = {"+": 1, "-": 1, "*": 2, "/": 2, "^": 3}
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[^\W\d]\w*|\S")
_MOST_TOKENS = 300
_PLACES = 10**15


class FormulaTerm(NamedTuple):
    """A term is a number, a name, or an operator or function with its arguments."""

    head: str
    arguments: tuple["FormulaTerm", ...] = ()

    def mentions(self, *heads: str) -> bool:
        return self.head in heads or any(term.mentions(*heads) for term in self.arguments)


@dataclass(frozen=True)
class Formula:
    """A bound that depends on the instance."""

    text: str

    def __str__(self) -> str:
        return self.text

    def above(self, instance: Instance) -> Fraction:
        """The value, rounded up. An instance on which it has none is `Refused`.

        With the logarithm of a size below 3 it is at least 1, since ln 1 = 0 would fail every
        algorithm. Where it would be less at n = 1, it is taken at n = 2.
        """
        sizes = [(instance.n, 1), (instance.m, 1), (instance.f, 1)]
        sizes += instance.aspect_ratio.as_integer_ratio(), instance.epsilon.as_integer_ratio()
        named = zip(sizes, _uses(self.text), strict=True)
        key = tuple(size if used else (1, 1) for size, used in named)
        return Fraction(*_value(self.text, key))


@lru_cache(maxsize=64)
def _uses(formula: str) -> tuple[bool, ...]:
    return tuple(map(parse_term(formula, "a formula").mentions, _NAMES))


@lru_cache(maxsize=4096)
def _value(formula: str, sizes: tuple[tuple[int, int], ...]) -> tuple[int, int]:
    """Kept between runs, since it takes longer than a small run does."""
    term = parse_term(formula, "a formula")
    values = {name: Fraction(*size) for name, size in zip(_NAMES, sizes, strict=True)}
    try:
        small = _has_small_logarithm(term, values)
        if small and values["n"] == 1 and enclose(term, values)[1] < 1:
            values["n"] = Fraction(2)
        return _bound(term, values, least=1 if small else None).as_integer_ratio()
    except ArithmeticError as error:
        at = ", ".join(f"{name} = {text(values[name])}" for name in _NAMES if term.mentions(name))
        raise Refused(f"the claim {formula} has no value at {at}: {error}") from None


Bound: TypeAlias = int | Fraction | Formula


def parse_bound(value: Number | Formula, what: str) -> Fraction | Formula:
    """A number of any type, in the subject's favour, or a formula. A constant one is a number."""
    if isinstance(value, Formula):
        value = value.text
    bound = _parse_text(value, what) if isinstance(value, str) else intended(value, what)
    if isinstance(bound, Formula):
        return bound
    if bound.numerator < 0:
        raise InputError(f"{what} cannot be negative, and is {text(value)}")
    return Fraction(*bound.as_integer_ratio())


@lru_cache(maxsize=64)
def _parse_text(written: str, what: str) -> Fraction | Formula:
    with suppress(InputError):
        return exact(written, what)
    term = parse_term(written, what)
    if term.mentions(*_NAMES):
        return Formula(" ".join(written.split()))
    try:
        return _bound(term, {})
    except ArithmeticError as error:
        raise InputError(f"{what} {written} has no value: {error}") from None


def value_of(bound: Bound | None, instance: Instance) -> Fraction | None:
    """A bound as a number for this instance."""
    if bound is None:
        return None
    return bound.above(instance) if isinstance(bound, Formula) else Fraction(bound)


def _has_small_logarithm(term: FormulaTerm, values: Mapping[str, Fraction | int]) -> bool:
    of_a_size = term.head in ("ln", "log2") and term.mentions("n", "m", "f", "C")
    return any(
        _has_small_logarithm(part, values) or (of_a_size and enclose(part, values)[0] < 3)
        for part in term.arguments
    )


def _bound(
    term: FormulaTerm, values: Mapping[str, Fraction | int], least: int | None = None
) -> Fraction:
    low, high = enclose(term, values)
    if least is not None and high < least:
        return Fraction(least)
    if high < 0:
        raise ArithmeticError("it is negative")
    return high if low == high else Fraction(math.ceil(high * _PLACES), _PLACES)


def enclose(term: FormulaTerm, values: Mapping[str, Fraction | int]) -> Enclosure:
    """Rationals on either side of the term's value."""
    head, arguments = term
    if not arguments:
        return enclosures.short(enclosures.point(values.get(head) or Fraction(head)))
    # ln(8)/ln(2) is exactly 3, which a ceiling must not turn into 4.
    if head == "/" and arguments[0].head == arguments[1].head == "ln":
        return enclosures.log(*(enclose(part.arguments[0], values) for part in arguments))
    parts = [enclose(argument, values) for argument in arguments]
    if head in _FUNCTIONS:
        return enclosures.short(_FUNCTIONS[head](*parts))
    return enclosures.short(_OPERATORS[head](*parts))


@lru_cache(maxsize=64)
def parse_term(text: str, what: str) -> FormulaTerm:
    parser = _Parser(text, what)
    term = parser.expression()
    parser.expect("", "an operator: + - * / ^")
    return term


class _Parser:
    def __init__(self, text: str, what: str) -> None:
        self._text, self._what = text, what
        self._tokens = [(m[0], m.start()) for m in _TOKEN.finditer(text)] + [("", len(text))]
        self._position = 0
        if len(self._tokens) > _MOST_TOKENS:
            raise InputError(f"{what} is too long a formula: {text[:40]!r}…")

    @property
    def _next(self) -> str:
        return self._tokens[self._position][0]

    def _take(self) -> str:
        self._position += 1
        return self._tokens[self._position - 1][0]

    def expect(self, token: str, wanted: str) -> None:
        if self._next != token:
            self._fail(wanted)
        self._position += 1

    def expression(self, least: int = 1) -> FormulaTerm:
        term = self._operand()
        while _PRECEDENCE.get(self._next, 0) >= least:
            operator = self._take()
            right = self.expression(_PRECEDENCE[operator] + (operator != "^"))
            term = FormulaTerm(operator, (term, right))
        return term

    def _operand(self) -> FormulaTerm:
        token = self._next
        if token in ("+", "-"):
            return FormulaTerm(self._take(), (FormulaTerm("0"), self.expression(_PRECEDENCE["^"])))
        if token in _NAMES:
            return FormulaTerm(self._take())
        if re.match(r"\.?[0-9]", token):
            exact(token, self._what)
            return FormulaTerm(self._take())
        if token in _FUNCTIONS:
            self._take()
            self.expect("(", f"( after {token}")
        else:
            self.expect("(", f"a number, one of {' '.join([*_NAMES, *_FUNCTIONS])}, or (")
        arguments = [self.expression()]
        while token in ("min", "max") and self._next == ",":
            self._take()
            arguments.append(self.expression())
        self.expect(")", "an operator or )")
        return arguments[0] if token == "(" else FormulaTerm(token, tuple(arguments))

    def _fail(self, wanted: str) -> NoReturn:
        token, column = self._tokens[self._position]
        marked = f"{self._text[:column]}▶{self._text[column:]}"
        raise InputError(
            f'{self._what} "{marked}" has {repr(token) if token else "its end"} '
            f"at column {column + 1}, where it needs {wanted}"
        )
