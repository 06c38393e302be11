"""How evidence and dependencies become a verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from coverspec.proofs_check.audit.entry import Argument, Entry, with_cited
from coverspec.proofs_check.audit.obligations import Obligation
from coverspec.proofs_check.audit.record import (
    ClaimResult,
    Correction,
    Evidence,
    Standing,
    weakest,
)


def settle(
    entry: Entry, found: Mapping[str, Evidence], settled: Mapping[str, ClaimResult]
) -> ClaimResult:
    """The entry's result, from the evidence `found` and the results of what it needs."""
    evidence = _gather(entry, found)
    verdict = _verdict(evidence, [settled[name] for name in entry.needs])
    correction = None
    if repair := entry.repair:
        mended = _gather(repair, found)
        standing = _verdict(mended, [settled[name] for name in repair.needs])
        correction = Correction(
            repair.grade, repair.finding, repair.statement, standing, mended, tuple(repair.needs)
        )
        if verdict.holds:
            # The statement stands only as far as the repair of its proof does.
            verdict = weakest((verdict, _usable(standing)))
    needs = dict.fromkeys(name for argument in entry.arguments for name in argument.needs)
    everything = (*evidence, *(correction.evidence if correction else ()))
    return ClaimResult(
        entry.id,
        entry.title,
        entry.source,
        entry.statement,
        verdict,
        tuple(entry.needs),
        evidence,
        correction,
        tuple(name for name in needs if settled[name].verdict is Standing.REFUTED),
        tuple(dict.fromkeys(fact for item in everything for fact in item.assumed)),
        entry.note,
    )


def _gather(argument: Argument, found: Mapping[str, Evidence]) -> tuple[Evidence, ...]:
    def look_up(obligation: Obligation) -> Evidence:
        missing = Evidence(obligation.id, "not run", obligation.statement, Standing.UNDECIDED)
        return found.get(obligation.id, missing)

    deciding = with_cited(argument.shown_by)
    supporting = [o for o in with_cited(argument.supported_by) if o not in deciding]
    return (*map(look_up, deciding), *(replace(look_up(o), supporting=True) for o in supporting))


def _verdict(evidence: Sequence[Evidence], needed: Sequence[ClaimResult]) -> Standing:
    if any(item.verdict is Standing.UNDECIDED for item in evidence):
        return Standing.UNDECIDED
    own = [item.verdict for item in evidence if not item.supporting or not item.verdict.holds]
    return weakest((*own, *(_usable(claim.standing) for claim in needed)))


def _usable(standing: Standing) -> Standing:
    """A false premise leaves a conclusion open. It does not refute it."""
    return standing if standing.holds else Standing.UNDECIDED
