"""The parts that random patterns are built from, and the odds of each."""

from collections.abc import Mapping
from random import Random
from string import ascii_uppercase
from typing import TypeVar

from coverspec.proofs_check.patterns import language as words
from coverspec.proofs_check.patterns.editing import Place, places, with_loop, with_phases
from coverspec.proofs_check.patterns.language import (
    ONE,
    Amount,
    D,
    Delete,
    Insert,
    Loop,
    Pattern,
    Phase,
    Slot,
)

_T = TypeVar("_T")

SMALLEST = 6
_FEW = 6

# The odds of each choice. Whatever the language has is drawn sometimes.
COUNT_ODDS = {
    **{Amount(1, term): 1 for term in words.TERMS},
    **{ONE: 8, Amount(2): 3, Amount(3): 2, Amount(6): 1},
    **{D: 10, Amount(2, "d"): 6, Amount(4, "d"): 2, Amount(2, "r"): 2},
}
ROUND_ODDS = {
    D: 12,
    ONE: 5,
    Amount(2): 1,
    Amount(2, "d"): 1,
    Amount(1, "log(d)"): 1,
    Amount(1, "d^2"): 1,
}
_STARS = {
    **{(D, ONE): 30, (ONE, D): 9, (D, Amount(2)): 2, (D, Amount(1, "r")): 1},
    **{(Amount(1, "log(d)"), Amount(1, "2^r")): 5, (Amount(1, "log(d)"), Amount(1, "d/2^r")): 1},
}
INDEX_ODDS = {**dict.fromkeys(words.INDICES, 1), "1": 6, "r": 14, "new": 7, "i": 10}
WIDTH_ODDS = {
    **{ONE: 2, Amount(2): 4, Amount(3): 2, Amount(5): 3, Amount(9): 3, Amount(17): 2},
    **{Amount(40): 1, D: 2, Amount(1, "r"): 1, Amount(1, "(d+1-r)"): 1},
}
COST_ODDS = {
    **{Amount(1, term): 1 for term in words.TERMS},
    **{ONE: 2, Amount(2): 10, Amount(3): 3, Amount(4): 3, Amount(16): 2, Amount(100): 2, D: 3},
}
_COMPANY = {**COUNT_ODDS, ONE: 3, D: 16, Amount(2, "d"): 12}
_LEAVING = {**dict.fromkeys(words.DEPARTURES, 1), words.ROUND: 9, words.END: 6}
DEPARTURE_ODDS: dict[str | None, int] = {None: 8} | _LEAVING
_HISTORY = {words.AT_ONCE: 3, words.PHASE: 3, words.END: 2}
ORDER_ODDS = {**dict.fromkeys(words.ORDERS, 1), words.OLDEST: 4, words.NEWEST: 2}


def may_raise_ratio(pattern: Pattern) -> bool:
    """Whether a few sets cover the elements that stay, and some of those have many others."""
    tempting = False
    for rounds, phases in pattern.loops:
        for phase in phases:
            if isinstance(phase, Insert) and phase.leave in (None, words.LOOP, words.END):
                many = [_names_many_sets(slot.start, rounds, phase.amount) for slot in phase.slots]
                few = rounds == ONE and phase.amount.at(100) <= _FEW
                if all(many) and not (phase.leave or few):
                    return False
                tempting |= any(many) and not all(many)
    return tempting


def _names_many_sets(start: str, rounds: Amount, amount: Amount) -> bool:
    by_round, by_place = rounds.at(SMALLEST) > 2, amount.at(SMALLEST, 2) > 2
    if start in ("new", "any"):
        return by_round or by_place
    return "%2" not in start and (("r" in start and by_round) or ("i" in start and by_place))


