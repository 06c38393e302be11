"""The register of rules. Decorating a plain function with `rule` is the whole declaration."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar, get_type_hints

from coverspec.spec.findings import Breach, Violation
from coverspec.spec.model import Instance
from coverspec.spec.printing import apart

_Check = TypeVar("_Check", bound=Callable[[Any], Iterable[Breach]])

# A sentence with blanks for {left}, {right} and {detail}, or a function that picks such a sentence.
Wording: TypeAlias = str | Callable[[Violation, Instance], str]


@dataclass(frozen=True)
class Rule:
    """One thing that must hold after every step, as a function of a snapshot of the run.

    `check` takes a `snapshot`, such as a `LevelState`, and yields each way in which it breaks the
    rule. The other rules on a snapshot are checked only if its `basic` ones hold. A failure cites
    `source`, and gives its `wording` if it has one, or else the inequality that it `requires`.
    When `in_costs` is set, the two sides are costs, and are shown in the user's own units.
    """

    id: str
    source: str
    requires: str
    check: Callable[[Any], Iterable[Breach]]
    snapshot: type
    in_costs: bool = False
    basic: bool = False
    wording: Wording = ""

    def plainly(self, violation: Violation, instance: Instance) -> str:
        """A failure of this rule without symbols, or nothing if it has no such wording."""
        wording = self.wording
        sentence = wording if isinstance(wording, str) else wording(violation, instance)
        left, right = apart(violation.left or 0, violation.right or 0)
        return sentence.format(left=left, right=right, detail=violation.detail)


OWN_INVARIANTS = "own-invariants"


class _Register(dict[str, Rule]):
    """It holds the spec's rules alone. Any other id is that of a user's own, which a run calls."""

    def __missing__(self, id: str) -> Rule:
        source = "the subject's own check" if id == OWN_INVARIANTS else "your own rule"
        return Rule(id, source, "that its assertions hold", lambda _: (), object)


class _Ranks(dict[str, int]):
    """Where each rule stands in a report. A user's own come last."""

    def __missing__(self, id: str) -> int:
        return len(self)


RULES, RANK = _Register(), _Ranks()


def rule(
    id: str,
    source: str,
    requires: str,
    in_costs: bool = False,
    *,
    basic: bool = False,
    wording: Wording = "",
) -> Callable[[_Check], _Check]:
    """Declare a rule. The annotation of its argument `state` says which snapshot it is run on."""

    def register(check: _Check) -> _Check:
        if id in RULES:
            raise ValueError(f"there is a rule {id} already")
        if not check.__module__.startswith(f"{__package__}."):
            raise TypeError(
                f"@rule is only for the spec's own rules, and {id} would never run. Write a plain "
                "function that asserts, and give it as rules=[...] or --rule module:name"
            )
        snapshot = get_type_hints(check)["state"]
        RULES[id] = Rule(id, source, requires, check, snapshot, in_costs, basic, wording)
        RANK[id] = len(RANK)
        return check

    return register


def rules_on(snapshot: type, basic: bool = False) -> tuple[str, ...]:
    """The ids of the rules on this kind of snapshot: its basic ones, or the others."""
    return tuple(r.id for r in RULES.values() if r.snapshot is snapshot and r.basic == basic)
