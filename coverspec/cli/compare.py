"""`coverspec compare`."""

from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

import click

from coverspec.campaign.compare import compare
from coverspec.cli.campaign_options import campaign_options
from coverspec.cli.exits import Exit
from coverspec.cli.input_options import input_options
from coverspec.cli.options import bound_options, option_group
from coverspec.cli.outputs import REPORTS, Outputs, report_options
from coverspec.cli.subject_options import several_subjects_options
from coverspec.formats import ReadOptions
from coverspec.proofs_check.run.settings import Settings
from coverspec.reports.comparison import Comparison
from coverspec.reports.comparison_tables import comparison_csv, comparison_document, show_comparison
from coverspec.reports.documents import json_text
from coverspec.reports.html import comparison_html
from coverspec.reports.junit import comparison_junit
from coverspec.spec.errors import InputError
from coverspec.spec.findings import Verdict
from coverspec.spec.model import valid_epsilon
from coverspec.subjects.choice import SubjectChoice
from coverspec.workers import CampaignOptions

_PLOT_KINDS = ("png", "svg", "pdf")


def _settings(epsilons: tuple[Fraction, ...], **bounds: Any) -> list[Settings]:
    return [Settings(epsilon, **bounds) for epsilon in dict.fromkeys(epsilons)]


@click.command("compare")
@click.argument("files", metavar="[FILE]...", nargs=-1)
@click.option(
    "--stress",
    "stress_updates",
    type=click.IntRange(min=1, max=10**12),
    metavar="UPDATES",
    help="Search each subject for growth with about so many updates, from --seed, and compare "
    "on the worst patterns too.",
)
@several_subjects_options
@option_group(
    "settings",
    _settings,
    epsilons=click.option(
        "--epsilon",
        "epsilons",
        type=valid_epsilon,
        multiple=True,
        default=["0.2"],
        metavar="E",
        show_default=True,
        help="ε; repeat it for more.",
    ),
    **bound_options,
)
@input_options
@campaign_options
@report_options(
    **REPORTS,
    csv="Write the table as CSV; - is standard output.",
    plot="Write the plot, as .png, .svg or .pdf.",
)
def command(
    files: tuple[str, ...],
    stress_updates: int | None,
    subjects: list[SubjectChoice],
    settings: list[Settings],
    reading: ReadOptions,
    campaign: CampaignOptions,
    outputs: Outputs,
) -> Exit:
    """Check every subject on every file at every ε, and tabulate cost, recourse, work and time.

    A file that cannot be read, or a subject that refuses one, costs only its own rows.
    """
    if not files and stress_updates is None:
        raise click.UsageError("give a FILE, or --stress")
    draw = _plotter(outputs.paths.get("plot"))
    comparison = compare(files, subjects, settings, reading, campaign, stress_updates)
    outputs.deliver(
        lambda screen: show_comparison(comparison, screen),
        json=lambda: json_text(comparison_document(comparison)),
        csv=lambda: comparison_csv(comparison),
        junit=lambda: comparison_junit(comparison),
        html=lambda: comparison_html(comparison),
        plot=lambda: draw(comparison),
    )
    return _exit(comparison)


def _plotter(path: str | None) -> Callable[[Comparison], bytes]:
    kind = Path(path or "").suffix[1:].lower()
    if path is not None and kind not in _PLOT_KINDS:
        raise InputError(f"--plot {path} must end in .png, .svg or .pdf")

    def draw(comparison: Comparison) -> bytes:
        from coverspec.reports.comparison_plot import plot_image

        return plot_image(comparison, kind)

    return draw


def _exit(comparison: Comparison) -> Exit:
    if any(row.fault for row in comparison.rows):
        return Exit.FAULT
    if comparison.verdict is not Verdict.VIOLATED and any(row.error for row in comparison.rows):
        return Exit.BAD_INPUT
    return Exit.of(comparison.verdict)
