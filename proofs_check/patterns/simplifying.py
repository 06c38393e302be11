"""Takes things out of a pattern, to make it short to read."""

from collections.abc import Iterator

from coverspec.proofs_check.patterns.editing import places, tidied, with_phases
from coverspec.proofs_check.patterns.language import (
    OLDEST,
    ONE,
    ROUND,
    Amount,
    D,
    Insert,
    Pattern,
    Phase,
    Slot,
)


def simpler(pattern: Pattern) -> Iterator[Pattern]:
    """Patterns with one thing less, the boldest first. No chain of them is endless."""
    found = dict.fromkeys(tidied(p) for p in _simpler(pattern) if p.inserts)
    return (p for p in found if p != tidied(pattern))


def _simpler(pattern: Pattern) -> Iterator[Pattern]:
    loops, costs, options = pattern
    for place in places(pattern):
        yield with_phases(pattern, place)
    yield Pattern(loops)
    for at in range(len(options)):
        yield pattern._replace(options=options[:at] + options[at + 1 :])
    for at, (role, cost) in enumerate(costs):
        for less in _smaller(cost):
            yield pattern._replace(costs=(*costs[:at], (role, less), *costs[at + 1 :]))
    for at, loop in enumerate(loops):
        for less in _smaller(loop.rounds):
            fewer = loop._replace(rounds=less)
            yield pattern._replace(loops=(*loops[:at], fewer, *loops[at + 1 :]))
    for place in places(pattern):
        for phase in _simpler_phases(place.phase):
            yield with_phases(pattern, place, phase)


def _simpler_phases(phase: Phase) -> Iterator[Phase]:
    for less in _smaller(phase.amount):
        yield phase._replace(amount=less)
    if not isinstance(phase, Insert):
        yield phase._replace(put_back=False)
        return
    yield phase._replace(leave=None)
    yield phase._replace(order=OLDEST)
    if phase.leave:
        yield phase._replace(leave=ROUND)
    slots = phase.slots
    for at, slot in enumerate(slots):
        for others in ((), *((other,) for other in _simpler_slots(slot))):
            if fewer := (*slots[:at], *others, *slots[at + 1 :]):
                yield phase._replace(slots=fewer)


def _simpler_slots(slot: Slot) -> Iterator[Slot]:
    for less in _smaller(slot.width):
        yield slot._replace(width=less)
    if slot.start not in ("1", "r", "i", "new"):
        yield from (slot._replace(start=start) for start in ("1", "new", "r", "i"))


def _smaller(amount: Amount) -> Iterator[Amount]:
    factor, term = amount
    yield ONE
    if term not in ("1", "d"):
        yield D
    for less in (1, factor // 2, 3 * factor // 4, 7 * factor // 8):
        if less:
            yield Amount(less, term)
