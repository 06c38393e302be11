"""The search for growth as a campaign: independent searches, of which the worst findings count."""

import math
import time
from collections.abc import Collection, Iterator
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import partial
from itertools import takewhile

from coverspec.campaign.witnessing import WitnessOptions, with_witness
from coverspec.proofs_check.patterns.playing import Measure, Target
from coverspec.proofs_check.patterns.trials import Budget
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.subject import Runnable as Factory
from coverspec.proofs_check.stress.driver import Stressed, stress, worst_of
from coverspec.reports.growth import summarise
from coverspec.reports.outcome import Outcome
from coverspec.reports.progress import progress
from coverspec.spec.findings import Verdict
from coverspec.spec.graphs import Problem
from coverspec.subjects.choice import SubjectChoice
from coverspec.workers import Campaign, CampaignOptions, Task, run_tasks

# One search takes no more than this. A larger budget buys more searches, from other beginnings.
_ONE_SEARCH = Budget(updates=1_000_000, seconds=300)
_WORTH_STARTING = 0.25


@dataclass(frozen=True)
class StressPlan:
    """With no `measures`, all that the subject has are pursued."""

    seed: int
    problem: Problem = Problem.SET_COVER
    settings: Settings = Settings()  # noqa: RUF009 (immutable)
    measures: Collection[Measure] = ()


def stress_subject(
    subject: SubjectChoice,
    plan: StressPlan,
    budget: Budget,
    options: CampaignOptions = CampaignOptions(),  # noqa: B008 (immutable)
    witnessing: WitnessOptions = WitnessOptions(),  # noqa: B008 (immutable)
) -> Outcome:
    """Search for growth, and make the first failure a witness."""
    with subject.factory() as factory:
        found, campaign = search_for_growth(subject, plan, budget, options, factory)
    outcome = summarise(subject.label, plan.seed, plan.problem, plan.measures, found)
    if not (failure := found.explored.failure):
        result = replace(
            outcome.result, unfinished=campaign.unfinished or outcome.result.unfinished
        )
        return replace(outcome, result=result, notes=(*outcome.notes, *campaign.notes))
    pattern = failure.pattern, failure.size
    return with_witness(
        outcome, failure.workload, factory, subject, plan.settings, witnessing, pattern=pattern
    )


def search_for_growth(
    subject: SubjectChoice,
    plan: StressPlan,
    budget: Budget,
    options: CampaignOptions,
    factory: Factory | None = None,
) -> tuple[Stressed, Campaign[Stressed]]:
    """`factory` serves the searches that run in this process. Workers open the subject anew."""
    here = options.jobs == 1 and options.scheduler is None
    seeds: list[str] = []
    finished: dict[str, Stressed] = {}

    def tasks() -> Iterator[Task[Stressed]]:
        for number, share in enumerate(_shares(budget)):
            seeds.append(f"{plan.seed} {number}")
            run = partial(_search, subject, factory if here else None, plan, seeds[-1], share)
            identity = subject, plan, number, budget
            yield Task(f"search {number + 1}", run, subject=subject, identity=identity)

    def is_decided(found: Stressed) -> bool:
        """With a count of updates, the report must not depend on which worker was faster."""
        if budget.updates == math.inf:
            return found.is_final
        finished[found.seed] = found
        in_order = takewhile(finished.__contains__, seeds)
        return any(finished[seed].is_final for seed in in_order)

    with progress("searches", None) as advance:
        campaign = run_tasks(
            tasks(),
            options,
            on_result=lambda _: advance(),
            stop=is_decided,
            stored_as=None if options == CampaignOptions() else Stressed,
            keep=lambda found: found.explored.result.verdict is Verdict.HOLDS,
        )
    return worst_of(campaign.results.values(), plan.problem), campaign


def _shares(budget: Budget) -> Iterator[Budget]:
    """The budget of each search, drawn when a worker is free. Its updates never depend on that."""
    deadline = time.monotonic() + budget.seconds
    if budget.updates < math.inf:
        searches = math.ceil(budget.updates / _ONE_SEARCH.updates)
        for _ in range(searches):
            if (left := deadline - time.monotonic()) > 0:
                yield Budget(budget.updates // searches, left)
        return
    each = budget.seconds / max(1, math.ceil(budget.seconds / _ONE_SEARCH.seconds))
    while (left := deadline - time.monotonic()) > _WORTH_STARTING * each:
        yield Budget(seconds=min(each, left))


def _search(
    subject: SubjectChoice, factory: Factory | None, plan: StressPlan, seed: str, budget: Budget
) -> Stressed:
    with subject.factory() if factory is None else nullcontext(factory) as build:
        target = Target(build, plan.settings, plan.problem)
        return stress(target, seed, budget, plan.measures)
