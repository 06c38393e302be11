"""The fuzzer's turns as a campaign, so that any number of workers plays the same examples."""

import math
import tempfile
import time
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import replace
from functools import partial

from coverspec.campaign.fuzz_summary import summarise
from coverspec.campaign.witnessing import WitnessOptions, with_witness
from coverspec.proofs_check.fuzz.driver import combined, play, schedule
from coverspec.proofs_check.fuzz.plan import Findings, Plan, TimeLeft
from coverspec.proofs_check.fuzz.regimes import Turn
from coverspec.proofs_check.run.subject import Runnable as Factory
from coverspec.reports.outcome import Outcome
from coverspec.reports.progress import progress
from coverspec.spec.findings import Verdict
from coverspec.subjects.choice import SubjectChoice
from coverspec.workers import Campaign, CampaignOptions, Task, run_tasks


def fuzz_subject(
    subject: SubjectChoice,
    plan: Plan,
    seconds: float = math.inf,
    examples: int | None = None,
    options: CampaignOptions = CampaignOptions(),  # noqa: B008 (immutable)
    witnessing: WitnessOptions = WitnessOptions(),  # noqa: B008 (immutable)
) -> Outcome:
    """Fuzz up to either limit, and make the first failure a witness."""
    with subject.factory() as factory:
        campaign = _run_turns(subject, factory, plan, seconds, examples, options)
    findings = combined(campaign.results.values())
    outcome = summarise(subject.label, plan, findings, campaign.unfinished)
    outcome = replace(outcome, notes=(*outcome.notes, *campaign.notes))
    if not (failure := findings.failure):
        return outcome
    return with_witness(
        outcome,
        failure.workload,
        factory,
        subject,
        failure.settings,
        witnessing,
        plan.any_epsilon,
        failure.pattern,
    )


def _run_turns(
    subject: SubjectChoice,
    factory: Factory,
    plan: Plan,
    seconds: float,
    examples: int | None,
    options: CampaignOptions,
) -> Campaign[Findings]:
    """`factory` serves the turns that run in this process. Workers open the subject themselves."""
    here = options.jobs == 1 and options.scheduler is None
    drawn: list[Turn] = []
    played: list[Findings] = []

    def tasks() -> Iterator[Task[Findings]]:
        for turn, time_left in schedule(seconds, examples, played):
            drawn.append(turn)
            run = partial(_play, subject, factory if here else None, plan, turn, time_left)
            label = f"{turn.regime}, cycle {turn.cycle + 1}"
            yield Task(label, run, subject=subject, identity=(subject, plan, turn))

    def earliest_failure_is_in(_: Findings) -> bool:
        """A later turn may fail sooner, but the report must not depend on who was faster."""
        by_turn = {findings.turn: findings for findings in played}
        for turn in drawn:
            if turn not in by_turn or by_turn[turn].failure:
                return turn in by_turn
        return False

    with progress("examples", examples) as advance:

        def arrived(findings: Findings) -> None:
            played.append(findings)
            advance(findings.totals.example_count)

        return run_tasks(
            tasks(),
            options,
            on_result=arrived,
            stop=None if here else earliest_failure_is_in,
            stored_as=None if options == CampaignOptions() else Findings,
            keep=_is_settled,
        )


def _play(
    subject: SubjectChoice, factory: Factory | None, plan: Plan, turn: Turn, time_left: TimeLeft
) -> Findings:
    began = time.monotonic()
    from hypothesis.configuration import set_hypothesis_home_dir

    opened = subject.factory() if factory is None else nullcontext(factory)
    # Hypothesis would leave a cache folder in the user's working directory.
    with tempfile.TemporaryDirectory(prefix="coverspec-") as home, opened as build:
        set_hypothesis_home_dir(home)
        try:
            left = time_left.in_all - (time.monotonic() - began)
            return play(build, plan, turn, time_left._replace(in_all=left))
        finally:
            set_hypothesis_home_dir(None)


def _is_settled(findings: Findings) -> bool:
    totals = findings.totals
    whole = findings.turn and findings.turn.examples == totals.example_count + totals.skipped
    return bool(whole) and not totals.cut and totals.result.verdict is Verdict.HOLDS
