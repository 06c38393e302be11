"""`stress` is a hunt with the search over patterns, for the fastest growth of each measure."""

from contextlib import suppress
from dataclasses import replace

from coverspec.campaign.hunting import hunt
from coverspec.campaign.witnessing import WitnessOptions, with_witness
from coverspec.proofs_check.engine.core import Plan
from coverspec.proofs_check.engine.growth import growth_around
from coverspec.proofs_check.generators.table import searches_for_growth
from coverspec.reports.growth import with_growth
from coverspec.reports.hunt import summarise
from coverspec.reports.outcome import Outcome
from coverspec.spec.errors import InputError
from coverspec.spec.measures import Measure
from coverspec.subjects.choice import SubjectChoice
from coverspec.workers import CampaignOptions


def stress_subject(
    subject: SubjectChoice,
    plan: Plan,
    updates: int | None,
    seconds: float,
    options: CampaignOptions,
    witnessing: WitnessOptions,
) -> Outcome:
    """Search for growth up to either limit, and make the first failure a witness."""
    tally = hunt(subject, plan, searches_for_growth(updates, seconds), options)
    failure = tally.failure
    if failure and failure.pattern and (rule := failure.result.violations[0].rule) in list(Measure):
        # The table is an extra, and must not cost the failure.
        with suppress(KeyboardInterrupt, InputError), subject.factory() as running:
            growth = growth_around(
                running, plan.settings, plan.problem, Measure(rule), failure.pattern
            )
            others = (other for other in tally.growth if other.measure != rule)
            tally = replace(tally, growth=(growth, *others)) if growth else tally
    outcome = with_growth(
        summarise("stress", subject.label, plan, tally, ["patterns"]), plan, tally
    )
    return with_witness(outcome, failure, subject, witnessing) if failure else outcome
