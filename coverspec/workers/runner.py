"""The one loop that hands out tasks and gathers their results."""

from collections.abc import Callable, Iterable
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any, Generic

from coverspec.reports.wording import count
from coverspec.spec.errors import InputError
from coverspec.workers.local import Local
from coverspec.workers.store import Store
from coverspec.workers.task import Backend, Lost, R, Task
from coverspec.workers.worker import Raised


@dataclass(frozen=True)
class CampaignOptions:
    """Says where tasks run, here or under a Dask `scheduler`, and which file keeps results."""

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
    """Holds results and losses by each task's position. A task in neither never finished."""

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

    A lost task is tried once more. Ctrl-C returns all that had finished. With `stored_as`, the
    type of the results, those that meet `keep` are stored, and may be reused: see `Store`.
    """
    store = None if stored_as is None else Store(options.resume, stored_as, keep)
    backend: Backend = Local(options.jobs)
    if options.scheduler is not None:
        from coverspec.workers.cluster import Cluster

        backend = Cluster(options.scheduler)
    loop = _Loop(backend, store, on_result, stop)
    campaign = loop.campaign
    try:
        try:
            loop.run(tasks)
        except KeyboardInterrupt:
            campaign.interrupted = True
        finally:
            loop.close()
    except KeyboardInterrupt:  # while the workers were leaving, which they do by themselves
        campaign.interrupted = True
    campaign.results = dict(sorted(campaign.results.items()))
    if store:
        campaign.notes = tuple(store.close(cut_short=campaign.unfinished is not None))
    return campaign


@dataclass
class _Loop(Generic[R]):
    """Keeps a backend busy. A task stays `running` until its result is safe, whatever is raised."""

    backend: Backend
    store: Store[R] | None = None
    on_result: Callable[[R], object] | None = None
    stop: Callable[[R], bool] | None = None
    campaign: Campaign[R] = field(default_factory=Campaign)
    running: dict[int, tuple[Task[R], Future[Any]]] = field(default_factory=dict)

    def run(self, tasks: Iterable[Task[R]]) -> Campaign[R]:
        backend, running, store = self.backend, self.running, self.store
        if store:
            tasks = store.vetted(tasks, lambda replays: _Loop[Any](backend).run(replays).results)
        waiting, retried = enumerate(tasks), set()
        while True:
            while len(running) < backend.slots() and (drawn := next(waiting, None)):
                position, task = drawn
                if not store or (stored := store.recall(position, task)) is None:
                    running[position] = task, backend.start(task)
                    continue
                self.campaign.reused.add(position)
                if self._accept(position, stored):
                    return self.campaign
            if not running:
                return self.campaign
            backend.wait([future for _, future in running.values()])
            position = min(position for position in running if running[position][1].done())
            task, result = running[position][0], running[position][1].result()
            if isinstance(result, Raised):
                raise result.error
            if not isinstance(result, Lost):
                if self._accept(position, result, store):
                    return self.campaign
            elif position in retried:
                self.campaign.lost[position] = result.reason
            else:
                retried.add(position)
                running[position] = task, backend.start(task)
                continue
            del running[position]

    def close(self) -> None:
        """Stop the workers. What they send after that may be a part, and so is not stored."""
        try:
            self._salvage(self.store)
        finally:
            self.backend.close()
        self._salvage(None)

    def _salvage(self, store: Store[R] | None) -> None:
        for position, (_, future) in self.running.items() if self.campaign.interrupted else ():
            if future.done() and not isinstance(future.result(), Lost | Raised):
                self._accept(position, future.result(), store)

    def _accept(self, position: int, result: R, store: Store[R] | None = None) -> bool:
        """Take a result, once however often it is given, and say whether it ends the run."""
        is_new = position not in self.campaign.results
        self.campaign.results[position] = result
        if store:
            store.remember(position, result)
        if is_new and self.on_result:
            self.on_result(result)
        return bool(is_new and self.stop and self.stop(result))
