"""Fresh copies of a subject that lives in this process, and so cannot simply be started anew."""

import os
import signal
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import NoReturn, TypeVar

from coverspec.proofs_check.run.subject import Subject
from coverspec.proofs_check.witness.shrinking import Afresh
from coverspec.spec.errors import InputError

_T = TypeVar("_T")
_PATIENCE_SECONDS = 300


@contextmanager
def as_it_is_now(subject: Subject) -> Iterator[Afresh]:
    """Give a way to run jobs on the subject as it is now, whatever state it gathers later.

    A fork of this process waits, and forks again for each job. Without `fork`, as on Windows, the
    jobs run on the subject itself.
    """
    if not hasattr(os, "fork"):
        yield lambda job: job(subject)
        return
    ours, theirs = Pipe()
    with warnings.catch_warnings():  # Python warns of any fork beside threads, such as pytest's.
        warnings.simplefilter("ignore", DeprecationWarning)
        if not (keeper := os.fork()):
            ours.close()
            _serve(subject, theirs)
    theirs.close()

    def run(job: Callable[[Subject], _T]) -> _T:
        result: _T | None = None
        ran = False
        with suppress(OSError, EOFError):
            ours.send(job)
            ran, result = ours.recv() if ours.poll(_PATIENCE_SECONDS) else (False, None)
        if not ran:
            raise InputError("a copy of this process could not run the subject")
        return result  # type: ignore[return-value]

    try:
        yield run
    finally:
        ours.close()
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(keeper, signal.SIGKILL)  # A job may still be running.
        os.kill(keeper, signal.SIGKILL)
        os.waitpid(keeper, 0)


def _serve(subject: Subject, jobs: Connection) -> NoReturn:
    try:
        os.setsid()
        while job := jobs.recv():
            if not (worker := os.fork()):
                jobs.send((True, job(subject)))
                os._exit(0)
            if os.waitpid(worker, 0)[1]:
                jobs.send((False, None))
    finally:
        os._exit(1)
