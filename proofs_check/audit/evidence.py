"""The obligations that give evidence: proofs in the kernel, and checks that run code."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from coverspec.proofs_check.audit.record import ClaimEvidence, Standing
from coverspec.proofs_check.proofs import (
    algorithm_results,
    greedy_results,
    results,
    robustness_results,
)
from coverspec.proofs_check.proofs.definitions.logarithms import ln
from coverspec.proofs_check.proofs.kernel.rules import Unproved
from coverspec.proofs_check.proofs.statement import Result

RESULTS: dict[str, Result] = {
    **results.RESULTS,
    **robustness_results.RESULTS,
    **greedy_results.RESULTS,
    **algorithm_results.RESULTS,
}
_LAWS_OF_LN = "ln(ab) = ln a + ln b, and ln x ≥ 2(x−1)/(x+1) for x ≥ 1."


@dataclass(frozen=True)
class Proof:
    """An obligation that the kernel derive a formal statement, and that an example meet it."""

    id: str

    @property
    def result(self) -> Result:
        return RESULTS[self.id]

    @property
    def statement(self) -> str:
        return self.result.statement.sentence

    def discharge(self) -> ClaimEvidence:
        formal = self.result.statement
        assumed = (_LAWS_OF_LN,) if ln in formal.formula.free else ()
        try:
            if not set(formal.claimed.values()).isdisjoint(formal.given.values()):
                raise Unproved("the statement assumes what it claims")
            self.result.check()
            verdict, detail = Standing.PROVED, "Its hypotheses hold on a concrete example."
            detail += " The laws of ln are taken as known." if assumed else ""
        except Unproved as failure:
            # A failed step is a hole in our proof. Only a replayed witness refutes the paper.
            verdict, detail = Standing.UNDECIDED, f"the proof fails: {failure}"
        lines = tuple(formal.text().splitlines())
        return ClaimEvidence(self.id, "kernel", self.statement, verdict, detail, assumed, lines)


def proofs(*names: str) -> tuple[Proof, ...]:
    return tuple(map(Proof, names))


class NotShownError(Exception):
    """A check did not show what it states."""


def require(condition: object, failure: str) -> None:
    if not condition:
        raise NotShownError(failure)


@dataclass(frozen=True, eq=False)
class Check:
    """An obligation that is met by running code.

    `run` returns what it saw, or raises `NotShownError`, which leaves the check undecided.
    """

    id: str
    method: str
    statement: str
    shows: Standing
    run: Callable[[], str]

    def discharge(self) -> ClaimEvidence:
        try:
            verdict, detail = self.shows, self.run()
        except NotShownError as failure:
            verdict, detail = Standing.UNDECIDED, f"failed: {failure}"
        return ClaimEvidence(self.id, self.method, self.statement, verdict, detail)


Obligation: TypeAlias = Proof | Check
_Decorator: TypeAlias = Callable[[Callable[[], str]], Check]


def _kind(method: str, shows: Standing) -> Callable[[str], _Decorator]:
    def stating(statement: str) -> _Decorator:
        return lambda run: Check(run.__name__.replace("_", "-"), method, statement, shows, run)

    return stating


counterexample = _kind("counterexample", Standing.REFUTED)
example = _kind("exact example", Standing.PROVED)
exhaustive = _kind("exhaustive", Standing.BOUNDED)
monitored = _kind("monitored run", Standing.TESTED)
counted = _kind("work count", Standing.TESTED)
