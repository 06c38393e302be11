"""Subjects with limits, batch programs, and claims of every kind, under `fuzz` and `search`."""

import shlex

import pytest

from support.cli import coverspec
from support.subjects import EXAMPLES, python_command

BATCH = python_command(EXAMPLES / "first_fit_batch.py") + " {input}"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def command(*flags):
    return coverspec("fuzz", "--seed", 1, "--shrink-time", 1, "--json", "-", *flags)


@pytest.mark.parametrize("name", ["fuzz", "search"])
def test_a_formula_without_a_value_anywhere_is_undecided(name):
    ran = coverspec(name, "--impl", "greedy", "--max-ratio", "1/(n-n)", "--time", 300)
    assert ran.code == 3 and "refused" in ran.out


@pytest.mark.parametrize("name", ["fuzz", "search"])
def test_a_missing_hook_that_is_required_is_bad_usage(name):
    ran = coverspec(name, "--impl", "greedy", "--require", "prices", "--time", 300)
    assert ran.code == 2 and "does not expose prices" in ran.err


@pytest.mark.parametrize(
    ("flags", "rule"),
    [
        (("--max-mean-recourse", "1/n"), "mean-recourse"),
        (("--max-recourse", "f - 1"), "recourse"),
        (("--max-ratio", "1 + 1/(eps*n)", "--epsilon", 3), "ratio"),
    ],
)
def test_a_claim_is_enforced_and_kept_by_the_witness(flags, rule):
    found = command("--impl", "faults.tight_sets:TightSets", "--examples", 20, *flags)
    again = coverspec(*shlex.split(found.json["replay"])[1:], "--json", "-")
    assert [ran.json["violations"][0]["rule"] for ran in (found, again)] == [rule] * 2


@pytest.mark.parametrize("problem", ["set-cover", "dominating-set"])
def test_a_warning_of_every_example_is_given_once(tmp_path, monkeypatch, problem):
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "misspelt.py").write_text(
        "from faults.tight_sets import TightSets\nclass M(TightSets):\n    levels_report = print\n"
    )
    ran = command("--impl", "misspelt:M", "--problem", problem, "--examples", 3)
    assert sum("levels_report" in warning for warning in ran.json["warnings"]) == 1


def test_a_batch_program_holds_without_adaptive_moves():
    ran = command("--batch", BATCH, "--examples", 6)
    assert (ran.code, ran.json["examples"], ran.json["reached"]["adaptive_updates"]) == (0, 6, 0)


def test_a_batch_program_gets_a_shrunk_witness_that_replays():
    ran = command("--batch", BATCH, "--max-ratio", 1.5, "--examples", 20, "--shrink-time", 3)
    assert ran.code == 1 and not ran.json["warnings"]
    assert coverspec(*shlex.split(ran.json["replay"])[1:]).code == 1


def test_search_says_that_it_needs_replies():
    ran = coverspec("search", "--batch", BATCH)
    assert ran.code == 2 and "needs --command" in ran.err
