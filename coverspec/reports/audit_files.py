"""The audit as JSON, as an HTML page and as JUnit XML."""

import base64
import hashlib
from collections import Counter
from dataclasses import asdict
from pathlib import Path

from coverspec.proofs_check.audit.record import PAPER, AuditResult, ClaimOutcome, ClaimResult
from coverspec.reports import claim_graph, html, junit
from coverspec.reports.documents import document

_SCRIPT = Path(__file__).with_name("templates") / "audit.js"


def audit_document(audit: AuditResult) -> dict[str, object]:
    """`verdict` is for a statement as printed, and `standing` for the form that counts."""
    claims = [
        {
            "id": c.id,
            "outcome": c.outcome,
            **asdict(c),
            "standing": c.standing,
            "settled": c.settled,
        }
        for c in audit.claims
    ]
    whole = {"settled": audit.settled, "paper": PAPER, **asdict(audit), "claims": claims}
    return document("audit", whole)


def audit_html(audit: AuditResult) -> str:
    script = _SCRIPT.read_text(encoding="utf-8")
    tally = Counter(claim.outcome for claim in audit.of_the_paper)
    return html.render(
        "audit.html",
        audit=audit,
        paper=PAPER,
        tally={outcome: tally[outcome] for outcome in ClaimOutcome if tally[outcome]},
        graph=claim_graph.lay_out(audit.claims),
        node_size=(claim_graph.NODE_WIDTH, claim_graph.NODE_HEIGHT),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def audit_junit(audit: AuditResult) -> str:
    """A case for each claim, which passes once it is settled, as the exit code has it."""
    message = audit.unfinished or audit.conclusion or "no claim was settled"
    overall = junit.JunitCase(
        "coverspec.audit", "verdict", None if audit.settled else "error", message
    )
    return junit.xml("coverspec audit", [overall, *map(_case, audit.claims)])


def _case(claim: ClaimResult) -> junit.JunitCase:
    details = [claim.statement]
    if claim.correction:
        details += [claim.correction.finding, claim.correction.statement]
    details += [f"{e.verdict} by {e.method}: {e.statement}" for e in claim.all_evidence]
    return junit.JunitCase(
        "coverspec.audit",
        claim.id,
        None if claim.settled else "error",
        f"{claim.outcome}: {claim.verdicts}",
        details,
        sum(item.seconds for item in claim.all_evidence),
    )
