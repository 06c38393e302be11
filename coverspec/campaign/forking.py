"""Fresh copies of a subject that lives in this process, and so cannot simply be started anew."""

import os
import signal
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from functools import cache
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import NoReturn, TypeVar

from coverspec.proofs_check.run.runner import run
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.subject import Subject
from coverspec.proofs_check.run.workload import Workload
from coverspec.proofs_check.witness.shrinking import Afresh
from coverspec.spec.errors import InputError
from coverspec.spec.model import Update

_T = TypeVar("_T")
_PATIENCE_SECONDS, _FIRST_REPLY_SECONDS, _POLL_SECONDS = 300.0, 5.0, 0.002


@contextmanager
def as_it_is_now(subject: Subject) -> Iterator[Afresh]:
    """Give a way to run jobs on the subject as it is now, whatever state it gathers later.

    A fork of this process waits, and forks again for each job. The jobs run on the subject itself
    if there is no `fork`, as on Windows, or if it hangs in one, as it will if it needs a thread.
    """
    if not hasattr(os, "fork"):
        yield lambda job: job(subject)
        return
    (ours, theirs), parent = Pipe(), os.getpid()
    with warnings.catch_warnings():  # Python warns of any fork beside threads, such as pytest's.
        warnings.simplefilter("ignore", DeprecationWarning)
        if not (keeper := os.fork()):
            ours.close()
            _serve(subject, theirs, parent)
    theirs.close()

    def in_a_fork(job: Callable[[Subject], _T], seconds: float) -> list[_T]:
        """The job's result, or nothing if it crashed or hung."""
        results: list[_T] = []
        with suppress(OSError, EOFError):
            ours.send(job)
            results = ours.recv() if ours.poll(seconds) else []
        return results

    @cache
    def forks_answer() -> bool:
        return bool(in_a_fork(_one_update, _FIRST_REPLY_SECONDS))

    def afresh(job: Callable[[Subject], _T]) -> _T:
        if not forks_answer():
            return job(subject)
        if not (results := in_a_fork(job, _PATIENCE_SECONDS)):
            raise InputError("a copy of this process could not run the subject")
        return results[0]

    try:
        yield afresh
    finally:
        ours.close()
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(keeper, signal.SIGKILL)  # A job may still be running.
        os.kill(keeper, signal.SIGKILL)
        os.waitpid(keeper, 0)


def _one_update(subject: Subject) -> None:
    with suppress(InputError):
        run(Workload([Fraction(1)], 1, 1, [Update(0, (0,))]), subject, Settings())


def _serve(subject: Subject, jobs: Connection, parent: int) -> NoReturn:
    try:
        os.setsid()
        while job := jobs.recv():
            if not (worker := os.fork()):
                jobs.send([job(subject)])
                os._exit(0)
            while not (ended := os.waitpid(worker, os.WNOHANG))[0]:
                if os.getppid() != parent:  # A job that hangs must not outlive a killed test.
                    os.killpg(0, signal.SIGKILL)
                time.sleep(_POLL_SECONDS)
            if ended[1]:
                jobs.send([])
    finally:
        os._exit(1)
