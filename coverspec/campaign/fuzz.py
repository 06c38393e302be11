"""`fuzz` is a hunt with every generator."""

from coverspec.campaign.hunting import hunt
from coverspec.campaign.witnessing import WitnessOptions, with_witness
from coverspec.proofs_check.engine.core import Plan
from coverspec.proofs_check.generators.table import GENERATORS, turns
from coverspec.reports.hunt import summarise
from coverspec.reports.outcome import Outcome
from coverspec.subjects.choice import SubjectChoice
from coverspec.workers import CampaignOptions


def fuzz_subject(
    subject: SubjectChoice,
    plan: Plan,
    seconds: float,
    examples: int | None,
    options: CampaignOptions,
    witnessing: WitnessOptions,
) -> Outcome:
    """Fuzz up to either limit, and make the first failure a witness."""
    tally = hunt(subject, plan, turns(GENERATORS, examples, seconds), options, examples)
    again = f"--seed {plan.seed} --examples {tally.scheduled}"
    outcome = summarise("fuzz", subject.label, plan, tally, GENERATORS, again)
    if not tally.failure:
        return outcome
    return with_witness(outcome, tally.failure, subject, witnessing, plan.any_epsilon)
