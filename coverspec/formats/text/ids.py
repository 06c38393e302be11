"""How a file numbers or names its sets, elements and vertices."""

import unicodedata
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import filterfalse
from typing import NamedTuple

from coverspec.formats.limits import MAX_SETS, MAX_UNUSED_SETS, MAX_UNUSED_VERTICES
from coverspec.formats.text.costs import CostParser
from coverspec.formats.text.reading import Reading
from coverspec.formats.text.words import count, shown, wholes
from coverspec.spec.errors import InputError

_ONE = Fraction(1)


class Sets(NamedTuple):
    """A file's sets or vertices, as a subject sees them.

    `position` turns the ids that a reader gathered into `0..m-1`, unless they are that already.
    """

    costs: Sequence[Fraction]
    name: Callable[[int], str]
    position: Sequence[int] | Mapping[int, int] | None = None
    left_out: Collection[int] = ()


class Numbering:
    """Ids that run from 0 or from 1. Which, shows once a file uses 0 or its declared size."""

    def __init__(
        self, reading: Reading, noun: str, size: str | int | None, usual_base: int = 1
    ) -> None:
        """`size` is as the header gives it."""
        plural = "vertices" if noun == "vertex" else f"{noun}s"
        size = None if size is None else count(str(size), f"the number of {plural}", MAX_SETS)
        self._reading, self._noun, self._declared = reading, noun, size
        self._usual_base = usual_base
        self._top = MAX_SETS if size is None else size
        self._lowest, self._highest = self._top + 1, -1
        self.first_end: int | None = None
        self._most_unused = MAX_UNUSED_VERTICES if noun == "vertex" else MAX_UNUSED_SETS
        self._used: set[int] = set()

    def see(self, ids: Sequence[int]) -> None:
        if self._top > self._most_unused:
            self._used.update(ids)
        lowest, highest = min(ids), max(ids)
        if lowest < self._lowest or highest > self._highest:
            self._widen(lowest)
            self._widen(highest)

    def read(self, row: list[str]) -> list[int]:
        """These words as ids, which count as seen."""
        if ids := wholes(row, "an id"):
            self.see(ids)
        return ids

    @property
    def base(self) -> int:
        if self._lowest == 0:
            return 0
        return 1 if self._highest == self._top or self._declared is None else self._usual_base

    @property
    def size(self) -> int:
        return max(0, self._highest + 1 - self.base) if self._declared is None else self._declared

    def sets(self, costs: Mapping[int, Fraction] | Sequence[Fraction] = ()) -> Sets:
        """Call this once the file is read. `costs` are in order, or by id with 1 for the rest."""
        base, notes = self.base, self._reading.notes
        if base != self._usual_base and self._highest >= 0:
            notes.append(f"The {self._noun} ids count from {base}.")
        ids, name = range(base, base + self.size), lambda s: str(s + base)
        position = range(-base, self.size) if base else None
        if costs and not isinstance(costs, Mapping):
            return Sets(costs, name, position)
        costs = costs if isinstance(costs, Mapping) else {}
        if len(ids) - len(self._used) <= self._most_unused:
            return Sets([costs.get(i, _ONE) for i in ids], name, position)
        # Memory must follow the content and not the header. An instance needs one set, though.
        kept = sorted(self._used) or [base]
        unused = _Unused(ids, set(kept))
        notes.append(
            f"Of {len(ids):,} {self._noun} ids, {len(unused):,} are never used. "
            "They are left out of a run, and do not count towards n or m."
        )
        places = {i: place for place, i in enumerate(kept)}
        return Sets([costs.get(i, _ONE) for i in kept], partial(_listed, kept), places, unused)

    def share_base(self, other: "Numbering") -> None:
        """Rows and columns count alike, so a 0 in either speaks for both."""
        for one, two in ((self, other), (other, self)):
            if one.base == 0:
                with self._reading.source.placing_errors(one.first_end):
                    two._widen(0)

    def family(self, holders: Mapping[int, Collection[int]], line: int | None) -> list[list[int]]:
        """The sets of every element that the header on this line declares."""
        elements = range(self.base, self.base + self.size)
        for element in elements:
            if element not in holders:
                cause = f"element {element} is in no set, so nothing can cover it"
                raise InputError(cause, line=line)
        return [sorted(holders[element]) for element in elements]

    def _widen(self, value: int) -> None:
        noun, top = self._noun, self._top
        if not 0 <= value <= top or not top:
            bound = "the limit is" if self._declared is None else "the header declares"
            raise InputError(f"{noun} {shown(value)[1:-1]} is out of range: {bound} {top:,}")
        self._lowest, self._highest = min(self._lowest, value), max(self._highest, value)
        if self._lowest == 0 and self._highest == top:
            # The end that the format does not usually have is the one to blame.
            stray = 0 if self._usual_base else top
            raise InputError(
                f"{noun} {stray} is out of range: the header declares {top:,}, "
                f"so the ids cannot include both 0 and {top}",
                line=None if value == stray else self.first_end,
            )
        if value in (0, top) and self.first_end is None:
            self.first_end = self._reading.source.line


