"""What a pattern is, and its text, which is also how it is stored.

    for r in 1..d:
      insert 1 in B[r] A
      insert 2*d in B[r], delete them after the round

`d` is the size, `r` the round, and `i` an element's place in its phase, all counted from 1.
A capital letter is a role: a row of sets, of which an index picks one.
"""

import math
import re
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from coverspec.spec.errors import InputError

TERMS: dict[str, Callable[[int, int], int]] = {
    "1": lambda d, r: 1,
    "log(d)": lambda d, r: d.bit_length() - 1,
    "sqrt(d)": lambda d, r: math.isqrt(d),
    "d": lambda d, r: d,
    "d^2": lambda d, r: d * d,
    "r": lambda d, r: r,
    "(d+1-r)": lambda d, r: d + 1 - r,
    "d/r": lambda d, r: d // r,
    "2^r": lambda d, r: 1 << min(r, 40),
    "d/2^r": lambda d, r: d >> r,
}

# Indices that no other reaches start far apart, and leave room for the widest slot.
_FAR, _APART = 1 << 56, 1 << 12

# The index for size d, round r, place i, and the element's serial number e.
INDICES: dict[str, Callable[[int, int, int, int], int]] = {
    "1": lambda d, r, i, e: 1,
    "r": lambda d, r, i, e: r,
    "i": lambda d, r, i, e: i,
    "new": lambda d, r, i, e: _FAR + e * _APART,
    "r-1": lambda d, r, i, e: r - 1,
    "r+1": lambda d, r, i, e: r + 1,
    "r/2": lambda d, r, i, e: (r + 1) // 2,
    "r%2": lambda d, r, i, e: (r - 1) % 2 + 1,
    "r%d": lambda d, r, i, e: (r - 1) % d + 1,
    "log(r)": lambda d, r, i, e: r.bit_length(),
    "i+1": lambda d, r, i, e: i + 1,
    "i/2": lambda d, r, i, e: (i + 1) // 2,
    "i%2": lambda d, r, i, e: (i - 1) % 2 + 1,
    "i/d": lambda d, r, i, e: (i - 1) // d + 1,
    "i%d": lambda d, r, i, e: (i - 1) % d + 1,
    "log(i)": lambda d, r, i, e: i.bit_length(),
    "r+i": lambda d, r, i, e: r + i,
    "r,i": lambda d, r, i, e: 2 * _FAR + (r << 22 | i) * _APART,
    "any": lambda d, r, i, e: (pow(e + 2, 65537, 2**31 - 1) >> 4) % d + 1,
}

AT_ONCE, PHASE, ROUND = "one by one", "after the phase", "after the round"
NEXT_ROUND, LOOP, END = "after the next round", "after the loop", "at the end"
DEPARTURES = (AT_ONCE, PHASE, ROUND, NEXT_ROUND, LOOP, END)

OLDEST, NEWEST, BY_PLACE, SHUFFLED = "oldest first", "newest first", "by place", "shuffled"
ORDERS = (OLDEST, NEWEST, BY_PLACE, SHUFFLED)

NUMBER_DOWN, NUMBER_AT_RANDOM = "number the sets downwards", "number the sets at random"
LIST_AT_RANDOM, REUSE_IDS = "list each element's sets at random", "reuse element ids"
OPTIONS = (NUMBER_DOWN, NUMBER_AT_RANDOM, LIST_AT_RANDOM, REUSE_IDS)


class Amount(NamedTuple):
    """A multiple of one of the `TERMS`, and never less than 1."""

    factor: int = 1
    term: str = "1"

    def at(self, d: int, r: int = 1) -> int:
        return max(1, self.factor * TERMS[self.term](d, r))

    @property
    def follows_round(self) -> bool:
        return "r" in self.term.replace("sqrt", "")

    def __str__(self) -> str:
        if self.term == "1":
            return str(self.factor)
        return self.term if self.factor == 1 else f"{self.factor}*{self.term}"


ONE, D = Amount(), Amount(1, "d")


class Slot(NamedTuple):
    """Some of an element's sets: `width` consecutive sets of a role, from the index on."""

    role: str
    start: str = "1"
    width: Amount = ONE

    def __str__(self) -> str:
        index = "" if self.start == "1" else f"[{self.start}]"
        return self.role + index + ("" if self.width == ONE else f"x{self.width}")


class Insert(NamedTuple):
    """Insert elements that lie in these sets, listed in this order. They stay, or they `leave`."""

    amount: Amount
    slots: tuple[Slot, ...]
    leave: str | None = None
    order: str = OLDEST

    def __str__(self) -> str:
        text = f"insert {self.amount} in {' '.join(map(str, self.slots))}"
        if self.leave:
            text += f", delete them {self.leave}"
        return text if self.order == OLDEST else f"{text}, {self.order}"


