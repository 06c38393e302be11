"""Plays a pattern on a subject: cheaply for a score, or under the monitor for a verdict."""

import math
import time
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from coverspec.impl.reductions import reduction
from coverspec.proofs_check.optimum.heuristics import greedy_cover
from coverspec.proofs_check.patterns.language import Pattern
from coverspec.proofs_check.patterns.stream import Stream
from coverspec.proofs_check.run.optimum import live_after
from coverspec.proofs_check.run.play import Replies, is_batch, play
from coverspec.proofs_check.run.result import RunResult
from coverspec.proofs_check.run.runner import open_session, run
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.subject import Runnable as Factory
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.bounds.obligations import obligations
from coverspec.spec.graphs import Problem
from coverspec.spec.model import EdgeUpdate, Instance, Update
from coverspec.spec.subject import Claims, accepts_of

_OUT_OF_TIME = "the time ran out"


class Measure(StrEnum):
    """Each is named after the rule that bounds it."""

    RATIO = "ratio"
    RECOURSE = "recourse"
    MEAN_RECOURSE = "mean-recourse"
    WORK = "work"

    def claimed(self, claims: Claims) -> Fraction | int | None:
        bound: Fraction | int | None = getattr(claims, self.name.lower())
        return bound


@dataclass(frozen=True)
class Target:
    """A subject, with the problem that it is given and the bounds that it is held to."""

    factory: Factory
    settings: Settings = Settings()  # noqa: RUF009 (immutable)
    problem: Problem = Problem.SET_COVER


class Score(NamedTuple):
    """The worst value of each measure in one run. The ratio is a lower bound on the true one.

    `doubt` is a sign that a rule was broken, which only the monitor can confirm.
    """

    n: int
    most_live: int
    f: int
    aspect_ratio: Fraction
    updates: int
    values: dict[Measure, Fraction]
    claims: Claims
    doubt: str | None = None

    def exceeds_claim(self, measure: Measure) -> bool:
        bound = measure.claimed(self.claims)
        return bound is not None and self.values.get(measure, 0) > bound


class Checked(NamedTuple):
    """A pattern's run under the monitor. The workload ends where the run did."""

    pattern: Pattern
    size: int
    workload: Workload
    result: RunResult

    @property
    def cut(self) -> bool:
        return self.result.unfinished == _OUT_OF_TIME


def score(
    target: Target, pattern: Pattern, size: int, deadline: float = math.inf
) -> tuple[Score | None, Checked | None]:
    """No score means that the run stopped short. A refusal raises `InputError`.

    A stream that depends on the replies, or starts with elements in place, is checked as it goes.
    """
    stream = Stream(pattern, size, target.problem)
    workload, instance = stream.workload, stream.workload.instance(target.settings.epsilon)
    accepts_of(target.factory).require(instance)
    if pattern.adaptive or target.problem is Problem.DOMINATING_SET:
        workload, result, replies, start = _watch(target, stream, deadline)
        checked = Checked(pattern, size, workload, result)
        if result.violations or result.unfinished:
            return None, checked
        scored = _score(workload, instance, replies, result.claims, start)
        return scored._replace(doubt=None), checked
    overrides = target.settings.overrides(instance)
    replies = play(target.factory, instance, _element_updates(workload), deadline)
    if not replies.fault and len(replies.recourse) != workload.length:
        return None, None
    claims = obligations(instance, replies.profile, overrides).claims
    return _score(workload, instance, replies, claims, ()), None


def check(target: Target, pattern: Pattern, size: int, deadline: float = math.inf) -> Checked:
    """Every rule after every update. At the deadline the result is `unfinished`."""
    stream = Stream(pattern, size, target.problem)
    if is_batch(target.factory):
        result = run(stream.workload, target.factory, target.settings)
        return Checked(pattern, size, stream.workload, result)
    workload, result, _, _ = _watch(target, stream, deadline)
    return Checked(pattern, size, workload, result)


