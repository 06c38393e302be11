"""What a release offered and wrote keeps working. Never regenerate the files in `stored`.

A new release adds its own: `support/interface.py` prints its interface, and `RESULTS` and the
tests below show the commands that wrote the rest.
"""

import json
import shutil

import pytest

from support.cli import coverspec
from support.data import ROOT
from support.interface import interface
from support.releases import STORED, assert_nothing_lost, lost_keys

EFFORT = {"examples"}  # Such a default grows with the fuzzer.
FIRST_FIT = "--impl first_fit:FirstFit"
COMPARE = "compare stream-1.jsonl --impl greedy --impl low-recourse"
CLAIMS = "--max-ratio 3*ln(n) --max-mean-recourse f+1"
# Each command runs once, and is held to every release's file that its pattern matches.
# `audit` is slow, so `tests/audit/test_whole_audit.py` holds its one run to them.
RESULTS = {
    "run-?-check": (0, "check stream-1.jsonl"),
    "run-?-violated": (1, f"check stream-1.jsonl {FIRST_FIT} --max-recourse 0"),
    "run-?-log": (0, "check stream-1.jsonl --log log-1.jsonl"),
    "run-?-fuzz": (0, "fuzz --impl maximal-matching --seed 1 --examples 5"),
    "run-?-stress": (0, "stress --impl greedy --seed 1 --updates 3000"),
    "run-?-grown": (1, f"stress {FIRST_FIT} {CLAIMS} --seed 1 --updates 20000 --shrink-time 1"),
    "run-?-search": (1, f"search {FIRST_FIT} --max-ratio 1 --shrink-time 1"),
    "run-1-replay": (1, f"replay witness-1.json {FIRST_FIT}"),
    "run-2-replay": (1, f"replay witness-2.json {FIRST_FIT}"),
    "optimum-?": (0, "optimum stream-1.jsonl"),
    "comparison-?": (0, COMPARE),
}
# The first release's campaign holds only the first of these.
RESUMED = (
    COMPARE,
    "fuzz --impl maximal-matching --seed 1 --examples 2",
    "stress --impl greedy --seed 1 --updates 3000 --measure recourse",
)


def stored(name):
    return json.loads((STORED / f"{name}.json").read_text(encoding="utf-8"))


@pytest.fixture
def folder(tmp_path, monkeypatch):
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)
    shutil.copy(ROOT / "examples" / "first_fit.py", tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def broken_calls(old, new):
    """How a call that fitted the old parameters might not fit the new."""
    by_name = {name: (kind, default) for name, kind, default in new}
    for position, (name, kind, default) in enumerate(old):
        now = new[position] if kind.startswith("POSITIONAL") and position < len(new) else None
        if kind == "POSITIONAL_ONLY":
            if not now or not now[1].startswith("POSITIONAL"):
                yield name
        elif name not in by_name or (
            kind == "POSITIONAL_OR_KEYWORD" and now != [name, kind, now and now[2]]
        ):
            yield name
        elif default not in ("required", by_name[name][1]) and name not in EFFORT:
            yield f"the default of {name}"
    required = [
        [p for p in each if p[2] == "required" and "VAR" not in p[1]] for each in (old, new)
    ]
    if len(required[1]) > len(required[0]):
        yield "a new required parameter"


@pytest.mark.parametrize("release", [1, 2])
def test_released_names_arguments_flags_and_rules_remain(release):
    old, new = stored(f"interface-{release}"), interface()
    for part in ("names", "flags", "rules"):
        assert [item for item in old[part] if item not in new[part]] == []
    calls = {
        name: list(broken_calls(p, new["names"][name] or []))
        for name, p in old["names"].items()
        if p
    }
    assert {name: problems for name, problems in calls.items() if problems} == {}


@pytest.mark.parametrize(
    "new",
    [
        [["b", "POSITIONAL_OR_KEYWORD", "1"]],
        [["a", "KEYWORD_ONLY", "1"]],
        [["a", "POSITIONAL_OR_KEYWORD", "2"]],
        [["a", "POSITIONAL_OR_KEYWORD", "1"], ["b", "KEYWORD_ONLY", "required"]],
    ],
)
def test_the_guard_sees_a_changed_signature(new):
    assert list(broken_calls([["a", "POSITIONAL_OR_KEYWORD", "1"]], new))


def test_a_regime_may_be_renamed_but_not_what_is_counted_of_it():
    old = {"seed": 1, "turns": {"tiny": {"examples": 5}}}
    assert not lost_keys(old, {"seed": 1, "turns": {"small": {"examples": 2}}})
    assert lost_keys(old, {"seed": 1, "turns": {"tiny": {"cases": 5}}})
    assert lost_keys(old, {"seed": 1, "turns": {"tiny": {"examples": "5"}}})


@pytest.mark.parametrize("pattern", RESULTS)
def test_a_command_keeps_its_exit_code_and_its_keys(pattern, folder):
    code, words = RESULTS[pattern]
    ran = coverspec(*words.split(), "--json", "-")
    assert ran.code == code
    assert_nothing_lost(pattern, ran.json)


def test_a_version_1_stream_and_its_log_still_agree(folder):
    ran = coverspec("check", "stream-1.jsonl", "--log", "log-1.jsonl", "--json", "-")
    assert (ran.code, ran.json["warnings"]) == (0, [])
    assert ran.json["updates"] == len((folder / "stream-1.jsonl").read_bytes().splitlines()) - 1


@pytest.mark.parametrize("name", ["run-1-replay", "run-2-replay"])
def test_a_stored_witness_fails_as_it_did(name, folder):
    now, then = coverspec(*RESULTS[name][1].split(), "--json", "-").json, stored(name)
    for key in ("rule", "step", "left", "right"):
        assert now["violations"][0][key] == then["violations"][0][key]


def test_a_version_2_witness_keeps_its_pattern_and_its_formulas(folder):
    story = "\n".join(coverspec(*RESULTS["run-2-replay"][1].split(), "--json", "-").json["story"])
    witness = stored("witness-2")
    told = *witness["pattern"].splitlines(), witness["max_ratio"], witness["max_mean_recourse"]
    assert [part for part in told if part not in story] == []


@pytest.mark.parametrize(("release", "words"), [(1, COMPARE), *((2, each) for each in RESUMED)])
def test_a_version_1_campaign_opens_and_loses_nothing(release, words, folder):
    """Every line is read and kept. Another release's checks gave them, so none is reused."""
    path = folder / f"campaign-{release}.jsonl"
    released = path.read_bytes()
    first, second = (coverspec(*words.split(), "--resume", path.name) for _ in range(2))
    assert (first.code, second.code, "damaged" in first.out + second.out) == (0, 0, False)
    assert "Took" not in first.out and "Took" in second.out
    assert path.read_bytes().startswith(released)


@pytest.mark.parametrize("release", [1, 2])
def test_every_line_of_a_version_1_campaign_is_read(release, folder):
    path = folder / f"campaign-{release}.jsonl"
    path.write_text(path.read_text().replace('"key": "', '"key": "0'))
    ran = coverspec(*COMPARE.split(), "--resume", path.name)
    assert f"{2 * release} damaged lines" in " ".join(ran.out.split())
