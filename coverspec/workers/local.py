"""Runs tasks on this machine."""

import pickle
from collections.abc import Collection
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Any

from coverspec.workers.memory import within_memory
from coverspec.workers.task import Task
from coverspec.workers.worker import GRACE_SECONDS, Worker


class Local:
    """Runs tasks on up to `jobs` workers, or in this process if that is 1.

    Workers start as they are needed, and the death of one disturbs no other.
    """

    def __init__(self, jobs: int) -> None:
        self._jobs = jobs
        self._threads = ThreadPoolExecutor(jobs)
        self._latest: dict[Worker, Future[Any]] = {}

    def slots(self) -> int:
        return self._jobs

    def start(self, task: Task[Any]) -> Future[Any]:
        if self._jobs == 1:
            future: Future[Any] = Future()
            future.set_result(within_memory(task.run))
            return future
        pickled = pickle.dumps(task.run)
        idle = (each for each, last in self._latest.items() if last.done() and each.is_alive)
        worker = next(idle, None) or Worker()
        self._latest[worker] = self._threads.submit(worker.call, pickled)
        return self._latest[worker]

    def wait(self, futures: Collection[Future[Any]]) -> None:
        wait(futures, return_when=FIRST_COMPLETED)

    def close(self) -> None:
        for worker in self._latest:
            worker.dismiss()
        # A task that is told to stop may still send what it has found.
        wait(self._latest.values(), GRACE_SECONDS)
        for worker in self._latest:
            if worker.is_alive:
                worker.join()
        self._threads.shutdown()