def _watch(
    target: Target, stream: Stream, deadline: float
) -> tuple[Workload, RunResult, Replies, Collection[int]]:
    played: list[Update | EdgeUpdate] = []
    replies, unfinished = Replies(), None
    with open_session(stream.workload, target.factory, target.settings) as session:
        start, cover = set(session.cover), session.monitor.subject.cover
        for update in () if session.violations else stream.updates(session):
            if time.monotonic() > deadline:
                unfinished = _OUT_OF_TIME
                break
            played.append(update)
            if session.apply(update):
                break
            replies.changes.append(session.change)
            replies.recourse.append(cover.recourse)
            replies.weights.append(cover.weight)
            replies.work.append(cover.work)
        result = session.result(unfinished)
    if result.max_work is None:
        replies.work.clear()
    return replace(stream.workload, updates=played, length=len(played)), result, replies, start


def _element_updates(workload: Workload) -> list[Update]:
    if workload.problem is Problem.SET_COVER:
        return [update for update in workload.updates if isinstance(update, Update)]
    translate = reduction(workload.problem, len(workload.costs)).translate
    edges = (update for update in workload.updates if isinstance(update, EdgeUpdate))
    return [part for edge in edges for part in translate(edge)]


def _score(
    workload: Workload, instance: Instance, replies: Replies, claims: Claims, start: Collection[int]
) -> Score:
    values: dict[Measure, Fraction] = {}
    doubt = replies.fault
    live = list(accumulate(1 if update[-1] else -1 for update in workload.updates))
    if replies.recourse and not doubt:
        steps = _likely_steps(live, replies.weights)
        ratio, doubt = _ratio(workload, instance.weights, replies, start, steps)
        totals = list(accumulate(replies.recourse))
        step = max(range(len(totals)), key=lambda t: totals[t] / (t + 1))
        values = {
            Measure.RATIO: ratio,
            Measure.RECOURSE: Fraction(max(replies.recourse)),
            Measure.MEAN_RECOURSE: Fraction(totals[step], step + 1),
        }
        if replies.work:
            values[Measure.WORK] = Fraction(max(replies.work))
    most = instance.n if workload.problem is Problem.DOMINATING_SET else max(live, default=0)
    shape = instance.n, most, instance.f, instance.aspect_ratio, len(replies.recourse)
    scored = Score(*shape, values, claims)
    passed = (f"its {m} went over the claim" for m in values if scored.exceeds_claim(m))
    return scored._replace(doubt=doubt or next(passed, None))


def _ratio(
    workload: Workload,
    weights: Sequence[int],
    replies: Replies,
    start: Collection[int],
    steps: list[int],
) -> tuple[Fraction, str | None]:
    """The cover against a greedy one, at the few steps where the gap is likely to be widest."""
    worst, cheapest = Fraction(1), min(weights)
    cover, done = set(start), 0
    for step in steps:
        for added, removed in replies.changes[done:step]:
            cover.symmetric_difference_update((*added, *removed))
        done, held = step, replies.weights[step - 1]
        known = step <= len(replies.changes)
        family = list(dict.fromkeys(live_after(workload, step).values()))
        if known and (any(map(cover.isdisjoint, family)) or min(cover, default=0) < 0):
            return worst, "an element was left uncovered"
        if held > worst * cheapest:
            # The subject may be greedy too, so its own sets are made to look dearer.
            biased = [(3 if s in cover else 2) * weight for s, weight in enumerate(weights)]
            rival = sum(weights[s] for s in greedy_cover(family, biased)[0])
            worst = max(worst, Fraction(held, rival or cheapest))
    return worst, None


def _likely_steps(live: Sequence[int], weights: Sequence[int]) -> list[int]:
    """Where the cover is dearest, where it is dear for its few elements, and the last."""
    for_its_size = [w * w / (count + 1) for w, count in zip(weights, live, strict=True)]
    last = len(weights)
    peaks = (last - series[::-1].index(max(series)) for series in (weights, for_its_size))
    return sorted({*peaks, last})
