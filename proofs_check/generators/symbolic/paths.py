"""CrossHair's side of the search. No other file uses its inner names, apart from `NoTracing`."""

import gc
import math
import os
import random
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import lru_cache, partial
from types import FrameType, FunctionType
from typing import Any, ClassVar, NoReturn, TypeAlias

import z3
from crosshair.statespace import CallAnalysis, NodeStem, RootNode, StateSpace, VerificationStatus
from crosshair.tracers import COMPOSITE_TRACER, PushedModule, TracingModule
from crosshair.util import UnknownSatisfiability

from coverspec.proofs_check.search.solving import Model, Term, whole

# Each product of variables with its coefficient. Every variable is a whole number of at least 1.
Polynomial: TypeAlias = tuple[tuple[tuple[str, ...], int], ...]

PATH_SECONDS, _QUERY_MILLISECONDS, _COMMON_FACTORS, _KEPT_ANSWERS = 3.0, 1000, 8, 10_000
UNKNOWN, SLOW, UNSTEADY = "Z3 gave no answer", "a path took too long", "two runs differed"
RANDOM = "a random choice"
_OUTSIDE = ("time", "datetime", "posix", "nt", "io", "thread", "socket", "ctypes")
_IMPURE = dict.fromkeys(_OUTSIDE, "a call to the clock or the system")
_IMPURE |= dict.fromkeys(("random", "secrets", "uuid"), RANDOM)
_HARMLESS = ("write", "flush", "acquire", "release", "__enter__", "__exit__", "get_ident")
# A compiled function may refuse a symbol with an error that the subject swallows. These do not.
_KNOWN = {"builtins", "math", "operator", "heapq", "bisect", "itertools", "functools", "array"}
_KNOWN |= {"collections", "abc", "weakref", "typing", "types", "sys"}
_IMMUTABLE_TYPE = 1 << 8  # A class that is written in Python never has this flag.
_CALLER = f"{__package__}.claims"
_LIBRARIES = sys.stdlib_module_names | {"coverspec", "crosshair", "z3"}


class Cut(BaseException):
    """The path cannot go on. This is no `Exception`, so that the subject lets it through."""


class _Space(StateSpace):  # type: ignore[misc]
    """Different streams ask the same questions again and again, so the answers are kept."""

    _answers: ClassVar[dict[frozenset[int], tuple[Model, object]]] = {}
    _asserted: tuple[Term, ...] = ()

    def __init__(self, root: RootNode) -> None:
        super().__init__(math.inf, math.inf, root)
        self.solver._solver = z3.SimpleSolver()  # CrossHair's own begins anew with each question.
        self.solver._solver.set("ctrl_c", False)  # Z3 would take it for a time-out, or drop it.
        self.solver.set_timeout(_QUERY_MILLISECONDS)

    def _assert(self, fact: Term, witness: Model = None) -> None:
        self._asserted += (fact,)
        super()._assert(fact, witness)

    def witness(self, *goals: Term) -> Model:
        facts = self._asserted + goals  # Z3 reuses the id of a term that nobody keeps.
        if (key := frozenset(fact.get_id() for fact in facts)) not in self._answers:
            if len(self._answers) >= _KEPT_ANSWERS:
                self._answers.clear()
            self._answers[key] = super().witness(*goals), facts
        return self._answers[key][0]

    def raise_not_deterministic(self, *_: object, **__: object) -> NoReturn:
        raise Cut(UNSTEADY)  # CrossHair's own would print its state.


