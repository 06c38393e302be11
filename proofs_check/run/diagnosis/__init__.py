"""Adds to a violation what a newcomer needs: the offending state, and a likely mistake."""

from dataclasses import replace

from coverspec.proofs_check.run.diagnosis import mistakes, state
from coverspec.spec.findings import Violation
from coverspec.spec.model import Instance
from coverspec.spec.monitor.core import Layer
from coverspec.spec.observations import Report, Tick
from coverspec.spec.rules import RULES
from coverspec.spec.rules.levels import LevelState
from coverspec.spec.rules.local_search import AssignmentState
from coverspec.spec.rules.prices import PriceState


def diagnosed(
    violation: Violation, instance: Instance, layer: Layer, tick: Tick, report: Report
) -> Violation:
    """`layer` and `report` are those of the violation's depth, just after its step."""
    snapshot, offender = RULES[violation.rule].snapshot, violation.offender
    by_id = mistakes.keyed_by_id(tick, report)
    hint, shown = "", None
    if violation.rule == "protocol":
        hint = (by_id or mistakes.COUNTING) if "serial number" in violation.detail else ""
    elif layer.levels and report.levels and snapshot is LevelState:
        hint = by_id or mistakes.level_mistake(
            violation, instance, layer.levels, layer.cover.sets, tick, report.levels
        )
        shown = state.level_state(offender, instance, layer.levels, tick)
    elif layer.assignment and snapshot is AssignmentState:
        hint = by_id
        shown = state.assignment_state(offender, instance, layer.assignment, tick)
    elif layer.prices and report.prices and snapshot is PriceState:
        hint = by_id or mistakes.price_mistake(
            violation, instance, layer.prices, tick, report.prices
        )
        shown = state.price_state(offender, instance, layer, tick, report.change)
    elif layer.intervals and offender.interval is not None:
        shown = state.interval_state(violation, instance, layer, report.change)
    return replace(violation, hint=hint, state=shown)
