"""Ways to simplify any part of a candidate. The reducer tries large parts first."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

from coverspec.proofs_check.witness.candidate import Candidate
from coverspec.proofs_check.witness.copies import copies_in


class Parts(NamedTuple):
    """The `units` of a candidate that can be simplified, and the `cut` that does so for some."""

    units: Sequence[Any]
    cut: Callable[[Collection[Any]], Candidate]


Cut: TypeAlias = Callable[[Candidate], Parts]


def finished_lifetimes(candidate: Candidate) -> Parts:
    """Elements that came and went: without them, the last universe is the same."""
    return Parts([e.lifetime for e in candidate.events if not e.insert], candidate.without)


def in_every_copy(candidate: Candidate) -> Parts:
    """The same lifetime of all the copies of a small case, which then still are copies."""
    groups = (group for group in copies_in(candidate) if len(group.lifetimes) > 2)
    columns = [column for group in groups for column in zip(*group.lifetimes, strict=True)]
    return Parts(columns, lambda chosen: candidate.without(set(chain.from_iterable(chosen))))


def unrelated(candidate: Candidate) -> Parts:
    some_are_related = len(candidate.unrelated) < len(candidate.insertions)
    return Parts(candidate.unrelated if some_are_related else [], candidate.without)


def lifetimes(candidate: Candidate) -> Parts:
    return Parts([event.lifetime for event in candidate.insertions], candidate.without)


def neighbouring_lifetimes(candidate: Candidate) -> Parts:
    """Ordered by their sets, so that a gadget goes as a whole."""
    insertions = sorted(candidate.insertions, key=lambda event: min(event.sets))
    return Parts([event.lifetime for event in insertions], candidate.without)


def deletions(candidate: Candidate) -> Parts:
    return Parts(
        [event.lifetime for event in candidate.events if not event.insert],
        lambda chosen: candidate.with_events(
            event for event in candidate.events if event.insert or event.lifetime not in chosen
        ),
    )


def unused_sets(candidate: Candidate) -> Parts:
    used = {s for event in candidate.insertions for s in event.sets}
    unused = [s for s in reversed(range(len(candidate.costs))) if s not in used]
    return Parts(unused, lambda chosen: _without_sets(candidate, chosen))


def without_unused_sets(candidate: Candidate) -> Candidate:
    units, cut = unused_sets(candidate)
    return cut(set(units))


def used_sets(candidate: Candidate) -> Parts:
    used = sorted({s for event in candidate.insertions for s in event.sets}, reverse=True)
    return Parts(used, lambda chosen: _without_sets(candidate, chosen))


def memberships(candidate: Candidate) -> Parts:
    """Last sets first, so that a large cut takes a few sets from every element."""

    def cut(chosen: Collection[tuple[int, int]]) -> Candidate:
        def kept(lifetime: int, sets: tuple[int, ...]) -> tuple[int, ...]:
            return tuple(s for i, s in enumerate(sets) if (i, lifetime) not in chosen) or sets[:1]

        return candidate.with_events(
            e._replace(sets=kept(e.lifetime, e.sets)) for e in candidate.events
        )

    shared = [e for e in candidate.insertions if len(e.sets) > 1 and not candidate.is_graph]
    units = [(i, event.lifetime) for event in shared for i in range(len(event.sets))]
    return Parts(sorted(units, reverse=True), cut)


def cheap_costs(candidate: Candidate) -> Parts:
    dearest = max(candidate.costs)
    return Parts(
        [s for s, cost in enumerate(candidate.costs) if cost != dearest],
        lambda chosen: replace(
            candidate,
            costs=tuple(dearest if s in chosen else c for s, c in enumerate(candidate.costs)),
        ),
    )


def _without_sets(candidate: Candidate, chosen: Collection[int]) -> Candidate:
    """An element goes with its last set, and an edge with either end."""
    kept = [s for s in range(len(candidate.costs)) if s not in chosen] or [0]
    number = {s: new for new, s in enumerate(kept)}
    return replace(candidate, costs=tuple(candidate.costs[s] for s in kept)).with_events(
        event._replace(sets=tuple(number[s] for s in event.sets if s in number))
        for event in candidate.events
        if not candidate.is_graph or all(s in number for s in event.sets)
    )


SHORTENING: tuple[Cut, ...] = (
    in_every_copy,
    unrelated,
    finished_lifetimes,
    lifetimes,
    neighbouring_lifetimes,
    deletions,
)
THINNING: tuple[Cut, ...] = (unused_sets, cheap_costs, used_sets, memberships)
