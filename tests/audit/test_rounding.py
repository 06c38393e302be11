"""CrossHair's confirmation of the roundings in `impl/` fails once one of them is changed."""

import pytest

from coverspec.impl import transformation
from coverspec.impl.arithmetic import floor_length
from coverspec.proofs_check.audit import contracts
from coverspec.proofs_check.audit.record import Standing
from coverspec.proofs_check.audit.rounding import ROUNDING

LENGTHS, BATCHES = ROUNDING


def wrong_at_one_value(top, bottom):
    return floor_length(top, bottom) + (1 if top == 987_654_321 else 0)


@pytest.mark.parametrize(
    ("check", "name", "changed"),
    [
        (LENGTHS, "prompt_length", lambda top, bottom: top // bottom + 1),
        (LENGTHS, "prompt_length", lambda top, bottom: -(-top // bottom)),
        (LENGTHS, "floor_length", wrong_at_one_value),
        (BATCHES, "batch_size", lambda moves, updates: moves // updates),
        (BATCHES, "batch_size", lambda moves, updates: moves // updates + 1),
    ],
)
def test_a_changed_rounding_is_caught(monkeypatch, check, name, changed):
    monkeypatch.setattr(transformation, name, changed)
    evidence = check.discharge()
    assert evidence.verdict is Standing.UNDECIDED
    assert "false when calling" in evidence.detail


def test_the_switch_at_once_under_floor_is_covered(monkeypatch):
    real = transformation.Transformation._advance_in_phases

    def one_more_at_length_zero(code, inserted):
        code._sample.removal_count += 1 if code._length == 0 else 0
        real(code, inserted)

    monkeypatch.setattr(
        transformation.Transformation, "_advance_in_phases", one_more_at_length_zero
    )
    assert "false when calling" in BATCHES.discharge().detail


def no_contract(x: int):
    return True


def no_path(x: int):
    """
    pre: x < x
    post: _
    """
    return True


@pytest.mark.parametrize("contract", [no_contract, no_path])
def test_a_contract_that_checks_nothing_is_undecided(monkeypatch, contract):
    monkeypatch.setitem(contracts._CONTRACTS, "lengths", contract)
    assert LENGTHS.discharge().verdict is Standing.UNDECIDED


def test_a_time_out_is_undecided(monkeypatch):
    monkeypatch.setattr(contracts, "_SECONDS", 0.02)
    assert LENGTHS.discharge().verdict is Standing.UNDECIDED
