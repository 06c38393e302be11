"""The audit for a terminal: the conclusion and the findings, or some claims in full."""

from collections import Counter
from collections.abc import Iterable, Sequence

from coverspec.proofs_check.audit.conclusion import summary
from coverspec.proofs_check.audit.record import AuditResult, ClaimResult, Evidence, Grade, Standing
from coverspec.reports.screen import Screen
from coverspec.reports.wording import count

_STYLES = {
    Standing.PROVED: "green",
    Standing.BOUNDED: "cyan",
    Standing.TESTED: "cyan",
    Standing.UNDECIDED: "yellow",
    Standing.REFUTED: "red",
}
_HEADINGS = {
    Grade.FALSE: "False",
    Grade.GAP: "Gaps, which need a repair",
    Grade.MISSING_HYPOTHESIS: "Missing hypotheses",
    Grade.SLIP: "Slips, whose conclusions stand",
}


def show_audit(audit: AuditResult, screen: Screen, every_row: bool = False) -> None:
    label, style = ("settled: ", "bold green") if audit.settled else ("undecided: ", "bold yellow")
    screen.prose(audit.conclusion, label, style)
    if audit.unfinished:
        screen.prose(audit.unfinished, "unfinished: ", "bold yellow")
    for name in audit.requested:
        _explain(audit.claim(name), audit, screen)
    if not audit.requested:
        _tally(audit, screen)
        _findings(audit, screen)
    _open_obligations(audit, screen)
    if every_row or 0 < len(audit.requested) < len(audit.claims):
        screen.line()
        _table(audit.claims, screen)
    _assumptions(audit, screen)
    if not audit.requested:
        screen.line()
        screen.prose("`coverspec audit CLAIM` explains one in full, and --all lists every verdict.")


def _tally(audit: AuditResult, screen: Screen) -> None:
    def spread(verdicts: Iterable[Standing]) -> str:
        tally = Counter(verdicts)
        return ", ".join(f"{tally[verdict]} {verdict}" for verdict in Standing if tally[verdict])

    screen.line()
    screen.prose(spread(c.verdict for c in audit.claims), "As printed:   ", "bold")
    screen.prose(spread(c.standing for c in audit.claims), "As corrected: ", "bold")
    run = [item for item in _all_evidence(audit) if item.method != "not run"]
    proofs = sum(item.method == "z3" for item in run)
    checks = f"{count(proofs, 'Z3 lemma')} and {count(len(run) - proofs, 'other check')}"
    screen.prose(f"{checks}, in {audit.seconds:.0f} s", "Evidence:     ", "bold")


def _findings(audit: AuditResult, screen: Screen) -> None:
    """A finding is reported only once the run has borne it out."""
    for grade, heading in _HEADINGS.items():
        found = [
            (claim, claim.correction)
            for claim in audit.claims
            if claim.settled and claim.correction and claim.correction.grade is grade
        ]
        if found:
            screen.line()
            screen.line(label=heading, style="bold")
        for claim, correction in found:
            repair = f"Repair ({correction.verdict}): {correction.statement}"
            text = correction.finding if grade is Grade.SLIP else f"{correction.finding} {repair}"
            screen.prose(text, f"  {claim.id}: ", _STYLES[claim.verdict])


def _explain(claim: ClaimResult, audit: AuditResult, screen: Screen) -> None:
    screen.line()
    screen.prose(f"{claim.title} ({claim.source})", f"{claim.id}: ", "bold")
    screen.prose(claim.statement, "Statement:  ", "bold")
    screen.prose(summary(claim), "Verdict:    ", "bold")
    if claim.note:
        screen.prose(claim.note, "Note:       ", "bold")
    _argument(claim.evidence, claim.dependencies, audit, screen)
    if correction := claim.correction:
        screen.line()
        screen.prose(correction.finding, "Finding:    ", "bold")
        screen.prose(correction.statement, "Corrected:  ", "bold")
        _argument(correction.evidence, correction.dependencies, audit, screen)


def _argument(
    evidence: Sequence[Evidence], needs: Sequence[str], audit: AuditResult, screen: Screen
) -> None:
    for needed in map(audit.claim, needs):
        form = ", in its corrected form" if needed.verdict is Standing.REFUTED else ""
        screen.prose(f"{needed.id}{form}: {needed.standing}", "Rests on:   ", "bold")
    for item in evidence:
        screen.line()
        role = ", supporting" if item.supporting else ""
        text = f"{item.id} ({item.method}{role}). {item.statement}"
        screen.prose(text, f"  {item.verdict:<10}", _STYLES[item.verdict])
        for line in filter(None, (item.detail, *item.formula)):
            screen.prose(line, " " * 12)


def _open_obligations(audit: AuditResult, screen: Screen) -> None:
    failed = [
        item
        for item in _all_evidence(audit)
        if item.verdict is Standing.UNDECIDED and item.method != "not run"
    ]
    still_open = [claim.id for claim in audit.claims if not claim.settled]
    if still_open:
        screen.line()
        screen.prose(", ".join(still_open), "Not settled: ", "bold yellow")
    for item in failed:
        screen.prose(item.detail, f"  {item.id}: ", "yellow")


def _table(claims: Sequence[ClaimResult], screen: Screen) -> None:
    def row(claim: ClaimResult) -> list[str | tuple[str, str]]:
        fix = claim.correction
        corrected = (fix.verdict.value, _STYLES[fix.verdict]) if fix else ""
        printed = (claim.verdict.value, _STYLES[claim.verdict])
        return [claim.id, printed, fix.grade if fix else "", corrected, claim.title]

    headings = ("claim", "as printed", "finding", "corrected", "title")
    screen.table(headings, map(row, claims), left=range(len(headings)))


def _assumptions(audit: AuditResult, screen: Screen) -> None:
    facts = dict.fromkeys(fact for claim in audit.claims for fact in claim.assumed)
    if facts:
        screen.line()
        screen.line(label="Assumed by the proofs", style="bold")
    for fact in facts:
        screen.prose(fact, "  - ")


def _all_evidence(audit: AuditResult) -> list[Evidence]:
    """Each obligation once, however many claims use it."""
    items = (
        item
        for claim in audit.claims
        for item in (*claim.evidence, *(claim.correction.evidence if claim.correction else ()))
    )
    return list({item.id: item for item in items}.values())
