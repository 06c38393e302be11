"""The result of `optimum`, for the terminal and as JSON."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from coverspec.proofs_check.run.explain import apart, number
from coverspec.proofs_check.run.optimum import Bounds
from coverspec.reports.documents import document
from coverspec.reports.terminal import VERDICT_STYLES, Terminal
from coverspec.reports.wording import count
from coverspec.spec.findings import Verdict
from coverspec.spec.monitor.certificates import Basis

_RESTS_ON = {
    Basis.DUAL: "a dual solution, checked exactly",
    Basis.EXHAUSTIVE_SEARCH: "exhaustive search and rounding within components",
    Basis.SOLVER: "the solver's word",
}
_SETS_SHOWN = 60
_DIGITS = 15


@dataclass(frozen=True)
class OptimumReport:
    """What `optimum` found out about a file.

    `cover` has the file's own names, and is completed by the `isolated` vertices. `step` is None
    for a whole static instance.
    """

    bounds: Bounds
    solver: str
    cover: Sequence[int | str]
    isolated: Collection[int]
    step: int | None
    is_empty: bool
    notes: Sequence[str]
    warnings: Sequence[str]
    facts: Mapping[str, object]

    @property
    def verdict(self) -> Verdict:
        meet = self.bounds.lower == self.bounds.upper and not self.is_empty
        return Verdict.HOLDS if meet else Verdict.UNDECIDED


def optimum_document(found: OptimumReport) -> dict[str, object]:
    bounds = found.bounds
    body = {
        "lower": bounds.lower,
        "upper": bounds.upper,
        "cover": [*found.cover, *found.isolated],
        "optimal": found.verdict is Verdict.HOLDS,
        "lower_rests_on": bounds.basis.name.lower(),
        "solver": found.solver,
        "dual_bound": bounds.dual,
        "step": found.step,
        "elements": bounds.elements,
        "warnings": found.warnings,
        **found.facts,
    }
    return document("optimum", body)


def show_optimum(found: OptimumReport, screen: Terminal) -> None:
    if found.is_empty:
        screen.prose("the file has no update", "undecided: ", VERDICT_STYLES[found.verdict])
    else:
        _show_bounds(found, screen)
    screen.remarks(found.notes, found.warnings)


def _show_bounds(found: OptimumReport, screen: Terminal) -> None:
    bounds, style = found.bounds, VERDICT_STYLES[found.verdict]
    cover, size = chain(found.cover, found.isolated), len(found.cover) + len(found.isolated)
    lower, upper = number(bounds.lower, _DIGITS), number(bounds.upper, _DIGITS)
    if found.verdict is Verdict.HOLDS:
        screen.line(upper, "optimum: ", style)
    else:
        if lower == upper:
            lower, upper = apart(bounds.lower, bounds.upper)
        why = "interrupted" if bounds.interrupted else "--time gives the solver longer"
        if bounds.final:
            why = "the solver can tell no more, and more time won't help"
        screen.prose(f"the optimum lies between {lower} and {upper} ({why})", "undecided: ", style)
    lower += f", on {_RESTS_ON[bounds.basis]}"
    if bounds.basis is Basis.SOLVER:
        lower += f" ({found.solver})"
    if bounds.basis is not Basis.DUAL:
        lower += f"; a checked dual gives {number(bounds.dual, _DIGITS)}"
    screen.prose(lower, "lower  ", "bold")
    checked = f"{count(size, 'set')}, checked to cover {count(bounds.elements, 'element')}"
    screen.prose(f"{upper}, the cost of {checked}", "upper  ", "bold")
    if size:
        names = [str(name).replace("\n", " ") for name in islice(cover, _SETS_SHOWN)]
        more = ["… (--json lists them all)"] * (size > _SETS_SHOWN)
        screen.prose(", ".join(names + more), "cover  ", "bold")
