"""How evidence and dependencies combine."""

import pytest

from coverspec.proofs_check.audit.engine import judge
from coverspec.proofs_check.audit.entry import Entry, Repair
from coverspec.proofs_check.audit.ledger import LEDGER, obligations_of
from coverspec.proofs_check.audit.obligations import Check, require
from coverspec.proofs_check.audit.record import Evidence, Grade, Standing
from coverspec.proofs_check.audit.verdicts import settle

PROVED, BOUNDED, TESTED, UNDECIDED, REFUTED = Standing


def check(shows):
    return Check(shows, "stub", "", shows, lambda: require(shows is not UNDECIDED, "no") or "yes")


def claim(shown=(), supported=(), needs=(), corrected=None):
    fix = corrected and Repair(Grade.SLIP, "", "", shown_by=[check(corrected)])
    settled = {str(place): needed for place, needed in enumerate(needs)}
    entry = Entry(
        *("claim", "", "", "", fix),
        shown_by=[*map(check, shown)],
        supported_by=[*map(check, supported)],
        needs=list(settled),
    )
    return settle(entry, {shows: check(shows).discharge() for shows in Standing}, settled)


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
        Evidence(name, "stub", "", getattr(obligation, "shows", PROVED))
        for name, obligation in obligations_of(LEDGER.values()).items()
        if name != "set-load"
    ]
    audit = judge([], evidence)
    reopened = {result.id for result in audit.claims if not result.settled}
    assert {"equation-8", "lemma-6", "corollary-26", "theorem-3", "theorem-4"} <= reopened
    assert "theorem-1" not in reopened
    assert "stand" not in audit.conclusion
