"""The repeated parts of a stream that came with no pattern, so that they can be cut as wholes.

A structured failure survives few small cuts, and has too many of them to try. It does survive
the loss of whole rounds, and of the same part of every round.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from functools import partial
from typing import NamedTuple, TypeAlias

from coverspec.proofs_check.witness.candidate import Candidate
from coverspec.proofs_check.witness.copies import copies_in

# Groups of lifetimes, in the order in which to cut them.
Groups: TypeAlias = list[list[int]]

_PHASES = 4


class _Twin(NamedTuple):
    """One of a run of elements that differ only in sets of their own.

    Runs that play the same part in their rounds have the same `phase`.
    """

    lifetime: int
    phase: Hashable
    position: Fraction


def rounds(candidate: Candidate) -> Groups:
    """A round is known by a set that several elements share, and only for a while."""
    members: defaultdict[int, list[int]] = defaultdict(list)
    for event in candidate.insertions:
        for s in set(event.sets):
            members[s].append(event.lifetime)
    place = {event.lifetime: at for at, event in enumerate(candidate.insertions)}
    shared = [group for group in members.values() if len(group) > 1]
    brief = [group for group in shared if 2 * (place[group[-1]] - place[group[0]]) < len(place)]
    return brief or shared


def whole_copies(candidate: Candidate) -> Groups:
    """The copies of the small case that makes up most of the run, from the last."""
    copies = next((group.lifetimes for group in copies_in(candidate)), [])
    return copies[::-1] if len(copies) > 2 else []


def last_rounds(candidate: Candidate) -> Groups:
    return rounds(candidate)[::-1]


def round_by_round(candidate: Candidate) -> Candidate:
    """Each round ends before the next begins, so that fewer elements are live at once."""
    place = {event.lifetime: at for at, event in enumerate(candidate.insertions)}
    place |= {e: place[group[0]] for group in rounds(candidate) for e in group}
    preloaded, events = (
        candidate.events[: candidate.preloaded],
        candidate.events[candidate.preloaded :],
    )
    return candidate.with_events((*preloaded, *sorted(events, key=lambda e: place[e.lifetime])))


def in_every_run(candidate: Candidate) -> Groups:
    """Cutting a share of these groups takes that share from each run of twins, but not all."""
    return _by_position(twin for twin in _twins(candidate) if twin.position)


def in_one_phase(rank: int, candidate: Candidate) -> Groups:
    """The same for one phase alone, counted from the largest."""
    twins = _twins(candidate)
    phases = [phase for phase, _ in Counter(twin.phase for twin in twins).most_common()]
    return _by_position(twin for twin in twins if twin.phase in phases[rank : rank + 1])


def _by_position(twins: Iterable[_Twin]) -> Groups:
    groups: defaultdict[Fraction, list[int]] = defaultdict(list)
    for twin in twins:
        groups[twin.position].append(twin.lifetime)
    return [groups[position] for position in sorted(groups, reverse=True)]


def _twins(candidate: Candidate) -> list[_Twin]:
    degree = Counter(s for event in candidate.insertions for s in set(event.sets))
    runs: defaultdict[tuple[tuple[int, ...], int, bool], list[int]] = defaultdict(list)
    for event in candidate.insertions:
        shared = tuple(
            sorted((s for s in event.sets if degree[s] > 1), key=lambda s: (degree[s], -s))
        )
        runs[shared, len(event.sets), event.lifetime in candidate.deleted].append(event.lifetime)
    seen: Counter[Hashable] = Counter()
    twins: list[_Twin] = []
    for (shared, width, deleted), lifetimes in runs.items():
        # The rarest shared set stands for the round.
        shape = len(shared), width, deleted
        seen[shared[:1], shape] += 1
        phase = shape, seen[shared[:1], shape]
        twins += (_Twin(e, phase, Fraction(i, len(lifetimes))) for i, e in enumerate(lifetimes))
    return twins


REPEATED: tuple[Callable[[Candidate], Groups], ...] = (
    whole_copies,
    in_every_run,
    last_rounds,
    rounds,
    *(partial(in_one_phase, rank) for rank in range(_PHASES)),
)
