"""The rules that a user writes, as plain functions of the state."""

import inspect
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from typing import Any, TypeAlias
from weakref import WeakValueDictionary

from coverspec.spec.errors import InputError
from coverspec.spec.printing import quoted
from coverspec.spec.rules.catalog import OWN_INVARIANTS, RULES

RuleFunction: TypeAlias = Callable[[Any], object]

_ALIVE: "WeakValueDictionary[int, OwnRule]" = WeakValueDictionary()


class OwnRule:
    """A user's rule is a function that asserts something of a `RuleState`. Its name is its id.

    It is pickled as its address, which a fork of this process shares. So a lambda or a local
    function can go to the forks that shrink a failure.
    """

    def __init__(self, function: RuleFunction) -> None:
        named = function.func if isinstance(function, partial) else function
        name = getattr(named, "__name__", type(named).__name__)
        try:
            with suppress(ValueError):  # Compiled code has no signature to go by.
                inspect.signature(function).bind("state")
        except TypeError:
            raise InputError(
                f"a rule must be a function of one argument, the state, and {quoted(function)} "
                "is not"
            ) from None
        self.id, self._function = self.id_of(name), function
        _ALIVE[id(self)] = self

    @staticmethod
    def id_of(name: str) -> str:
        return "-".join(re.findall(r"[^\W_]+", name)) or "rule"

    def load(self) -> RuleFunction:
        return self._function

    def __reduce__(self) -> tuple[Any, ...]:
        return _at, (id(self),)


def _at(address: int) -> OwnRule:
    return _ALIVE[address]


def own_rules(given: RuleFunction | Iterable[RuleFunction | OwnRule]) -> tuple[OwnRule, ...]:
    """One function or several, as rules whose ids differ from each other and from the spec's."""
    listed: list[Any] = [*given] if isinstance(given, Iterable) else [given]
    distinct = [given] if isinstance(given, str) else {id(each): each for each in listed}.values()
    rules: dict[str, OwnRule] = {}
    for each in distinct:
        rule = each if isinstance(each, OwnRule) else OwnRule(each)
        if rule.id in (*rules, *RULES, OWN_INVARIANTS):
            raise InputError(f"there is a rule {rule.id} already; give your function another name")
        rules[rule.id] = rule
    return tuple(rules.values())
