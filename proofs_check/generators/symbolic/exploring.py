"""The generator that takes the tiny streams in order, and keeps account of what they show."""

import time
from collections import Counter
from collections.abc import Generator, Iterable, Iterator, Set
from dataclasses import dataclass, field
from itertools import islice, product
from random import Random
from typing import NamedTuple, TypeAlias

from coverspec.proofs_check.engine.case import Board, Case
from coverspec.proofs_check.engine.core import Engine
from coverspec.proofs_check.engine.score import Score
from coverspec.proofs_check.generators.symbolic import streams
from coverspec.proofs_check.generators.symbolic.claims import Trial
from coverspec.proofs_check.generators.symbolic.paths import RANDOM, SLOW, UNSTEADY, Cut, paths
from coverspec.proofs_check.generators.symbolic.state import fingerprint
from coverspec.proofs_check.generators.symbolic.streams import Updates
from coverspec.proofs_check.run.interrupts import recording_interrupts
from coverspec.spec.measures import SETTABLE
from coverspec.spec.model import Change
from coverspec.spec.subject import Accepts, Claims, Factory

Shape: TypeAlias = tuple[int, int]  # a number of updates, and a number of sets

_KEEPS_STATE, _REFUSED = "the class keeps state between runs", "a run was refused or cut short"
_UNSTEADY = (_KEEPS_STATE, UNSTEADY, RANDOM)
_DEEPEST, _SHUFFLED, _PATIENCE = (6, 6), 2000, 1000.0
# A stream gets so many paths once it can be no part of a proof, and otherwise, and if asked for.
_FEW_PATHS, _MANY_PATHS, _PATHS_IF_ASKED = 40, 400, 100_000
_TIES, _TIE_VARIANTS, _MOST_MISHAPS, _LOOKS_FOR_STATE = 4, 200, 3, 30
_NEAR_FROM, _NEAR_EVERY, _NEAR_DRAWS = 300, 100, 20
_RENAMED_AT_FIRST, _RENAMED_EVERY = 12, 16


class Reach(NamedTuple):
    """A reach is all the streams of up to so many updates and sets, with their number."""

    streams: int
    updates: int
    sets: int


@dataclass
class Account:
    """An account is what the tiny streams have shown. `asked` is the user's bound, if any.

    `finished` counts the streams of each shape that is done, and `whole` has the shapes whose
    streams were all exhausted. `gaps` counts the other streams by what kept them from that.
    """

    asked: Shape | None
    not_read: str | None  # why the subject is not run with unknown costs
    accepts: Accepts = field(default_factory=Accepts)
    finished: dict[Shape, int] = field(default_factory=dict)
    whole: set[Shape] = field(default_factory=set)
    gaps: Counter[str] = field(default_factory=Counter)
    exhausted: int = 0
    partial: int = 0
    near: int = 0
    paths: int = 0
    done: bool = False

    @property
    def unsteady(self) -> bool:
        """Whether one run says nothing of the next, so that no stream counts as exhausted."""
        return any(gap.startswith(_UNSTEADY) for gap in self.gaps)

    @property
    def played(self) -> Reach | None:
        return self._reach(self.finished, self.finished.keys())

    @property
    def proved(self) -> Reach | None:
        """One update, or one set, is too little to be called a proof, unless it was asked for."""
        shapes = [shape for shape in self.whole if min(shape) > 1 or shape == self.asked]
        return None if self.unsteady else self._reach(shapes, self.whole)

    def _reach(self, corners: Iterable[Shape], among: Set[Shape]) -> Reach | None:
        full = (corner for corner in corners if _within(*corner) <= among)
        reaches = (Reach(sum(self.finished[s] for s in _within(*each)), *each) for each in full)
        return max(reaches, default=None)


def _within(updates: int, sets: int) -> set[Shape]:
    return set(product(range(1, updates + 1), range(1, sets + 1)))


def _difficulty(shape: Shape) -> tuple[int, Shape]:
    """Updates multiply the streams, and sets the paths, so neither runs far ahead of the other."""
    updates, sets = shape
    return updates * sets + 3 * max(shape) + 5 * (updates > 3), shape


def _shuffled(listed: Iterator[Updates], rng: Random) -> Iterator[Updates]:
    """The streams that show one fault are listed close together, and are met sooner if spread."""
    while block := list(islice(listed, _SHUFFLED)):
        yield from rng.sample(block, len(block))


