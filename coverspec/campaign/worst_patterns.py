"""The worst patterns of some subjects, as fixed streams on which they can all be compared."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from coverspec.campaign.hunting import hunt
from coverspec.proofs_check.engine.case import Case
from coverspec.proofs_check.engine.core import Plan
from coverspec.proofs_check.engine.growth import Growth, Trend
from coverspec.proofs_check.engine.play import Play
from coverspec.proofs_check.generators.table import searches_for_growth
from coverspec.proofs_check.run.workload import Workload
from coverspec.reports.growth import describe
from coverspec.spec.measures import Measure
from coverspec.subjects.choice import SubjectChoice
from coverspec.workers import CampaignOptions

# About the length of the public streams. Every subject has to play each pattern under the monitor.
_MOST_UPDATES = 20_000


@dataclass
class WorstPatterns:
    """The worst streams by name, each with a note. `has_failure` says that one broke a rule."""

    streams: dict[str, tuple[Workload, str]] = field(default_factory=dict)
    has_failure: bool = False
    unfinished: str | None = None
    interrupted: bool = False


def worst_patterns(
    subjects: Sequence[SubjectChoice], plan: Plan, updates: int, options: CampaignOptions
) -> WorstPatterns:
    """Each subject is searched with so many updates.

    One that is also there bare is not searched wrapped: the question is what wrapping it tames.
    """
    worst, seen = WorstPatterns(), set()
    bare = {subject.name for subject in subjects if not subject.wrap}
    for subject in (s for s in subjects if not (s.wrap and s.name in bare)):
        found = hunt(subject, plan, searches_for_growth(updates, math.inf), options)
        if reason := found.result().unfinished:
            worst.unfinished = f"the search for patterns on {subject.label} is undecided: {reason}"
        if (failure := found.failure) and failure.pattern:
            worst.has_failure = True
            note = f"At d = {failure.pattern[1]:,}:\n{failure.pattern[0]}"
            worst.streams[f"a failure of {subject.label}"] = failure.workload, note
        if found.interrupted:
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


def _stream(growth: Growth, subject: SubjectChoice, plan: Plan) -> tuple[Workload, str]:
    sizes = [d for d, score in growth.scores.items() if score.updates <= _MOST_UPDATES]
    size = max(sizes, default=min(growth.scores))
    case = Case.of_pattern(growth.pattern, size, plan.problem)
    workload = case.workload
    if case.script:
        with subject.factory() as running:
            workload = Play(running, case, plan.settings, monitored=False).workload
    trend = f"Its {growth.measure} {describe(growth)}."
    return workload, f"{trend} Here n = {workload.n:,} and d = {size:,}:\n{growth.pattern}"
