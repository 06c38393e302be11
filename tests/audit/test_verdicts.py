"""How evidence and dependencies combine."""

import pytest

from coverspec.proofs_check.audit.engine import judge, settle
from coverspec.proofs_check.audit.entry import Entry, Repair
from coverspec.proofs_check.audit.evidence import Check, Proof, require
from coverspec.proofs_check.audit.ledger import OBLIGATIONS
from coverspec.proofs_check.audit.record import ClaimEvidence, ClaimOutcome, Grade, Standing

PROVED, BOUNDED, TESTED, UNDECIDED, REFUTED = Standing


def check(shows):
    return Check(shows, "stub", "", shows, lambda: require(shows is not UNDECIDED, "no") or "yes")


PROOF = Proof("weak-duality")
FOUND = {shows: check(shows).discharge() for shows in Standing}
FOUND[PROOF.id] = ClaimEvidence(PROOF.id, "kernel", "", PROVED, formula=("Then", "  it holds"))


def argument(shown):
    """`PROVED` stands for a formal statement, and any other verdict for a check."""
    checks = [check(shows) for shows in shown if shows is not PROVED]
    return {"formal": [PROOF] * (PROVED in shown), "shown_by": checks}


def claim(shown=(), supported=(), needs=(), corrected=None, grade=Grade.SLIP, **more):
    fix = corrected and Repair(grade, "", "", **argument([corrected]))
    settled = {str(place): needed for place, needed in enumerate(needs)}
    entry = Entry(
        *("claim", "", "", "", fix),
        **(argument(shown) | more),
        supported_by=[*map(check, supported)],
        needs=list(settled),
    )
    return settle(entry, FOUND, settled)


def test_nothing_is_proved_without_a_formal_statement():
    assert claim(shown_by=[check(PROVED)]).verdict is UNDECIDED
    assert claim(needs=[claim([PROVED])]).verdict is UNDECIDED


def test_formal_is_what_was_proved_and_else_nothing():
    assert claim([PROVED]).formal == "Then\n  it holds"
    assert "Checked exactly" in claim([PROVED], shown_by=[check(PROVED)]).formal
    assert claim([PROVED, TESTED]).formal is claim([PROVED], corrected=TESTED).formal is None
    mended = claim([REFUTED], corrected=PROVED)
    assert (mended.formal, mended.correction.formal) == (None, "Then\n  it holds")


@pytest.mark.parametrize(
    ("printed", "corrected", "grade", "outcome"),
    [
        (TESTED, None, None, ClaimOutcome.HOLDS),
        (REFUTED, None, None, ClaimOutcome.FALSE),
        (REFUTED, PROVED, Grade.SLIP, ClaimOutcome.SLIP),
        (TESTED, TESTED, Grade.MISSING_HYPOTHESIS, ClaimOutcome.NEEDS_HYPOTHESIS),
        (REFUTED, PROVED, Grade.GAP, ClaimOutcome.NEEDS_REPAIR),
        (REFUTED, PROVED, Grade.FALSE, ClaimOutcome.FALSE),
        (REFUTED, UNDECIDED, Grade.SLIP, ClaimOutcome.UNDECIDED),
        (UNDECIDED, PROVED, Grade.SLIP, ClaimOutcome.UNDECIDED),
    ],
)
def test_a_finding_sets_the_outcome_only_once_it_is_borne_out(printed, corrected, grade, outcome):
    assert claim([printed], corrected=corrected, grade=grade).outcome is outcome


@pytest.mark.parametrize(
    ("shown", "supported", "verdict"),
    [
        ((), (), UNDECIDED),
        ((), (TESTED,), UNDECIDED),
        ((PROVED, BOUNDED), (), BOUNDED),
        ((PROVED, TESTED), (), TESTED),
        ((PROVED,), (TESTED,), PROVED),
        ((PROVED,), (UNDECIDED,), UNDECIDED),
        ((PROVED, REFUTED), (), REFUTED),
        ((UNDECIDED, REFUTED), (), UNDECIDED),
    ],
)
def test_the_weakest_deciding_evidence_sets_the_verdict(shown, supported, verdict):
    assert claim(shown, supported).verdict is verdict


@pytest.mark.parametrize(
    ("printed", "corrected", "verdict"),
    [
        (TESTED, None, TESTED),
        (UNDECIDED, None, UNDECIDED),
        (REFUTED, None, UNDECIDED),
        (REFUTED, PROVED, PROVED),
        (REFUTED, TESTED, TESTED),
        (REFUTED, REFUTED, UNDECIDED),
        (PROVED, UNDECIDED, UNDECIDED),
    ],
)
def test_a_dependency_counts_in_its_corrected_form(printed, corrected, verdict):
    result = claim([PROVED], needs=[claim([printed], corrected=corrected)])
    assert result.verdict is verdict
    assert bool(result.relies_on_corrected) == (printed is REFUTED)


def test_a_refutation_is_not_settled_while_its_correction_is_open():
    assert claim([REFUTED], corrected=PROVED).settled
    assert not claim([REFUTED], corrected=UNDECIDED).settled


def test_with_no_evidence_nothing_is_decided():
    audit = judge([], [])
    assert {result.verdict for result in audit.claims} == {UNDECIDED}
    assert not audit.settled
    assert "stand" not in audit.conclusion


def test_one_failed_lemma_reopens_all_that_rests_on_it():
    evidence = [
        ClaimEvidence(name, "stub", "", getattr(obligation, "shows", PROVED))
        for name, obligation in OBLIGATIONS.items()
        if name != "equation-8"
    ]
    audit = judge([], evidence)
    reopened = {result.id for result in audit.claims if not result.settled}
    assert {"equation-8", "lemma-6", "corollary-26", "theorem-3", "theorem-4"} <= reopened
    assert "theorem-1" not in reopened
    assert "stand" not in audit.conclusion
