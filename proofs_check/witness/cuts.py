"""Ways to simplify any part of a draft. The reducer tries large parts first."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

from coverspec.proofs_check.witness.draft import Draft


class Parts(NamedTuple):
    """`cut` simplifies the chosen `units`, all at once."""

    units: Sequence[Any]
    cut: Callable[[Collection[Any]], Draft]


Cut: TypeAlias = Callable[[Draft], Parts]


def finished_lifetimes(draft: Draft) -> Parts:
    """Elements that came and went: without them, the last universe is the same."""
    return _dropping(draft, [event.lifetime for event in draft.events if not event.insert])


def bystanders(draft: Draft) -> Parts:
    return _dropping(draft, draft.bystanders if len(draft.bystanders) < len(draft.births) else [])


def lifetimes(draft: Draft) -> Parts:
    return _dropping(draft, [event.lifetime for event in draft.births])


def neighbouring_lifetimes(draft: Draft) -> Parts:
    """Ordered by their sets, so that a gadget goes as a whole."""
    births = sorted(draft.births, key=lambda event: min(event.sets))
    return _dropping(draft, [event.lifetime for event in births])


def deletions(draft: Draft) -> Parts:
    return Parts(
        [event.lifetime for event in draft.events if not event.insert],
        lambda chosen: draft.with_events(
            event for event in draft.events if event.insert or event.lifetime not in chosen
        ),
    )


def unused_sets(draft: Draft) -> Parts:
    used = {s for event in draft.births for s in event.sets}
    unused = [s for s in reversed(range(len(draft.costs))) if s not in used]
    return Parts(unused, lambda chosen: _without_sets(draft, chosen))


def used_sets(draft: Draft) -> Parts:
    used = sorted({s for event in draft.births for s in event.sets}, reverse=True)
    return Parts(used, lambda chosen: _without_sets(draft, chosen))


def memberships(draft: Draft) -> Parts:
    """Last sets first, so that a large cut takes a few sets from every element."""

    def cut(chosen: Collection[tuple[int, int]]) -> Draft:
        def kept(lifetime: int, sets: tuple[int, ...]) -> tuple[int, ...]:
            return tuple(s for i, s in enumerate(sets) if (i, lifetime) not in chosen) or sets[:1]

        return draft.with_events(e._replace(sets=kept(e.lifetime, e.sets)) for e in draft.events)

    shared = [] if draft.is_graph else [event for event in draft.births if len(event.sets) > 1]
    units = [(i, event.lifetime) for event in shared for i in range(len(event.sets))]
    return Parts(sorted(units, reverse=True), cut)


def cheap_costs(draft: Draft) -> Parts:
    dearest = max(draft.costs)
    return Parts(
        [s for s, cost in enumerate(draft.costs) if cost != dearest],
        lambda chosen: replace(
            draft, costs=tuple(dearest if s in chosen else c for s, c in enumerate(draft.costs))
        ),
    )


def _dropping(draft: Draft, units: list[int]) -> Parts:
    return Parts(
        units, lambda chosen: draft.with_events(e for e in draft.events if e.lifetime not in chosen)
    )


def _without_sets(draft: Draft, chosen: Collection[int]) -> Draft:
    """An element goes with its last set, and an edge with either end."""
    kept = [s for s in range(len(draft.costs)) if s not in chosen] or [0]
    number = {s: new for new, s in enumerate(kept)}
    return replace(draft, costs=tuple(draft.costs[s] for s in kept)).with_events(
        event._replace(sets=tuple(number[s] for s in event.sets if s in number))
        for event in draft.events
        if not draft.is_graph or all(s in number for s in event.sets)
    )


SHORTENING: tuple[Cut, ...] = (
    bystanders,
    finished_lifetimes,
    lifetimes,
    neighbouring_lifetimes,
    deletions,
)
THINNING: tuple[Cut, ...] = (unused_sets, cheap_costs, used_sets, memberships)
