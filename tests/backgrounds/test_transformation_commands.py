"""`--transformation` on the command line, from a failure to its witness and back."""

import json
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from coverspec.proofs_check.run.background import HostileBackground
from support.cli import coverspec
from support.data import ROOT

MODULE = ROOT / "tests" / "faults" / "transformations.py"


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def named(name):
    return "--transformation", f"{MODULE}:{name}"


def fuzz(name, *flags):
    quick = "--seed", 1, "--examples", 4, "--shrink-time", 0.5, "--witness", "w.json"
    return coverspec("fuzz", *named(name), *quick, "--json", "-", *flags)


def replay(name, *flags):
    return coverspec("replay", "w.json", *named(name), "--json", "-", *flags)


def saved():
    return json.loads(Path("w.json").read_text())


def write_witness(background, **keys):
    """Two elements with four sets each, of which the second goes."""
    updates = [
        {"op": "insert", "element": 0, "sets": [0, 1, 2, 3]},
        {"op": "insert", "element": 1, "sets": [4, 5, 6, 7]},
        {"op": "delete", "element": 1},
    ]
    body = {
        "format": {"name": "coverspec-witness", "version": 1},
        **{"subject": "", "rule": "ratio", "step": 3, "epsilon": "1/2", "problem": "set-cover"},
        **{"costs": ["1"] * 8, "n": 2, "f": 4, "initial": [], "updates": updates},
        "background": [{"added": added, "removed": removed} for added, removed in background],
        "background_ratio": "2",
    }
    Path("w.json").write_text(json.dumps(body | keys))
    return updates


def test_a_witness_is_small_and_told_and_replays_and_exports():
    found = fuzz(
        "HalfPhases",
        "--alpha",
        3,
        "--examples",
        20,
        "--shrink-time",
        60,
        "--export-test",
        "test_it.py",
    )
    assert (found.code, found.json["violations"][0]["rule"]) == (1, "ratio")
    assert "Theorem 1's, (2+ε)·3" in " ".join(found.json["warnings"])
    witness = saved()
    assert (witness["format"]["version"], witness["background_ratio"]) == (1, "3")
    assert len(witness["background"]) == len(witness["updates"]) <= 10
    again = coverspec(*shlex.split(found.json["replay"])[1:])
    assert again.code == 1 and "(the background adds" in again.out
    assert "no background for" not in again.out + again.err
    assert (replay("HalfPhases").code, replay("Phases").code) == (1, 0)
    assert coverspec("replay", "w.json").code == 0
    test = "import pathlib, test_it; test_it.test_the_witness_breaks_no_rule(pathlib.Path())"
    ran = subprocess.run([sys.executable, "-c", test], capture_output=True, text=True)
    assert "AssertionError: violated: ratio" in ran.stderr


@pytest.mark.parametrize("name", ["HalfQueue", "HalfPhases"])
def test_search_breaks_intervals_that_are_too_long(name):
    found = coverspec("search", *named(name), "--shrink-time", 0, "--json", "-")
    assert (found.code, found.json["violations"][0]["rule"]) == (1, "ratio")
    assert coverspec(*shlex.split(found.json["replay"])[1:]).code == 1


def test_the_example_passes_on_its_own_claims():
    example = "--transformation", f"{ROOT / 'examples' / 'one_queue.py'}:OneQueue"
    ran = coverspec("fuzz", *example, "--seed", 1, "--examples", 2)
    assert ran.code == 0 and "Theorem 1" not in ran.out + ran.err
    assert fuzz("Queue", "--max-ratio", 1.9).code == 1


@pytest.mark.parametrize(
    ("slipping", "sound", "key"),
    [("HalfLate", "Late", "background"), ("HalfRenaming", "Renaming", "background_calls")],
)
def test_a_class_may_pass_updates_on_late_or_changed(slipping, sound, key):
    assert fuzz(slipping).code == 1 and key in saved()
    again = replay(slipping)
    assert again.code == 1 and "no background for" not in " ".join(again.json["warnings"])
    assert replay(sound).code == 0
    other = replay("Queue")
    departs = "no background for" in " ".join(other.json["warnings"])
    assert (other.code, departs) == (0, key == "background_calls")


def test_a_false_report_of_the_background_is_laid_to_the_hooks():
    assert fuzz("HidesTheBackground").code == 1
    assert "interval hooks" in coverspec("replay", "w.json", *named("HidesTheBackground")).out


def test_a_class_that_carries_state_gets_its_earlier_run():
    assert fuzz("SharesState").code == 1 and {"earlier", "background"} <= saved().keys()
    assert replay("SharesState").code == 1


def test_a_fault_of_our_own_background_is_never_the_subjects(monkeypatch):
    covers = HostileBackground._covers
    monkeypatch.setattr(HostileBackground, "_covers", lambda *given: covers(*given)[::-1])
    ran = fuzz("Queue")
    assert ran.code == 3 and "own background may be to blame" in ran.out
    assert not ran.json["violations"] and not Path("w.json").exists()


@pytest.mark.parametrize("subject", [named("Queue"), ()])
@pytest.mark.parametrize(
    ("background", "cause"),
    [
        ([([0, 1], []), ([4, 5], []), ([], [4])], "ratio"),
        ([([0], []), ([1], []), ([], [])], "cover"),
        ([([0], []), ([99], []), ([], [])], "protocol"),
    ],
)
def test_an_illegal_background_in_a_witness_is_bad_input(subject, background, cause):
    write_witness(background)
    ran = coverspec("replay", "w.json", *subject)
    assert ran.code == 2 and "w.json" in ran.err and f": {cause} (" in " ".join(ran.err.split())


def test_alpha_overrides_the_ratio_of_a_witness():
    write_witness([([0, 1], []), ([4, 5], []), ([], [4, 5])])
    assert [replay("Queue", "--alpha", alpha).code for alpha in (3, 1.5)] == [0, 2]


def test_a_starting_universe_has_a_legal_cover_after_each_element():
    background = [([0, 1, 4, 5], []), ([], []), ([], [4, 5])]
    updates = write_witness(background)
    write_witness(background, initial=updates[:2], updates=updates[2:])
    assert replay("Queue", "--max-ratio", 2).code == 0
    assert replay("Queue", "--max-ratio", 1.9).code == 1


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ((*named("Queue"), "--wrap"), "does not go with"),
        ((*named("Queue"), "--impl", "greedy"), "does not go with"),
        ((*named("Queue"), "--problem", "vertex-cover"), "set cover only"),
        ((*named("Queue"), "--epsilon", 1, "--examples", 1), "at most 0.5"),
        (("--transformation", "greedy"), "module:name"),
        (("--transformation", "coverspec:Change._asdict"), "two arguments"),
    ],
)
def test_bad_usage_is_refused(flags, cause):
    ran = coverspec("fuzz", *flags)
    assert ran.code == 2 and cause in " ".join(ran.err.split())


def test_a_crash_of_our_own_background_is_never_the_subjects(monkeypatch):
    monkeypatch.setattr(HostileBackground, "_choose", lambda *_: 1 / 0)
    ran = fuzz("Queue")
    assert ran.code == 3 and "coverspec's own background" in ran.json["reason"]
