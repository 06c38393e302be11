"""The one record of an audit. Every report is rendered from it, and it loads no solver."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum


class Standing(StrEnum):
    """A verdict on a statement, from the strongest to the weakest."""

    PROVED = "proved"
    BOUNDED = "bounded"
    TESTED = "tested"
    UNDECIDED = "undecided"
    REFUTED = "refuted"

    @property
    def holds(self) -> bool:
        return self not in (Standing.UNDECIDED, Standing.REFUTED)


def weakest(standings: Iterable[Standing]) -> Standing:
    """The weakest of the verdicts. With none at all, nothing was decided."""
    return max(standings, key=list(Standing).index, default=Standing.UNDECIDED)


class Grade(StrEnum):
    """How much a finding matters, from the least to the most."""

    SLIP = "slip"
    MISSING_HYPOTHESIS = "missing hypothesis"
    GAP = "gap"
    FALSE = "false"


@dataclass(frozen=True)
class Evidence:
    """One obligation that was run: what it states, by which `method`, and what came of it.

    `supporting` evidence, such as a run beside a proof, can spoil a verdict by failing, but does
    not lower it to its own strength. `formula` holds a proof's premises and goal, a line each.
    """

    id: str
    method: str
    statement: str
    verdict: Standing
    detail: str = ""
    assumed: tuple[str, ...] = ()
    formula: tuple[str, ...] = ()
    supporting: bool = False
    seconds: float = 0.0


@dataclass(frozen=True)
class Correction:
    """What is wrong with the printed text, and the statement that replaces it."""

    grade: Grade
    finding: str
    statement: str
    verdict: Standing
    evidence: tuple[Evidence, ...] = ()
    dependencies: tuple[str, ...] = ()


@dataclass(frozen=True)
class ClaimResult:
    """A ledger entry, settled. `verdict` is for the statement as printed.

    `relies_on_corrected` names the dependencies that count through their corrected form, and
    `assumed` the facts that this entry's own evidence takes for granted.
    """

    id: str
    title: str
    source: str
    statement: str
    verdict: Standing
    dependencies: tuple[str, ...] = ()
    evidence: tuple[Evidence, ...] = ()
    correction: Correction | None = None
    relies_on_corrected: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()
    note: str = ""

    @property
    def standing(self) -> Standing:
        """The verdict on the form that counts: the corrected one, if the printed one is refuted."""
        if self.correction and self.verdict is Standing.REFUTED:
            return self.correction.verdict
        return self.verdict

    @property
    def settled(self) -> bool:
        """Whether it has a verdict, and its correction, if it has one, was shown to hold."""
        repaired = self.correction is None or self.correction.verdict.holds
        return self.verdict is not Standing.UNDECIDED and repaired

    @property
    def all_dependencies(self) -> tuple[str, ...]:
        """Those of the printed and of the corrected form: the edges of the dependency graph."""
        corrected = self.correction.dependencies if self.correction else ()
        return tuple(dict.fromkeys((*self.dependencies, *corrected)))


@dataclass(frozen=True)
class AuditResult:
    """The entries in the ledger's order, with everything that they depend on.

    `requested` is what the user named, and is empty for the whole ledger. `conclusion` is a few
    sentences, computed from the verdicts. `unfinished` says why the audit stopped short.
    """

    claims: tuple[ClaimResult, ...]
    conclusion: str = ""
    requested: tuple[str, ...] = ()
    seconds: float = 0.0
    unfinished: str | None = None

    @property
    def settled(self) -> bool:
        complete = bool(self.claims) and not self.unfinished
        return complete and all(claim.settled for claim in self.claims)

    def claim(self, name: str) -> ClaimResult:
        return next(claim for claim in self.claims if claim.id == name)
