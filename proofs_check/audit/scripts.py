"""Updates with a scripted background, on unit-cost sets whose optimum is known by counting."""

from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple, Self

from coverspec.impl.transformation import Transformation
from coverspec.proofs_check.audit.evidence import require
from coverspec.proofs_check.run.result import RunResult
from coverspec.proofs_check.run.runner import run
from coverspec.proofs_check.run.session import Session
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.findings import Verdict, Violation
from coverspec.spec.model import Change, Instance, Update
from coverspec.spec.subject import DynamicSetCover, Schedule


class Replay(NamedTuple):
    """A run, with the output's size and the optimum after each update."""

    result: RunResult
    sizes: list[int]
    optima: list[int]

    def broken(self, rule: str) -> Violation:
        found = [v for v in self.result.violations if v.rule == rule and not v.depth]
        require(found, f"the run kept the rule {rule}")
        return found[0]


class GadgetScript:
    """Each gadget is one element in `copies` sets of its own, so OPT counts the live gadgets.

    The background keeps the ratio `alpha` by holding a few sets of each. Gadget 0 is never dropped.
    """

    def __init__(
        self, epsilon: Fraction, alpha: int, copies: int, gadgets: int, held: int = 1
    ) -> None:
        self.epsilon, self.alpha = epsilon, alpha
        self.updates: list[Update] = []
        self._copies, self._made = copies, gadgets
        self._live = list(range(gadgets))
        self._initial = [self._gadget(g) for g in self._live]
        self._optima: list[int] = []
        self._holdings = {0: slice(0, held)}
        self._has_twin = False

    def hold(self, first: int, count: int = 1) -> Self:
        """From the next update on, the background holds these of each element's sets."""
        self._holdings[len(self._initial) + len(self.updates)] = slice(first, first + count)
        return self

    def add(self, times: int = 1) -> Self:
        for _ in range(times):
            self._live.append(self._made)
            self._append(self._gadget(self._made))
            self._made += 1
        return self

    def drop(self, times: int = 1) -> Self:
        for _ in range(times):
            self._append(Update(2 * self._live.pop()))
        return self

    def idle(self, times: int = 1) -> Self:
        """Updates that change no cover: a twin of gadget 0's element comes and goes."""
        for _ in range(times):
            self._has_twin = not self._has_twin
            self._append(Update(1, self._gadget(0).sets if self._has_twin else None))
        return self

    def pin(self) -> Self:
        """Insert an element that lies in set 0 alone, which also covers gadget 0."""
        self._append(Update(3, (0,)))
        return self

    def replay(
        self,
        schedule: Schedule,
        *,
        robust: bool = False,
        variant: type[Transformation] = Transformation,
        max_recourse: int | None = None,
        max_ratio: Fraction | None = None,
    ) -> Replay:
        """Run the real transformation, or a subclass, once the background is seen to be legal."""

        def build(instance: Instance) -> DynamicSetCover:
            subject = variant(
                instance,
                _Background(self._holdings),
                schedule=schedule,
                background_ratio=self.alpha,
                robust=robust,
            )
            return subject if variant is Transformation else _CoverOnly(subject)

        if variant is not Transformation:
            legal = Settings(self.epsilon, max_ratio=Fraction(self.alpha))
            alone = self._run(lambda _: _Background(self._holdings), legal).result
            require(alone.verdict is Verdict.HOLDS, "the scripted background is not legal")
        replay = self._run(build, Settings(self.epsilon, max_recourse, max_ratio))
        require(not any(v.depth for v in replay.result.violations), "the background is not legal")
        return replay

    def _run(self, factory: Callable[[Instance], DynamicSetCover], settings: Settings) -> Replay:
        sizes: list[int] = []

        def watch(session: Session) -> None:
            sizes.append(len(session.cover))

        costs = [Fraction(1)] * (self._made * self._copies)
        workload = Workload(
            costs, self._made + 2, self._copies, self.updates, initial=self._initial
        )
        result = run(workload, factory, settings, watch)
        return Replay(result, sizes, self._optima[: len(sizes)])

    def _gadget(self, g: int) -> Update:
        return Update(2 * g, tuple(range(g * self._copies, (g + 1) * self._copies)))

    def _append(self, update: Update) -> None:
        self.updates.append(update)
        self._optima.append(len(self._live))


class _Background:
    """`holdings` maps the number of calls so far to the slice of each element's sets to hold."""

    def __init__(self, holdings: dict[int, slice]) -> None:
        self._holdings = holdings
        self._calls = self.work = 0
        self._slice = holdings[0]
        self._live: dict[int, Sequence[int]] = {}
        self._held: Counter[int] = Counter()

    def insert(self, element: int, sets: Sequence[int]) -> Change:
        self._live[element] = sets
        return self._reply(self._chosen(sets), ())

    def delete(self, element: int) -> Change:
        return self._reply((), self._chosen(self._live.pop(element)))

    def _chosen(self, sets: Sequence[int]) -> Sequence[int]:
        return sets[self._slice] or sets[:1]

    def _reply(self, taken: Sequence[int], released: Sequence[int]) -> Change:
        if self._calls in self._holdings:
            self._slice = self._holdings[self._calls]
            taken = [s for sets in self._live.values() for s in self._chosen(sets)]
            released = list(self._held.elements())
        self._calls += 1
        self.work += 1 + len(taken) + len(released)
        held = self._held
        before = {s: held[s] for s in (*taken, *released)}
        held.update(taken)
        held.subtract(released)
        return Change(
            [s for s, count in before.items() if held[s] and not count],
            [s for s, count in before.items() if count and not held[s]],
        )


class _CoverOnly:
    """Hides the intervals of a variant, which the monitor would rightly reject as not ours."""

    def __init__(self, subject: Transformation) -> None:
        self.start, self.insert, self.delete = subject.start, subject.insert, subject.delete
