"""Adds one played case to a tally."""

from collections.abc import Iterable
from fractions import Fraction

from coverspec.proofs_check.engine.play import Play
from coverspec.proofs_check.engine.score import Score
from coverspec.proofs_check.engine.tally import Tally
from coverspec.proofs_check.run.result import Peak
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.graphs import Problem
from coverspec.spec.measures import Measure
from coverspec.spec.model import Update


def count(tally: Tally, generator: str, play: Play) -> None:
    """Count all but the monitor's result, which is slow to merge one case at a time."""
    steps = play.result.updates if play.result else len(play.trace.recourses)
    tally.cases += 1
    tally.cut += play.cut
    tally.updates[generator] = tally.updates.get(generator, 0) + steps
    tally.screened += 0 if play.result else steps
    tally.longest_run = max(tally.longest_run, steps)
    tally.adaptive_updates += play.aimed
    tally.pattern_updates += steps if play.case.pattern else 0
    if play.settings.epsilon not in tally.epsilons:
        tally.epsilons += (play.settings.epsilon,)
    if not (score := play.score):
        return
    largest = play.result.regimes.largest_cover if play.result else play.trace.largest_cover
    tally.largest_cover = max(tally.largest_cover, largest)
    tally.most_live = max(tally.most_live, score.most_live)
    tally.widest_costs = max(tally.widest_costs, round(score.aspect_ratio))
    if play.result and play.workload.problem is Problem.SET_COVER:
        _count_ids(tally, play.workload, play.interactive)
    for measure, value in score.values.items():
        bound = measure.claimed(score.claims)
        shape = score.n, score.f, score.aspect_ratio, play.settings.epsilon
        peak = Peak(measure, value, None if bound is None else Fraction(bound), generator, *shape)
        if all(value > other.value for other in tally.highest if other.measure is measure):
            tally.highest = _with(tally.highest, peak)
        if bound is None:
            continue
        if all(peak.share > other.share for other in tally.nearest if other.measure is measure):
            tally.nearest = _with(tally.nearest, peak)
        if measure not in tally.breakable and bound < _ceiling(measure, score, play, largest):
            tally.breakable += (measure,)


def _with(peaks: Iterable[Peak], peak: Peak) -> tuple[Peak, ...]:
    return (*(other for other in peaks if other.measure is not peak.measure), peak)


def _ceiling(measure: Measure, score: Score, play: Play, largest_cover: int) -> Fraction | float:
    """A value that this case could not have passed, with covers no larger than the subject's."""
    if measure is Measure.WORK:
        return float("inf")
    if measure is Measure.RATIO:
        return largest_cover * score.aspect_ratio
    return min(2 * largest_cover, len(play.workload.costs))


def _count_ids(tally: Tally, workload: Workload, ids_are_ours: bool) -> None:
    """A batch program gets ids of its own, so what became of ours says nothing."""
    seen: set[int] = set()
    live = 0
    for update in workload.updates:
        if not isinstance(update, Update) or update.sets is None:
            live -= 1
            continue
        tally.refills += bool(seen) and not live
        tally.reused_ids += ids_are_ours and update.element in seen
        tally.highest_frequency = max(tally.highest_frequency, len(update.sets))
        seen.add(update.element)
        live += 1
        tally.times_full += live == workload.n
    if ids_are_ours:
        tally.largest_id = max(tally.largest_id, max(seen, default=0))
