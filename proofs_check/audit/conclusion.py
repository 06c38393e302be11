"""The audit in a few sentences. Each is said only if the verdicts bear it out."""

from collections.abc import Mapping, Sequence

from coverspec.proofs_check.audit.record import ClaimResult, Standing

_MAIN_RESULTS = ("theorem-1", "corollary-2", "theorem-3", "theorem-4")
_IN_WHOLE_UPDATES = ("theorem-1-prompt", "theorem-3-prompt", "corollary-27")


def conclude(claims: Mapping[str, ClaimResult], requested: Sequence[str]) -> str:
    if requested:
        return " ".join(f"{name} is {summary(claims[name])}." for name in requested)
    still_open = [name for name, claim in claims.items() if not claim.settled]
    if still_open:
        return f"{len(still_open)} of {len(claims)} claims are not settled, so the audit is open."
    sentences = ["The main results stand."]
    if all(claims[name].standing is Standing.PROVED for name in _IN_WHOLE_UPDATES):
        sentences.append(
            "The ratio and recourse of Theorems 1 and 3 are proved for whole updates, with the "
            "paper's constants rounded up, once its interval lengths are rounded with care."
        )
    if all(claims[name].verdict is Standing.REFUTED for name in ("theorem-3", "theorem-4")):
        sentences.append(
            "Theorems 3 and 4 fail as printed at n = 1: they need the large n that their proof "
            "assumes."
        )
    if any(claims[name].standing is Standing.TESTED for name in _MAIN_RESULTS):
        sentences.append("Running times and the cited backgrounds are tested, not proved.")
    return " ".join(sentences)


def summary(claim: ClaimResult) -> str:
    """The verdict as printed, with the grade and the verdict of any correction."""
    if not claim.correction:
        return claim.verdict
    grade, corrected = claim.correction.grade, claim.correction.verdict
    if claim.verdict.holds:
        return f"{claim.verdict}, once its proof is mended ({grade})"
    return f"{claim.verdict} as printed ({grade}), and {corrected} as corrected"
