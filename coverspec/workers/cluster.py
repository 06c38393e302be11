"""Runs tasks on a Dask cluster, whose workers see the user's files at the same paths."""

import contextlib
import logging
import os
import pickle
import time
import uuid
from collections.abc import Collection
from concurrent.futures import (
    FIRST_COMPLETED,
    CancelledError,
    Future,
    InvalidStateError,
    ThreadPoolExecutor,
    wait,
)
from importlib.metadata import version
from typing import Any

from coverspec.spec.errors import InputError
from coverspec.workers.fingerprint import digest, possible_paths
from coverspec.workers.task import Lost, Task
from coverspec.workers.worker import Raised, TaskError, Worker

CONNECT_SECONDS = 10.0
PATIENCE_SECONDS = 60.0
_POLL_SECONDS = 1.0


class Cluster:
    """Hands tasks to a Dask scheduler, which itself reruns the task of a worker that it loses."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError(
                "--scheduler needs Dask: install coverspec with its extra, as in "
                "pip install '.[dask]'"
            ) from None
        # We report a lost scheduler or worker ourselves, in one line.
        logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
        try:
            self._client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self._flying: set[Any] = set()  # Dask cancels a task whose future nobody holds.
        self._last_staffed = time.monotonic()
        self._abandoned = False
        try:
            self._client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except OSError:
            self.close()
            raise InputError(f"the Dask scheduler at {address} has no workers") from None

    def slots(self) -> int:
        return 0 if self._abandoned else max(1, self._threads())

    def start(self, task: Task[Any]) -> Future[Any]:
        named = possible_paths(task.subject.name) if task.subject else []
        expected = {path: digest(path) for path in (*task.files, *filter(os.path.isfile, named))}
        key = f"coverspec-{uuid.uuid4().hex}"
        arguments = key, pickle.dumps(task.run), os.getcwd(), expected, version("coverspec")
        ours: Future[Any] = Future()
        if self._client.status == "running":  # Otherwise `wait` reports it lost.
            self._flying.add(theirs := self._client.submit(_run_there, *arguments, key=key))
            theirs.add_done_callback(lambda _: _settle(ours, self._reply(theirs)))
        return ours

    def wait(self, futures: Collection[Future[Any]]) -> None:
        while self._threads() or self._may_recover():
            if wait(futures, _POLL_SECONDS, FIRST_COMPLETED).done:
                return
        self._abandoned = True
        for future in futures:
            _settle(future, Lost("the cluster is gone, or has no workers left"))
        self.close()

    def close(self) -> None:
        """The scheduler cancels the tasks of a client that leaves."""
        self._client.close()

    def _reply(self, future: Any) -> Any:
        from distributed import KilledWorker

        self._flying.discard(future)
        try:
            return future.result(timeout=PATIENCE_SECONDS)
        except KilledWorker:
            return Lost("the Dask workers that took it died")
        except (CancelledError, OSError) as error:
            return Lost(f"the cluster gave no result ({type(error).__name__})")
        except ImportError as error:
            return Raised(InputError(f"a Dask worker lacks coverspec: {error}"))
        except Exception as error:
            return Raised(TaskError(repr(error)))

    def _threads(self) -> int:
        if self._client.status != "running":
            return 0
        try:
            threads: int = sum(self._client.nthreads().values())
        except (OSError, CancelledError, AttributeError):  # the last if it closes meanwhile
            return 0
        if threads:
            self._last_staffed = time.monotonic()
        return threads

    def _may_recover(self) -> bool:
        waited = time.monotonic() - self._last_staffed
        return bool(self._client.status == "running") and waited < PATIENCE_SECONDS


def _settle(future: Future[Any], reply: object) -> None:
    with contextlib.suppress(InvalidStateError):  # The first word on a task stands.
        future.set_result(reply)


def _run_there(
    key: str, pickled_run: bytes, folder: str, files: dict[str, str], release: str
) -> Any:
    """Run a task on a Dask worker, in a fresh process, which has no stale copy of a subject."""
    from distributed import get_client, get_worker

    host = get_worker()
    if version("coverspec") != release:
        return Lost(f"{host.address} has coverspec {version('coverspec')}, not {release}")
    for path, expected in files.items():
        if digest(os.path.join(folder, path)) != expected:
            return Lost(f"{path} is missing or different on {host.address}")
    client = get_client()
    worker = Worker(folder if os.path.isdir(folder) else None)
    with ThreadPoolExecutor(1) as thread:
        reply = thread.submit(worker.call, pickled_run)
        try:
            # Dask cannot stop a running task, but its scheduler forgets one that was cancelled.
            while wait([reply], _POLL_SECONDS).not_done:
                if key not in client.processing([host.address])[host.address]:
                    break
        finally:
            worker.join()
        return reply.result()
