"""The search on a black box: a set system from Z3, then continuations that answer the subject."""

import random
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import count
from typing import NamedTuple, TypeVar

from coverspec.proofs_check.run.result import RunResult
from coverspec.proofs_check.run.runner import open_session
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.subject import Runnable as Factory
from coverspec.proofs_check.run.workload import Workload
from coverspec.proofs_check.search.continuations import (
    Continuation,
    against_ratio,
    against_recourse,
)
from coverspec.proofs_check.search.copies import Copies, RunOver, Shape
from coverspec.proofs_check.search.prediction import Predictor
from coverspec.proofs_check.search.set_systems import MAKERS, Maker, SetSystem
from coverspec.proofs_check.search.solving import Unknown
from coverspec.spec.errors import InputError, Refused
from coverspec.spec.model import Instance
from coverspec.spec.subject import Accepts, Claims, accepts_of

_Item = TypeVar("_Item")

_SYSTEM_SECONDS, _CONTINUATION_SECONDS = 1.0, 0.4
_MOST_LIVE = 900
_RECOURSE_TRIES, _REPEATS, _FEW_SETS = 3, 2000, 32
_REFUSALS = 4 * len(MAKERS)


class AdaptiveRun(NamedTuple):
    """A run that the deadline cut short is not `whole`."""

    workload: Workload
    result: RunResult
    continuations: int
    whole: bool


def adaptive_runs(
    factory: Factory, settings: Settings, seed: int, end: float
) -> Iterator[AdaptiveRun | InputError]:
    """Until the deadline, each run or why it was refused. It gives up if all are refused."""
    predictor, accepts = Predictor(), Accepts()
    claims: dict[Maker, Claims] = {}
    latest, refusals = Claims(), 0
    with suppress(Refused):
        latest = settings.overrides(Instance([1] * _FEW_SETS, _FEW_SETS, 2, settings.epsilon))
    for number in count():
        if time.monotonic() >= end or (refusals >= _REFUSALS and not claims):
            return
        lap, place = divmod(number, len(MAKERS))
        # Z3's answers vary, and must not shift the randomness of later runs.
        maker, rng = MAKERS[place], random.Random(f"{seed} {number}")
        accepts &= accepts_of(factory)
        try:
            system = maker(rng, claims.get(maker, latest), _soon(_SYSTEM_SECONDS, end))
            system = system.within(accepts)
            adversary = _Adversary(system, _shape(system, lap, accepts, rng), rng, predictor, end)
            finished = adversary.play(factory, settings)
        except Unknown:
            continue
        except InputError as refusal:
            known, accepts = accepts, accepts & (getattr(refusal, "accepts", None) or Accepts())
            if accepts == known:  # Otherwise the subject has only now stated its limits.
                refusals += 1
                yield refusal
        else:
            latest = claims[maker] = finished.result.claims
            yield finished


def _shape(system: SetSystem, lap: int, accepts: Accepts, rng: random.Random) -> Shape:
    """The first lap has single copies, which find most faults and make the smallest witnesses."""
    m = len(system.costs)
    capacity = len(system.elements) + (rng.choice((1, m)) if system.elements else m)
    capacity = min(capacity, accepts.max_n or capacity)
    widest = max(2, *map(len, [(), *system.elements]))
    f = widest if system.elements else rng.choice((2, 2, 3, m))
    copies = rng.choice((1, 4, _MOST_LIVE, _MOST_LIVE)) if lap else 1
    copies = min(copies, min(_MOST_LIVE, accepts.max_n or _MOST_LIVE) // capacity)
    copies = min(copies, (accepts.max_m or m * copies) // m)
    return Shape(system.costs, capacity, min(f, accepts.max_f or f), max(1, copies))


def _soon(seconds: float, end: float) -> float:
    return min(end, time.monotonic() + seconds)


class _Adversary:
    def __init__(
        self, system: SetSystem, shape: Shape, rng: random.Random, predictor: Predictor, end: float
    ) -> None:
        self._system, self._shape = system, shape
        self._rng, self._predictor, self._end = rng, predictor, end
        self._continuations = 0

    def play(self, factory: Factory, settings: Settings) -> AdaptiveRun:
        whole = False
        with open_session(self._shape.workload(()), factory, settings) as session:
            copies = Copies(self._shape, session, self._predictor, self._end)
            with suppress(RunOver):
                for sets in self._in_some_order(self._system.elements):
                    copies.insert(sets)
                claims = session.claims
                if copies.live and (claims.recourse, claims.mean_recourse) != (None, None):
                    self._attack_recourse(copies, claims.mean_recourse)
                self._attack_ratio(copies, claims.ratio)
                for element in self._in_some_order(copies.live):
                    copies.delete(element)
                whole = True
            workload = self._shape.workload(copies.played)
            result = replace(session.result(), timeline=copies.recorder.timeline())
            return AdaptiveRun(workload, result, self._continuations, whole)

    def _attack_recourse(self, copies: Copies, mean_bound: Fraction | None) -> None:
        """Each update is undone, which gives the subject a second chance to jump.

        The pair is repeated for as long as it costs more than the claimed mean.
        """
        tried: list[Continuation] = []
        for _ in range(_RECOURSE_TRIES):
            move = None
            with suppress(Unknown):
                deadline = _soon(_CONTINUATION_SECONDS, self._end)
                move = against_recourse(copies.state(), tried, deadline)
            if move is None:
                return
            self._continuations += 1
            for _ in range(_REPEATS):
                updates, changes = len(copies.played), copies.changes
                move = self._follow_and_undo(copies, move)
                updates, changes = len(copies.played) - updates, copies.changes - changes
                if mean_bound is None or changes <= mean_bound * updates:
                    break
            tried.append(move)

    def _follow_and_undo(self, copies: Copies, move: Continuation) -> Continuation:
        """Returns the same move, with the new ids of the elements that came back."""
        deleted = [copies.live[element] for element in move.deletions]
        for element in self._follow(copies, move):
            copies.delete(element)
        return Continuation(move.insertions, [copies.insert(sets) for sets in deleted])

    def _attack_ratio(self, copies: Copies, claimed: Fraction | None) -> None:
        """It aims at the claim last, since that leaves the least to continue from."""
        aims = [claimed] * 2 if claimed else []
        if len(self._shape.costs) <= _FEW_SETS:
            aims = [Fraction(1), Fraction(2), *aims]
        for ratio in aims:
            with suppress(Unknown):
                deadline = _soon(_CONTINUATION_SECONDS, self._end)
                move = against_ratio(copies.state(), self._predictor, ratio, deadline)
                if move is not None:
                    self._continuations += 1
                    self._follow(copies, move)

    def _follow(self, copies: Copies, move: Continuation) -> list[int]:
        inserted = [copies.insert(sets[-self._shape.f :]) for sets in move.insertions]
        for element in move.deletions:
            copies.delete(element)
        return inserted

    def _in_some_order(self, items: Iterable[_Item]) -> list[_Item]:
        listed = list(items)
        return self._rng.choice((listed, listed[::-1], self._rng.sample(listed, len(listed))))