class Delete(NamedTuple):
    """Delete elements of the set that joined the subject's cover last, or first."""

    amount: Amount
    newest: bool = True
    put_back: bool = False

    def __str__(self) -> str:
        text = f"delete {self.amount} from the {'newest' if self.newest else 'oldest'} set"
        return f"{text}, and put them back" if self.put_back else text


Phase = Insert | Delete


class Loop(NamedTuple):
    """Some phases that are played in each of so many rounds."""

    rounds: Amount
    phases: tuple[Phase, ...]


class Pattern(NamedTuple):
    """Loops run one after another. A role costs 1 unless `costs` says otherwise.

    A set's cost is worked out in the round that first uses it. Sets are numbered by role and index.
    """

    loops: tuple[Loop, ...]
    costs: tuple[tuple[str, Amount], ...] = ()
    options: tuple[str, ...] = ()

    @property
    def phases(self) -> list[Phase]:
        return [phase for loop in self.loops for phase in loop.phases]

    @property
    def inserts(self) -> list[Insert]:
        return [phase for phase in self.phases if isinstance(phase, Insert)]

    @property
    def slots(self) -> list[Slot]:
        return [slot for phase in self.inserts for slot in phase.slots]

    @property
    def adaptive(self) -> bool:
        """Whether the stream depends on the subject's replies."""
        return any(isinstance(phase, Delete) for phase in self.phases)

    @property
    def keeps_f_and_c(self) -> bool:
        """Whether the widths and the costs are the same at every size."""
        amounts = [slot.width for slot in self.slots] + [cost for _, cost in self.costs]
        return all(amount.term == "1" for amount in amounts)

    @property
    def parts(self) -> int:
        """How much there is to read."""
        details = sum(bool(phase.leave) + (phase.order != OLDEST) for phase in self.inserts)
        details += sum(1 + (slot.width != ONE) for slot in self.slots)
        return len(self.loops) + len(self.phases) + details + len(self.costs) + len(self.options)

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def _lines(self) -> Iterator[str]:
        for role, cost in self.costs:
            yield f"{role} costs {cost}"
        for rounds, phases in self.loops:
            yield "once:" if rounds == ONE else f"for r in 1..{rounds}:"
            yield from (f"  {phase}" for phase in phases)
        yield from self.options


def _either(words: Collection[str]) -> str:
    return "|".join(map(re.escape, words))


_AMOUNT = re.compile(rf"([1-9]\d{{0,8}})|(?:([1-9]\d{{0,8}})\*)?({_either(TERMS)})")
_SLOT = re.compile(rf"([A-Z])(?:\[({_either(INDICES)})\])?(?:x(\S+))?")
_COST = re.compile(r"([A-Z]) costs (\S+)")
_LOOP = re.compile(r"once:|for r in 1\.\.(\S+):")
_INSERT = re.compile(
    rf"insert (\S+) in (.+?)(?:, delete them ({_either(DEPARTURES)})(?:, ({_either(ORDERS)}))?)?"
)
_DELETE = re.compile(r"delete (\S+) from the (newest|oldest) set(, and put them back)?")


def parse_pattern(text: str) -> Pattern:
    """The pattern that `str` writes as this text."""
    loops: list[tuple[Amount, list[Phase]]] = []
    costs: list[tuple[str, Amount]] = []
    options: list[str] = []
    for number, line in enumerate(map(str.strip, text.strip().splitlines()), 1):
        try:
            if line in OPTIONS:
                options.append(line)
            elif found := _COST.fullmatch(line):
                costs.append((found[1], _amount(found[2])))
            elif found := _LOOP.fullmatch(line):
                loops.append((_amount(found[1]), []))
            else:
                loops[-1][1].append(_phase(line))
        except (ValueError, IndexError):
            raise InputError(f"cannot read line {number} of the pattern: {line[:80]!r}") from None
    pattern = Pattern(
        tuple(Loop(rounds, tuple(phases)) for rounds, phases in loops), tuple(costs), tuple(options)
    )
    if not pattern.inserts:
        raise InputError("the pattern inserts nothing")
    return pattern


def _phase(line: str) -> Phase:
    if found := _DELETE.fullmatch(line):
        return Delete(_amount(found[1]), found[2] == "newest", bool(found[3]))
    amount, words, leave, order = _groups(_INSERT, line)
    named = (_groups(_SLOT, word) for word in words.split())
    slots = tuple(Slot(role, start or "1", _amount(width)) for role, start, width in named)
    return Insert(_amount(amount), slots, leave or None, order or OLDEST)


def _amount(text: str | None) -> Amount:
    alone, factor, term = _groups(_AMOUNT, text or "1")
    return Amount(int(alone or factor or 1), term or "1")


def _groups(form: re.Pattern[str], text: str) -> tuple[str, ...]:
    found = form.fullmatch(text)
    if not found:
        raise ValueError(text)
    return found.groups("")
