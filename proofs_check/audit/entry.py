"""What the ledger says of a statement. It holds no verdicts: those are computed."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from coverspec.proofs_check.audit.obligations import Obligation
from coverspec.proofs_check.audit.record import Grade
from coverspec.proofs_check.audit.smt import Lemma


@dataclass(frozen=True, kw_only=True)
class Argument:
    """`shown_by` and the entries in `needs` decide a statement. `supported_by` can only spoil."""

    shown_by: Sequence[Obligation] = ()
    needs: Sequence[str] = ()
    supported_by: Sequence[Obligation] = ()


@dataclass(frozen=True)
class Repair(Argument):
    grade: Grade
    finding: str
    statement: str


@dataclass(frozen=True)
class Entry(Argument):
    id: str
    source: str
    title: str
    statement: str
    repair: Repair | None = None
    note: str = ""

    @property
    def arguments(self) -> tuple[Argument, ...]:
        return (self, self.repair) if self.repair else (self,)

    @property
    def obligations(self) -> list[Obligation]:
        return with_cited(o for a in self.arguments for o in (*a.shown_by, *a.supported_by))


def with_cited(obligations: Iterable[Obligation]) -> list[Obligation]:
    """The obligations, each once, and each lemma after those that it cites."""

    def walk(found: Iterable[Obligation]) -> Iterator[Obligation]:
        for obligation in found:
            if isinstance(obligation, Lemma):
                yield from walk(obligation.cites)
            yield obligation

    return list(dict.fromkeys(walk(obligations)))
