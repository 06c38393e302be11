"""Runs obligations, and settles the ledger from what they show."""

import signal
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from functools import cache

from coverspec.proofs_check.audit.conclusion import conclude
from coverspec.proofs_check.audit.ledger import LEDGER, entries_for, obligations_of
from coverspec.proofs_check.audit.obligations import Obligation
from coverspec.proofs_check.audit.record import AuditResult, ClaimResult, Evidence
from coverspec.proofs_check.audit.smt import Lemma
from coverspec.proofs_check.audit.verdicts import settle


@cache
def _obligations() -> dict[str, Obligation]:
    return obligations_of(LEDGER.values())


def discharge(name: str) -> Evidence:
    """Run one obligation. It goes by name, so that another process can be asked."""
    began = time.perf_counter()
    obligation = _obligations()[name]
    with _interrupts_deferred() if isinstance(obligation, Lemma) else nullcontext():
        evidence = obligation.discharge()
    return replace(evidence, seconds=time.perf_counter() - began)


def judge(names: Sequence[str], evidence: Iterable[Evidence]) -> AuditResult:
    """Settle these claims, or all. An obligation with no evidence leaves its claims undecided."""
    found = {item.id: item for item in evidence}
    settled: dict[str, ClaimResult] = {}
    for entry in entries_for(names):
        settled[entry.id] = settle(entry, found, settled)
    claims = {name: settled[name] for name in LEDGER if name in settled}
    return AuditResult(tuple(claims.values()), conclude(claims, names), tuple(names))


@contextmanager
def _interrupts_deferred() -> Iterator[None]:
    """Z3 spends much of its time in destructors, where Python would swallow a Ctrl-C."""
    in_main = threading.current_thread() is threading.main_thread()
    arrived: list[int] = []
    handlers = {
        number: signal.signal(number, lambda received, _: arrived.append(received))
        for number in ((signal.SIGINT, signal.SIGTERM) if in_main else ())
    }
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if arrived:
            signal.raise_signal(arrived[0])
