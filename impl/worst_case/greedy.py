"""The greedy algorithm of Solomon, Uzrad and Zhang (FOCS 2024), with resets in the background."""

from collections.abc import Sequence
from dataclasses import replace

from coverspec.impl.levels import LevelScale
from coverspec.impl.worst_case.level import CoverSet
from coverspec.impl.worst_case.observers import SlotChanges
from coverspec.impl.worst_case.reset import Reset, ResetScope
from coverspec.impl.worst_case.scheduler import Scheduler
from coverspec.impl.worst_case.stack import GONE
from coverspec.spec.bounds.guarantees import greedy_claims
from coverspec.spec.bounds.work import greedy_work, reset_pace
from coverspec.spec.model import Instance
from coverspec.spec.subject import LevelReport, Placement


class _GreedyReset(Reset):
    """A set has earned level i when its waiting elements number at least β^i·cost.

    Invariant 1: the elements active at a level j were all waiting when the reset left the levels
    above j, and then no set had earned j+1. Invariant 2: a chosen set keeps every element that was
    waiting in it, dead or alive.
    """

    def __init__(self, scope: ResetScope, scale: LevelScale) -> None:
        super().__init__(scope)
        self._earned, self._weights = scale.level, scope.stack.weights

    def _earned_level(self, s: int, count: int) -> int:
        return self._earned(count, self._weights[s])


class GreedyWorstCase(Scheduler):
    """Keeps the three invariants, and so the ratio λ, with bounded work in every update."""

    def __init__(self, instance: Instance) -> None:
        instance.require_small_epsilon("greedy-worst-case")
        self._scale = LevelScale(instance)
        super().__init__(instance, self._scale.top, reset_pace(instance.epsilon))
        self.claims = replace(greedy_claims(instance), work=greedy_work(instance))
        self._moves = SlotChanges(self.stack)
        self._reported: dict[int, Placement] = {}
        self._dead: dict[CoverSet, list[int]] = {}  # those reported, which leave with their set

    def level_report(self) -> LevelReport:
        """A reset leaves most elements where they were, and those are not repeated."""
        sets, slots, complete = self._moves.take()
        reported = self._reported
        elements: dict[int, Placement | None] = {}
        latecomers = set()
        for serial, (level, (element, assigned, passive_level, _, late)) in slots.items():
            if level == GONE or assigned.dropped:
                elements[serial] = None
                reported.pop(serial, None)
                continue
            if not element.sets:
                passive_level = level
                self._dead.setdefault(assigned, []).append(serial)
            if reported.get(serial) != (assigned.id, passive_level):
                elements[serial] = reported[serial] = Placement(assigned.id, passive_level)
                if late and element.sets:
                    latecomers.add(serial)
        for s in filter(self._dead.__contains__, (s for s, level in sets if level == GONE)):
            for serial in self._dead.pop(s):
                if serial not in slots:
                    elements[serial] = None
                    reported.pop(serial, None)
        return LevelReport({s.id: level for s, level in sets}, elements, complete, latecomers)

    def _first_set(self, sets: Sequence[int]) -> tuple[int, int]:
        self._counter.work += len(sets)
        return min(sets, key=self.stack.weights.__getitem__), 0

    def _new_reset(self, scope: ResetScope) -> Reset:
        return _GreedyReset(scope, self._scale)
