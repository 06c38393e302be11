"""The campaign behind `compare`: every subject on every file, at every ε."""

import os
import traceback
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from coverspec.campaign.worst_patterns import WorstPatterns, worst_patterns
from coverspec.disk import excuse_full_disk
from coverspec.formats import ReadOptions, read_workload
from coverspec.proofs_check.engine.core import Plan
from coverspec.proofs_check.run.explain import explain
from coverspec.proofs_check.run.result import RunResult
from coverspec.proofs_check.run.runner import run
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.workload import Workload
from coverspec.reports.comparison import Comparison, RunRow
from coverspec.reports.progress import progress
from coverspec.spec.errors import InputError
from coverspec.spec.findings import Verdict
from coverspec.spec.graphs import Problem
from coverspec.subjects.choice import SubjectChoice
from coverspec.workers.memory import is_out_of_memory
from coverspec.workers.runner import CampaignOptions, run_tasks
from coverspec.workers.task import Task
from coverspec.workers.transcript import Transcriber, Transcript


def compare(
    files: Sequence[str],
    subjects: Sequence[SubjectChoice],
    settings: Sequence[Settings],
    reading: ReadOptions,
    options: CampaignOptions,
    stress_updates: int | None = None,
) -> Comparison:
    """Run every subject on every file. A bad file or a refusal costs only its own rows.

    With `stress_updates`, each subject is first searched for growth with so many updates, at the
    first ε, and the worst patterns join the files.
    """
    worst = WorstPatterns()
    if stress_updates is not None:
        plan = Plan(reading.seed, reading.problem or Problem.SET_COVER, settings[0])
        worst = worst_patterns(subjects, plan, stress_updates, options)
    inputs = dict.fromkeys(files) | worst.streams
    runs = [
        _PlannedRun(name, stream, subject, setting, reading)
        for (name, stream), subject, setting in product(inputs.items(), subjects, settings)
    ]
    with progress("comparing", len(runs)) as advance:
        campaign = run_tasks(
            () if worst.interrupted else map(_PlannedRun.task, runs),
            options,
            on_result=lambda _: advance(),
            stored_as=RunRow,
            keep=_repeatable,
        )
    stopped = "interrupted" if campaign.interrupted or worst.interrupted else None
    rows = []
    for position, planned in enumerate(runs):
        missing = RunResult(unfinished=campaign.lost.get(position, stopped or "not run"))
        row = campaign.results.get(position) or planned.row(result=missing)
        rows.append(replace(row, reused=position in campaign.reused))
    unfinished = stopped or worst.unfinished
    if not rows:
        unfinished = unfinished or "--stress was too small to find a pattern"
    elif worst.has_failure and not any(row.result.violations for row in rows):
        unfinished = unfinished or "a failure that the search found did not recur"
    return Comparison(tuple(rows), campaign.notes, unfinished)


def _repeatable(row: RunRow) -> bool:
    """Whether to store a row. A user's subject must hold, since its fault may be mended."""
    verdict = row.result.verdict
    return verdict is Verdict.HOLDS or (verdict is Verdict.VIOLATED and not row.transcript)


@dataclass(frozen=True)
class _PlannedRun:
    """One row's work, on `file` or else on a `stream`: a pattern's updates, and a note on them."""

    file: str
    stream: tuple[Workload, str] | None
    subject: SubjectChoice
    settings: Settings
    reading: ReadOptions

    def task(self) -> Task[RunRow]:
        files = () if self.stream else (self.file,)
        label = f"{self.subject.label} on {self.file}"
        return Task(label, self.attempt, files, self.subject, replay=self.repeats)

    def row(self, **findings: Any) -> RunRow:
        return RunRow(self.file, self.subject.label, self.settings.epsilon, **findings)

    def repeats(self, row: RunRow) -> bool:
        """Whether the subject begins this run as it did when the row was stored."""
        again = self.attempt(earlier := Transcript(*row.transcript or ()))
        return again.transcript == earlier and not again.result.violations

    def attempt(self, earlier: Transcript | None = None) -> RunRow:
        """Make the run, or just as much of it as an `earlier` transcript covers."""
        try:
            if self.stream:
                return self._measure(self.stream[0], earlier, notes=self.stream[1:])
            if self.file == "-" or (os.path.exists(self.file) and not os.path.isfile(self.file)):
                raise InputError("each run reads it again, so it must be a regular file", self.file)
            with read_workload(self.file, self.reading) as loaded:
                remarks = {"notes": loaded.notes, "warnings": loaded.warnings}
                return self._measure(loaded.workload, earlier, **remarks)
        except InputError as error:
            return self.row(error=str(error))
        except Exception as error:
            if isinstance(error, OSError):
                excuse_full_disk(error)
            if is_out_of_memory(error):
                raise
            return self.row(error=f"a fault in coverspec:\n{traceback.format_exc()}", fault=True)

    def _measure(self, workload: Workload, earlier: Transcript | None, **remarks: Any) -> RunRow:
        with self.subject.factory() as subject:
            scribe = None if self.subject.built_in else Transcriber(self.subject, earlier)
            watch = (scribe.until_full if earlier else scribe.note) if scribe else None
            result = run(workload, subject, self.settings, watch)
            remarks["transcript"] = scribe and scribe.transcript()
        names = workload.set_name, workload.element_name
        explanations = tuple(explain(violation, *names) for violation in result.violations)
        return self.row(
            result=result, subject_seconds=subject.seconds, explanations=explanations, **remarks
        )
