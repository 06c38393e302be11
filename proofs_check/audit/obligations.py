"""The obligations that are run as code, each with the strength that it can lend a verdict."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from coverspec.proofs_check.audit.record import Evidence, Standing
from coverspec.proofs_check.audit.smt import Lemma


class NotShownError(Exception):
    """A check did not show what it states."""


def require(condition: object, failure: str) -> None:
    if not condition:
        raise NotShownError(failure)


@dataclass(frozen=True, eq=False)
class Check:
    """`run` returns what it saw, or raises `NotShownError`, which leaves the check undecided."""

    id: str
    method: str
    statement: str
    shows: Standing
    run: Callable[[], str]

    def discharge(self) -> Evidence:
        try:
            verdict, detail = self.shows, self.run()
        except NotShownError as failure:
            verdict, detail = Standing.UNDECIDED, f"failed: {failure}"
        return Evidence(self.id, self.method, self.statement, verdict, detail)


Obligation: TypeAlias = Lemma | Check
_Decorator: TypeAlias = Callable[[Callable[[], str]], Check]


def _kind(method: str, shows: Standing) -> Callable[[str], _Decorator]:
    def stating(statement: str) -> _Decorator:
        return lambda run: Check(run.__name__.replace("_", "-"), method, statement, shows, run)

    return stating


counterexample = _kind("counterexample", Standing.REFUTED)
example = _kind("exact example", Standing.PROVED)
confirmed = _kind("crosshair", Standing.PROVED)
exhaustive = _kind("exhaustive", Standing.BOUNDED)
monitored = _kind("monitored run", Standing.TESTED)
counted = _kind("work count", Standing.TESTED)
