"""Runs the audit's obligations, in this process or in several."""

import time
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from coverspec.proofs_check.audit import engine, ledger
from coverspec.proofs_check.audit.record import AuditResult
from coverspec.reports.progress import progress
from coverspec.workers.runner import CampaignOptions, run_tasks
from coverspec.workers.task import Task


def run_audit(names: Sequence[str] = (), options: CampaignOptions | None = None) -> AuditResult:
    """Settle the claims with these ids and all that they rest on, or with no id, every claim."""
    began = time.perf_counter()
    obligations = ledger.obligations_of(ledger.entries_for(names))
    tasks = [Task(name, partial(engine.discharge, name)) for name in obligations]
    with progress("auditing", len(tasks)) as advance:
        done = run_tasks(tasks, options or CampaignOptions(), on_result=lambda _: advance(1))
    audit = engine.judge(names, done.results.values())
    return replace(audit, seconds=time.perf_counter() - began, unfinished=done.unfinished)
