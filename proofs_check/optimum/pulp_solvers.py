"""The solvers that PuLP can call, each run in a process of its own.

Some print a banner, keep Ctrl-C to themselves or outstay their time, and a process can be
silenced and ended. It runs this file as a script, so nothing of coverspec is imported here.
"""

import inspect
import json
import math
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

_USUAL_NAMES = {"coin": "cbc", "pulp_cbc": "cbc", "pyglpk": "glpk"}
# How long a solver has to hand in its best cover, after Ctrl-C or past its time.
_GRACE = 2.0
# PuLP takes a gap of 0 for none given, with Gurobi and others, which leaves them at 1e-4.
_NO_GAP = 1e-12
# For some solvers it cannot set the gap at all. This is ten times the usual default.
_UNSET_GAP = 1e-3


class SolverFailedError(Exception):
    """The solver gave no answer, as when its licence does not cover the model."""


class SolverAnswer(NamedTuple):
    """Each column's value, and a lower bound if the solver proved that they are optimal."""

    values: Sequence[float] = ()
    bound: float | None = None


def usual_name(name: str) -> str:
    """What users call one of PuLP's interfaces, such as `scip` for SCIP_CMD and SCIP_PY."""
    bare = re.sub(r"_(cmd|py|dll)$", "", name.lower())
    return _USUAL_NAMES.get(bare, bare)


def installed(name: str | None = None) -> list[str]:
    """PuLP's names for the interfaces that work here: all, or those that go by this name."""
    import pulp

    found = []
    with warnings.catch_warnings(action="ignore"):
        # By name, so that the user's own CBC comes before the old one inside PuLP 3.
        for known in sorted(pulp.listSolvers()):
            # A broken installation can raise anything, and counts as none.
            with suppress(Exception):
                is_meant = name in (None, known.lower(), usual_name(known))
                if is_meant and pulp.getSolver(known, msg=False).available():
                    found.append(known)
    return found


def solve_with(
    name: str,
    costs: Sequence[float],
    rows: Sequence[Sequence[int]],
    seconds: float,
    stop: Callable[[], object],
) -> SolverAnswer:
    """The cheapest columns that meet every row. It ends early once `stop()` is true."""
    with tempfile.TemporaryDirectory(prefix="coverspec-") as folder:
        task, answer, log = (Path(folder, file) for file in ("task", "answer", "log"))
        task.write_text(json.dumps([name, costs, rows, min(seconds, 1e6)]))
        with log.open("wb") as output:
            child = subprocess.Popen(
                [sys.executable, "-P", __file__, task, answer],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                env={**os.environ, "TMPDIR": folder, "TMP": folder},
                process_group=0,
            )
        deadline = time.monotonic() + seconds + _GRACE
        try:
            while child.poll() is None and not stop() and time.monotonic() < deadline:
                time.sleep(0.01)
        finally:
            is_cut_off = child.poll() is None
            for number in (signal.SIGINT, signal.SIGKILL):
                with suppress(OSError, subprocess.TimeoutExpired):
                    os.killpg(child.pid, number)
                    child.wait(_GRACE)
        if child.returncode == 0:
            values, bound = json.loads(answer.read_text())
            return SolverAnswer(values, None if is_cut_off else bound)
        if is_cut_off:
            return SolverAnswer()
        said = log.read_text(errors="replace").strip().rpartition("\n")[2]
        raise SolverFailedError(said[:300] or f"it ended with code {child.returncode}")


def _answer(name: str, costs: list[float], rows: list[list[int]], seconds: float) -> SolverAnswer:
    import pulp

    began = time.monotonic()
    problem = pulp.LpProblem("cover")
    columns = [problem.add_variable(f"x{j}", 0, 1, pulp.LpInteger) for j in range(len(costs))]
    problem += pulp.lpSum(cost * x for cost, x in zip(costs, columns, strict=True))
    for row in rows:
        problem += pulp.lpSum(columns[j] for j in row) >= 1
    interface = next(iter(installed(name)), None) or sys.exit("it is not installed")
    # Some take only whole seconds.
    limit = max(1, math.ceil(seconds - (time.monotonic() - began)))
    takes = inspect.signature(type(pulp.getSolver(interface, msg=False))).parameters
    wishes = {"timeLimit": limit, "gapRel": _NO_GAP, "threads": 1}
    options: dict[str, Any] = {key: value for key, value in wishes.items() if key in takes}
    if interface == "GUROBI":
        options["Threads"] = 1
    # Ctrl-C is for the solver, which may then still hand in a cover.
    signal.signal(signal.SIGINT, lambda *_: None)
    began = time.monotonic()
    ended = problem.solve(pulp.getSolver(interface, msg=False, **options))
    # PuLP 3 calls some runs that were cut off optimal, so the clock has a say too.
    in_time = time.monotonic() - began < 0.9 * limit
    status = problem.sol_status if isinstance(ended, int) else ended.status
    values = [x.value() or 0 for x in columns]
    if status != 1 or not in_time:  # 1 is "optimal" in PuLP 3 and in PuLP 4.
        return SolverAnswer(values)
    # Not the cost of the rounded cover: a solver of LPs alone leaves fractions.
    total = math.fsum(cost * round(x, 4) for cost, x in zip(costs, values, strict=True))
    return SolverAnswer(values, total if "gapRel" in options else total * (1 - _UNSET_GAP))


if __name__ == "__main__":
    Path(sys.argv[2]).write_text(json.dumps(_answer(*json.loads(Path(sys.argv[1]).read_text()))))
