"""The audit as a JSON document."""

from dataclasses import asdict

from coverspec.proofs_check.audit.record import AuditResult
from coverspec.reports.documents import document


def audit_document(audit: AuditResult) -> dict[str, object]:
    """`verdict` is for a statement as printed, and `standing` for the form that counts."""
    claims = [
        {**asdict(claim), "standing": claim.standing, "settled": claim.settled}
        for claim in audit.claims
    ]
    return document("audit", {"settled": audit.settled, **asdict(audit), "claims": claims})
