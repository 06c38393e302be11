"""`coverspec fuzz`."""

import math
from fractions import Fraction
from typing import Any

import click

from coverspec.campaign.backgrounds import fuzz_transformation
from coverspec.campaign.fuzz import fuzz_subject
from coverspec.campaign.witnessing import WitnessOptions
from coverspec.cli.campaign_options import campaign_options
from coverspec.cli.exits import Exit
from coverspec.cli.generating import announced_seed, problem_option
from coverspec.cli.options import claim_options, seconds
from coverspec.cli.outputs import Outputs, finish, output_options
from coverspec.cli.subject_options import subject_or_transformation_options
from coverspec.cli.witness_options import witness_options
from coverspec.proofs_check.engine.core import SOLVER_SECONDS, Plan
from coverspec.proofs_check.run.settings import Settings
from coverspec.spec.graphs import Problem
from coverspec.spec.model import valid_epsilon
from coverspec.subjects.choice import SubjectChoice
from coverspec.workers import CampaignOptions

DEFAULT_SECONDS = 20


@click.command("fuzz")
@subject_or_transformation_options
@click.option("--seed", type=int, metavar="N", help="Fixes the examples.  [default: random]")
@click.option(
    "--time",
    "time_limit",
    type=seconds,
    metavar="SECONDS",
    help=f"Stop after this long.  [default: {DEFAULT_SECONDS}, or no limit with --examples]",
)
@click.option(
    "--examples", type=click.IntRange(min=0), metavar="N", help="Stop after so many examples."
)
@problem_option
@click.option(
    "--epsilon", type=valid_epsilon, metavar="E", help="Use only this ε.  [default: vary it]"
)
@claim_options
@click.option(
    "--solver-time",
    "solver_seconds",
    type=seconds,
    default=SOLVER_SECONDS,
    metavar="SECONDS",
    show_default=True,
    help="The LP and MIP budget of one case.",
)
@campaign_options
@witness_options
@output_options
def command(
    subject: SubjectChoice,
    seed: int | None,
    time_limit: float | None,
    examples: int | None,
    problem: str,
    epsilon: Fraction | None,
    claims: dict[str, Any],
    solver_seconds: float,
    campaign: CampaignOptions,
    witnessing: WitnessOptions,
    outputs: Outputs,
) -> Exit:
    """Run a subject on generated instances and updates, and shrink the first failure.

    Shrinking takes up to --shrink-time on top of --time.
    """
    seed = announced_seed(seed, campaign, outputs)
    if time_limit is None:
        time_limit = DEFAULT_SECONDS if examples is None else math.inf
    settings = Settings(epsilon or Settings.epsilon, solver_seconds=solver_seconds, **claims)
    plan = Plan(seed, Problem(problem), settings, any_epsilon=epsilon is None)
    fuzz = fuzz_transformation if subject.transformation else fuzz_subject
    return finish(fuzz(subject, plan, time_limit, examples, campaign, witnessing), outputs)
