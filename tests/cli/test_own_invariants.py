"""Own invariants under the commands."""

import json
import runpy
import shlex
import subprocess
import sys

import pytest

from support.cli import coverspec

MINE = """
class Hoarder:
    def __init__(self, instance):
        self.held = set()
    def insert(self, element, sets):
        added = {sets[0]} - self.held
        self.held |= added
        return added, []
    def delete(self, element):
        return [], []

class Modest(Hoarder):
    def check_invariants(self):
        assert len(self.held) < 2

class Asserting(Hoarder):
    def delete(self, element):
        assert not self.held

def one_set(state):
    print("chatter")
    assert state.algorithm is None or type(state.algorithm) is Hoarder, "another class"
    assert len(state.cover) < 2

def below_150(state):
    assert len(state.live) < 150

def crashing(state):
    assert state.step < 3 or state.instance.m % 2 or 1 / 0

def fine(state):
    assert state.step
"""

PROGRAM = """
import json, sys
for request in map(json.loads, sys.stdin):
    if request["op"] == "init":
        held, reply = set(), {}
    else:
        added = set(request.get("sets", [])[:1]) - held
        held |= added
        reply = {"added": list(added), "removed": [], "broken": None}
        if len(held) > int(sys.argv[1]):
            reply = {"broken": "too many sets"}
    print(json.dumps(reply), flush=True)
"""
HOARDER = "--impl", "own:Hoarder"
FUZZ = "fuzz", "--seed", 1, "--examples", 6


def program(most):
    return "--command", f"{shlex.quote(sys.executable)} -S program.py {most}"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own.py").write_text(MINE)
    (tmp_path / "program.py").write_text(PROGRAM)
    stream(tmp_path / "small.hgr", 4, 4)
    return tmp_path


def stream(path, length, sets):
    lines = [f"0 {e} {e + 1}" for e in range(length)]
    path.write_text("\n".join([f"# {length} {length} {sets} 1", *lines, ""]))


def found(*arguments):
    ran = coverspec(*arguments, "--json", "-")
    assert ran.code == 1, ran
    return ran.json


@pytest.mark.parametrize("subject", [HOARDER, program(99), (*HOARDER, "--plain-rules")])
def test_a_rule_is_shrunk_and_replayed(subject):
    rules = "--rule", "own:fine", "--rule", "own:one_set"
    report = found("check", "small.hgr", *subject, *rules)
    message = "one-set (own.py, line 23, in one_set) fails at step 2: assert len(state.cover) < 2"
    assert (report["violations"][0]["message"], report["witness_updates"]) == (message, 2)
    assert found(*shlex.split(report["replay"])[1:])["violations"][0]["message"] == message


def test_only_the_command_line_names_a_rule(folder):
    files = "--witness", "w.json", "--export-test", "test_w.py", "--html", "r.html"
    found(*FUZZ, *HOARDER, "--rule", "own:one_set", *files, "--junit", "r.xml")
    assert runpy.run_path("test_w.py")["SUBJECT"][-2:] == ["--rule", "own:one_set"]
    assert all("one-set" in (folder / name).read_text() for name in ("r.html", "r.xml"))
    assert json.loads((folder / "w.json").read_text())["format"]["version"] == 1
    assert "one-set, so that rule went unchecked" in "".join(
        coverspec("replay", "w.json", *HOARDER, "--json", "-").json["warnings"]
    )


@pytest.mark.parametrize("wrap", [(), ("--wrap",)])
@pytest.mark.parametrize("subject", [("--impl", "own:Modest"), program(1)])
def test_own_invariants_are_found_and_logged(subject, wrap):
    report = found("check", "small.hgr", *subject, *wrap, "--write-log", "run.log")
    (violation,) = report["violations"]
    assert (violation["rule"], violation["depth"]) == ("own-invariants", len(wrap))
    (logged,) = found("check", "small.hgr", "--log", "run.log")["violations"]
    assert (logged["rule"], logged["step"]) == ("own-invariants", 2)


def test_a_rule_runs_on_a_log():
    assert coverspec("check", "small.hgr", *HOARDER, "--write-log", "run.log").code == 0
    report = found("check", "small.hgr", "--log", "run.log", "--rule", "own:one_set")
    assert "assert len(state.cover) < 2" in report["violations"][0]["message"]


def test_a_batch_program_may_stop_at_broken(folder):
    log = [{"format": {"name": "coverspec-log", "version": 1}}, {"broken": "at once"}]
    (folder / "run.log").write_text("".join(json.dumps(record) + "\n" for record in log))
    (violation,) = found("check", "small.hgr", "--batch", "cat run.log")["violations"]
    assert (violation["rule"], violation["step"]) == ("own-invariants", 1)


def test_a_screened_run_does_not_lose_broken():
    report = found("stress", *program(40), "--seed", 1, "--updates", 20_000, "--shrink-time", 0)
    assert report["violations"][0]["rule"] == "own-invariants"


def test_a_failure_between_two_calls_is_brought_to_its_first_step(folder):
    stream(folder / "large.hgr", 300, 10_000)
    report = found("check", "large.hgr", *HOARDER, "--rule", "own:below_150", "--shrink-time", 0)
    assert (report["violations"][0]["step"], report["witness_updates"]) == (201, 150)


@pytest.mark.parametrize("command", [("check", "small.hgr"), FUZZ, ("compare", "small.hgr")])
def test_a_rule_that_crashes_is_bad_input(command):
    ran = coverspec(*command, *HOARDER, "--rule", "own:crashing")
    assert ran.code == 2
    assert "own.py, line 29: your rule `crashing`" in " ".join((ran.out + ran.err).split())


@pytest.mark.parametrize("rule", ["own:absent", "own", "absent:rule", "own:Hoarder.insert"])
def test_a_rule_that_cannot_be_imported_is_bad_input(rule):
    assert coverspec("check", "small.hgr", "--rule", rule).code == 2


@pytest.mark.parametrize("flags", [("--impl", "own:Modest"), (*HOARDER, "--rule", "own:fine")])
def test_no_update_escapes_own_rules_through_the_screen(flags, folder):
    (folder / "own.py").write_text(MINE.replace("len(self.held) < 2", "True"))
    ran = coverspec("stress", *flags, "--seed", 1, "--updates", 5000, "--json", "-")
    assert ran.json["monitored_updates"] > ran.json["screened_updates"] == 0


def test_a_changed_rule_is_run_again_on_workers(folder):
    command = "compare", "small.hgr", "--rule", "own:fine", "--resume", "store"
    assert coverspec(*command).code == 0
    (folder / "own.py").write_text(MINE.replace("assert state.step\n", "assert not state.step\n"))
    assert coverspec(*command, "--jobs", 2).code == 1


def test_an_assert_in_the_subject_is_told_as_its_own():
    story = "\n".join(found(*FUZZ, "--impl", "own:Asserting")["story"])
    assert "own assertion failed: assert not self.held (own.py, line 18, in delete)" in story
    assert "no usable reply" not in story


def test_asserts_that_are_switched_off_are_no_pass():
    command = [sys.executable, "-OB", "-m", "coverspec", "check", "small.hgr"]
    ran = subprocess.run([*command, "--impl", "own:Modest"], capture_output=True, text=True)
    assert (ran.returncode, "python -O" in ran.stdout) == (3, True)
