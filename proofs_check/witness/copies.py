"""Finds the parts of a run that are copies of one another, to cut them and tell them as one."""

from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from coverspec.proofs_check.optimum.heuristics import components
from coverspec.proofs_check.witness.candidate import Candidate, Event


class Copies(NamedTuple):
    """Parts that share no set, and have the same costs and updates once these are renumbered.

    The `events` are those of one part, with its sets and its lifetimes numbered from 0.
    `lifetimes` has a row for each part, with the numbers that the whole run gives to them.
    """

    costs: tuple[Fraction, ...]
    events: tuple[Event, ...]
    lifetimes: list[list[int]]


def copies_in(candidate: Candidate) -> list[Copies]:
    """All parts of the run, in groups of copies. The group with the most updates comes first."""
    parts = components(event.sets for event in candidate.insertions)
    part_of = {sets: number for number, part in enumerate(parts) for sets in part}
    histories: list[list[Event]] = [[] for _ in parts]
    for event in candidate.events:
        histories[part_of[event.sets]].append(event)
    groups: defaultdict[tuple[tuple[Fraction, ...], tuple[Event, ...]], list[list[int]]]
    groups = defaultdict(list)
    for history in histories:
        sets = {s: new for new, s in enumerate(sorted({s for e in history for s in e.sets}))}
        lives = {e.lifetime: new for new, e in enumerate(e for e in history if e.insert)}
        events = tuple(
            Event(lives[e.lifetime], e.insert, lives[e.lifetime], tuple(sets[s] for s in e.sets))
            for e in history
        )
        groups[tuple(candidate.costs[s] for s in sets), events].append(list(lives))
    found = [Copies(*shape, lifetimes) for shape, lifetimes in groups.items()]
    return sorted(found, key=lambda group: -len(group.events) * len(group.lifetimes))
