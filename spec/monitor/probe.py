"""Drives a subject, and collects what it says after each update. Nothing here judges a cover."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from operator import index
from typing import Any, TypeVar

from coverspec.spec import hooks
from coverspec.spec.bounds.guarantees import require_proved_epsilon
from coverspec.spec.errors import OwnAssertion, ProtocolError, Refused
from coverspec.spec.model import Change, Instance, Universe, Update
from coverspec.spec.numbers import is_number
from coverspec.spec.observations import Element, Profile, Report, Tick
from coverspec.spec.printing import text
from coverspec.spec.tracebacks import assertion

_Result = TypeVar("_Result")

# Builds a named tuple from all its fields, in a third of the time that its class takes.
_record = tuple.__new__
_SILENCE = Report(hooks.NO_CHANGE)


def guarded(action: Callable[..., _Result], *arguments: object) -> _Result:
    """Run the subject's code. Whatever it raises is its own fault, and so a `ProtocolError`."""
    try:
        return action(*arguments)
    except ProtocolError:
        raise
    except AssertionError as error:
        raise own_assertion(error) from error
    except (Exception, SystemExit) as error:
        raise ProtocolError(f"the subject raised {type(error).__name__}: {text(error)}") from error


def own_assertion(error: AssertionError) -> OwnAssertion:
    message, place = assertion(error)
    return OwnAssertion(f"the subject's own assertion failed: {message} ({place})")


class Probe:
    """Passes each update to a subject, and copies what it says into a `Tick` and a `Report`.

    An illegal update raises `InputError` before the subject sees it. So does an ε at which the
    bounds of the subject's plan are not proved. Lists are added to `warnings`, and go on growing
    with what the subject has and nothing reads.
    """

    def __init__(
        self, instance: Instance, subject: Any, warnings: list[list[str]] | None = None
    ) -> None:
        self.universe = Universe(instance)
        self.step = 0
        self._subject = subject
        self._elements: dict[int, Element] = {}
        self._insertions = 0
        try:
            self._hooks = guarded(_Hooks, subject, instance, warnings)
        except ProtocolError as fault:
            if isinstance(fault.__cause__, Refused):
                raise fault.__cause__ from None
            raise
        self.profile = self._hooks.profile
        for layer in self.profile.layers():
            if layer.plan:
                require_proved_epsilon(instance, layer.plan)

    def start(self, initial: Iterable[Update]) -> tuple[Tick, Report]:
        """Step 0: load a starting universe, one by one if the subject has no `start`."""
        elements = [self._admit(element, sets or ()) for element, sets in initial]
        report = guarded(self._load, {element.id: element.sets for element in elements})
        return Tick(0, elements), report

    def apply(self, update: Update, partial: bool = False) -> tuple[Tick, Report]:
        """One update. `partial` says that more will follow for the same edge."""
        element, sets = update
        if sets is None:
            self.universe.delete(element)
            moved = self._elements.pop(element)
            tick = _record(Tick, (self.step + 1, (), moved, partial))
        else:
            moved = self._admit(element, sets)
            tick = _record(Tick, (self.step + 1, (moved,), None, partial))
        self.step += 1
        return tick, guarded(self._ask, moved, sets is None)

    def covers(self) -> list[set[int] | None]:
        """What `cover()` says, of the subject and then of each background, where there is one."""
        return guarded(self._hooks.covers)

    def invariants(self) -> dict[int, Callable[[], object]]:
        """The `check_invariants` of each layer that has one, by its depth."""
        methods = (layer.check_invariants for layer in self._hooks.layers())
        return {depth: method for depth, method in enumerate(methods) if method}

    def forget_work(self) -> None:
        """Work that was counted since the last update is a check's, and not the next update's."""
        for layer in self._hooks.layers():
            guarded(layer.forget_work)

    def _admit(self, element: int, sets: Iterable[int]) -> Element:
        distinct = self.universe.insert(element, sets)
        admitted = self._elements[element] = _record(
            Element, (self._insertions, index(element), distinct)
        )
        self._insertions += 1
        return admitted

    def _ask(self, moved: Element, deleted: bool) -> Report:
        subject = self._subject
        reply = subject.delete(moved.id) if deleted else subject.insert(moved.id, moved.sets)
        return self._hooks.report(hooks.read_change(reply))

    def _load(self, elements: Mapping[int, Sequence[int]]) -> Report:
        self._hooks.begin()
        if elements and self.profile.plan and not hasattr(self._subject, "start"):
            raise ProtocolError("a subject with intervals needs `start` to take a given universe")
        if elements:
            start = self._subject.start if self.profile.plan else hooks.start_hook(self._subject)
            if start:
                return self._hooks.report(hooks.read_change(start(elements)))
        cover: set[int] = set()
        for element, sets in elements.items():
            added, removed = hooks.read_change(self._subject.insert(element, sets))
            if not cover.issuperset(removed) or not cover.isdisjoint(added):
                raise ProtocolError(
                    f"on the starting element {element}, the subject added a set that it held "
                    "or removed one that it did not"
                )
            cover.difference_update(removed)
            cover.update(added)
        return self._hooks.report(Change(sorted(cover)))


