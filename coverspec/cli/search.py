"""`coverspec search`."""

import click

from coverspec.campaign.search import search_subject
from coverspec.campaign.witnessing import WitnessOptions
from coverspec.cli.exits import Exit
from coverspec.cli.options import seconds, settings_options
from coverspec.cli.outputs import Outputs, finish, output_options
from coverspec.cli.subject_options import subject_options
from coverspec.cli.witness_options import witness_options
from coverspec.proofs_check.engine.core import Plan
from coverspec.proofs_check.run.settings import Settings
from coverspec.subjects.choice import SubjectChoice


@click.command("search")
@click.option(
    "--time",
    "budget",
    type=seconds,
    default=60.0,
    metavar="SECONDS",
    show_default=True,
    help="How long to search. Shrinking comes on top.",
)
@click.option("--seed", type=int, default=0, metavar="N", help="Varies the runs.  [default: 0]")
@subject_options
@settings_options
@witness_options
@output_options
def command(
    budget: float,
    seed: int,
    subject: SubjectChoice,
    settings: Settings,
    witnessing: WitnessOptions,
    outputs: Outputs,
) -> Exit:
    """Let Z3 look for updates that break a recourse or ratio claim, and run them on the subject.

    A built-in transformation is model checked against any legal background, within stated
    bounds. Every subject is run on instances and continuations that Z3 makes.
    """
    return finish(
        search_subject(subject, Plan(seed, settings=settings), budget, witnessing), outputs
    )
