"""Writes the covering model of an instance, as LP or MPS.

PuLP's writers round costs to 12 digits, which can change the optimum.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Context
from fractions import Fraction
from textwrap import wrap

from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.model import Live

_Rows = Mapping[str, Sequence[str]]


def model_text(workload: Workload, live: Live, as_mps: bool) -> tuple[str, list[str]]:
    """The file, and any warning about it. No set or element is left out, however redundant."""
    names = _variables([*map(workload.set_name, range(len(workload.costs))), *workload.isolated])
    values = [*workload.costs, *[Fraction(1)] * len(workload.isolated)]
    family = [*live.values(), *((s,) for s in range(len(workload.costs), len(names)))]
    rows = {f"r{number}": [names[s] for s in sets] for number, sets in enumerate(family, 1)}
    spelled = {cost: _decimal(cost) for cost in set(values)}
    costs = {x: spelled[cost] for x, cost in zip(names, values, strict=True)}
    is_rounded = any(Fraction(text) != cost for cost, text in spelled.items())
    warnings = ["Some costs have no short decimal form, so the model rounds them."] * is_rounded
    return "\n".join([*(_mps if as_mps else _lp)(costs, rows), ""]), warnings


def _variables(given: Sequence[object]) -> list[str]:
    """The sets' own names as far as every solver can read them, and numbered if two then clash."""
    plain = [re.sub(r"[^A-Za-z0-9]", "_", str(name))[:60] for name in given]
    if len(set(plain)) < len(plain):
        return [f"x{number}_{name}" for number, name in enumerate(plain, 1)]
    return [f"x{name}" if name.isdecimal() else f"x_{name}" for name in plain]


def _decimal(cost: Fraction) -> str:
    exact, rounded = (Context(digits).divide(*cost.as_integer_ratio()) for digits in (60, 17))
    return f"{exact if exact == cost else rounded:f}"


def _lp(costs: Mapping[str, str], rows: _Rows) -> Iterator[str]:
    def lines(text: str) -> Iterable[str]:
        return wrap(text, 200, initial_indent=" ", subsequent_indent="  ")

    yield "Minimize"
    yield from lines("cost: " + " + ".join(f"{cost} {x}" for x, cost in costs.items()))
    yield "Subject To"
    for name, holders in rows.items():
        *start, last = lines(f"{name}: {' + '.join(holders)}")
        yield from (*start, f"{last} >= 1")
    yield from ("Binaries", *lines(" ".join(costs)), "End")


def _mps(costs: Mapping[str, str], rows: _Rows) -> Iterator[str]:
    """Free MPS, which is fixed MPS too while the names and numbers are short."""
    columns = {x: [("cost", cost)] for x, cost in costs.items()}
    for name, holders in rows.items():
        for x in holders:
            columns[x].append((name, "1"))
    marker = "    MARKER    'MARKER'                 '{}'".format
    yield from ("NAME          cover", "ROWS", " N  cost", *(f" G  {name}" for name in rows))
    yield from ("COLUMNS", marker("INTORG"))
    yield from (f"    {x:8}  {name:8}  {a}" for x in columns for name, a in columns[x])
    yield from (marker("INTEND"), "RHS", *(f"    RHS       {name:8}  1" for name in rows))
    yield from ("BOUNDS", *(f" UP BOUND     {x:8}  1" for x in columns), "ENDATA")
