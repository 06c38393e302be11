"""A background that keeps its ratio, and otherwise does its worst to a transformation."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from dataclasses import dataclass, field
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from coverspec.spec.errors import InputError, ProtocolError
from coverspec.spec.model import Change, Instance, Universe, Update
from coverspec.spec.subject import Claims

# A generated part has fewer covers than this. In a larger one, the cheapest may be missed.
_MOST_COVERS = 256


class Leaning(Enum):
    """Which sets the background likes best."""

    FLEE = auto()  # those outside the transformation's output
    CLING = auto()  # those in the output
    JUMP = auto()  # those that it did not hold a moment ago


class Mood(NamedTuple):
    """How the background behaves for so many updates.

    `greed` runs from 0, for a cheapest cover, to 1, for as much as its ratio allows.
    """

    updates: int = 1
    greed: Fraction = Fraction(1)
    leaning: Leaning = Leaning.FLEE


@dataclass(frozen=True)
class Conduct:
    """What a background does in a run: it goes through its `moods`, over and over.

    Before that it gives the replies of its `script`, for as long as it gets the script's updates.
    `log` has the updates and replies of the latest run.
    """

    ratio: Fraction
    moods: tuple[Mood, ...] = (Mood(),)
    script: Sequence[tuple[Update, Change]] = ()
    log: list[tuple[Update, Change]] = field(default_factory=list, init=False, compare=False)


class _Part:
    """Sets that elements have joined together, with their live elements and the sets `held`."""

    def __init__(self) -> None:
        self.sets: list[int] = []
        self.elements: dict[int, tuple[int, ...]] = {}
        self.covers: list[tuple[int, frozenset[int]]] = []  # cheapest first, or none if stale
        self.held: set[int] = set()
        self.weight = self.optimum = 0


class HostileBackground:
    """A dynamic set cover algorithm that spends all that its ratio allows on being unhelpful.

    It knows the optimum of each part by listing its covers. It chooses a part's sets anew when the
    part has an update, when the output changes there, or when the mood does. It answers only for
    the updates that it is given, whenever they come, and shares no state with its caller.
    Nothing trusts it: a failure counts once the monitor has checked the `log` of its conduct.
    """

    def __init__(self, instance: Instance, conduct: Conduct) -> None:
        self.claims = Claims(ratio=conduct.ratio)
        self._conduct, self._weights = conduct, instance.weights
        self._universe = Universe(copy(instance))
        self._cover: set[int] = set()
        self._output: set[int] = set()
        self._holders: Counter[int] = Counter()
        self._moved: set[int] = set()
        self._part_of: dict[int, _Part] = {}
        self._unsettled: dict[_Part, None] = {}
        self._over_their_share: dict[_Part, None] = {}
        self._weight = self._optimum = self._moods_begun = self._updates_left = 0
        self._mood, self._ratio, self._on_script = Mood(0), (1, 1), True
        conduct.log.clear()

    def insert(self, element: int, sets: Sequence[int]) -> Change:
        sets = tuple(sorted(self._admit(self._universe.insert, element, sets)))
        part = self._joined(sets)
        part.elements[element] = sets
        return self._reply(Update(int(element), sets), part)

    def delete(self, element: int) -> Change:
        part = self._part_of[self._admit(self._universe.delete, element)[0]]
        del part.elements[element]
        return self._reply(Update(int(element)), part)

    def cover(self) -> set[int]:
        return set(self._cover)

    def see(self, flipped: Iterable[int]) -> None:
        """Hear which sets have entered or left the transformation's output."""
        for s in flipped:
            self._output ^= {s}
            if self._mood.leaning is not Leaning.JUMP and s in self._part_of:
                self._unsettled[self._part_of[s]] = None

    @staticmethod
    def _admit(change: Callable[..., tuple[int, ...]], *update: object) -> tuple[int, ...]:
        try:
            return change(*update)
        except InputError as error:
            raise ProtocolError(f"it gave its background an illegal update: {error}") from None

    def _joined(self, sets: tuple[int, ...]) -> _Part:
        parts = list(dict.fromkeys(self._part_of[s] for s in sets if s in self._part_of))
        whole = max(parts, key=lambda part: len(part.sets)) if parts else _Part()
        new = [s for s in sets if s not in self._part_of]
        for part in parts:
            if part is not whole:
                whole.elements |= part.elements
                new += part.sets
                part.sets, part.elements, part.covers = [], {}, []
                self._unsettled[part] = None
        whole.sets += new
        self._part_of |= dict.fromkeys(new, whole)
        return whole

    def _reply(self, update: Update, part: _Part) -> Change:
        script, log = self._conduct.script, self._conduct.log
        part.covers, self._unsettled[part] = [], None
        self._on_script &= len(log) < len(script) and script[len(log)][0] == update
        if self._on_script:
            change = script[len(log)][1]
            self._moved.update(change.added)
        else:
            try:
                self._settle()
            except Exception:  # It reaches the monitor as the subject's, unless the log is illegal.
                log.append((update, Change([len(self._weights)])))
                raise
            moved = sorted(s for s in self._moved if bool(self._holders[s]) != (s in self._cover))
            self._moved.clear()
            added = tuple(s for s in moved if self._holders[s])
            change = Change(added, tuple(s for s in moved if s in self._cover))
        self._cover.symmetric_difference_update((*change.added, *change.removed))
        log.append((update, change))
        return Change(list(change.added), list(change.removed))

    def _settle(self) -> None:
        if not self._updates_left:
            moods, former = self._conduct.moods, self._mood
            self._mood = mood = moods[self._moods_begun % len(moods)]
            self._moods_begun, self._updates_left = self._moods_begun + 1, mood.updates
            self._ratio = (1 + mood.greed * (self._conduct.ratio - 1)).as_integer_ratio()
            if mood.leaning is Leaning.JUMP or mood[1:] != former[1:]:
                self._unsettled |= dict.fromkeys(p for p in self._part_of.values() if p.elements)
        self._updates_left -= 1
        for part in self._unsettled:
            if not part.covers:
                part.covers = self._covers(part.elements.values())
                self._optimum += part.covers[0][0] - part.optimum
                part.optimum = part.covers[0][0]
        while self._unsettled:
            self._choose(self._unsettled.popitem()[0])
        above, below = self._ratio
        while below * self._weight > above * self._optimum:
            self._choose(self._over_their_share.popitem()[0])

    def _covers(self, family: Iterable[tuple[int, ...]]) -> list[tuple[int, frozenset[int]]]:
        covers = [(0, frozenset[int]())]
        for sets in dict.fromkeys(family):
            grown = {cover: weight for weight, cover in covers if not cover.isdisjoint(sets)}
            for weight, cover in covers:
                if cover.isdisjoint(sets):
                    grown |= {cover | {s}: weight + self._weights[s] for s in sets}
            covers = [(grown[c], c) for c in sorted(grown, key=grown.__getitem__)[:_MOST_COVERS]]
        return covers

    def _choose(self, part: _Part) -> None:
        """Take the cover that suits the mood, and then every further set that there is room for.

        A part may round its share up, if others leave room. Its last resort is a set that has
        nothing to do with it.
        """
        weights, (above, below), leaning = self._weights, self._ratio, self._mood.leaning
        self._weight -= part.weight
        room = min(-(-above * part.optimum // below), above * self._optimum // below - self._weight)
        room, marked = (
            max(room, part.optimum),
            part.held if leaning is Leaning.JUMP else self._output,
        )
        shunned = {s for s in part.sets if (s in marked) != (leaning is Leaning.CLING)}
        affordable = (pair for pair in part.covers if pair[0] <= room)
        weight, cover = min(affordable, key=lambda pair: (len(pair[1] & shunned), -pair[0]))
        held = set(cover)
        stray = (max(part.sets, default=0) + 1) % len(weights)
        for s in (*sorted(part.sets, key=lambda s: (s in shunned, -weights[s])), stray):
            if weight + weights[s] <= room and s not in held:
                held.add(s)
                weight += weights[s]
        for s in held ^ part.held:
            self._holders[s] += 1 if s in held else -1
            self._moved.add(s)
        part.held, part.weight, self._weight = held, weight, self._weight + weight
        self._over_their_share.pop(part, None)
        if below * weight > above * part.optimum:
            self._over_their_share[part] = None