class _Hooks:
    """The hooks of a subject, or of the background inside one."""

    def __init__(self, subject: Any, instance: Instance, warnings: list[list[str]] | None) -> None:
        self._subject, self._m = subject, instance.m
        self._warnings: list[str] = []
        if warnings is not None:
            self._warnings += hooks.unread(subject)
            # The stand-in for a program keeps a list of its own.
            noticed = getattr(subject, "protocol_warnings", None)
            warnings += [self._warnings, noticed if isinstance(noticed, list) else []]
        self._cover = hooks.bare_method(subject, "cover")
        self.check_invariants = hooks.bare_method(subject, "check_invariants")
        self._levels = getattr(subject, "level_report", None)
        self._prices = getattr(subject, "price_report", None)
        self._assignment = getattr(subject, "assignment_report", None)
        work = getattr(subject, "work", None)
        self._work = hooks.read_work(work) if is_number(work) else None
        has_plan = hasattr(subject, "interval_report")
        plan = hooks.read_plan(subject.interval_plan) if has_plan else None
        self._background = _Hooks(subject.background, instance, warnings) if plan else None
        claims = hooks.read_claims(getattr(subject, "claims", None), instance)
        if claims.work is not None and self._work is None:
            raise ProtocolError("a subject that claims a bound on work must count it in `work`")
        self.profile: Profile = Profile(
            claims,
            self._levels is not None,
            self._prices is not None,
            self._work is not None,
            plan,
            self._background.profile if self._background else None,
            self._assignment is not None,
            self.check_invariants is not None,
        )
        self._only_replies = not self.profile.exposed

    def layers(self) -> "list[_Hooks]":
        return [self, *(self._background.layers() if self._background else ())]

    def forget_work(self) -> None:
        if self._work is not None:
            self._work = hooks.read_work(self._subject.work)

    def begin(self) -> None:
        """The first call of a hook tells the subject to start recording its changes."""
        if self._background:
            self._background.begin()
        for hook in (self._levels, self._prices, self._assignment):
            if hook:
                hook()

    def report(self, change: Change) -> Report:
        if self._only_replies:
            return _SILENCE if change is hooks.NO_CHANGE else Report(change)
        levels = self._levels and hooks.read_levels(self._levels())
        prices = self._prices and hooks.read_prices(self._prices())
        assignment = self._assignment and hooks.read_assignment(self._assignment())
        work = interval = background = None
        if self._work is not None:
            before, now = self._work, self._subject.work
            self._work = now if type(now) is int else hooks.read_work(now)
            work = self._work - before
            if work < 0:
                raise ProtocolError(
                    f"`work` fell from {text(before)} to {text(self._work)}; it counts all the "
                    "work so far, and is never reset"
                )
        if self._background:
            interval = hooks.read_interval(self._subject.interval_report(), self._m)
            background = self._background.report(interval.background)
        return _record(Report, (change, levels, prices, work, interval, background, assignment))

    def covers(self) -> list[set[int] | None]:
        held = None
        if self._cover:
            try:
                held = hooks.read_cover(self._cover())
            except Exception as error:
                # Only a call can tell that compiled code needs an argument.
                absent = (NotImplementedError, *[TypeError] * hooks.is_compiled(self._cover))
                if not isinstance(error.__cause__ or error, absent):
                    raise
            if held is None:
                self._cover = None
                self._warnings.append("The subject's `cover()` lists no sets, so it is not read.")
        return [held, *(self._background.covers() if self._background else ())]
