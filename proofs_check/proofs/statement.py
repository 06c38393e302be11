"""A formal statement, which is declared apart from its proof."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from coverspec.proofs_check.proofs.evaluation import Data, evaluator
from coverspec.proofs_check.proofs.kernel.rules import Theorem, Unproved, formula_of
from coverspec.proofs_check.proofs.kernel.terms import Term
from coverspec.proofs_check.proofs.notation import And, Implies
from coverspec.proofs_check.proofs.rendering import glossary, render


@dataclass(frozen=True, eq=False)
class Statement:
    """For all values of the variables: if everything `given` holds, so does everything `claimed`.

    `sentence` says the same in words, and each part is keyed by a few words that name it.
    """

    sentence: str
    given: Mapping[str, Term]
    claimed: Mapping[str, Term]

    @property
    def formula(self) -> Term:
        return Implies(And(*self.given.values()), And(*self.claimed.values()))

    def is_proved_by(self, theorem: Theorem) -> bool:
        """Whether the kernel derived exactly this formula."""
        return formula_of(theorem) is self.formula

    def false_parts(self, data: Data) -> list[str]:
        """The first hypothesis that fails on the data or, if all hold, the claims that fail."""
        value = evaluator(data)
        unmet = _first_false(self.given, value)
        return [unmet] if unmet else [name for name, p in self.claimed.items() if not value(p)]

    def text(self) -> str:
        """The formula, a part on each line, and the definitions that it uses."""
        sections = {
            "Given": [f"{name}: {render(part)}" for name, part in self.given.items()],
            "Then": [f"{name}: {render(part)}" for name, part in self.claimed.items()],
            "Where": glossary(self.formula),
        }
        return "\n".join("\n  ".join([head, *lines]) for head, lines in sections.items() if lines)


class Result(NamedTuple):
    """A statement, its proof, and an example that shows that its hypotheses can all hold."""

    statement: Statement
    prove: Callable[[], Theorem]
    example: Callable[[], Data]

    def check(self) -> Theorem:
        """Run the proof and the example. Raises `Unproved` unless both fit the statement."""
        theorem = self.prove()
        if not self.statement.is_proved_by(theorem):
            raise Unproved("the proof is of another formula")
        if unmet := _first_false(self.statement.given, _values_on(self.example)):
            raise Unproved(f"the example does not meet the hypothesis '{unmet}'")
        return theorem


def _first_false(parts: Mapping[str, Term], value: Callable[[Term], Any]) -> str | None:
    return next((name for name, part in parts.items() if not value(part)), None)


@lru_cache(maxsize=2)
def _values_on(example: Callable[[], Data]) -> Callable[[Term], Any]:
    """Neighbouring statements often share an example and most of their hypotheses."""
    return evaluator(example())
