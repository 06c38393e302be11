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
from coverspec.reports.files import require_writable, same_file
from coverspec.reports.optimum import optimum_document, show_optimum
from coverspec.spec.errors import InputError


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
@click.option(
    "--write-model",
    "model_path",
    metavar="FILE",
    help="Also write the covering model, as .lp or .mps. With --time 0, no solver runs.",
)
@input_options
@json_option
def command(
    file: str,
    limit: float,
    solver: str,
    step: int | None,
    model_path: str | None,
    reading: ReadOptions,
    outputs: Outputs,
) -> Exit:
    """Bound the optimum of a static FILE, or of a stream at one step. - is standard input.

    Exits with 0 if the bounds meet, and otherwise with 3.
    """
    if model_path is not None:
        if not model_path.lower().endswith((".lp", ".mps")):
            raise InputError(f"--write-model takes a .lp or a .mps file, not {model_path!r}")
        if same_file(model_path, "/dev/stdin" if file == "-" else file):
            raise InputError(f"--write-model {model_path} would overwrite the input")
        require_writable(model_path)
    found = optimum(file, reading, limit, solver, step, model_path)
    outputs.deliver(
        lambda screen: show_optimum(found, screen), json=lambda: json_text(optimum_document(found))
    )
    return Exit.of(found.verdict)
