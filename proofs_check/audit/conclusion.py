"""The audit in a few sentences. Each is said only if the verdicts bear it out."""

from collections.abc import Mapping, Sequence

from coverspec.proofs_check.audit.record import ClaimResult, Standing

_IN_WHOLE_UPDATES = ("theorem-1-prompt", "theorem-3-prompt", "corollary-27")


def conclude(claims: Mapping[str, ClaimResult], requested: Sequence[str]) -> str:
    if requested:
        return " ".join(f"{name} {claims[name].reading}." for name in requested)
    still_open = [name for name, claim in claims.items() if not claim.settled]
    if still_open:
        return f"{len(still_open)} of {len(claims)} claims are not settled, so the audit is open."
    sentences = ["The main results stand."]
    if all(claims[name].standing is Standing.PROVED for name in _IN_WHOLE_UPDATES):
        sentences.append(
            "As repaired, the ratio and recourse of Theorems 1 and 3 are proved, with no anchors."
        )
    if claims["theorem-3-greedy"].standing is Standing.PROVED:
        sentences.append("One proved form, theorem-3-greedy, assumes nothing of a background.")
    if claims["observation-18"].standing is Standing.TESTED:
        sentences.append("Running times and the cited algorithms are tested.")
    return " ".join([*sentences, "The audit is of arXiv version 1."])
