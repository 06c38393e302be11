"""`coverspec stress`."""

import shlex
import sys
from dataclasses import replace

import pytest

from coverspec.campaign import hunting
from coverspec.campaign import stress as campaign
from coverspec.proofs_check.generators import table
from coverspec.proofs_check.patterns.language import parse_pattern
from coverspec.spec.errors import DiskFull
from support.cli import coverspec
from support.data import ROOT

FIRST_FIT = "--impl", f"{ROOT / 'examples' / 'first_fit.py'}:FirstFit"

# First fit, which lists no sets while more than 100 elements are live.
FULL_TABLE = """
import sys
owner, shown = {}, set()
for line in open(sys.argv[1]).readlines()[1:]:
    deleting, element, *sets = map(int, line.split())
    if deleting:
        del owner[element]
    else:
        owner[element] = min(sets, key=lambda s: s not in shown)
    now = set(owner.values()) if len(owner) <= 100 else set()
    print(0, len(now ^ shown), len(now), *now)
    shown = now
"""
BUSY = """
from faults.tight_sets import TightSets
class Busy(TightSets):
    work = 0
    def insert(self, element, sets):
        self.work += 10**400 * (element + 1)
        return super().insert(element, sets)
"""


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def stress(*arguments, updates=10_000):
    return coverspec("stress", "--seed", 1, "--updates", updates, *arguments)


def program(*words):
    return shlex.join([sys.executable, *map(str, words)])


def test_growth_that_breaks_no_claim_is_reported_and_passes(tmp_path):
    ran = stress(*FIRST_FIT, "--json", "-", "--html", "page.html")
    assert ran.code == 0
    ratio, recourse, mean = ran.json["growth"]
    assert [g["measure"] for g in (ratio, recourse, mean)] == ["ratio", "recourse", "mean-recourse"]
    assert ratio["exponent"] > 0.9 and recourse["exponent"] == 0
    assert ratio["sizes"] == sorted(set(ratio["sizes"])) and len(ratio["sizes"]) == len(
        ratio["values"]
    )
    assert parse_pattern(ratio["pattern"]).keeps_f_and_c
    said = " ".join(ran.err.split())
    assert f"up to n = {ran.json['largest_n']:,}" in said
    assert "The ratio grows like n^" in said and "The worst recourse reached 1," in said
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert "<svg" in page and "The ratio grows like n^" in page


def test_it_has_the_keys_of_fuzz():
    fuzzed = coverspec("fuzz", *FIRST_FIT, "--seed", 1, "--examples", 1, "--json", "-").json
    assert set(stress(*FIRST_FIT, "--json", "-", updates=500).json) == {*fuzzed, "growth"}


def test_a_program_that_breaks_its_claim_leaves_a_witness():
    slip = program(ROOT / "tests" / "faults" / "growth.py", "NoFallAfterDeletion")
    ran = stress("--command", slip, "--shrink-time", 2, "--json", "-", updates=100_000)
    assert ran.code == 1 and parse_pattern(ran.json["witness_pattern"])
    assert coverspec("replay", ran.json["witness"], "--command", slip).code == 1


def test_a_batch_program():
    batch = program(ROOT / "examples" / "first_fit_batch.py", "{input}")
    ran = stress("--batch", batch, "--max-ratio", "3*ln(n)", "--shrink-time", 0, "--json", "-")
    assert ran.code == 1 and ran.json["violations"][0]["rule"] == "ratio"


def test_every_cover_of_a_batch_program_is_checked(tmp_path):
    (tmp_path / "full_table.py").write_text(FULL_TABLE)
    ran = stress(
        "--batch",
        program("full_table.py", "{input}"),
        "--shrink-time",
        0,
        "--json",
        "-",
        updates=100_000,
    )
    assert ran.code == 1 and ran.json["violations"][0]["rule"] == "cover"


@pytest.mark.parametrize("mishap", [KeyboardInterrupt(), DiskFull("no room")], ids=repr)
def test_nothing_that_stops_the_table_loses_a_confirmed_violation(monkeypatch, mishap):
    def interrupted(*_):
        raise mishap

    monkeypatch.setattr(campaign, "growth_around", interrupted)
    ran = stress(*FIRST_FIT, "--max-ratio", 5, "--shrink-time", 0, "--json", "-")
    assert ran.code == 1 and coverspec("replay", ran.json["witness"], *FIRST_FIT).code == 1


def test_a_broken_claim_comes_with_its_growth():
    ran = stress(*FIRST_FIT, "--max-ratio", "3*ln(n)", "--shrink-time", 0, "--json", "-")
    assert ran.code == 1 and ran.json["growth"][0]["measure"] == "ratio"


def test_work_beyond_any_float_is_tabulated(tmp_path):
    (tmp_path / "busy.py").write_text(BUSY)
    ran = stress(
        "--impl",
        "busy:Busy",
        "--measure",
        "work",
        "--json",
        "-",
        "--html",
        "page.html",
        updates=5000,
    )
    assert ran.code == 0 and ran.json["growth"][0]["values"][-1] > 10**400


def test_the_ratio_gets_the_most_patterns():
    ratio, *others = stress(*FIRST_FIT, "--json", "-", updates=30_000).json["growth"]
    assert ratio["patterns_drawn"] > max(other["patterns_drawn"] for other in others) > 0


def test_the_result_does_not_depend_on_the_workers(monkeypatch):
    monkeypatch.setattr(table, "ONE_SEARCH_UPDATES", 4000)
    alone, together = (stress(*FIRST_FIT, "--jobs", jobs, "--json", "-").json for jobs in (1, 2))
    assert alone["growth"] == together["growth"] and alone["examples"] == together["examples"]


def test_a_finished_search_is_reused():
    first, again = (stress(*FIRST_FIT, "--resume", "kept", "--json", "-") for _ in range(2))
    assert first.json["growth"] == again.json["growth"] and "finished result" in " ".join(
        again.err.split()
    )


def test_a_search_that_the_clock_hurried_is_not_kept(monkeypatch):
    play_turn = hunting.play_turn
    monkeypatch.setattr(hunting, "play_turn", lambda *turn: replace(play_turn(*turn), hurried=True))
    runs = [stress("--impl", "greedy", "--resume", "kept", updates=500) for _ in range(2)]
    assert "finished result" not in " ".join(runs[1].out.split())


@pytest.mark.parametrize("nothing", [("--updates", 0), ("--time", 0)])
def test_an_empty_search_is_undecided(nothing):
    assert coverspec("stress", *nothing).code == 3


@pytest.mark.parametrize(
    "bad", ["--measure speed", "--measure work", "--max-ratio 3*ln(", "--require levels"]
)
def test_bad_input(bad):
    assert stress(*FIRST_FIT, *bad.split()).code == 2
