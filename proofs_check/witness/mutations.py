"""Random edits that leave a draft no longer, for when no cut helps any more."""

import random
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from coverspec.proofs_check.witness.draft import Draft, Event, ending

_COST_STEP = 1000
_INVENTED_EVENTS, _NEAR_SETS = 12, 5


def mutated(draft: Draft, rng: random.Random) -> Draft:
    for _ in range(rng.choice((1, 1, 2))):
        if draft.births:
            draft = rng.choice(_MUTATIONS)(draft, rng)
    return draft


def invented(draft: Draft, rng: random.Random, ballast: int = 0) -> Draft:
    """A few updates from nowhere: the shortest way to break a rule is often unlike the first.

    They follow so many insertions that do nothing but make the cover large.
    """
    width = 2 if draft.is_graph else 1  # A self-loop forces its vertex into a vertex cover.
    events = [Event(i, True, 0 if draft.is_graph else i, (i,) * width) for i in range(ballast)]
    live = events[-_NEAR_SETS:]
    m = ballast + rng.randint(1, _NEAR_SETS)
    near = range(m)[-_NEAR_SETS - 1 :]
    for lifetime in range(ballast, min(ballast + _INVENTED_EVENTS, len(draft.events) - 1)):
        if live and rng.random() < 0.35:
            events.append(ending(live.pop(rng.randrange(len(live)))))
            continue
        ends = rng.choices(near, k=2 if draft.is_graph else rng.randint(1, 3))
        sets = tuple(ends if draft.is_graph else dict.fromkeys(ends))
        live.append(Event(lifetime, True, 0 if draft.is_graph else lifetime, sets))
        events.append(live[-1])
    shares = rng.choice(((1,), (1, 1, 2, 3), (1, 2, _COST_STEP)))
    costs = [Fraction(1, 1 if s < ballast else rng.choice(shares)) for s in range(m)]
    return replace(draft, costs=tuple(costs), n=1, f=1).with_events(events)


def _move_an_update(draft: Draft, rng: random.Random) -> Draft:
    start, events = draft.events[: draft.preloaded], list(draft.events[draft.preloaded :])
    if events:
        moved = events.pop(rng.randrange(len(events)))
        events.insert(rng.randint(0, len(events)), moved)
    return draft.with_events((*start, *events))


def _delete_sooner(draft: Draft, rng: random.Random) -> Draft:
    """One element leaves somewhere, in place of the last update."""
    birth, events = rng.choice(draft.births), list(draft.events)
    earliest = max(draft.preloaded, events.index(birth) + 1)
    events.insert(rng.randint(earliest, len(events)), ending(birth))
    return draft.with_events(events).until(len(draft.events) - draft.preloaded)


def _change_a_membership(draft: Draft, rng: random.Random) -> Draft:
    birth = rng.choice(draft.births)
    sets = list(birth.sets)
    if draft.is_graph or rng.random() < 0.6:
        del sets[rng.randrange(len(sets))]
    sets.insert(rng.randint(0, len(sets)), rng.randrange(len(draft.costs)))
    changed = birth._replace(sets=tuple(sets if draft.is_graph else dict.fromkeys(sets)))
    return draft.with_events(changed if event is birth else event for event in draft.events)


def _change_a_cost(draft: Draft, rng: random.Random) -> Draft:
    costs, s = list(draft.costs), rng.choice(rng.choice(draft.births).sets)
    low, high = min(costs), max(costs)
    costs[s] = rng.choice(
        (low, high, costs[s] * 2, costs[s] / 2, low * _COST_STEP, high / _COST_STEP)
    )
    return replace(draft, costs=tuple(costs))


def _change_n(draft: Draft, rng: random.Random) -> Draft:
    least = draft.needs[0]
    return replace(draft, n=rng.choice((least, least + 1, 10 * least)))


def _drop_a_lifetime(draft: Draft, rng: random.Random) -> Draft:
    lifetime = rng.choice(draft.births).lifetime
    return draft.with_events(event for event in draft.events if event.lifetime != lifetime)


_MUTATIONS: tuple[Callable[[Draft, random.Random], Draft], ...] = (
    _move_an_update,
    _delete_sooner,
    _change_a_membership,
    _change_a_cost,
    _change_n,
    _drop_a_lifetime,
)
