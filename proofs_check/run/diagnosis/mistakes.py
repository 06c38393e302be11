"""Recognises the usual first mistakes in a report of levels or prices. No verdict rests on it."""

import math
from collections import Counter
from collections.abc import Set
from fractions import Fraction

from coverspec.spec.findings import Violation
from coverspec.spec.model import Instance
from coverspec.spec.monitor.levels import LevelMonitor
from coverspec.spec.monitor.prices import PriceMonitor
from coverspec.spec.observations import Report, Tick
from coverspec.spec.printing import text
from coverspec.spec.subject import LevelReport, PriceReport

COUNTING = "Key it by serial number: 0 for the first insertion, 1 for the next, whatever their ids."
SERIALS = f"The report seems to be keyed by element ids. {COUNTING}"
COMPLETE = (
    "The report seems to list the whole state. If so, mark it with complete=True: otherwise what "
    "it leaves out is taken to be unchanged, not gone."
)
UNSCALED = (
    "These figures fit unscaled costs. Use the scaled ones, which are divided by the dearest: "
    "`instance.costs`, or `costs` in the request `init`."
)
DEAD_UNLISTED = (
    "The deleted element left the report at once. A dead element that its set still counts on must "
    "stay listed, and not only be counted, until a reset drops it."
)
DEAD_UNREPORTED = (
    "Report a deleted element in the step of its deletion: as dead, with its level as its passive "
    "level, or as dropped."
)


def level_mistake(
    violation: Violation,
    instance: Instance,
    monitor: LevelMonitor,
    cover: Set[int],
    tick: Tick,
    report: LevelReport,
) -> str:
    rule, records, top = violation.rule, monitor.records, instance.top_level
    live = {serial: record.id for serial, record in records.items() if record.alive}
    listed = report.elements.keys()
    stale = records.keys() - listed or any(
        level >= 0 and s not in cover and s not in report.sets
        for s, level in enumerate(monitor.level)
    )
    if stale and not report.complete and listed >= live.keys() and report.sets.keys() >= cover:
        return COMPLETE
    placed = [(r.assigned, r.passive_level) for r in records.values() if r.assigned is not None]
    spans = [(monitor.level[s], passive_level) for s, passive_level in placed if s in cover]
    lev, plev = max(spans, key=lambda span: span[::-1], default=(0, top))
    too_low = rule.startswith(("invariant-3", "equation")) and violation.offender.level in (
        None,
        plev,
    )
    # Later on, a reset may leave every passive level low, whatever the subject takes L to be.
    least = lev if tick.step <= 1 else max(lev, instance.highest_set_level - 1)
    if plev > top or (too_low and least < plev < top):
        return (
            f"The highest passive level in the report is {text(plev)}, and L is {top}. Take L "
            "from `instance.top_level`, or from `top_level` in the request `init`."
        )
    if tick.deleted and rule == "level-dead" and tick.deleted.serial not in listed:
        return DEAD_UNREPORTED
    dropped = tick.deleted.sets if tick.deleted and tick.deleted.serial not in records else ()
    if rule == "invariant-2" and violation.offender.set in set(dropped) - monitor.old_levels.keys():
        return DEAD_UNLISTED
    if rule in ("level-range", "invariant-1", "invariant-2") and _unscaled(
        instance, monitor, cover
    ):
        return UNSCALED
    return ""


def price_mistake(
    violation: Violation, instance: Instance, monitor: PriceMonitor, tick: Tick, report: PriceReport
) -> str:
    rule, s, listed = violation.rule, violation.offender.set, report.prices.keys()
    priced = {e.serial: alive for e, alive, _, price in monitor.history() if price is not None}
    unlisted = priced.keys() - listed
    if unlisted and not report.complete and not any(priced[serial] for serial in unlisted):
        return COMPLETE
    if tick.deleted and rule == "price-tight" and tick.deleted.serial not in priced:
        return DEAD_UNLISTED
    if rule == "price-packing" and s is not None and violation.left is not None:
        share = violation.left / instance.scale / instance.costs[s]
        if any(share <= factor <= share * (1 + instance.epsilon) for factor in _factors(instance)):
            return UNSCALED
    return ""


def keyed_by_id(tick: Tick, report: Report) -> str:
    """An id that is used again is the serial of an older element, so only a new one can tell."""
    placed = report.levels or report.assignment
    listed = placed.elements if placed else report.prices.prices if report.prices else ()
    return SERIALS if any(e.id in listed and e.serial not in listed for e in tick.inserted) else ""


def _factors(instance: Instance) -> set[Fraction]:
    """What turns scaled costs into the user's own, or into `instance.weights`."""
    return {instance.scale, Fraction(instance.unit)} - {Fraction(1)}


def _unscaled(instance: Instance, monitor: LevelMonitor, cover: Set[int]) -> bool:
    """Whether the levels just set are those that the sets would earn at unscaled costs."""
    sizes = Counter(record.assigned for record in monitor.records.values())
    sets = [s for s in cover if sizes[s] and s in monitor.old_levels]

    def fits(factor: Fraction) -> bool:
        for s in sets:
            above, below = (sizes[s] / instance.costs[s] / factor).as_integer_ratio()
            earned = (math.log(above) - math.log(below)) / math.log1p(instance.epsilon)
            if monitor.level[s] not in (
                math.floor(earned + 1e-9),
                max(0, math.floor(earned + 1e-9)),
            ):
                return False
        return True

    return not fits(Fraction(1)) and any(map(fits, _factors(instance)))
