"""Lemmas for Z3. The text that is exported is the text that is solved."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import z3

from coverspec.proofs_check.audit.record import Evidence, Standing

Term: TypeAlias = Any

# Each query takes milliseconds. This only has to outlast a machine under heavy load.
TIMEOUT_SECONDS = 120
# The search for the largest ε goes to four decimal places. No verdict depends on it.
_SWEEP_END, _SWEEP_GRID, _SWEEP_SECONDS = 2, 10_000, 5
# Standard SMT-LIB has no powers, so ε^10 is written out as a product.
_POWER = re.compile(r"\(\^ (\w+) (\d+)\.0\)")

EPSILON = z3.Real("eps")


class Citation(NamedTuple):
    """An instance of another lemma, to serve as a premise."""

    lemma: "Lemma"
    formula: Term


@dataclass(frozen=True, eq=False)
class Lemma:
    """`goal` follows from `given`, for all values of the variables with 0 < ε ≤ `limit`.

    `assumed` names the facts behind premises that are neither hypotheses nor other lemmas.
    """

    id: str
    statement: str
    given: Sequence[Term | Citation]
    goal: Term
    limit: Fraction | None = None
    assumed: tuple[str, ...] = ()

    @property
    def cites(self) -> tuple["Lemma", ...]:
        return tuple(premise.lemma for premise in self.given if isinstance(premise, Citation))

    def at(self, values: Mapping[Term, Term] | None = None) -> Citation:
        """This lemma with terms for its variables. Whoever cites it must meet its premises."""
        own = [premise for premise in self.given if not isinstance(premise, Citation)]
        implication = z3.Implies(z3.And(True, *_range(self.limit), *own), self.goal)
        return Citation(self, put(implication, values or {}))

    def smtlib(self) -> str:
        """A script that is unsatisfiable exactly when the lemma holds."""
        heading = f"; {self.id}: {self.statement}\n(set-info :status unsat)\n"
        return heading + self._script(self.limit, z3.Not(self.goal))

    def discharge(self) -> Evidence:
        verdict, detail = self._decide()
        formula = [f"given {_shown(premise)}" for premise in (*_range(self.limit), *self.given)]
        formula.append(f"then {_shown(self.goal)}")
        return Evidence(
            self.id, "z3", self.statement, verdict, detail, self.assumed, tuple(formula)
        )

    def _decide(self) -> tuple[Standing, str]:
        # A model of a lemma is a hole in our proof. Only a replayed witness refutes the paper.
        if _solve(self._script(self.limit), TIMEOUT_SECONDS)[0] != z3.sat:
            return Standing.UNDECIDED, "its premises were not shown to be satisfiable"
        answer, model = _solve(self.smtlib(), TIMEOUT_SECONDS)
        if answer == z3.sat:
            return Standing.UNDECIDED, f"the proof fails at {model}"
        if answer != z3.unsat:
            return Standing.UNDECIDED, "Z3 gave no answer"
        # A lemma that cites another inherits its limit, and has none of its own to report.
        sweep = self.limit is not None and not self.cites
        return Standing.PROVED, self._largest_epsilon() if sweep else ""

    def _largest_epsilon(self) -> str:
        assert self.limit is not None
        holds, fails = int(self.limit * _SWEEP_GRID), _SWEEP_END * _SWEEP_GRID + 1
        attempt = fails - 1
        while fails - holds > 1:
            script = self._script(Fraction(attempt, _SWEEP_GRID), z3.Not(self.goal))
            answer, _ = _solve(script, _SWEEP_SECONDS)
            if answer == z3.unknown:
                return f"holds up to ε = {holds / _SWEEP_GRID:g} at least"
            holds, fails = (attempt, fails) if answer == z3.unsat else (holds, attempt)
            attempt = (holds + fails) // 2
        if holds == _SWEEP_END * _SWEEP_GRID:
            return f"holds up to ε = {_SWEEP_END} at least"
        return f"largest ε: {holds / _SWEEP_GRID:g}"

    def _script(self, limit: Fraction | None, *more: Term) -> str:
        solver = z3.Solver()
        premises = (p.formula if isinstance(p, Citation) else p for p in self.given)
        solver.add(*_range(limit), *premises, *more)
        body = _POWER.sub(lambda m: f"(*{f' {m[1]}' * int(m[2])})", solver.sexpr())
        # The lemmas with whole numbers are all linear, and none has a quantifier.
        logic = "AUFLIRA" if " Int)" in body else "QF_NRA"
        return f"(set-logic {logic})\n{body}(check-sat)\n"


def induction(
    name: str,
    statement: str,
    invariant: Term,
    start: Mapping[Term, Term],
    step: Mapping[Term, Term],
    *,
    given: Sequence[Term] = (),
    given_first: Sequence[Term | Citation] = (),
    given_each_step: Sequence[Term | Citation] = (),
    limit: Fraction | None = None,
    assumed: tuple[str, ...] = (),
) -> tuple[Lemma, Lemma]:
    """The base and the step for one invariant: it holds at `start`, and `step` keeps it."""
    first, each = [*given, *given_first], [*given, invariant, *given_each_step]
    return (
        Lemma(f"{name}-base", f"Base: {statement}", first, put(invariant, start), limit, assumed),
        Lemma(f"{name}-step", f"Step: {statement}", each, put(invariant, step), limit, assumed),
    )


def put(term: Term, values: Mapping[Term, Term]) -> Term:
    """The term with all these variables replaced at once."""
    return z3.substitute(term, *((old, old.sort().cast(new)) for old, new in values.items()))


def _range(limit: Fraction | None) -> list[Term]:
    return [] if limit is None else [EPSILON > 0, z3.Q(*limit.as_integer_ratio()) >= EPSILON]


def _solve(script: str, seconds: float) -> tuple[Any, str]:
    """A context of its own keeps a query's fate independent of what was solved before it."""
    context = z3.Context()
    if "(set-logic QF_NRA)" in script:
        solver = z3.Tactic("qfnra-nlsat", context).solver()
    else:
        solver = z3.SimpleSolver(context)
    solver.set(timeout=int(seconds * 1000), ctrl_c=False)
    solver.from_string(script)
    answer = solver.check()
    if answer != z3.sat:
        return answer, ""
    model = solver.model()
    values = (f"{name} = {model[name].sexpr()}" for name in model if not name.arity())
    return answer, ", ".join(sorted(values))


def _shown(premise: Term | Citation) -> str:
    if isinstance(premise, Citation):
        return f"an instance of {premise.lemma.id}"
    return " ".join(str(premise).split())
