"""The LP through HiGHS, and the MIP through HiGHS or PuLP. Floats are hints, and are treated so."""

import logging
import math
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from fractions import Fraction
from functools import cache
from itertools import accumulate, chain
from typing import Any, NamedTuple

import highspy

from coverspec.proofs_check.optimum.heuristics import Family, fitted_prices, useful_sets
from coverspec.proofs_check.optimum.pulp_solvers import SolverFailedError, solve_with
from coverspec.proofs_check.optimum.staged import DEFAULT_SOLVER
from coverspec.spec.monitor.certificates import PRICE_SCALE

# Whole costs up to this size go to the solver as they are, which lets it round its bounds.
_LARGEST_COEFFICIENT = 10**9
# Past this ratio of costs, the small ones sink towards its tolerances and its bound can pass OPT.
_WIDEST_RANGE = 10**8
_RELATIVE_TOLERANCE = Fraction(1, 10**9)
# Other solvers prune more loosely. GLPK drops a branch that gains less than this.
_PULP_TOLERANCE = Fraction(1, 10**7)
_ABSOLUTE_TOLERANCE = Fraction(1, 10**5)
# From here on the interior-point method is the faster one, and is close even when it is cut off.
_MANY_ELEMENTS = 1000
_Status = highspy.HighsModelStatus
_SOUND_STATUSES = (_Status.kOptimal, _Status.kTimeLimit, _Status.kInterrupt)


class MipBounds(NamedTuple):
    """A lower bound on the solver's word, its best cover, and whether more time would be vain."""

    lower: int
    cover: list[int] | None
    solved: bool


class _CoveringProgram:
    """A family as a solver gets it: a column for each useful set, at its weight over `divisor`.

    Building it counts towards its time.
    """

    def __init__(self, family: Family, weights: Sequence[int], seconds: float) -> None:
        self.deadline, self.height = time.monotonic() + seconds, len(family)
        self.columns = useful_sets(family, weights)
        self.weights = [weights[s] for s in self.columns]
        self.divisor = max(math.gcd(*self.weights), max(self.weights) // _LARGEST_COEFFICIENT)
        self.costs = [weight / self.divisor for weight in self.weights]

    @property
    def seconds(self) -> float:
        return max(self.deadline - time.monotonic(), 0.01)

    def lower(self, bound: float | None, tolerance: Fraction) -> int:
        """The weight that a solver's bound vouches for."""
        is_too_wide = max(self.weights) > _WIDEST_RANGE * min(self.weights)
        if bound is None or not math.isfinite(bound) or is_too_wide:
            return 0
        cautious = Fraction(bound) * (1 - tolerance) - _ABSOLUTE_TOLERANCE
        grain = math.gcd(*self.weights)
        return grain * math.ceil(cautious * self.divisor / grain)


def lp_prices(
    family: Family, weights: Sequence[int], seconds: float, stop: Callable[[], object] = bool
) -> list[int] | None:
    """The LP's dual as far as it got, rounded and repaired until it is exactly feasible."""
    program = _CoveringProgram(family, weights, seconds)
    solution = _run_highs(program, stop, whole=False).getSolution()
    if not solution.dual_valid:
        return None
    scale = program.divisor * PRICE_SCALE
    wishes = [round(Fraction(y) * scale) if 0 < y < math.inf else 0 for y in solution.row_dual]
    return fitted_prices(family, weights, wishes)


def mip_bounds(
    family: Family,
    weights: Sequence[int],
    seconds: float,
    solver: str = DEFAULT_SOLVER,
    stop: Callable[[], object] = bool,
) -> MipBounds:
    """What the solver has when it ends, when its time does, or once `stop()` is true.

    HiGHS has a bound even then. Through PuLP, only a run that ends optimal has one.
    """
    program = _CoveringProgram(family, weights, seconds)
    if solver == DEFAULT_SOLVER:
        model = _run_highs(program, stop, whole=True)
        values, status = model.getSolution().col_value, model.getModelStatus()
        bound = model.getInfo().mip_dual_bound if status in _SOUND_STATUSES else None
        lower, solved = program.lower(bound, _RELATIVE_TOLERANCE), status == _Status.kOptimal
    else:
        column = {s: j for j, s in enumerate(program.columns)}
        rows = [[column[s] for s in sets if s in column] for sets in family]
        try:
            values, bound = solve_with(solver, program.costs, rows, program.seconds, stop)
        except SolverFailedError as failure:
            _warn_once(f"warning: the solver {solver} failed, and gave no bound: {str(failure)!r}")
            return MipBounds(0, None, True)
        lower, solved = program.lower(bound, _PULP_TOLERANCE), bound is not None
    chosen = {s for s, x in zip(program.columns, values, strict=False) if x > 0.5}
    if any(map(chosen.isdisjoint, family)):
        # A solver that calls this optimal is not to be believed.
        return MipBounds(0 if solved else lower, None, solved)
    return MipBounds(lower, sorted(chosen), solved)


@cache
def _warn_once(message: str) -> None:
    logging.getLogger("coverspec").warning(message)


def _run_highs(program: _CoveringProgram, stop: Callable[[], object], whole: bool) -> Any:
    width, height = len(program.costs), program.height
    problem = highspy.HighsLp()
    problem.num_col_, problem.num_row_ = width, height
    problem.col_cost_ = program.costs
    problem.col_lower_ = [0] * width
    # The LP has no upper bounds, since they would take a share of the dual.
    problem.col_upper_ = [1 if whole else math.inf] * width
    problem.integrality_ = [highspy.HighsVarType.kInteger] * width if whole else []
    problem.row_lower_, problem.row_upper_ = [1] * height, [math.inf] * height
    rows = list(chain.from_iterable(program.columns.values()))
    problem.a_matrix_.start_ = [0, *accumulate(map(len, program.columns.values()))]
    problem.a_matrix_.index_, problem.a_matrix_.value_ = rows, [1] * len(rows)
    model = highspy.Highs()
    model.silent()
    model.passModel(problem)
    model.setOptionValue("mip_rel_gap", 0)
    model.setOptionValue("threads", 1)
    if not whole and height >= _MANY_ELEMENTS:
        model.setOptionValue("solver", "ipm")
    model.setOptionValue("time_limit", program.seconds)
    model.HandleUserInterrupt = True
    # In a thread, so that Ctrl-C is heard, and a subject's own use of HiGHS keeps its threads.
    with ThreadPoolExecutor(1) as thread:
        try:
            running = thread.submit(model.run)
            while wait([running], 0.05).not_done:
                if stop():
                    model.cancelSolve()
            running.result()
        except MemoryError:
            model.clearSolver()
        finally:
            model.cancelSolve()
    return model
