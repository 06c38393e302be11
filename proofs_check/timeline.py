"""A run's course in a bounded number of buckets. Each keeps its extremes, so no peak is lost."""

from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from coverspec.proofs_check.session import Session

MOST_BUCKETS = 512
_MOST_PENDING = 1024


class Bucket(NamedTuple):
    """Steps `first` to `last`. `cost` and `lower`, the bound on OPT, are (least, greatest).

    `recourse`, first reached at `recourse_step`, `interval` (its length) and `chain` (how
    many intervals back the anchor lies) are the greatest. `levels` counts the elements on each
    occupied level at the last step.
    """

    first: int
    last: int
    cost: tuple[float, float]
    lower: tuple[float, float]
    recourse: int
    recourse_step: int
    total_recourse: int
    interval: int
    chain: int
    levels: tuple[tuple[int, int], ...]


class Timeline(NamedTuple):
    """Costs are floats, since they are only drawn, in multiples of `scale`, the dearest set's."""

    buckets: tuple[Bucket, ...]
    scale: Fraction


class Recorder:
    """A `watch` for `runner.run`. It only reads the session, so it cannot change a verdict."""

    def __init__(self) -> None:
        self._session: Session | None = None
        self._buckets: list[Bucket] = []
        self._pending: list[tuple[int, int, int, int, int]] = []
        self._width = 1
        self._step = 0

    def __call__(self, session: "Session") -> None:
        if session.fault:
            return  # There was no reply, so this step has no cover.
        monitor = session.monitor
        self._session, self._step = session, session.step
        intervals = monitor.subject.intervals
        self._pending.append(
            (
                monitor.subject.cover.weight,
                monitor.optimum.lower,
                len(session.change.added) + len(session.change.removed),
                intervals.current.length if intervals else 0,
                intervals.anchors.chain if intervals and intervals.anchors else 0,
            )
        )
        if not self._step % self._width or len(self._pending) == _MOST_PENDING:
            self._fold(session)

    def timeline(self) -> Timeline | None:
        """None if no update was seen."""
        if self._session is None:
            return None
        if self._pending:
            self._fold(self._session)
        return Timeline(tuple(self._buckets), self._session.instance.scale)

    def _fold(self, session: "Session") -> None:
        costs, lowers, recourses, lengths, chains = zip(*self._pending, strict=True)
        self._pending.clear()
        unit, first, peak = session.instance.unit, self._step - len(costs) + 1, max(recourses)
        self._append(
            Bucket(
                first=first,
                last=self._step,
                cost=(min(costs) / unit, max(costs) / unit),
                lower=(min(lowers) / unit, max(lowers) / unit),
                recourse=peak,
                recourse_step=first + recourses.index(peak),
                total_recourse=sum(recourses),
                interval=max(lengths),
                chain=max(chains),
                levels=_occupied_levels(session),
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


def _occupied_levels(session: "Session") -> tuple[tuple[int, int], ...]:
    for layer in session.monitor.layers():
        if layer.levels:
            occupancy = layer.levels.invariants.occupancy
            return tuple(sorted((level, at) for level, (at, _) in occupancy.items() if at))
    return ()


def _merged(early: Bucket, late: Bucket) -> Bucket:
    peak = late if late.recourse > early.recourse else early
    return Bucket(
        first=early.first,
        last=late.last,
        cost=(min(*early.cost, *late.cost), max(*early.cost, *late.cost)),
        lower=(min(*early.lower, *late.lower), max(*early.lower, *late.lower)),
        recourse=peak.recourse,
        recourse_step=peak.recourse_step,
        total_recourse=early.total_recourse + late.total_recourse,
        interval=max(early.interval, late.interval),
        chain=max(early.chain, late.chain),
        levels=late.levels,
    )