def any_star(rng: Random, bare: bool) -> Pattern:
    """Elements that a hub or two cover, in many other sets too, which a subject may prefer."""
    hub, own, other = rng.sample(ascii_uppercase, 3)
    rounds, amount = draw(rng, _STARS)
    start = rng.choice(("i", "new")) if rounds == ONE else "r"
    hubs = "i%2" if rounds != ONE and amount != ONE and rng.random() < 0.7 else "1"
    slots = [Slot(own, start), Slot(hub, hubs)]
    if rng.random() < 0.15:
        slots.reverse()
    if not bare and rng.random() < 0.3:
        width = draw(rng, WIDTH_ODDS) if rng.random() < 0.5 else ONE
        slots.insert(rng.randint(0, 2), Slot(other, draw(rng, INDEX_ODDS), width))
    costs = ((hub, draw(rng, COST_ODDS)),) if not bare and rng.random() < 0.15 else ()
    return Pattern((Loop(rounds, (Insert(amount, tuple(slots)),)),), costs)


def any_phase(rng: Random) -> Pattern:
    """Paths, grids, trees and random graphs all come from a few indices that vary."""
    shapes = ((ONE, D), (D, ONE), (D, D), (draw(rng, ROUND_ODDS), draw(rng, COUNT_ODDS)))
    rounds, amount = rng.choice(shapes)
    varying = {k: odds for k, odds in INDEX_ODDS.items() if _names_many_sets(k, rounds, amount)}
    slots = tuple(
        Slot(role, draw(rng, varying or INDEX_ODDS), Amount(rng.choice((1, 1, 2))))
        for role in rng.sample(ascii_uppercase, rng.choice((1, 1, 2, 2, 2, 3)))
    )
    leave = draw(rng, _LEAVING) if rng.random() < 0.3 else None
    return Pattern((Loop(rounds, (Insert(amount, slots, leave, draw(rng, ORDER_ODDS)),)),))


def draw(rng: Random, odds: Mapping[_T, int]) -> _T:
    return rng.choices(list(odds), list(odds.values()))[0]


def any_insert(rng: Random, pattern: Pattern) -> tuple[Place, Insert]:
    found = [(place, place.phase) for place in places(pattern) if isinstance(place.phase, Insert)]
    return rng.choice(found)


def _unused_role(rng: Random, pattern: Pattern) -> str:
    used = {slot.role for slot in pattern.slots}
    return rng.choice([role for role in ascii_uppercase if role not in used] or ascii_uppercase)


def any_slot(rng: Random, pattern: Pattern) -> Slot:
    """One that the pattern has, one of its roles under another index, or a new role."""
    slot, choice = rng.choice(pattern.slots), rng.random()
    if choice < 0.3:
        return slot
    return Slot(slot.role if choice < 0.45 else _unused_role(rng, pattern), draw(rng, INDEX_ODDS))


def put(rng: Random, pattern: Pattern, near: Place, phase: Phase, apart: float = 0.25) -> Pattern:
    """A new phase beside another, or with the odds `apart` in a loop before or after it."""
    if rng.random() >= apart:
        return with_phases(pattern, near, *rng.sample((phase, near.phase), 2))
    slots = phase.slots if isinstance(phase, Insert) else ()
    by_round = any("r" in slot.start for slot in slots) or rng.random() < 0.1
    rounds = pattern.loops[near.loop].rounds if by_round else ONE
    return with_loop(pattern, near.loop + (rng.random() < 0.3), Loop(rounds, (phase,)))


def add_company(rng: Random, pattern: Pattern, amount: Amount | None = None) -> Pattern:
    """More elements for some of a phase's sets: they change how those sets look to the subject.

    Unless they share a set they mostly leave again, since they would make the optimum dear.
    """
    place, phase = any_insert(rng, pattern)
    odds = [{"new": 0.01, "1": 1.6 if amount else 0.6}.get(slot.start, 2) for slot in phase.slots]
    slots = list(dict.fromkeys(rng.choices(phase.slots, odds, k=1 + (rng.random() < 0.15))))
    shared = all(slot.start == "1" for slot in slots)
    if rng.random() < (0.5 if shared else 0.25):
        twin = Slot(_unused_role(rng, pattern), slots[0].start)
        other = twin if rng.random() < 0.6 else any_slot(rng, pattern)
        slots.insert(0 if rng.random() < (0.8 if shared else 0.3) else len(slots), other)
    stays = rng.random() < (0.5 if any(slot.start == "1" for slot in slots) else 0.03)
    leave = None if stays else draw(rng, _HISTORY if shared else _LEAVING)
    company = Insert(amount or draw(rng, _COMPANY), tuple(slots), leave, draw(rng, ORDER_ODDS))
    if shared and rng.random() < 0.8:
        return with_loop(pattern, place.loop, Loop(ONE, (company,)))
    if any("i" in slot.start for slot in slots) and rng.random() < 0.8:
        # Sets that are named by place get their company one element a round.
        across = company._replace(amount=phase.amount, leave=leave and words.END)
        return with_loop(pattern, place.loop, Loop(company.amount, (across,)))
    return put(rng, pattern, place, company, 0.15 if leave == words.END else 0)


