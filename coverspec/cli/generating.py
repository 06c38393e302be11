"""What the commands that generate their own instances share."""

import secrets

import click

from coverspec.cli.outputs import Outputs
from coverspec.spec.graphs import Problem
from coverspec.workers import CampaignOptions

problem_option = click.option(
    "--problem",
    type=click.Choice([problem.value for problem in Problem]),
    default=Problem.SET_COVER.value,
    show_default=True,
    help="The graph problems get edge updates.",
)


def announced_seed(seed: int | None, campaign: CampaignOptions, outputs: Outputs) -> int:
    """The seed given, or a random one. It is printed first, so that any run can be repeated."""
    if seed is None:
        if campaign.resume:
            raise click.UsageError("--resume needs a --seed, since results are kept by seed")
        seed = secrets.randbelow(10**9)
    click.echo(f"seed {seed}", err=outputs.takes_standard_output)
    return seed
