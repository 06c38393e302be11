"""The one loop that hands out tasks and gathers their results."""

import contextlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Generic

from coverspec.reports.wording import count
from coverspec.spec.errors import InputError
from coverspec.workers.local import InProcess, Pool
from coverspec.workers.store import Store
from coverspec.workers.task import Backend, Lost, R, Task


@dataclass(frozen=True)
class CampaignOptions:
    """`scheduler` is a Dask scheduler's address, and `resume` the path of the store."""

    jobs: int = 1
    scheduler: str | None = None
    resume: str | None = None

    def __post_init__(self) -> None:
        if self.scheduler is not None and self.jobs != 1:
            raise InputError("give --jobs or --scheduler, not both: a cluster has its own size")
        if self.scheduler is not None and not self.scheduler.strip():
            raise InputError("--scheduler needs an address, such as tcp://HOST:8786")


@dataclass
class Campaign(Generic[R]):
    """Results and losses by each task's position. A task in neither was never finished."""

    results: dict[int, R] = field(default_factory=dict)
    lost: dict[int, str] = field(default_factory=dict)
    reused: set[int] = field(default_factory=set)
    interrupted: bool = False
    notes: tuple[str, ...] = ()

    @property
    def unfinished(self) -> str | None:
        """Why the results are not the whole story, which rules out "holds"."""
        if self.interrupted:
            return f"interrupted after {count(len(self.results), 'finished task')}"
        if self.lost:
            return f"{count(len(self.lost), 'task')} gave no result: {self.lost[min(self.lost)]}"
        return None


def run_tasks(
    tasks: Iterable[Task[R]],
    options: CampaignOptions,
    *,
    on_result: Callable[[R], object] | None = None,
    stop: Callable[[R], bool] | None = None,
    stored_as: type[R] | None = None,
    keep: Callable[[R], bool] | None = None,
) -> Campaign[R]:
    """Draw a task whenever a worker is free, until none is left or a result meets `stop`.

    A lost task is tried once more. Ctrl-C returns what had finished. With `stored_as`, the type
    of the results, those that meet `keep` are stored, and are not run again on resuming.
    """
    campaign: Campaign[R] = Campaign()
    store = None if stored_as is None else Store(options.resume, stored_as, keep)

    def accept(position: int, result: R) -> bool:
        campaign.results[position] = result
        if on_result:
            on_result(result)
        return not (stop and stop(result))

    try:
        with contextlib.closing(_backend(options)) as backend:
            _drive(tasks, backend, store, campaign, accept)
    except KeyboardInterrupt:
        campaign.interrupted = True
    campaign.results = dict(sorted(campaign.results.items()))
    if store:
        campaign.notes = tuple(store.close(cut_short=campaign.unfinished is not None))
    return campaign


def _backend(options: CampaignOptions) -> Backend:
    if options.scheduler is not None:
        from coverspec.workers.cluster import Cluster

        return Cluster(options.scheduler)
    return Pool(options.jobs) if options.jobs > 1 else InProcess()


def _drive(
    tasks: Iterable[Task[R]],
    backend: Backend,
    store: Store[R] | None,
    campaign: Campaign[R],
    accept: Callable[[int, R], bool],
) -> None:
    waiting = enumerate(tasks)
    running: dict[int, Task[R]] = {}
    retried: set[int] = set()
    while True:
        while len(running) < backend.slots() and (drawn := next(waiting, None)):
            position, task = drawn
            stored = store.recall(position, task) if store else None
            if stored is None:
                running[position] = task
                backend.start(position, task)
                continue
            campaign.reused.add(position)
            if not accept(position, stored):
                return
        if not running:
            return
        position, result = backend.wait()
        if isinstance(result, Lost) and position not in retried:
            retried.add(position)
            backend.start(position, running[position])
            continue
        task = running.pop(position)
        if isinstance(result, Lost):
            campaign.lost[position] = result.reason
            continue
        if store:
            store.remember(position, task, result)
        if not accept(position, result):
            return
