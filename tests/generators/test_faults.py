"""The fuzzer finds every planted fault, and the faults trip every rule."""

import pytest

from coverspec.proofs_check.run.runner import run
from coverspec.proofs_check.run.settings import Settings
from coverspec.spec.rules import RULES
from faults import FAULTS
from faults.exhibits import EXHIBITS, UNBREAKABLE
from support.cli import coverspec
from support.hunts import turn_of

# The benchmark gives no hint. To be quick, a test starts at the right generator and cycle.
WHERE_FOUND = {
    "GreedyClaimingF": ("greedy's columns", 0),
    "PrimalDualClaimingLog": ("sunflowers", 0),
    "UndercountedRecourse": ("thickets", 1),
    "AverageRecourse": ("dominoes", 0),
    "AmortisedOnRandomUpdates": ("dominoes", 0),
    "BunchedRemovals": ("many copies", 0),
    "AmortisedWork": ("few copies", 0),
    "CrowdedSetsRoundUp": ("crowded sets", 0),
    "TruncatedIds": ("stars", 0),
    "NarrowMask": ("high frequency", 0),
    "ByteCounter": ("crowded sets", 1),
    "ShortSetIds": ("many copies", 0),
    "LostOnGrowth": ("many copies", 0),
    "WrappingClock": ("long runs", 1),
    "BadCompaction": ("long runs", 1),
    "RingOfSlots": ("long runs", 1),
    "LengthFromBackground": ("few copies", 0),
    "CappedLength": ("busy beside many", 0),
    "StaleNaiveSet": ("few copies", 0),
    "RemovesFirst": ("few copies", 0),
    "RemovesNaiveSets": ("few copies", 0),
    "BatchRoundedDown": ("few copies", 0),
    "SwitchesAtOnce": ("mass rebuilds", 1),
    "StrictAnchorTest": ("few copies", 0),
    "PreviousAnchor": ("anchor chains", 0),
    "ImpatientOverGreedy": ("dominoes", 0),
    "ImpatientOverPrimalDual": ("dominoes", 0),
}


def broken(result):
    return {violation.rule for violation in result.violations}


@pytest.mark.parametrize("fault", FAULTS.values(), ids=FAULTS)
def test_a_fault_is_found_breaking_its_rule_and_its_workload_fails_again(fault):
    where = WHERE_FOUND.get(fault.name, ("small cases", 0))
    failures = (turn_of(fault.factory, *where, examples=20, seed=seed).failure for seed in range(8))
    failure = next(f for f in failures if f and fault.rule in broken(f.result))
    again = run(failure.workload, fault.factory, failure.settings)
    assert again.violations == failure.result.violations
    assert again.updates == failure.workload.length >= fault.shortest


@pytest.mark.parametrize("exhibit", EXHIBITS, ids=lambda exhibit: exhibit.rules[0])
def test_an_exhibit_trips_its_rules(exhibit):
    assert exhibit.factory in [fault.factory for fault in FAULTS.values()]
    assert broken(run(exhibit.workload, exhibit.factory, Settings())) >= set(exhibit.rules)


def test_every_rule_has_a_fault_or_a_reason():
    tripped = {fault.rule for fault in FAULTS.values()}
    tripped.update(rule for exhibit in EXHIBITS for rule in exhibit.rules)
    assert set(RULES) - tripped == set(UNBREAKABLE)
    assert len(FAULTS) >= 25


def test_a_fault_can_be_named_on_the_command_line(tmp_path):
    impl = FAULTS["FirstHost"].impl
    ran = coverspec(
        *("fuzz", "--impl", impl, "--seed", 1, "--examples", 90),
        *("--shrink-time", 0, "--witness", tmp_path, "--json", "-"),
    )
    assert ran.json["violations"][0]["rule"] == "level-assignment"
