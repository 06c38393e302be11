"""The one record of a comparison: subjects × files × values of ε."""

import os
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from coverspec.proofs_check.run.explain import number
from coverspec.proofs_check.run.result import RunResult
from coverspec.reports.wording import conclusion, count
from coverspec.spec.findings import Verdict


@dataclass(frozen=True)
class RunRow:
    """Records one run. `error` is why it was not made: bad input, or if `fault`, our bug.

    `subject_seconds` is the part of the run's time that the subject spent on updates. `notes` and
    `warnings` are about the file. A user's subject has a `transcript` of its first replies, which
    begins with their number, and which it repeated if the row was `reused`.
    """

    file: str
    subject: str
    epsilon: Fraction
    result: RunResult = field(default_factory=RunResult)
    subject_seconds: float = 0.0
    explanations: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    error: str | None = None
    fault: bool = False
    reused: bool = False
    transcript: tuple[int, str, tuple[tuple[str, str], ...]] | None = None

    @property
    def variant(self) -> str:
        return f"{self.subject}, ε = {number(self.epsilon)}"

    @property
    def label(self) -> str:
        return f"{self.subject} (reused)" if self.reused else self.subject

    @property
    def status(self) -> str:
        """The verdict, or "error" for a run that could not be made."""
        return "error" if self.error else self.result.verdict

    @property
    def reason(self) -> str | None:
        """Why the status is not "holds"."""
        if self.result.verdict is Verdict.HOLDS:
            return None
        return self.error or "\n".join(self.explanations) or conclusion(self.result)

    @property
    def complete(self) -> bool:
        """Whether the figures cover the whole file, and so can stand beside another run's."""
        return bool(self.result.updates) and not (self.result.violations or self.result.unfinished)


# The columns of the table, and the panels of the plot.
MEASURES: dict[str, Callable[[RunRow], Fraction | int | None]] = {
    "mean cost": lambda row: row.result.mean_cost,
    "ratio at most": lambda row: row.result.certified_ratio,
    "worst recourse": lambda row: row.result.max_recourse,
    "mean recourse": lambda row: row.result.mean_recourse,
    "worst work": lambda row: row.result.max_work,
    "mean work": lambda row: row.result.mean_work,
    "µs per update": lambda row: round(1e6 * row.subject_seconds / row.result.updates),
}


@dataclass(frozen=True)
class Comparison:
    """Holds a row for each run, and in `unfinished` why the campaign stopped short."""

    rows: tuple[RunRow, ...]
    notes: tuple[str, ...] = ()
    unfinished: str | None = None

    @property
    def verdict(self) -> Verdict:
        verdicts = {row.result.verdict for row in self.rows}
        if Verdict.VIOLATED in verdicts:
            return Verdict.VIOLATED
        settled = verdicts == {Verdict.HOLDS} and not self.unfinished
        return Verdict.HOLDS if settled else Verdict.UNDECIDED

    @property
    def conclusion(self) -> str:
        if not self.rows:
            return self.unfinished or "nothing was run"
        runs = count(len(self.rows), "run")
        if self.verdict is Verdict.HOLDS:
            reused = sum(row.reused for row in self.rows)
            return f"no rule was broken in {runs}" + f", {reused:,} of them reused" * bool(reused)
        tally = Counter(row.status for row in self.rows)
        words = {
            "violated": "broke a rule",
            "error": "could not be made",
            "undecided": "came to no verdict",
            "holds": "broke no rule",
        }
        parts = ", ".join(f"{tally[key]:,} {text}" for key, text in words.items() if tally[key])
        return f"of {runs}, {parts}" + (f"; {self.unfinished}" if self.unfinished else "")

    @cached_property
    def by_file(self) -> dict[str, list[RunRow]]:
        """Under the files' bare names, if those tell them apart."""
        paths = {row.file for row in self.rows}
        short = len(set(map(os.path.basename, paths)) - {""}) == len(paths)
        groups: dict[str, list[RunRow]] = {}
        for row in self.rows:
            groups.setdefault(os.path.basename(row.file) if short else row.file, []).append(row)
        return groups
