"""The sets and elements that a failure is about, before and after its step."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from coverspec.spec.breaches import own_cost
from coverspec.spec.findings import Offender, State, StateRow, Violation
from coverspec.spec.model import Change, Instance
from coverspec.spec.monitor.core import Layer
from coverspec.spec.monitor.levels import LevelMonitor, Record
from coverspec.spec.monitor.local_search import AssignmentMonitor
from coverspec.spec.observations import Tick
from coverspec.spec.printing import number, text

_MOST_ROWS = 12


def level_state(offender: Offender, instance: Instance, monitor: LevelMonitor, tick: Tick) -> State:
    def level(s: int, before: bool) -> int:
        now = monitor.level[s] if 0 <= s < instance.m else -1
        return monitor.old_levels.get(s, now) if before else now

    def cell(record: Record, before: bool) -> tuple[str | Offender, ...]:
        place = record.assigned, record.passive_level
        s, passive_level = monitor.old_placements.get(record, place) if before else place
        dead = () if record.alive or (before and _is_deleted(tick, record.serial)) else ("deleted",)
        if s is None:
            return (*dead, "not placed")
        where = _set_named(instance, s)
        return (
            *dead,
            where,
            f"level {text(level(s, before))}",
            f"passive level {text(passive_level)}",
        )

    records = list(dict.fromkeys([*monitor.old_placements, *monitor.records.values()]))
    sets: Sequence[int] = ()
    if offender.set is not None:
        sets, caption = [offender.set], "The set and its elements"
        records = [record for record in records if offender.set in record.sets]
    elif offender.element is not None:
        caption = "The element, its sets, and the others assigned to its set"
        own = max((r for r in records if r.id == offender.element), key=lambda r: r.serial)
        sets = sorted(own.sets, key=lambda s: -max(level(s, True), level(s, False)))[:4]
        records = [own, *(r for r in records if r.assigned == own.assigned and r is not own)]
    else:
        caption, highest = "The elements, lowest passive level first", offender.level
        records = [r for r in records if highest is None or (r.span or (0,))[0] <= highest]
        records.sort(key=lambda record: record.passive_level)
    rows = [
        _set_row(instance, s, *(_level_word(level(s, before)) for before in (True, False)))
        for s in sets
    ]
    rows += [StateRow(Offender(element=r.id), "", cell(r, True), cell(r, False)) for r in records]
    return _state(caption, rows)


def assignment_state(
    offender: Offender, instance: Instance, monitor: AssignmentMonitor, tick: Tick
) -> State:
    def cell(s: int | None, when: int) -> tuple[str | Offender, ...]:
        if s is None:
            return ("not placed",)
        return _set_named(instance, s), _level_word(monitor.levels_before_after(s)[when])

    s = offender.set
    rows = []
    if s is not None:
        rows.append(_set_row(instance, s, *map(_level_word, monitor.levels_before_after(s))))
    for element, before, after in monitor.history():
        if s in element.sets or element.id == offender.element:
            now = ("deleted",) if _is_deleted(tick, element.serial) else cell(after, 1)
            rows.append(StateRow(Offender(element=element.id), "", cell(before, 0), now))
    return _state("The element" if s is None else "The set and its elements", rows)


def price_state(
    offender: Offender, instance: Instance, layer: Layer, tick: Tick, change: Change
) -> State:
    assert layer.prices
    s = offender.set
    history = [
        (element, alive, before, after)
        for element, alive, before, after in layer.prices.history()
        if (s is None or s in element.sets) and offender.element in (None, element.id)
    ]

    def cell(price: Fraction | None, alive: bool) -> tuple[str, ...]:
        paid = "no price" if price is None else f"pays {number(price * instance.scale)}"
        return (paid,) if alive else ("deleted", paid)

    rows = []
    if s is not None:
        before_and_after = [row[2] for row in history], [row[3] for row in history]
        cells = (
            f"{'in' if held else 'not in'} the cover, is paid "
            + number(sum(filter(None, paid)) * instance.scale)
            for paid, held in zip(before_and_after, _held(s, layer, change), strict=True)
        )
        rows.append(_set_row(instance, s, *cells))
    for element, alive, before, after in history:
        was = cell(before, alive or _is_deleted(tick, element.serial))
        rows.append(StateRow(Offender(element=element.id), "", was, cell(after, alive)))
    return _state("The prices" if s is None else "The set and its elements' prices", rows)


def interval_state(violation: Violation, instance: Instance, layer: Layer, change: Change) -> State:
    assert layer.intervals
    interval, output = layer.intervals.current, layer.cover.sets
    named = () if violation.offender.set is None else (violation.offender.set,)
    pending = sorted(interval.missing | interval.extra | interval.dropped)
    rows = []
    for s in dict.fromkeys((*named, *change.added, *change.removed, *pending)):
        words = (
            "in the output" if held else "not in the output" for held in _held(s, layer, change)
        )
        row = _set_row(instance, s, *words)
        groups = zip("XBN", interval.membership(s, s in output), strict=True)
        where = " and ".join(name for name, member in groups if member) or "none of X, B and N"
        rows.append(row._replace(about=f"{row.about}, in {where}"))
    x, b = (
        number(Fraction(weight, instance.unit) * instance.scale)
        for weight in (interval.source, interval.sample)
    )
    return _state(
        f"Interval {interval.index} began at step {interval.start}, with length {interval.length}. "
        f"It moves the output from X (cost {x}) to the background's cover B (cost {b}), "
        "plus the sets N taken for new elements",
        rows,
    )


def _state(caption: str, rows: Sequence[StateRow]) -> State:
    """Where not all rows fit, the first stays, and then those that changed."""
    ranked = sorted(range(len(rows)), key=lambda k: k > 0 and rows[k].before == rows[k].after)
    shown = tuple(rows[k] for k in sorted(ranked[:_MOST_ROWS]))
    return State(caption, shown, len(rows) - len(shown))


def _set_row(instance: Instance, s: int, before: str, after: str) -> StateRow:
    return StateRow(Offender(set=s), f"cost {own_cost(instance, s)}", (before,), (after,))


def _set_named(instance: Instance, s: int) -> str | Offender:
    return Offender(set=s) if 0 <= s < instance.m else f"no such set ({text(s)})"


def _held(s: int, layer: Layer, change: Change) -> Iterable[bool]:
    now = s in layer.cover.sets
    return now != (s in change.added or s in change.removed), now


def _is_deleted(tick: Tick, serial: int) -> bool:
    return tick.deleted is not None and tick.deleted.serial == serial


def _level_word(level: int) -> str:
    return "no level" if level == -1 else f"level {text(level)}"
