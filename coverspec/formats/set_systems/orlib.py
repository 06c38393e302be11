"""Set systems under a line of two counts: OR-Library's three layouts, and two like them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction

from coverspec.formats.limits import MAX_COUNT, MAX_SETS
from coverspec.formats.options import Format
from coverspec.formats.streams.static import set_system
from coverspec.formats.text.costs import CostParser
from coverspec.formats.text.ids import Numbering
from coverspec.formats.text.reading import Reading
from coverspec.formats.text.table import bookkeeping
from coverspec.formats.text.words import count, often_repeat
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.errors import InputError


class _Words:
    """The words of a file whose lines wrap freely."""

    def __init__(self, reading: Reading) -> None:
        self._row, self._position = reading.header("elements sets", range(1, MAX_COUNT)), 0
        self._reading, self._rows, self.line = reading, reading.records(), reading.top
        self._is_aligned = len(self._row) == 2
        self.elements, self.sets = self.size("elements"), self.size("sets")

    def next_record(self) -> bool:
        """The counts confirm the format only while the header and each record start a line."""
        if not self.more():
            return False
        self._is_aligned &= self._position == 0
        self._reading.confirmed = self._reading.confirmed + 1 if self._is_aligned else 0
        return True

    def more(self) -> bool:
        if self._position == len(self._row):
            self._row, self._position = next(self._rows, []), 0
            self.line = self._reading.source.line or self.line
        return bool(self._row)

    def take(self, amount: int, what: str) -> Iterator[list[str]]:
        """So many words, a line's share at a time, so that an error names the right line."""
        while amount:
            if not self.more():
                raise InputError(f"the file is cut off in {what}", line=self.line)
            share = self._row[self._position : self._position + amount]
            self._position += len(share)
            amount -= len(share)
            yield share

    def one(self, what: str) -> str:
        return next(self.take(1, what))[0]

    def size(self, of: str) -> int:
        return count(self.one(what := f"the number of {of}"), what, MAX_SETS)

    def counted_ids(self, what: str, numbering: Numbering) -> list[int]:
        shares = self.take(self.size(what), f"the {what}")
        return [number for share in shares for number in numbering.read(share)]


def read_rows(reading: Reading) -> Workload:
    """`elements sets`, every cost, then for each element a count and its sets."""
    words, parse = _Words(reading), CostParser()
    costs = [parse(word) for share in words.take(words.sets, "the costs") for word in share]
    numbering = Numbering(reading, "set", words.sets)
    family: list[list[int]] = []
    while words.next_record():
        family.append(words.counted_ids(f"sets of element {len(family) + 1}", numbering))
        if reading.strict and len(family) > words.elements:
            break
        if not family[-1]:
            raise InputError(f"element {len(family)} is in no set, so nothing can cover it")
    reading.compare_count("elements", words.elements, len(family))
    return set_system(reading, numbering.sets(costs), family)


def read_rail(reading: Reading) -> Workload:
    """`elements sets`, then for each set its cost, a count and its elements."""
    words, parse = _Words(reading), CostParser()
    numbering = Numbering(reading, "element", words.elements)

    def sets() -> Iterator[tuple[Fraction, list[int]]]:
        while words.next_record():
            yield parse(words.one("a cost")), words.counted_ids("elements of a set", numbering)

    return _by_sets(reading, numbering, words.sets, sets())


def read_costed(reading: Reading) -> Workload:
    """`elements sets`, then a set a line: its cost and its elements."""
    elements, declared = reading.header("elements sets", range(2, 3))
    numbering, parse = Numbering(reading, "element", elements), CostParser()
    sets = [(parse(row[0]), numbering.read(row[1:])) for row in reading.records()]
    if often_repeat([held for _, held in sets]):
        reading.doubt("Many sets list an element twice, which counts once.")
    if bookkeeping(str(cost) for cost, _ in sets) == "counts the rows":
        reading.unexplained("Column 1 counts the rows, and was taken to hold costs.")
    return _by_sets(reading, numbering, count(declared, "the number of sets", MAX_SETS), sets)


def _by_sets(
    reading: Reading, elements: Numbering, declared: int, sets: Iterable[tuple[Fraction, list[int]]]
) -> Workload:
    costs: list[Fraction] = []
    holders: defaultdict[int, list[int]] = defaultdict(list)
    for cost, held in sets:
        costs.append(cost)
        for element in held:
            holders[element].append(len(costs))
    reading.compare_count("sets", declared, len(costs))
    family = elements.family(holders, reading.top)
    numbered = Numbering(reading, "set", len(costs)).sets(costs)
    return set_system(reading, numbered, family, elements.base)


def read_sized(reading: Reading) -> Workload:
    """`sets elements`, then an element a line: its number of sets and those, or Steiner's three."""
    size = 3 if reading.format is Format.STEINER else 0
    sets, elements = reading.header("sets elements", range(2, 3))
    numbering, declared = Numbering(reading, "set", sets), count(elements, "the number of elements")
    family: list[list[int]] = []
    for row in reading.records():
        wanted = size or count(row.pop(0), "the size of a net", MAX_SETS)
        if len(row) != wanted:
            cause = "is cut off" if len(row) < wanted else "is too long"
            raise InputError(f"the line {cause}: it needs {wanted:,} sets, and has {len(row):,}")
        if not row:
            raise InputError(f"element {len(family) + 1} is in no set, so nothing can cover it")
        family.append(numbering.read(row))
    reading.confirmed = 0 if size else len(family)
    reading.compare_count("elements", declared, len(family))
    return set_system(reading, numbering.sets(), family)