class Path:
    """A path is one run of the subject's code, and the region of costs that lead it the same way.

    `gaps` says why the run may not stand for the whole region, with the source line if any.
    """

    def __init__(self, m: int, root: RootNode, points: dict[object, Model]) -> None:
        self.m, self.open, self.gaps = m, True, set[str]()
        self._space = _Space(root)
        self._space.add(_premises(m))
        self._points, self._facts = points, list[object]()
        self._model: Model = None
        self._watched = False

    def holds(self, polynomial: Polynomial, equal: bool = False) -> bool:
        """Whether it is positive, or with `equal` zero. Another path takes the other answer."""
        if type(fact := _fact(polynomial, equal)) is bool:
            return fact
        answer = bool(self._asking(self._space.choose_possible, fact))
        self._facts.append((polynomial, equal, answer))
        return answer

    def assume(self, *positive: Polynomial) -> None:
        """Define a new variable."""
        for polynomial in positive:
            self._space.add(_term(polynomial) > 0)
        self._facts.append(positive)

    def value(self, polynomial: Polynomial) -> int:
        """Its value at one point of the region so far, which is the same on each visit."""
        if self.open:
            if (here := tuple(self._facts)) not in self._points:
                self._points[here] = self._asking(self._space.witness)
            self._model = self._points[here]
        return 1 if self._model is None else whole(self._model, _term(polynomial))

    def note(self, gap: str) -> None:
        """Record a gap, at the subject's line that is running."""
        frame: FrameType | None = sys._getframe()
        while frame and not _is_the_subject(frame):
            frame = None if frame.f_globals.get("__name__") == _CALLER else frame.f_back
        if frame and self._watched:
            gap += f" ({os.path.basename(frame.f_code.co_filename)}, line {frame.f_lineno})"
        self.gaps.add(gap)

    def weights(self, any_of: Iterable[Polynomial] | None = None, small: bool = False) -> list[int]:
        """Weights in the region that make any of these positive, or [] if there are none."""
        goals: list[Term] = []
        if any_of is not None:
            if (goal := _any_positive(frozenset(any_of))) is False:
                return []
            goals += [] if goal is True else [goal]
        best, low = self._coprime(goals), 0
        with suppress(Cut):
            while small and best and low + 1 < max(best):
                middle = min(4 * low + 4, (low + max(best)) // 2)
                better = self._coprime([*goals, z3.Int("unit") <= middle])
                best, low = (better, low) if better else (best, middle)
        return best

    def _coprime(self, goals: list[Term]) -> list[int]:
        """An instance's weights have no common factor, which no linear formula can say."""
        terms = [_term((((f"w{s}",), 1),)) for s in range(self.m)]
        for _ in range(_COMMON_FACTORS):
            if (model := self._asking(self._space.witness, *goals)) is None:
                return []
            self._model, weights = model, [whole(model, term) for term in terms]
            if (common := math.gcd(*weights)) == 1:
                return weights
            factor = next((p for p in range(2, 100) if common % p == 0), common)
            goals = [*goals, z3.Or([term % factor != 0 for term in terms])]
        self._cut(UNKNOWN)

    def _asking(self, question: Callable[..., Any], *terms: Term) -> Any:
        try:
            return question(*terms)
        except UnknownSatisfiability:
            self._cut(UNKNOWN)
        except Cut as cut:
            self._cut(str(cut))

    def _cut(self, gap: str) -> NoReturn:
        self.gaps.add(gap)  # The subject might swallow the exception.
        raise Cut(gap)

    @contextmanager
    def watching(self, stand_ins: Mapping[int, Callable[..., Any]]) -> Iterator[None]:
        """Run the subject under CrossHair's tracer, and cut the path if it takes too long."""

        def ring(number: int, frame: FrameType | None) -> None:
            inside = frame is None or _package(frame) in ("crosshair", "z3")
            if not (inside or COMPOSITE_TRACER.ctracer.is_handling()) and self._watched:
                self._cut(SLOW)

        timed = hasattr(signal, "setitimer")
        if timed := timed and threading.current_thread() is threading.main_thread():
            former = signal.signal(signal.SIGALRM, ring)
            signal.setitimer(signal.ITIMER_REAL, PATH_SECONDS, 0.01)
        collecting, chance = gc.isenabled(), random.getstate()
        try:
            gc.disable()  # Other people's finalizers would pass for calls by the subject.
            self._watched = True
            with PushedModule(_Calls(self, stand_ins)), COMPOSITE_TRACER:
                yield
        finally:
            self._watched = False
            # The tracer cannot see a call by Python itself, as in `defaultdict(random.random)`.
            if random.getstate() != chance and not any(RANDOM in gap for gap in self.gaps):
                self.gaps.add(RANDOM)
            if collecting:
                gc.enable()
            if timed:
                signal.setitimer(signal.ITIMER_REAL, 0)
                signal.signal(signal.SIGALRM, former)


def paths(m: int) -> Iterator[Path]:
    """Paths, each to be run before the next is drawn, until their regions hold all costs."""
    root, points, exhausted = RootNode(), dict[object, Model](), False
    while not exhausted:
        yield (path := Path(m, root, points))
        if path.gaps & {SLOW, UNSTEADY}:
            return  # The tree of paths can no longer be trusted.
        if not isinstance(path._space._search_position, NodeStem):
            raise Cut(UNSTEADY)  # An earlier run went on from where this one ended.
        _, exhausted = path._space.bubble_status(CallAnalysis(VerificationStatus.CONFIRMED))


class _Calls(TracingModule):  # type: ignore[misc]
    """Sees each call that the subject makes. `stand_ins` replace functions, by their `id`."""

    def __init__(self, path: Path, stand_ins: Mapping[int, Callable[..., Any]]) -> None:
        self._path, self._stand_ins = path, stand_ins

    def trace_call(self, frame: FrameType, function: Any, owner: object) -> Any:
        if id(function) in self._stand_ins:
            return self._stand_ins[id(function)] if _is_the_subject(frame) else None
        if _package(frame) in ("crosshair", "z3"):
            return None  # The tracer is being switched off, or a term of ours is being freed.
        if type(owner) is partial:
            function, owner = owner.func, getattr(owner.func, "__self__", None)
        module = getattr(function, "__module__", None) or type(owner).__module__
        package = module.partition(".")[0].lstrip("_")
        if package in _IMPURE:
            if getattr(function, "__name__", "") not in _HARMLESS:
                self._path.note(_IMPURE[package])
        elif package not in _KNOWN and _is_the_subject(frame) and _is_compiled(function):
            self._path.note("a call to compiled code")
        return None


def _is_compiled(function: object) -> bool:
    """A method that a user's class has from `dict`, say, is Python's own."""
    inherited = getattr(function, "__objclass__", None)
    if isinstance(function, type):
        return bool(function.__flags__ & _IMMUTABLE_TYPE)
    readable = isinstance(function, FunctionType) or hasattr(function, "__wrapped__")
    return not readable and not (inherited and inherited.__module__.lstrip("_") in _KNOWN)


def _is_the_subject(frame: FrameType) -> bool:
    """A user's class may be built from our algorithms."""
    borrowed = str(frame.f_globals.get("__name__")).startswith("coverspec.impl.")
    return borrowed or _package(frame) not in _LIBRARIES


def _package(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__")).partition(".")[0]


@lru_cache(maxsize=1 << 14)
def _term(polynomial: Polynomial) -> Term:
    products = (math.prod(map(z3.Int, names), start=z3.IntVal(k)) for names, k in polynomial)
    return z3.simplify(z3.Sum([z3.IntVal(0), *products]))


@lru_cache(maxsize=1 << 14)
def _fact(polynomial: Polynomial, equal: bool) -> Term:
    """A formula, or a plain truth value if the signs of the coefficients settle it."""
    signs = {k > 0 for _, k in polynomial}
    if len(signs) < 2:
        return not signs if equal else True in signs
    return _term(polynomial) == 0 if equal else _term(polynomial) > 0


@lru_cache(maxsize=1 << 14)
def _any_positive(polynomials: frozenset[Polynomial]) -> Term:
    facts = [fact for each in sorted(polynomials) if (fact := _fact(each, False)) is not False]
    return any(fact is True for fact in facts) or (z3.Or(facts) if facts else False)


@lru_cache
def _premises(m: int) -> Term:
    """`least` and `unit` are the smallest and the largest of the weights."""
    weights, (least, unit) = [z3.Int(f"w{s}") for s in range(m)], z3.Ints("least unit")
    ends = (z3.Or([end == weight for weight in weights]) for end in (least, unit))
    return z3.And(least >= 1, *ends, *(z3.And(least <= w, w <= unit) for w in weights))
