"""The audit's page and JUnit report, on a ledger of three claims."""

from dataclasses import replace
from xml.etree import ElementTree

from coverspec.proofs_check.audit.record import (
    AuditResult,
    ClaimEvidence,
    ClaimResult,
    Correction,
    Grade,
    Standing,
)
from coverspec.reports.audit_files import audit_html, audit_junit
from support.reports import AWKWARD, AWKWARD_SHOWN


def small_audit(last=Standing.TESTED):
    proof = ClaimEvidence(
        "step", "kernel", "x² < 1", Standing.PROVED, formula=("Given", "  |x| < 1")
    )
    witness = ClaimEvidence("witness", "replay", "it fails at x = -2", Standing.REFUTED)
    repair = Correction(
        Grade.GAP, "x may be negative", "Take x ≥ 0.", Standing.PROVED, (proof,), rank=1
    )
    claims = (
        ClaimResult("theorem-2", "Main", "§2", AWKWARD, Standing.PROVED, ("lemma-1",), (proof,)),
        ClaimResult("lemma-1", "Squares", "§1", "x² < 1", Standing.REFUTED, (), (witness,), repair),
        ClaimResult("remark", "Aside", "§3", "It is fast.", last, in_paper=False),
    )
    return AuditResult(claims, "The theorem stands.")


def errors(audit):
    cases = ElementTree.fromstring(audit_junit(audit).encode()).iter("testcase")
    return {case.get("name") for case in cases if case[0].tag != "system-out"}


def test_a_claim_is_coloured_by_outcome_and_opens_to_its_evidence(show):
    page = show(audit_html(small_audit(Standing.UNDECIDED)))
    boxes = page.locator("#graph rect")
    assert len(set(boxes.evaluate_all("all => all.map(r => getComputedStyle(r).fill)"))) == 3
    assert page.locator("#graph path").count() == 1
    evidence = page.get_by_text("it fails at x = -2")
    assert not evidence.is_visible()
    page.hover("[data-claim=lemma-1]")
    assert page.locator("#graph a.dim").get_attribute("data-claim") == "remark"
    page.click("[data-claim=lemma-1]")
    assert evidence.is_visible() and page.get_by_text("Take x ≥ 0.").is_visible()
    assert page.inner_text("#lemma-1 .formal") == "Given\n  |x| < 1"
    assert AWKWARD_SHOWN in page.text_content("#theorem-2")


def test_the_findings_come_first_and_our_variants_are_not_counted(show):
    page = show(audit_html(small_audit()))
    order = page.locator(".claims > details").evaluate_all("all => all.map(d => d.id)")
    assert order == ["lemma-1", "theorem-2", "remark"]
    assert page.locator(".tile strong").all_text_contents() == ["1", "1"]


def test_an_audit_passes_when_settled_even_by_a_refutation():
    assert errors(small_audit()) == set()


def test_an_unsettled_or_unfinished_audit_is_an_error():
    assert errors(small_audit(last=Standing.UNDECIDED)) == {"verdict", "remark"}
    for audit in (replace(small_audit(), unfinished="interrupted"), AuditResult(())):
        assert errors(audit) == {"verdict"}
