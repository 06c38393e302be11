"""A run's course in a bounded number of buckets. Each keeps its extremes, so no peak is lost."""

from coverspec.proofs_check.run.result import Bucket, Timeline
from coverspec.proofs_check.run.session import Session
from coverspec.spec.model import Instance

MOST_BUCKETS = 512
_MOST_PENDING = 1024


class Recorder:
    """A recorder is a `watch` that keeps a run's timeline. It only reads, so changes no verdict."""

    def __init__(self) -> None:
        self._instance: Instance | None = None
        self._session: Session | None = None
        self._buckets: list[Bucket] = []
        self._pending: list[tuple[int | None, int, int, int, int]] = []
        self._width = 1
        self._step = 0

    def __call__(self, session: Session) -> None:
        if session.fault:
            return  # There was no reply, so this step has no cover.
        self._session, monitor = session, session.monitor
        intervals = monitor.subject.intervals
        self.add(
            session.instance,
            monitor.subject.cover.weight,
            monitor.optimum.lower,
            len(session.change.added) + len(session.change.removed),
            intervals.current.length if intervals else 0,
            intervals.anchors.chain if intervals and intervals.anchors else 0,
        )

    def add(
        self,
        instance: Instance,
        weight: int | None,
        lower: int,
        recourse: int,
        interval: int = 0,
        chain: int = 0,
    ) -> None:
        """The next step, in the instance's weights. A log may not tell the cover's `weight`."""
        self._instance = instance
        self._step += 1
        self._pending.append((weight, lower, recourse, interval, chain))
        if not self._step % self._width or len(self._pending) == _MOST_PENDING:
            self._fold(instance.unit)

    def timeline(self) -> Timeline | None:
        """None if no update was seen."""
        if self._instance and self._pending:
            self._fold(self._instance.unit)
        if not self._instance or not self._buckets:
            return None
        return Timeline(tuple(self._buckets), self._instance.scale)

    def _fold(self, unit: int) -> None:
        weights, lowers, recourses, lengths, chains = zip(*self._pending, strict=True)
        self._pending.clear()
        first, peak = self._step - len(weights) + 1, max(recourses)
        self._append(
            Bucket(
                first=first,
                last=self._step,
                cost=_extremes([weight / unit for weight in weights if weight is not None]),
                lower=(min(lowers) / unit, max(lowers) / unit),
                recourse=peak,
                recourse_step=first + recourses.index(peak),
                interval=max(lengths),
                chain=max(chains),
                levels=_occupied_levels(self._session) if self._session else (),
            )
        )
        if len(self._buckets) >= MOST_BUCKETS:
            self._width *= 2
            narrow, self._buckets = self._buckets, []
            for bucket in narrow:
                self._append(bucket)

    def _append(self, bucket: Bucket) -> None:
        if self._buckets and (bucket.first - 1) % self._width:
            bucket = _merged(self._buckets.pop(), bucket)
        self._buckets.append(bucket)


def _occupied_levels(session: Session) -> tuple[tuple[int, int], ...]:
    for layer in session.monitor.layers():
        if layer.levels:
            occupancy = layer.levels.invariants.occupancy
            return tuple(sorted((level, at) for level, (at, _) in occupancy.items() if at))
    return ()


def _extremes(values: list[float]) -> tuple[float, float] | None:
    return (min(values), max(values)) if values else None


def _merged(early: Bucket, late: Bucket) -> Bucket:
    peak = late if late.recourse > early.recourse else early
    return Bucket(
        first=early.first,
        last=late.last,
        cost=_extremes([*(early.cost or ()), *(late.cost or ())]),
        lower=(min(*early.lower, *late.lower), max(*early.lower, *late.lower)),
        recourse=peak.recourse,
        recourse_step=peak.recourse_step,
        interval=max(early.interval, late.interval),
        chain=max(early.chain, late.chain),
        levels=late.levels,
    )
