"""Draws patterns, and changes them at random."""

from collections.abc import Callable, Iterator, Sequence
from random import Random

from coverspec.proofs_check.generators.evolution.random_parts import (
    COST_ODDS,
    COUNT_ODDS,
    DEPARTURE_ODDS,
    INDEX_ODDS,
    ORDER_ODDS,
    ROUND_ODDS,
    SMALLEST,
    WIDTH_ODDS,
    add_ballast,
    add_churn,
    add_company,
    add_deletion,
    add_phase,
    add_rival,
    any_insert,
    any_phase,
    any_slot,
    any_star,
    draw,
    put,
)
from coverspec.proofs_check.patterns import language as words
from coverspec.proofs_check.patterns.editing import places, tidied, with_loop, with_phases
from coverspec.proofs_check.patterns.language import (
    Amount,
    Insert,
    Pattern,
    Slot,
)

# Each lies a little past a round number at which a program may change its ways.
_THRESHOLDS = (4608, 2304, 1152, 576, 288, 144, 72)
_MOST_PHASES, _MOST_SLOTS = 7, 6
_COMPANIES = (0,), (0, 0, 0, 1, 1, 2), (0, 0, 1, 1, 1, 2, 2, 2, 3)
_FIRST_CHANGES = (0,), (0, 0, 0, 0, 0, 0, 1), (0, 0, 0, 0, 1, 1, 2)


def random_pattern(rng: Random, stars: float = 0.5, extras: int = 2) -> Pattern:
    """A first phase, which with the odds `stars` is a star, and more elements around it.

    With `extras` of 0 a star is bare, with 1 it gets few, and with 2 many.
    """
    star = rng.random() < stars
    pattern = any_star(rng, bare=not extras) if star else any_phase(rng)
    for done in range(rng.choice(_COMPANIES[extras if star else min(extras, 1)])):
        pattern = (add_rival if done and rng.random() < 0.4 else add_company)(rng, pattern)
    if extras and rng.random() < 0.15:
        pattern = add_ballast(rng, pattern)
    if not star and rng.random() < 0.5:
        pattern = add_churn(rng, pattern)
    for _ in range(rng.choice(_FIRST_CHANGES[extras])):
        pattern = _changed(rng, pattern)
    return tidied(pattern)


def mutated(rng: Random, pattern: Pattern) -> Pattern:
    """One change, or a few, so that a plateau can be crossed."""
    pattern = _changed(rng, pattern)
    while rng.random() < 0.4:
        pattern = _changed(rng, pattern)
    return tidied(pattern)


def crossed(rng: Random, pattern: Pattern, other: Pattern) -> Pattern:
    """The first pattern, with a phase or a loop of the second."""
    if rng.random() < 0.5:
        return tidied(put(rng, pattern, rng.choice(places(pattern)), rng.choice(other.phases)))
    return tidied(with_loop(pattern, rng.randint(0, len(pattern.loops)), rng.choice(other.loops)))


def enlargements(rng: Random, pattern: Pattern) -> Iterator[Pattern]:
    """The pattern with many elements or rounds in one place, to pass a threshold. Largest first."""
    choice, seed = rng.random(), rng.random()
    # The largest phases are the likeliest to be there only for their number.
    place = max(rng.choices(places(pattern), k=3), key=lambda p: p.phase.amount.at(SMALLEST))
    for amount in map(Amount, _THRESHOLDS[rng.choice((0, 0, 3, 3, 4)) :]):
        if choice < 0.15:
            yield tidied(add_ballast(Random(seed), pattern, amount))
        elif choice < (0.95 if len(pattern.phases) == 1 else 0.48):
            yield tidied(add_company(Random(seed), pattern, amount))
        elif choice < 0.95:
            yield with_phases(pattern, place, place.phase._replace(amount=amount))
        else:
            yield _with_rounds(Random(seed), pattern, amount)


def _changed(rng: Random, pattern: Pattern) -> Pattern:
    changed = draw(rng, _CHANGES)(rng, pattern)
    fits = len(changed.phases) <= _MOST_PHASES and all(
        0 < len(phase.slots) <= _MOST_SLOTS for phase in changed.inserts
    )
    return changed if fits and changed.inserts else pattern


def _drop_phase(rng: Random, pattern: Pattern) -> Pattern:
    return with_phases(pattern, rng.choice(places(pattern)))


def _move_phase(rng: Random, pattern: Pattern) -> Pattern:
    place = rng.choice(places(pattern))
    rest = with_phases(pattern, place)
    return put(rng, rest, rng.choice(places(rest)), place.phase) if rest.loops else pattern


