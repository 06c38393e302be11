"""Real runs of the built-in greedy algorithm, with the states that its relation speaks of."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from coverspec.impl.greedy import Greedy
from coverspec.proofs_check.proofs.definitions import levels
from coverspec.proofs_check.proofs.definitions.dynamic_greedy import PRIMED, STATE, pick, reach
from coverspec.proofs_check.proofs.examples import record
from coverspec.proofs_check.proofs.kernel.terms import Term
from coverspec.spec.greedy_step import GreedyRelation, Layout, Numbering, Quantifiers
from coverspec.spec.model import Change, Instance, Update
from coverspec.spec.subject import LevelReport, Placement


class TracedReset(NamedTuple):
    """The states before and after a reset of the levels up to `reach`."""

    before: Layout
    reach: int
    turn: Numbering
    after: Layout


class Traced(Greedy):
    """The built-in algorithm, which also notes what it would report before and after each reset.

    Nothing that it notes is believed: a wrong `reach` or `turn` only fails the relation.
    """

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self._costs = instance.costs
        self._reach = instance.top_level - 1
        nothing = self._report()
        self.stages = [self._stage(nothing, nothing)]

    def _restore(self) -> Change:
        before, self._reach = self._report(), -1
        change = super()._restore()
        self.stages.append(self._stage(before, self._report()))
        return change

    def _reset(self, k: int) -> None:
        self._reach = k
        super()._reset(k)

    def _report(self) -> LevelReport:
        unreported, self._unreported = self._unreported, None
        complete = self.level_report()
        self._unreported = unreported
        return complete

    def _stage(self, before: LevelReport, after: LevelReport) -> TracedReset:
        """Greedy's picks never get denser, and equally dense ones can come in any order."""
        sizes = Counter(at.assigned for at in after.elements.values() if at)
        order = sorted(sizes, key=lambda s: self._costs[s] / sizes[s])
        turns = {s: turn for turn, s in enumerate(order)}
        return TracedReset(_layout(before), self._reach, lambda s: turns.get(s, 0), _layout(after))


def _layout(report: LevelReport) -> Layout:
    sets, elements, nowhere = report.sets, report.elements, Placement(0, 0)
    return Layout(
        elements.__contains__,
        sets.__contains__,
        lambda s: sets.get(s, 0),
        lambda e: (elements.get(e) or nowhere).assigned,
        lambda e: (elements.get(e) or nowhere).passive_level,
    )


def trace(
    instance: Instance, updates: Sequence[Update], algorithm: type[Traced] = Traced
) -> list[TracedReset]:
    """The stage at the start, with no element live, and one for each update."""
    subject = algorithm(instance)
    record(instance, subject, [], updates)
    return subject.stages


def unmet_clauses(
    instance: Instance, updates: Sequence[Update], stages: Sequence[TracedReset]
) -> Iterator[tuple[int, str]]:
    """The time and name of each clause that fails. An element is known by its serial number."""
    sets_of = [update.sets for update in updates if update.sets is not None]
    relation = GreedyRelation(
        Quantifiers(),
        instance.m,
        len(sets_of),
        instance.costs.__getitem__,
        lambda s, e: s in sets_of[e],
        instance.epsilon,
        instance.top_level,
    )
    serials, fresh = dict[int, int](), iter(range(len(sets_of)))
    live = set[int]()
    is_live = live.__contains__
    for time, (before, k, turn, after) in enumerate(stages):
        if time == 0:
            clauses = relation.start(before, is_live, k)
        elif (update := updates[time - 1]).sets is None:
            live.remove(serial := serials.pop(update.element))
            clauses = relation.deletion(stages[time - 1].after, before, serial, is_live)
        else:
            live.add(serial := serials.setdefault(update.element, next(fresh)))
            clauses = relation.insertion(stages[time - 1].after, before, serial)
        clauses += relation.trigger(before, k) + relation.reset(before, after, is_live, k, turn)
        yield from ((time, clause.name) for clause in clauses if not clause.holds)


def trace_data(instance: Instance, stages: Sequence[TracedReset]) -> dict[Term, Any]:
    """The stages as values for the variables of `greedy_run`."""
    befores, reaches, turns, afters = zip(*stages, strict=True)
    return {
        **dict(zip(PRIMED, zip(*befores, strict=True), strict=True)),
        **dict(zip(STATE, zip(*afters, strict=True), strict=True)),
        reach: reaches,
        pick: turns,
        levels.n: instance.n,
        levels.h: instance.highest_set_level,
        levels.L: instance.top_level,
    }
