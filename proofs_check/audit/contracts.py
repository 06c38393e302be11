"""The contracts that tie the whole numbers of `impl/` to the proved relation, under CrossHair.

Each runs a method of the transformation and one of `spec/step.py` on the same symbolic integers.
The method gets a stand-in for `self`, and a set stands as its weight or its size.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, Self

from crosshair.core_and_libs import MessageType, analyze_function, proxy_for_type, run_checkables
from crosshair.options import AnalysisKind, AnalysisOptionSet
from crosshair.statespace import context_statespace
from crosshair.tracers import NoTracing

from coverspec.impl.transformation import Transformation
from coverspec.proofs_check.audit.evidence import require
from coverspec.proofs_check.optimum.interrupts import interrupts_held
from coverspec.spec.step import Interval, Logic, StepRelation
from coverspec.spec.subject import Schedule

_SECONDS = 30.0
_CODE: Any = Transformation


@dataclass
class _Quotient:
    """A fraction that stays symbolic, as a `Fraction` does not. Its `bottom` is positive.

    It is rounded by the definitions of ⌊x⌋ and ⌈x⌉, so it shares no formula with `impl/`.
    """

    top: int
    bottom: int = 1

    def __mul__(self, factor: int) -> "_Quotient":
        return _Quotient(self.top * factor, self.bottom)

    __rmul__ = __mul__

    def __truediv__(self, divisor: int) -> "_Quotient":
        return _Quotient(self.top, self.bottom * divisor)

    def __gt__(self, other: "_Quotient") -> bool:
        return self.top * other.bottom > other.top * self.bottom

    def __floor__(self) -> int:
        top, bottom = self.top, self.bottom
        return _the_integer(lambda q: (q * bottom <= top) & (top < (q + 1) * bottom))

    def __ceil__(self) -> int:
        top, bottom = self.top, self.bottom
        return _the_integer(lambda q: ((q - 1) * bottom < top) & (top <= q * bottom))

    def __ch_deep_realize__(self, memo: object) -> Self:
        """Without this, CrossHair would fix the argument of `math.floor` at one value."""
        return self


def _the_integer(such_that: Callable[[int], bool]) -> int:
    with NoTracing():
        space = context_statespace()
        q: int = proxy_for_type(int, f"rounded{space.uniq()}")
    space.add(such_that(q))
    return q


def _lengths(schedule: Schedule, rate: int, per: int, source: int, sample: int) -> bool:
    """The first interval and any later one are as long as the relation says, if ε/6α = rate/per.

    pre: (rate > 0) & (per > 0) & (source >= 0) & (sample >= 0)
    post: _
    """
    code = SimpleNamespace(_schedule=schedule, _rate=rate, _per=per, _weight=source)
    code._sampler, code._freeze = SimpleNamespace(weight=sample), lambda: None
    _CODE._open_initial_interval(code)
    relation = StepRelation(Logic(cost=lambda w: w), schedule, _Quotient(rate, per) * 6, 1)
    first, later = relation.initial(source), Interval(1, 0, source, sample)
    return (code._length, _CODE._next_length(code)) == tuple(map(relation.length, (first, later)))


def _batches(
    schedule: Schedule, phase: int, done: int, source: int, sample: int, adds: int, drops: int
) -> bool:
    """An update's batch is at most the relation's, and equals it where the most sets must move.

    `done` counts the interval's earlier updates. Under `floor`, a phase of 0 is a switch at once.

    pre: phase >= (0 if schedule is Schedule.FLOOR else 1)
    pre: 0 <= done < (phase if schedule is Schedule.PROMPT else max(1, 2 * phase))
    pre: (adds >= 0) & (adds <= sample) & (drops >= 0) & (drops <= source)
    post: _
    """
    is_prompt, batches = schedule is Schedule.PROMPT, []
    code = SimpleNamespace(_interval=1, _length=phase if is_prompt else 2 * phase, _elapsed=done)
    code._sample = SimpleNamespace(addition_count=adds, removal_count=drops)
    code._additions_left, code._next_length = 1, lambda: 0
    code._open_interval = lambda length: None
    code._switch = lambda batch, *_: batches.append(batch)
    (_CODE._advance_promptly if is_prompt else _CODE._advance_in_phases)(code, ())
    relation: Any = StepRelation(Logic(cost=abs, size=_Quotient), schedule, 1, 1)
    relation.length = lambda interval: code._length
    (batch,), allowed = batches, relation.batch(Interval(1, 0, source, sample))
    # Unlike `and`, `&` does not fork the path.
    is_most = (adds == sample) & (drops == source) & (source == sample)
    return bool(batch == allowed if is_most else batch <= allowed)


_CONTRACTS = {"lengths": _lengths, "batches": _batches}


def confirm(name: str) -> int:
    """The number of paths, once CrossHair has confirmed the contract over all of them.

    Anything else leaves the check undecided: a counterexample, a time-out, or no path at all.
    """
    counts: Counter[str] = Counter()
    options = AnalysisOptionSet(
        analysis_kind=[AnalysisKind.PEP316],
        per_condition_timeout=_SECONDS,
        per_path_timeout=_SECONDS,
        stats=counts,
    )
    with interrupts_held():  # Z3's destructors would swallow a Ctrl-C.
        messages = run_checkables(analyze_function(_CONTRACTS[name], options))
    said = " ".join(message.message for message in messages) or "nothing"
    require([m.state for m in messages] == [MessageType.CONFIRMED], f"CrossHair says: {said}")
    return counts["num_paths"]
