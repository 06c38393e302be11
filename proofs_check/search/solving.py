"""Calls Z3 on a deadline."""

import time
from typing import Any, TypeAlias

import z3

Term: TypeAlias = Any
Model: TypeAlias = Any

_LONGEST_MILLISECONDS = 2**31


class Unknown(Exception):
    """Z3 gave no answer in time."""


def solve(solver: Any, deadline: float, *assumptions: Term) -> Model | None:
    """A model, or None if Z3 shows that there is none."""
    left = deadline - time.monotonic()
    if left <= 0:
        raise Unknown
    solver.set("timeout", min(_LONGEST_MILLISECONDS, 1 + int(1000 * left)))
    solver.set("ctrl_c", False)  # Z3 would take it for itself, and report it like a time-out.
    answer = solver.check(*assumptions)
    if answer == z3.unknown:
        raise Unknown
    return solver.model() if answer == z3.sat else None


def whole(model: Model, term: Term) -> int:
    return int(model.eval(term, model_completion=True).as_long())


def true(model: Model, term: Term) -> bool:
    return bool(z3.is_true(model.eval(term, model_completion=True)))
