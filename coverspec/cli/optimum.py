"""`coverspec optimum`: bounds on the optimum of a file, with a checked cover."""

import click

from coverspec.campaign.optimum import optimum
from coverspec.cli.exits import Exit
from coverspec.cli.input_options import input_options
from coverspec.cli.options import seconds, solver_option
from coverspec.cli.outputs import Outputs, json_option
from coverspec.formats import ReadOptions
from coverspec.proofs_check.optimum.staged import DEFAULT_SECONDS
from coverspec.reports.documents import json_text
from coverspec.reports.optimum import optimum_document, show_optimum


@click.command("optimum")
@click.argument("file")
@click.option(
    "--time",
    "limit",
    type=seconds,
    default=DEFAULT_SECONDS,
    metavar="SECONDS",
    show_default=True,
    help="How long the solver may take.",
)
@click.option(
    "--step",
    type=click.IntRange(min=0),
    metavar="N",
    help="Take the elements that are live after this update.  [default: the last]",
)
@solver_option
@input_options
@json_option
def command(
    file: str, limit: float, solver: str, step: int | None, reading: ReadOptions, outputs: Outputs
) -> Exit:
    """Bound the optimum of a static FILE, or of a stream at one step. - is standard input.

    Exits with 0 if the bounds meet, and otherwise with 3.
    """
    found = optimum(file, reading, limit, solver, step)
    outputs.deliver(
        lambda screen: show_optimum(found, screen), json=lambda: json_text(optimum_document(found))
    )
    return Exit.of(found.verdict)
