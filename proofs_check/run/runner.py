"""Runs a subject on given updates, under the monitor."""

from collections.abc import Callable, Iterable

from coverspec.proofs_check.run.result import RunResult
from coverspec.proofs_check.run.session import Session
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.subject import Runnable, as_subject
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.model import EdgeUpdate, Update

Watch = Callable[[Session], str | None]


def open_session(workload: Workload, subject: Runnable, settings: Settings) -> Session:
    """Begin a run under the monitor, on a `Subject` or a plain factory."""
    return as_subject(subject).open(workload, settings)


def run(
    workload: Workload, subject: Runnable, settings: Settings, watch: Watch | None = None
) -> RunResult:
    """Check every update of a workload on a fresh algorithm."""
    with open_session(workload, subject, settings) as session:
        return drive(session, workload.updates, watch)


def drive(
    session: Session, updates: Iterable[Update | EdgeUpdate], watch: Watch | None = None
) -> RunResult:
    """Apply updates, up to the first that breaks a rule.

    `watch` is called after each. It stops the run, undecided, by returning the reason.
    """
    for update in () if session.violations else updates:
        failed = session.apply(update)
        reason = watch(session) if watch else None
        if failed:
            break
        if reason:
            return session.result(unfinished=reason)
    return session.result()
