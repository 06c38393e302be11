"""`coverspec audit`: settle the paper's claims."""

import sys
import time
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

import click

from coverspec.campaign import CampaignOptions, Task, run_tasks
from coverspec.cli.campaign_options import jobs_option
from coverspec.cli.exits import Exit
from coverspec.cli.outputs import Outputs, output_options
from coverspec.cli.progress import progress
from coverspec.reports.audit_json import audit_document
from coverspec.reports.audit_terminal import show_audit
from coverspec.reports.documents import json_text
from coverspec.reports.files import write_file
from coverspec.reports.html import audit_html
from coverspec.reports.junit import audit_junit
from coverspec.reports.screen import Screen
from coverspec.reports.wording import count
from coverspec.spec.errors import InputError


@click.command("audit")
@click.argument("claims", nargs=-1, metavar="[CLAIM]...")
@click.option("--all", "every_row", is_flag=True, help="Print a row for every claim.")
@click.option("--list", "list_only", is_flag=True, help="Name the claims, and run nothing.")
@click.option("--export-smt", metavar="DIR", help="Write each Z3 lemma there, as SMT-LIB.")
@jobs_option
@output_options
def command(
    claims: tuple[str, ...],
    every_row: bool,
    list_only: bool,
    export_smt: str | None,
    campaign: CampaignOptions,
    outputs: Outputs,
) -> Exit:
    """Settle the claims of "Dynamic Set Cover with Worst-Case Recourse", each with its evidence.

    With no CLAIM, print the conclusion and the findings. Name claims, such as lemma-6 or
    equation-3, to have them explained in full. The exit code is 0 when every claim is settled,
    refuted ones included, and otherwise 3.
    """
    # The ledger loads Z3, which --help does not need.
    from coverspec.proofs_check.audit import engine, ledger
    from coverspec.proofs_check.audit.smt import Lemma

    began = time.perf_counter()
    names = list(dict.fromkeys(map(ledger.resolve, claims)))
    if list_only:
        if outputs.paths or export_smt is not None:
            raise InputError("--list runs nothing, so it has no report or export to write")
        entries = (ledger.LEDGER[name] for name in names or ledger.LEDGER)
        rows = [(entry.id, entry.source, entry.title) for entry in entries]
        Screen(sys.stdout).table(("claim", "where", "title"), rows, left=(0, 1, 2))
        return Exit.HOLDS
    obligations = ledger.obligations_of(ledger.entries_for(names))
    if export_smt is not None:
        _export({n: o.smtlib() for n, o in obligations.items() if isinstance(o, Lemma)}, export_smt)
    tasks = [Task(name, partial(engine.discharge, name)) for name in obligations]
    with progress("auditing", len(tasks)) as advance:
        done = run_tasks(tasks, campaign, on_result=lambda _: advance(1))
    audit = engine.judge(names, done.results.values())
    audit = replace(audit, seconds=time.perf_counter() - began, unfinished=done.unfinished)
    outputs.deliver(
        lambda screen: show_audit(audit, screen, every_row),
        json=lambda: json_text(audit_document(audit)),
        html=lambda: audit_html(audit),
        junit=lambda: audit_junit(audit),
    )
    return Exit.HOLDS if audit.settled else Exit.UNDECIDED


def _export(scripts: Mapping[str, str], folder: str) -> None:
    if not folder.strip():
        raise InputError("--export-smt needs the name of a folder")
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot use {folder} as a folder: {error.strerror}") from None
    for name, script in scripts.items():
        write_file(str(Path(folder, f"{name}.smt2")), script)
    Screen(sys.stderr).line(f"Wrote {count(len(scripts), 'SMT-LIB file')} to {folder}")
