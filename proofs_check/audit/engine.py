"""Runs obligations, and settles the ledger from what they show."""

import time
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache

from coverspec.proofs_check.audit.conclusion import conclude
from coverspec.proofs_check.audit.ledger import LEDGER, entries_for, obligations_of
from coverspec.proofs_check.audit.obligations import Obligation
from coverspec.proofs_check.audit.record import AuditResult, ClaimResult, Evidence
from coverspec.proofs_check.audit.verdicts import settle


@cache
def _obligations() -> dict[str, Obligation]:
    return obligations_of(LEDGER.values())


def discharge(name: str) -> Evidence:
    """Run one obligation. It goes by name, so that another process can be asked."""
    began = time.perf_counter()
    evidence = _obligations()[name].discharge()
    return replace(evidence, seconds=time.perf_counter() - began)


def judge(names: Sequence[str], evidence: Iterable[Evidence]) -> AuditResult:
    """Settle these claims, or all. An obligation with no evidence leaves its claims undecided."""
    found = {item.id: item for item in evidence}
    settled: dict[str, ClaimResult] = {}
    for entry in entries_for(names):
        settled[entry.id] = settle(entry, found, settled)
    claims = {name: settled[name] for name in LEDGER if name in settled}
    return AuditResult(tuple(claims.values()), conclude(claims, names), tuple(names))
