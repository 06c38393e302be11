"""Running tasks on this machine."""

import pickle
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Any

from coverspec.workers.memory import within_memory
from coverspec.workers.task import Task
from coverspec.workers.worker import Worker, unwrap


class InProcess:
    def slots(self) -> int:
        return 1

    def start(self, position: int, task: Task[Any]) -> None:
        self._position, self._task = position, task

    def wait(self) -> tuple[int, Any]:
        return self._position, within_memory(self._task.run)

    def close(self) -> None:
        """Nothing runs between calls."""


class Pool:
    """Up to `jobs` workers, started as they are needed. The death of one disturbs no other."""

    def __init__(self, jobs: int) -> None:
        self._jobs = jobs
        self._threads = ThreadPoolExecutor(jobs)
        self._idle: list[Worker] = []
        self._busy: dict[Future[Any], tuple[int, Worker]] = {}

    def slots(self) -> int:
        return self._jobs

    def start(self, position: int, task: Task[Any]) -> None:
        pickled = pickle.dumps(task.run)
        worker = self._idle.pop() if self._idle else Worker()
        self._busy[self._threads.submit(worker.call, pickled)] = position, worker

    def wait(self) -> tuple[int, Any]:
        done = wait(self._busy, return_when=FIRST_COMPLETED).done
        future = min(done, key=lambda future: self._busy[future][0])
        reply = future.result()
        position, worker = self._busy.pop(future)
        if worker.is_alive:
            self._idle.append(worker)
        return position, unwrap(reply)

    def close(self) -> None:
        workers = [*self._idle, *(worker for _, worker in self._busy.values())]
        for worker in workers:
            worker.dismiss()
        for worker in workers:
            worker.join()
        self._threads.shutdown()
