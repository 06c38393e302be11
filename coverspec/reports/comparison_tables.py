"""A comparison as a table: for the terminal, as CSV and as JSON."""

import csv
import io
from fractions import Fraction

from coverspec.proofs_check.run.explain import number
from coverspec.reports import wording
from coverspec.reports.comparison import MEASURES, Comparison, RunRow
from coverspec.reports.documents import document, json_number
from coverspec.reports.run_json import result_figures
from coverspec.reports.terminal import VERDICT_STYLES, Terminal
from coverspec.spec.findings import Verdict
from coverspec.text import printable


def cells(row: RunRow) -> list[str]:
    """A figure for each of `MEASURES`."""
    if not row.result.updates:
        return [""] * len(MEASURES)
    return [_cell(name, measure(row)) for name, measure in MEASURES.items()]


def _cell(name: str, value: Fraction | int | None) -> str:
    if value is None:
        return ""
    return wording.figure(round(value) if name == "mean work" else value, name == "ratio at most")


def notes(comparison: Comparison) -> list[str]:
    """The campaign's own, after those that keep the table from being over-read."""
    found = []
    for bound in ("recourse", "ratio"):
        subjects = dict.fromkeys(
            row.subject
            for row in comparison.rows
            if row.complete and bound in wording.unclaimed(row.result)
        )
        if subjects:
            found.append(f"No {bound} bound is claimed, so none is checked: {'; '.join(subjects)}.")
    abrupt = sum(
        row.complete
        and wording.is_held(row.result, "interval-length")
        and not row.result.regimes.gradual_switches
        for row in comparison.rows
    )
    if abrupt:
        found.append(
            f"In {wording.count(abrupt, 'run')}, the transformation never switched gradually, and "
            "so only followed its background: it needs a cover that costs over 6α/ε of the "
            "dearest set."
        )
    if any(row.result.updates and not row.complete for row in comparison.rows):
        found.append("A run stops at its first violation, and its figures go only that far.")
    noted: dict[str, list[RunRow]] = {}
    for row in comparison.rows:
        if row.result.notes:
            noted.setdefault(row.subject, []).append(row)
    for first, *others in noted.values():
        more = (
            f" --json has the notes on {wording.count(len(others), 'more run')}." if others else ""
        )
        found.append(f"{first.subject} on {first.file}: {' '.join(first.result.notes)}{more}")
    replayed = [(r.transcript[0], r) for r in comparison.rows if r.reused and r.transcript]
    if partly := [
        f"{r.subject} on {r.file} ({n:,} of {r.result.updates:,})"
        for n, r in replayed
        if n < r.result.updates
    ]:
        found.append(
            "Only the first updates of these reused runs were played again, with the same "
            f"replies, so a change that shows later may have been missed: {'; '.join(partly)}."
        )
    return [*found, *comparison.notes]


def warnings(comparison: Comparison) -> list[str]:
    return list(
        dict.fromkeys(
            f"{name}: {warning}"
            for name, rows in comparison.by_file.items()
            for row in rows
            for warning in row.warnings
        )
        | dict.fromkeys(
            f"{r.subject}: {text}" for r in comparison.rows for text in r.result.warnings
        )
    )


def problems(comparison: Comparison) -> list[tuple[RunRow, str]]:
    """Each reason for not holding, once, with the first row that has it and all that do."""
    groups: dict[tuple[str, str], list[RunRow]] = {}
    for row in comparison.rows:
        if row.reason:
            groups.setdefault((row.status, row.reason), []).append(row)
    return [(rows[0], _place(rows)) for rows in groups.values()]


def _place(rows: list[RunRow]) -> str:
    first, *others = rows
    more = f", and {wording.count(len(others), 'more run')}" if others else ""
    return f"{first.file}, {first.variant}{more}"


