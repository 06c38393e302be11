"""The runner that `check`, `fuzz`, `search` and `replay` share."""

from collections.abc import Callable

from coverspec.proofs_check.graph_session import GraphSession
from coverspec.proofs_check.result import RunResult
from coverspec.proofs_check.session import Session, Settings
from coverspec.proofs_check.workload import Problem, Workload
from coverspec.spec.events import Factory


def open_session(workload: Workload, factory: Factory, settings: Settings) -> Session:
    """A session on the workload's instance, ready for updates from anywhere."""
    instance = workload.instance(settings.epsilon)
    if workload.problem is not Problem.SET_COVER:
        return GraphSession(instance, factory, settings, workload.problem)
    return Session(instance, factory, settings, tuple(workload.initial))


def run(
    workload: Workload,
    factory: Factory,
    settings: Settings,
    watch: Callable[[Session], str | None] | None = None,
) -> RunResult:
    """Check every update, up to the first that breaks a rule.

    `watch` is called after each. It stops the run, undecided, by returning the reason.
    """
    with open_session(workload, factory, settings) as session:
        for update in () if session.violations else workload.updates:
            failed = session.apply(update)
            reason = watch(session) if watch else None
            if failed:
                break
            if reason:
                return session.result(unfinished=reason)
        return session.result()