@dataclass
class _Unused(Collection[int]):
    """The ids of a range that are not in use, which may be too many to list."""

    _ids: range
    _used: set[int]

    def __len__(self) -> int:
        return len(self._ids) - len(self._used)

    def __iter__(self) -> Iterator[int]:
        return filterfalse(self._used.__contains__, self._ids)

    def __contains__(self, number: object) -> bool:
        return number in self._ids and number not in self._used


def _listed(names: Sequence[object], number: int) -> str:
    """A faulty subject may speak of a number that has no name."""
    return str(names[number]) if 0 <= number < len(names) else f"number {number}"


class Names:
    """Numbers sets or vertices in the order of their first appearance.

    Either every one has a cost, or none has and all cost 1.
    """

    def __init__(self, reading: Reading, noun: str, comma_is_decimal: bool = False) -> None:
        self._reading, self._noun = reading, noun
        self._parse = CostParser(comma_is_decimal)
        self.numbers: dict[str, int] = {}
        self._names: list[str] = []
        self._first_lines: list[int | None] = []
        self._costs: dict[int, Fraction] = {}

    def number(self, name: str) -> int:
        number = self.numbers.get(name)
        if number is None:
            number = self.numbers[name] = len(self._names)
            self._names.append(name)
            self._first_lines.append(self._reading.source.line)
            if number >= MAX_SETS:
                raise InputError(f"a file may name at most {MAX_SETS:,} sets or vertices")
        return number

    def name(self, number: int) -> str:
        return _listed(self._names, number)

    def price(self, name: str, text: str) -> None:
        cost = self._parse(text)
        if self._costs.setdefault(self.number(name), cost) != cost:
            raise InputError(f"{self._noun} {shown(name)} has another cost already")

    def sets(self) -> Sets:
        """Call this once the file is read."""
        self._warn_of_near_twins()
        for name, number in self.numbers.items() if self._costs else ():
            if number not in self._costs:
                cause = f"{self._noun} {shown(name)} is unknown: it is not among those with a cost"
                raise InputError(cause, line=self._first_lines[number])
        costs = [self._costs.get(number, _ONE) for number in range(len(self._names))]
        return Sets(costs, partial(_listed, self._names))

    def _warn_of_near_twins(self) -> None:
        """Some ids do differ only in case or padding, so these are not merged, but it is said."""
        seen: dict[str, str] = {}
        for name in (name for name in self._names if not name.isdecimal() or name[0] == "0"):
            key = unicodedata.normalize("NFKC", name).casefold().strip(".:;'").lstrip("0") or name
            other = key if key.isdecimal() and key in self.numbers else seen.setdefault(key, name)
            if other != name:
                twins = f"{shown(other)} and {shown(name)}"
                self._reading.warnings.append(f"{twins} were taken as two different names.")
                return
