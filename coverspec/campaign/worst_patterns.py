"""The worst patterns of some subjects, as fixed streams on which they can all be compared."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from coverspec.campaign.stress import StressPlan, search_for_growth
from coverspec.proofs_check.patterns.playing import Measure, Target, check
from coverspec.proofs_check.patterns.stream import Stream
from coverspec.proofs_check.patterns.trials import Budget
from coverspec.proofs_check.run.workload import Workload
from coverspec.proofs_check.stress.growth import Growth, Trend
from coverspec.reports.growth import describe
from coverspec.subjects.choice import SubjectChoice
from coverspec.workers.runner import CampaignOptions

# About the length of the public streams. Every subject has to play each pattern under the monitor.
_MOST_UPDATES = 20_000


@dataclass
class WorstPatterns:
    """By name, each stream and a note on it. `has_failure` says that one of them broke a rule."""

    streams: dict[str, tuple[Workload, str]] = field(default_factory=dict)
    has_failure: bool = False
    unfinished: str | None = None
    interrupted: bool = False


def worst_patterns(
    subjects: Sequence[SubjectChoice], plan: StressPlan, budget: Budget, options: CampaignOptions
) -> WorstPatterns:
    """Each subject is searched with the whole budget.

    One that is also there bare is not searched wrapped: the question is what wrapping it tames.
    """
    worst, seen = WorstPatterns(), set()
    bare = {subject.name for subject in subjects if not subject.wrap}
    for subject in (s for s in subjects if not (s.wrap and s.name in bare)):
        found, campaign = search_for_growth(subject, plan, budget, options)
        if reason := campaign.unfinished or found.explored.result.unfinished:
            worst.unfinished = f"the search for patterns on {subject.label} is undecided: {reason}"
        if failure := found.explored.failure:
            worst.has_failure = True
            note = f"At d = {failure.size:,}:\n{failure.pattern}"
            worst.streams[f"a failure of {subject.label}"] = failure.workload, note
        if campaign.interrupted:
            worst.interrupted = True
            break
        for growth in _telling(found.growth):
            if growth.pattern not in seen or growth.pattern.adaptive:
                seen.add(growth.pattern)
                name = f"worst {growth.measure} of {subject.label}"
                worst.streams[name] = _stream(growth, subject, plan)
    return worst


def _telling(found: Sequence[Growth]) -> Iterator[Growth]:
    """Those that grow as a power of n, and always that for recourse, which the paper is about."""
    return (g for g in found if g.trend is Trend.POLYNOMIAL or g.measure is Measure.RECOURSE)


def _stream(growth: Growth, subject: SubjectChoice, plan: StressPlan) -> tuple[Workload, str]:
    sizes = [d for d, score in growth.scores.items() if score.updates <= _MOST_UPDATES]
    size = max(sizes, default=min(growth.scores))
    if growth.pattern.adaptive:
        with subject.factory() as factory:
            target = Target(factory, plan.settings, plan.problem)
            workload = check(target, growth.pattern, size).workload
    else:
        workload = Stream(growth.pattern, size, plan.problem).workload
    trend = f"Its {growth.measure} {describe(growth)}."
    return workload, f"{trend} Here n = {workload.n:,} and d = {size:,}:\n{growth.pattern}"
