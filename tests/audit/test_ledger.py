"""The ledger is whole, and the names that users type reach it."""

import pkgutil
from importlib import import_module

import pytest

from coverspec.proofs_check.audit import lemmas, runs
from coverspec.proofs_check.audit.ledger import LEDGER, entries_for, obligations_of, resolve
from coverspec.proofs_check.audit.obligations import Obligation
from coverspec.spec.errors import InputError


def obligations_in(value):
    if isinstance(value, Obligation):
        yield value
    elif isinstance(value, dict | tuple | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from obligations_in(item)


def defined():
    for package in (lemmas, runs):
        for module in pkgutil.iter_modules(package.__path__, f"{package.__name__}."):
            members = vars(import_module(module.name))
            yield from obligations_in([v for k, v in members.items() if not k.startswith("__")])


def test_every_lemma_and_check_is_used_by_an_entry():
    used = {obligation for entry in LEDGER.values() for obligation in entry.obligations}
    assert {obligation.id for obligation in set(defined()) - used} == set()


def test_no_two_obligations_share_an_id():
    used = {obligation for entry in LEDGER.values() for obligation in entry.obligations}
    assert len(obligations_of(LEDGER.values())) == len(used)


def test_an_entry_comes_after_all_that_it_needs():
    order = [entry.id for entry in entries_for(["claim-22"])]
    assert order[-1] == "claim-22"
    assert order.index("observation-11") < order.index("equation-10") < order.index("claim-21")
    assert "lemma-6" not in order


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("Lemma 6", "lemma-6"),
        ("lemma6", "lemma-6"),
        ("obs 7", "observation-7"),
        ("eq. 3", "equation-3"),
        ("THEOREM_1_PROMPT", "theorem-1-prompt"),
        ("suz24-invariants", "suz24-invariants"),
    ],
)
def test_a_claim_can_be_named_as_in_the_paper(typed, name):
    assert resolve(typed) == name


@pytest.mark.parametrize(
    ("typed", "hint"),
    [("lemma-10", "claim-10"), ("theorm-3", "theorem-3"), ("6", "lemma-6"), ("", "--list")],
)
def test_an_unknown_claim_gets_a_hint(typed, hint):
    with pytest.raises(InputError, match=hint):
        resolve(typed)
