"""Runs of the transformation with gradual intervals, sound and corrupted."""

from coverspec import Change, Transformation
from coverspec.spec.model import Update
from support.monitors import record
from support.workloads import Fickle, singletons

WIDTH = 5


def wrapped_run(seed, schedule, robust, ratio, count=70, transformation=Transformation):
    """Starts from 40 elements, so that intervals are gradual from the first update."""
    instance, updates = singletons(seed, "1/4" if robust else "1/2", 60, 400, WIDTH)
    live = {}
    while len(live) < 40:
        element, sets = updates.pop(0)
        live[element] = sets
        live = {e: sets for e, sets in live.items() if sets}
    subject = transformation(instance, Fickle(seed, WIDTH, ratio), schedule=schedule, robust=robust)
    initial = [Update(*item) for item in live.items()]
    return instance, *record(instance, subject, updates[:count], initial)


def corrupt(rng, instance, steps):
    """Change one report, or move one set's arrival or departure to a neighbouring step."""
    at = rng.randrange(1, len(steps) - 1)
    (tick, report), (later_tick, later) = steps[at : at + 2]
    interval, kind = report.interval, rng.randrange(6)
    if kind == 0:
        interval = interval._replace(sampled=not interval.sampled)
    elif kind == 1:
        interval = interval._replace(naive=rng.choice([None, rng.randrange(instance.m)]))
    elif kind == 2:
        interval = interval._replace(anchor=rng.randrange(4))
    else:
        now, then = (set(r.change.added) | set(r.change.removed) for r in (report, later))
        moved = set(sorted((now if kind == 3 else then) - (now & then))[: rng.choice([1, 99])])
        entering = {*report.change.added, *later.change.added}
        report, later = (
            r._replace(change=Change(sorted(sets & entering), sorted(sets - entering)))
            if not now & then
            else r
            for r, sets in ((report, now ^ moved), (later, then ^ moved))
        )
    steps[at : at + 2] = (tick, report._replace(interval=interval)), (later_tick, later)
    return steps[: at + 6]


# The rules that together say that an update is in the step relation.
STRUCTURE = ("interval-length", "naive-set", "phase-order", "interval-envelope", "interval-end")
