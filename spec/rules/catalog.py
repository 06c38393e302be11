"""The register of rules. A rule is declared by decorating its plain function."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from coverspec.spec.findings import Breach

_Check = TypeVar("_Check", bound=Callable[[Any], Iterable[Breach]])


@dataclass(frozen=True)
class Rule:
    """`source` is the statement encoded, and `requires` the inequality that a failure quotes.

    When `in_costs` is set, the two sides are costs, and are shown in the user's own units.
    """

    id: str
    source: str
    requires: str
    in_costs: bool
    check: Callable[[Any], Iterable[Breach]]


RULES: dict[str, Rule] = {}


def rule(id: str, source: str, requires: str, in_costs: bool = False) -> Callable[[_Check], _Check]:
    def register(check: _Check) -> _Check:
        RULES[id] = Rule(id, source, requires, in_costs, check)
        return check

    return register