class TinyStreams:
    """This generator plays every tiny stream, smallest first, and resumes on each turn.

    A `factory` is run with unknown costs, along each path. The engine then plays real costs from
    that path, so the monitor shows every failure, and the two runs must give the same replies. A
    stream whose paths leave a gap, and every stream if there is no factory, gets costs that tie.
    """

    def __init__(self, factory: Factory | None, account: Account) -> None:
        self.account, self.seconds = account, 0.0
        self._factory, self._state = factory, fingerprint(factory)
        self._steps: Iterator[None] | None = None
        self._mishaps = 0

    def __call__(self, engine: Engine, rng: Random, size: int) -> None:
        began, self._engine = time.monotonic(), engine
        if self._steps is None or engine.accepts != self.account.accepts:
            self.account = Account(self.account.asked, self.account.not_read, engine.accepts)
            self._steps, self._rng = self._all_streams(), rng
        try:
            with recording_interrupts() as interrupts:
                while engine.goes_on() and not (self.account.done or interrupts):
                    next(self._steps, None)
        finally:
            self._look_for_state()
            self.seconds += time.monotonic() - began

    def _look_for_state(self) -> None:
        """This is slow, so after the first streams it is done only at the end of a turn."""
        gaps = self.account.gaps
        if _KEEPS_STATE not in gaps and fingerprint(self._factory) != self._state:
            gaps[_KEEPS_STATE] = 0

    def _all_streams(self) -> Iterator[None]:
        """It yields before each run, which is where a turn may end."""
        account = self.account
        longest, widest = account.asked or _DEEPEST
        shapes = _within(longest, min(widest, account.accepts.max_m or widest))
        for shape in sorted(shapes, key=_difficulty):
            played, whole = 0, True
            provable = _within(*shape) - {shape} <= account.whole
            most = _PATHS_IF_ASKED if account.asked else _MANY_PATHS
            for updates in _shuffled(streams.streams(*shape, account.accepts), self._rng):
                gaps = yield from self._stream(updates, most if provable and whole else _FEW_PATHS)
                played, whole = played + 1, whole and not (gaps or account.not_read)
                account.partial += bool(gaps or account.not_read)
                account.exhausted += not (gaps or account.not_read)
                account.gaps.update(gaps)
                number = account.exhausted + account.partial
                if number < _RENAMED_AT_FIRST or number % _RENAMED_EVERY == 0:
                    yield from self._beyond_the_proof(streams.renamed(updates, self._rng))
                if number >= _NEAR_FROM and number % _NEAR_EVERY == 0:
                    yield from self._near_a_bound()
            account.finished[shape] = played
            if whole and not account.not_read:
                account.whole.add(shape)
        account.done = True

    def _near_a_bound(self) -> Iterator[None]:
        """Of some longer streams, explore the one that used the most of the bounds."""
        shares, rng = dict[Updates, float](), self._rng
        for _ in range(_NEAR_DRAWS):
            updates = streams.drawn(rng.randint(4, 10), 5, self.account.accepts, rng)
            score, _ = yield from self._play(updates, self._tie(updates))
            shares[updates] = sum(map(score.share, SETTABLE)) if score else -1
        yield from self._beyond_the_proof(max(shares, key=shares.__getitem__))
        self.account.near += 1

    def _beyond_the_proof(self, updates: Updates) -> Iterator[None]:
        gaps = yield from self._stream(updates, _FEW_PATHS)
        self.account.gaps.update(gap for gap in gaps if gap.startswith(_UNSTEADY))

    def _stream(self, updates: Updates, most_paths: int) -> Generator[None, None, set[str]]:
        """Explore one stream, and return its gaps."""
        gaps, account = set[str](), self.account
        score, _ = yield from self._play(updates, [1] * streams.named(updates))
        if self._factory and not account.not_read:
            try:
                yield from self._paths(self._factory, updates, score, most_paths, gaps)
            except Cut as cut:
                gaps.add(str(cut))
            if account.exhausted + account.partial < _LOOKS_FOR_STATE:
                self._look_for_state()
            gaps.update(account.gaps.keys() & {_KEEPS_STATE})
        if (gaps or account.not_read) and not account.accepts.unit_costs:
            for _ in range(_TIES):
                yield from self._play(updates, self._tie(updates))
        return gaps

    def _paths(
        self, factory: Factory, updates: Updates, unit: Score | None, most: int, gaps: set[str]
    ) -> Iterator[None]:
        settings, account, m = self._engine.plan.settings, self.account, streams.named(updates)
        plain = streams.workload(updates, [1] * m).instance(settings.epsilon)
        in_force = unit.claims if unit else Claims()
        gaps.update([] if unit else [_REFUSED])
        trial = Trial(factory, updates, plain, settings, in_force, account.accepts.unit_costs)
        for number, path in enumerate(paths(m)):
            if number >= (_FEW_PATHS if gaps else most):
                gaps.add("there were too many paths")
                return
            weights, replies, suspicion = trial.run(path)
            path.open, mishap = False, SLOW if SLOW in path.gaps else None
            account.paths += 1
            gaps |= path.gaps
            if weights:
                score, real = yield from self._play(updates, weights, bool(suspicion) or None)
                if not score:
                    gaps.add(_REFUSED)
                elif suspicion:
                    gap = f"{suspicion} with unknown costs, but not with real ones"
                    gaps.update([] if path.gaps else [gap])
                    mishap = gap if len(replies) < len(updates) else mishap
                elif not path.gaps and _sorted(real) != _sorted(replies):
                    gaps.add(UNSTEADY)
            self._mishaps += bool(mishap)
            hopeless = mishap == SLOW or 2 * self._mishaps > account.paths > _FEW_PATHS
            if mishap and hopeless and self._mishaps >= _MOST_MISHAPS:
                account.not_read = mishap
                return

    def _tie(self, updates: Updates) -> list[int]:
        m, epsilon = streams.named(updates), self._engine.plan.settings.epsilon
        if self.account.accepts.unit_costs:
            return [1] * m
        return streams.tying_costs(m, epsilon, self._rng.randrange(_TIE_VARIANTS))

    def _play(
        self, updates: Updates, costs: list[int], monitored: bool | None = None
    ) -> Generator[None, None, tuple[Score | None, list[Change]]]:
        """The score, unless the engine had to fall back on unit costs, and a class's replies."""
        replies: list[Change] = []

        def script(board: Board) -> None:
            replies.clear()
            for update in updates:
                board.send((update,))
                replies.append(board.change)

        yield
        case = Case(streams.workload(updates, costs), script if self._factory else None)
        score = self._engine.play(case, monitored, _PATIENCE, overtime=True)
        return score if score and score.aspect_ratio * min(costs) == max(costs) else None, replies


def _sorted(replies: list[Change]) -> list[list[list[int]]]:
    return [[*map(sorted, reply)] for reply in replies]
