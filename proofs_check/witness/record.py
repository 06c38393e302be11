"""A failing run, with all that it takes to run it again."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from coverspec.impl.transformation import Transformation
from coverspec.proofs_check.patterns.language import Pattern
from coverspec.proofs_check.run.result import RunResult
from coverspec.proofs_check.run.runner import run
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.subject import Runnable
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.findings import Violation
from coverspec.spec.model import Change, Instance
from coverspec.spec.subject import Claims, Schedule


@dataclass(frozen=True)
class Script:
    """A background as data: its change for each starting element and update, and its ratio."""

    ratio: Fraction
    changes: tuple[Change, ...]

    def transformation(self, instance: Instance, schedule: Schedule) -> Transformation:
        """Theorem 1 over this background. The monitor holds the background to its ratio too."""
        return Transformation(instance, _Scripted(self), schedule=schedule)


class _Scripted:
    def __init__(self, script: Script) -> None:
        self.claims = Claims(ratio=script.ratio)
        self._changes = iter(script.changes)

    def insert(self, element: int, sets: Sequence[int]) -> Change:
        return next(self._changes)

    def delete(self, element: int) -> Change:
        return next(self._changes)


@dataclass(frozen=True)
class Witness:
    """A run that breaks a rule, with its settings and the violation that it showed.

    `earlier` are runs that must come first, for a subject that carries state across `init`.
    `subject` is a label for the reader. Nothing is ever run from it. `pattern`, at its size d, gave
    the run that the workload was cut down from.
    """

    workload: Workload
    settings: Settings
    violation: Violation
    earlier: tuple[Workload, ...] = ()
    script: Script | None = None
    subject: str = ""
    pattern: tuple[Pattern, int] | None = None

    def prepare(self, subject: Runnable) -> RunResult | None:
        """Go through the earlier runs. If one breaks a rule already, this is its result."""
        results = (run(workload, subject, self.settings) for workload in self.earlier)
        return next((result for result in results if result.violations), None)