def add_rival(rng: Random, pattern: Pattern) -> Pattern:
    """A new set that holds a phase's elements and then gets more, so that it may take them over."""
    inserts = [any_insert(rng, pattern) for _ in range(3)]
    place, phase = max(inserts, key=lambda found: found[1].amount.at(SMALLEST))
    rival = Slot(_unused_role(rng, pattern), rng.choice(phase.slots).start)
    amount = phase.amount._replace(factor=phase.amount.factor * rng.choice((1, 2, 3)))
    leave = phase.leave if rng.random() < 0.8 else draw(rng, DEPARTURE_ODDS)
    pattern = with_phases(pattern, place, phase._replace(slots=(*phase.slots, rival)))
    last = [other for other in places(pattern) if other.loop == place.loop][-1]
    return with_phases(pattern, last, last.phase, Insert(amount, (rival,), leave))


def add_ballast(rng: Random, pattern: Pattern, amount: Amount | None = None) -> Pattern:
    """Unrelated elements, which come first. They make the universe large, or the subject old."""
    slot = Slot(_unused_role(rng, pattern), rng.choice(("1", "new")))
    leave = rng.choice((None, words.END, words.AT_ONCE))
    if not amount or rng.random() < 0.4:
        amount = Amount(rng.choice((16, 32) if amount else (1, 2, 4, 8)), "d")
    phases = [Insert(amount, (slot,), leave)]
    if leave == words.AT_ONCE and rng.random() < 0.5:
        # A subject may start afresh whenever it is nearly empty, and so forget its age.
        standing = Slot(slot.role, "new")
        phases.insert(0, Insert(Amount(rng.choice((2, _FEW))), (standing,)))
    return with_loop(pattern, 0, Loop(ONE, tuple(phases)))


def add_churn(rng: Random, pattern: Pattern) -> Pattern:
    """At the end, one element comes and goes again and again."""
    slots = rng.sample(pattern.slots, min(len(pattern.slots), rng.choice((1, 1, 1, 2))))
    start = rng.choice(("1", "1", "1", "i", "i%2", "any"))
    amount = rng.choice((D, Amount(2, "d"), Amount(1, "d^2")))
    churn = Insert(amount, tuple(Slot(slot.role, start) for slot in slots), words.AT_ONCE)
    return with_loop(pattern, len(pattern.loops), Loop(ONE, (churn,)))


def add_phase(rng: Random, pattern: Pattern) -> Pattern:
    slots = tuple(any_slot(rng, pattern) for _ in range(rng.randint(1, 3)))
    phase = Insert(draw(rng, COUNT_ODDS), slots, draw(rng, DEPARTURE_ODDS), draw(rng, ORDER_ODDS))
    return put(rng, pattern, rng.choice(places(pattern)), phase)


def add_deletion(rng: Random, pattern: Pattern) -> Pattern:
    phase = Delete(draw(rng, COUNT_ODDS), rng.random() < 0.7, rng.random() < 0.4)
    if rng.random() < 0.5:
        return with_loop(pattern, len(pattern.loops), Loop(draw(rng, ROUND_ODDS), (phase,)))
    return put(rng, pattern, rng.choice(places(pattern)), phase, 0)