def _change_amount(rng: Random, pattern: Pattern) -> Pattern:
    place = rng.choice(places(pattern))
    factor, term = place.phase.amount
    nearby = [Amount(max(1, k), term) for k in (factor // 2, factor - 1, factor + 1, 2 * factor)]
    if term == "1":
        nearby.append(Amount(max(1, factor // SMALLEST), "d"))
    amount = rng.choice(nearby) if rng.random() < 0.5 else draw(rng, COUNT_ODDS)
    return with_phases(pattern, place, place.phase._replace(amount=amount))


def _with_rounds(rng: Random, pattern: Pattern, rounds: Amount | None = None) -> Pattern:
    loops, at = list(pattern.loops), rng.randrange(len(pattern.loops))
    loops[at] = loops[at]._replace(rounds=rounds or draw(rng, ROUND_ODDS))
    return pattern._replace(loops=tuple(loops))


def _change_departure(rng: Random, pattern: Pattern) -> Pattern:
    place, phase = any_insert(rng, pattern)
    leave = phase.leave if phase.leave and rng.random() < 0.3 else draw(rng, DEPARTURE_ODDS)
    return with_phases(pattern, place, phase._replace(leave=leave, order=draw(rng, ORDER_ODDS)))


def _on_slots(
    change: Callable[[Random, Pattern, Slot], Sequence[Slot]],
) -> Callable[[Random, Pattern], Pattern]:
    """A change that puts other slots in the place of one."""

    def changed(rng: Random, pattern: Pattern) -> Pattern:
        place, phase = any_insert(rng, pattern)
        slots, at = list(phase.slots), rng.randrange(len(phase.slots))
        slots[at : at + 1] = change(rng, pattern, slots[at])
        return with_phases(pattern, place, phase._replace(slots=tuple(slots)))

    return changed


def _reorder_slots(rng: Random, pattern: Pattern) -> Pattern:
    place, phase = any_insert(rng, pattern)
    slots = tuple(rng.sample(phase.slots, len(phase.slots)))
    return with_phases(pattern, place, phase._replace(slots=slots))


def _everywhere(pattern: Pattern, change: Callable[[Slot], Slot]) -> Pattern:
    for place in places(pattern):
        if isinstance(place.phase, Insert):
            slots = tuple(map(change, place.phase.slots))
            pattern = with_phases(pattern, place, place.phase._replace(slots=slots))
    return pattern


def _change_index(rng: Random, pattern: Pattern) -> Pattern:
    old, start = rng.choice(pattern.slots), draw(rng, INDEX_ODDS)
    return _everywhere(pattern, lambda slot: slot._replace(start=start) if slot == old else slot)


def _renumber(rng: Random, pattern: Pattern) -> Pattern:
    """Roles swap letters, and so their sets swap the ids by which a subject may break ties."""
    roles = sorted({slot.role for slot in pattern.slots})
    letter = dict(zip(roles, rng.sample(roles, len(roles)), strict=True))
    costs = tuple((letter[role], cost) for role, cost in pattern.costs if role in letter)
    return _everywhere(pattern, lambda s: s._replace(role=letter[s.role]))._replace(costs=costs)


def _change_cost(rng: Random, pattern: Pattern) -> Pattern:
    costs = {**dict(pattern.costs), rng.choice(pattern.slots).role: draw(rng, COST_ODDS)}
    return pattern._replace(costs=tuple(costs.items()))


def _toggle_option(rng: Random, pattern: Pattern) -> Pattern:
    return pattern._replace(options=tuple(sorted({*pattern.options} ^ {rng.choice(words.OPTIONS)})))


def _beside(rng: Random, pattern: Pattern, slot: Slot) -> list[Slot]:
    return rng.sample([slot, any_slot(rng, pattern)], 2)


_CHANGES: dict[Callable[[Random, Pattern], Pattern], int] = {
    add_company: 5,
    add_rival: 2,
    add_ballast: 1,
    add_churn: 2,
    add_phase: 2,
    add_deletion: 1,
    _drop_phase: 3,
    _move_phase: 2,
    _change_amount: 5,
    _with_rounds: 2,
    _change_departure: 4,
    _on_slots(_beside): 3,
    _on_slots(lambda rng, pattern, slot: []): 2,
    _on_slots(lambda rng, pattern, slot: [any_slot(rng, pattern)]): 2,
    _on_slots(lambda rng, pattern, slot: [slot._replace(width=draw(rng, WIDTH_ODDS))]): 3,
    _reorder_slots: 2,
    _change_index: 3,
    _renumber: 2,
    _change_cost: 5,
    _toggle_option: 2,
}