def show_comparison(comparison: Comparison, screen: Terminal) -> None:
    verdict = comparison.verdict
    screen.prose(comparison.conclusion, f"{verdict}: ", VERDICT_STYLES[verdict])
    if comparison.rows:
        _show_table(comparison, screen)
    for row, place in problems(comparison):
        screen.line()
        screen.line(place, f"{row.status}: ", _style(row))
        screen.prose(row.reason or "", "  ")
    screen.remarks(notes(comparison), warnings(comparison))


def _show_table(comparison: Comparison, screen: Terminal) -> None:
    """To keep it narrow, ε and the verdict have a column only where they tell rows apart."""
    epsilons = {row.epsilon for row in comparison.rows}
    several, mixed = len(epsilons) > 1, comparison.verdict is not Verdict.HOLDS
    corner = ["", "ε"] if several else [f"at ε = {number(min(epsilons))}"]
    headings = [*corner, *(name.replace(" ", "\n", 1) for name in MEASURES)]
    headings[-1] = "µs per\nupdate"
    table: list[list[str | tuple[str, str]]] = []
    for name, rows in comparison.by_file.items():
        table.append([(name, "bold")])
        for row in rows:
            # What is printed after Ctrl-C must not be taken for a pass, even at a glance.
            guarded = comparison.unfinished and row.reason is None
            status = ("no violation", "") if guarded else (row.status, _style(row))
            epsilon = [number(row.epsilon)] * several
            table.append([f"  {row.label}", *epsilon, *cells(row), *[status] * mixed])
    screen.line()
    screen.table(headings + ["verdict"] * mixed, table, left=(0, len(headings)))


def _style(row: RunRow) -> str:
    return VERDICT_STYLES[Verdict.VIOLATED if row.error else row.result.verdict]


def comparison_document(comparison: Comparison) -> dict[str, object]:
    rows = [
        {
            "file": row.file,
            "subject": row.subject,
            "verdict": row.result.verdict,
            "reason": row.reason,
            "error": row.error,
            **result_figures(row.result),
            "epsilon": row.epsilon,
            "subject_seconds": round(row.subject_seconds, 6),
            "violations": [
                {"rule": violation.rule, "step": violation.step, "message": message}
                for violation, message in zip(row.result.violations, row.explanations, strict=True)
            ],
            "notes": (*row.notes, *row.result.notes),
            "reused": row.reused,
        }
        for row in comparison.rows
    ]
    body = {
        "verdict": comparison.verdict,
        "conclusion": comparison.conclusion,
        "rows": rows,
        "notes": notes(comparison),
        "warnings": warnings(comparison),
    }
    return document("comparison", body)


def comparison_csv(comparison: Comparison) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_record(RunRow("", "", Fraction(0))))
    writer.writerows(map(_csv_cell, _record(row).values()) for row in comparison.rows)
    return text.getvalue()


def _record(row: RunRow) -> dict[str, object]:
    result = row.result
    measured = {
        "max_recourse": result.max_recourse,
        "recourse_bound": result.claims.recourse,
        "mean_recourse": result.mean_recourse,
        "mean_cost": result.mean_cost,
        "certified_ratio": result.certified_ratio,
        "ratio_bound": result.claims.ratio,
        "max_work": result.max_work,
        "subject_seconds": round(row.subject_seconds, 6),
        "seconds": round(result.seconds, 3),
    }
    return {
        "file": row.file,
        "subject": row.subject,
        "epsilon": row.epsilon,
        "verdict": row.status,
        "updates": result.updates,
        **(measured if result.updates else dict.fromkeys(measured)),
        "reason": row.reason,
        "mean_work": result.mean_work,
        "reused": row.reused,
    }


def _csv_cell(value: object) -> object:
    """A spreadsheet would run text that starts like a formula, unless a quote comes first."""
    if isinstance(value, Fraction) or type(value) is int:
        return json_number(value)
    if not isinstance(value, str):
        return value
    text = printable(value)
    return f"'{text}" if text.lstrip().startswith(tuple("=+-@＝＋－＠")) else text
