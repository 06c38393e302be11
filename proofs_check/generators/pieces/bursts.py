"""Interrupts a case in the moment after a burst, when the subject is in the middle of something."""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from random import Random

from coverspec.proofs_check.engine.case import Board
from coverspec.proofs_check.generators.pieces.world import Stage

_RECENT, _MOST_TOUCHED, _MOST_REPEATS = 40, 12, 400


class Heckler:
    """Makes a case's moves, and after a reply that changes many sets, some of its own.

    It takes back recent moves, repeats one, or touches the sets that have just moved, have lost an
    element, or may move next. Its own moves are at most about as many as the case's.
    """

    def __init__(self, moves: Sequence[int], seed: float, stage: Stage, board: Board) -> None:
        self._stage, self._board, self._rng = stage, board, Random(seed)
        self._recent: deque[int] = deque(maxlen=_RECENT)
        self._slots_of: defaultdict[int, list[int]] = defaultdict(list)
        for slot, sets in enumerate(stage.world.slots):
            for s in sets:
                self._slots_of[s].append(slot)
        rng = self._rng
        self._burst, odds = rng.choice((2, 2, 3, 5)), rng.choice((1, 1, 0.5, 0.1))
        reactions = [
            self._undo,
            self._undo_and_redo,
            self._touch,
            self._repeat,
            self._stir,
            self._crowd,
            self._anticipate,
        ]
        reactions = rng.sample(reactions, rng.choice((1, 2, len(reactions))))
        for done, move in enumerate(moves):
            is_burst = self._make(move) >= self._burst
            self._recent.append(move)
            if is_burst and board.aimed <= done + _RECENT and rng.random() < odds:
                rng.choice(reactions)()

    def _make(self, move: int) -> int:
        """Make a move, and return its recourse."""
        updates, known = self._stage.make((move,))
        self._board.send(updates, known)
        return self._board.recourses[-1] if updates else 0

    def _aim(self, moves: Iterable[int]) -> None:
        updates, known = self._stage.make(moves)
        self._board.aimed += len(updates)
        self._board.send(updates, known)

    def _some_recent(self) -> list[int]:
        return list(self._recent)[-self._rng.choice((1, 2, 3, 6, _RECENT)) :]

    def _undo(self) -> None:
        self._aim(~move for move in self._some_recent()[:: self._rng.choice((1, -1, -1))])

    def _undo_and_redo(self) -> None:
        moves = self._some_recent()
        self._aim([*(~move for move in reversed(moves)), *moves])

    def _touch(self) -> None:
        """Flip the slots of some sets that have just moved, and perhaps flip them back."""
        added, removed = self._board.change
        moved = self._rng.choice((added, removed)) or added or removed
        sets = self._rng.choices(moved, k=self._rng.randint(1, 3))
        slots = [slot for s in sets for slot in self._slots_of[s][:_MOST_TOUCHED]]
        self._flip(self._rng.sample(slots, self._rng.randint(0, len(slots))))

    def _anticipate(self) -> None:
        """Put elements into sets that may move next: those like one just moved, in other copies."""
        (added, removed), cover, rng = self._board.change, self._board.cover, self._rng
        moved = rng.choice(rng.choice((added, removed)) or added or removed)
        kin = [s for s in self._stage.world.kin.get(moved, ()) if (s in cover) != (moved in cover)]
        ends = rng.choice((kin, kin[:_MOST_TOUCHED], kin[-_MOST_TOUCHED:]))
        chosen = rng.sample(ends, min(len(ends), rng.randint(1, 4)))
        self._flip([rng.choice(self._slots_of[s][-2:]) for s in chosen if self._slots_of[s]])

    def _crowd(self) -> None:
        """Bring several elements to a set that has lately lost one, and take some away again."""
        move, rng = self._rng.choice(self._recent), self._rng
        sets = self._stage.world.slots[max(move, ~move)]
        slots = self._slots_of[rng.choice(sets)][:_MOST_TOUCHED]
        self._aim([*slots, *(~slot for slot in rng.sample(slots, rng.randrange(len(slots))))])

    def _stir(self) -> None:
        slots = range(len(self._stage.world.slots))
        self._flip(self._rng.choices(slots, k=self._rng.randint(1, _MOST_TOUCHED)))

    def _flip(self, slots: list[int]) -> None:
        moves = [~slot if slot in self._stage.filled else slot for slot in slots]
        self._aim(moves + [~move for move in moves] * self._rng.randint(0, 1))

    def _repeat(self) -> None:
        """A bound on the mean forgives one burst, so go on for as long as they keep coming."""
        move = self._recent[-1]
        for _ in range(_MOST_REPEATS):
            self._board.aimed += 2
            if self._make(~move) + self._make(move) < 2 * self._burst:
                return
