"""The audit's evidence that `impl/` rounds as the proofs do. CrossHair is loaded only to run it."""

from coverspec.proofs_check.audit.evidence import Check
from coverspec.proofs_check.audit.record import Standing


def _confirmed(name: str, statement: str) -> Check:
    def run() -> str:
        from coverspec.proofs_check.audit.contracts import confirm

        return f"Confirmed over all paths, of which CrossHair tried {confirm(name)}."

    return Check(f"code-{name}", "CrossHair", statement, Standing.PROVED, run)


ROUNDING = (
    _confirmed(
        "lengths",
        "Under each schedule, for all whole weights and any rational ε/(6α), the transformation's "
        "code gives an interval the length that the proved relation does.",
    ),
    _confirmed(
        "batches",
        "Under each schedule, for all sizes and lengths, the batch that the transformation's code "
        "computes is at most the proved relation's. They are equal if X and B have one size and "
        "must wholly move.",
    ),
)
