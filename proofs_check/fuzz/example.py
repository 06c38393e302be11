"""One example: a subject under the monitor, with a record of every update that it was sent."""

import math
import time
from collections import Counter, defaultdict
from collections.abc import Set
from contextlib import suppress
from dataclasses import replace
from random import Random

from coverspec.proofs_check.fuzz.parameters import ORDERS, Ids, Parameters
from coverspec.proofs_check.fuzz.set_systems import Sets, SetSystem
from coverspec.proofs_check.fuzz.totals import Reach
from coverspec.proofs_check.run.play import is_batch
from coverspec.proofs_check.run.result import RunResult
from coverspec.proofs_check.run.runner import run
from coverspec.proofs_check.run.session import Session
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.subject import Runnable as Factory
from coverspec.proofs_check.run.subject import as_subject
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.graphs import Problem
from coverspec.spec.model import EdgeUpdate, Update

_FEW_VERTICES = 50


class ExampleOver(BaseException):
    """A rule broke, or a limit was reached.

    Hypothesis lets this through, where it would replay and shrink an error. Its shrinker works on
    draws, and a draw here stands for up to thousands of updates. Ours gets the updates themselves.
    """


class Example:
    """What the moves play on. Every update is legal, whatever a move asks for.

    On a graph, an element is an edge, and its sets are its ends. A batch program needs the whole
    stream first, so it has no `session` and shows no `cover` until the end.
    """

    def __init__(
        self,
        system: SetSystem,
        parameters: Parameters,
        factory: Factory,
        settings: Settings,
        deadline: float,
    ) -> None:
        self.parameters, self.blocks, self.kinds = parameters, system.blocks, system.kinds
        self.room, problem = system.room or len(self.kinds), system.problem
        self.rng = Random(0)
        self.live: dict[int, Sets] = {}
        self.members: defaultdict[int, dict[int, None]] = defaultdict(dict)
        self.copies: Counter[Sets] = Counter()
        self.costliest: tuple[int, Sets] = 0, self.kinds[0]  # the most recourse, and its element
        self.recourse = 0  # of the last update
        self.adaptive_updates = self._refills = self._times_full = self._frequency = 0
        self._shuffled: list[int] = []  # the live elements, and some that have gone
        self._ids, self._order = Ids(parameters.ids), ORDERS[parameters.order]
        self._edges = None if problem is Problem.SET_COVER else set(self.kinds)
        self._factory, self.settings, self._deadline = factory, settings, deadline
        self._updates: list[Update | EdgeUpdate] = []
        n, f = system.limits(parameters.headroom)
        self._workload = Workload(tuple(system.costs), n, f, self._updates, problem)
        self.session: Session | None = None
        self.cover: Set[int] = frozenset()
        if is_batch(factory):
            return
        slow_start = problem is Problem.DOMINATING_SET and n > _FEW_VERTICES
        try:
            until = deadline if slow_start else math.inf
            self.session = as_subject(factory).open(self._workload, settings, until)
        except TimeoutError:
            raise ExampleOver from None
        self.cover = self.session.cover

    @property
    def steps(self) -> int:
        return len(self._updates)

    def insert(self, sets: Sets) -> int | None:
        """The new element, for which the oldest makes room. None if the graph cannot take it."""
        if self._edges is not None and (sets not in self._edges or self.copies[sets]):
            return None
        if len(self.live) == self.room:
            self.delete(next(iter(self.live)))
        self._refills += bool(self._updates) and not self.live
        element = self._ids.take(self.rng)
        self.live[element] = sets
        self.copies[sets] += 1
        self._shuffled.append(element)
        for s in sets:
            self.members[s][element] = None
        self._times_full += len(self.live) == self._workload.n
        self._frequency = max(self._frequency, len(sets))
        listed = tuple(self._order(self.rng, sets))
        if self._edges is None:
            self._send(Update(element, listed), sets)
        else:
            self._send(EdgeUpdate(listed[0], listed[-1]), sets)
        return element

    def delete(self, element: int) -> Sets:
        sets = self.live.pop(element)
        self._ids.release(element)
        self.copies[sets] -= 1
        for s in sets:
            del self.members[s][element]
        if self._edges is None:
            self._send(Update(element), sets)
        else:
            self._send(EdgeUpdate(sets[0], sets[-1], insert=False), sets)
        return sets

    def any_element(self) -> int:
        """A random live element. There must be one."""
        if len(self._shuffled) > 2 * len(self.live):
            self._shuffled = list(self.live)
        while (element := self.rng.choice(self._shuffled)) not in self.live:
            pass
        return element

    def workload(self) -> Workload:
        return replace(self._workload, length=self.steps)

    def finish(self) -> RunResult:
        if self.session:
            with self.session as session:
                return session.result()
        if not self._updates:  # No .hgr header can describe an empty stream.
            with suppress(ExampleOver):
                self.insert(self.kinds[0])
        return run(self.workload(), self._factory, self.settings)

    def reach(self) -> Reach:
        reach = Reach(
            longest_run=self.steps,
            widest_costs=round(self.session.instance.aspect_ratio) if self.session else 1,
            refills=self._refills,
            adaptive_updates=self.adaptive_updates,
        )
        if self._edges is not None:
            return reach
        reach = replace(reach, highest_frequency=self._frequency, times_full=self._times_full)
        if not self.session:  # A batch program gets ids of its own.
            return reach
        return replace(reach, largest_id=self._ids.largest, reused_ids=self._ids.reused)

    def _send(self, update: Update | EdgeUpdate, sets: Sets) -> None:
        self._updates.append(update)
        if session := self.session:
            if session.apply(update):
                raise ExampleOver
            added, removed = session.change
            self.recourse = len(added) + len(removed)
            if self.recourse > self.costliest[0]:
                self.costliest = self.recourse, sets
        if time.monotonic() >= self._deadline:
            raise ExampleOver
