"""A pass is not reused once the subject has changed, wherever the change was made."""

import os
import shlex
import sys
from pathlib import Path

import pytest

from coverspec.subjects.choice import SubjectChoice
from coverspec.workers import CampaignOptions, Task, run_tasks, transcript
from support.cli import coverspec
from support.data import ROOT
from support.reports import write_stream

PYTHON = f"{shlex.quote(sys.executable)} -S"
# Each example, with a line that makes it fail when it has more live elements than `limit` says.
KINDS = {
    "impl": ("first_fit.py", "        self.leans_on[element] = chosen", "self.leans_on"),
    "command": ("first_fit_program.py", '        leans_on[request["element"]] = s', "leans_on"),
    "batch": ("first_fit_batch.py", "            load[leans_on[element]] += 1", "leans_on"),
}


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    monkeypatch.setattr(transcript, "SECONDS", 60)
    monkeypatch.setattr(transcript, "_SIZES", ((3, 2), (40, 3)))
    monkeypatch.setattr(sys, "path", list(sys.path))


def limit(elements):
    Path("limit").write_text(str(elements))


def subject(kind):
    """No flag names the file `limit`, which stands for a library, a binary or a setting."""
    example, line, live = KINDS[kind]
    check = f"{line[: -len(line.lstrip())]}assert len({live}) <= LIMIT"
    source = (ROOT / "examples" / example).read_text().replace(line, f"{line}\n{check}")
    Path("mine.py").write_text(f"with open('limit') as file: LIMIT = int(file.read())\n{source}")
    Path("wrapper").write_text(f'#!/bin/sh\nexec {PYTHON} mine.py "$@"\n')
    Path("wrapper").chmod(0o755)
    limit(10**9)
    names = {"impl": "mine:FirstFit", "command": "./wrapper", "batch": "./wrapper {input}"}
    return SubjectChoice(**{kind: names[kind]})


def compare(choice, *files):
    for file in files:
        write_stream(Path(file), int(Path(file).stem))
    return coverspec("compare", *files, *choice.flags, "--resume=kept", "--junit=j", "--json=-")


def reused(ran):
    return [row["reused"] for row in ran.json["rows"]]


def resume(choice):
    """A task of `fuzz` or `stress` only names its subject."""
    task = Task("a task", int, subject=choice)
    return run_tasks([task], CampaignOptions(resume="kept"), stored_as=int)


@pytest.mark.parametrize("kind", KINDS)
def test_a_comparison_notices_a_change_that_shows_late_in_one_file(kind):
    choice = subject(kind)
    compare(choice, "5.hgr", "60.hgr")
    same = compare(choice, "5.hgr", "60.hgr")
    assert (same.code, reused(same)) == (0, [True, True])
    assert "2 of them reused" in same.json["conclusion"] and "(reused)" in same.err
    assert Path("j").read_text().count("was reused") == 2
    limit(59)
    changed = compare(choice, "5.hgr", "60.hgr")
    assert (changed.code, reused(changed)) == (1, [False, False])
    assert "did not repeat its stored replies" in changed.json["notes"][-1]


def test_a_change_seen_on_one_file_retires_the_rows_of_others():
    choice = subject("command")
    compare(choice, "5.hgr", "6.hgr", "60.hgr")
    limit(59)
    compare(choice, "5.hgr", "60.hgr")
    assert reused(compare(choice, "5.hgr", "6.hgr")) == [True, False]


def test_a_mended_subject_is_not_blamed_for_its_stored_violation():
    choice = subject("impl")
    flags = "compare", write_stream(Path("a.hgr")), *choice.flags, "--max-recourse=0", "--resume=k"
    assert coverspec(*flags).code == 1 and "reused" not in coverspec(*flags).out


def test_a_long_run_says_how_little_of_it_was_compared(monkeypatch):
    choice = subject("impl")
    clock = iter(range(1, 10**6))
    monkeypatch.setattr(transcript, "time", type("Clock", (), {"monotonic": lambda: next(clock)}))
    compare(choice, "100.hgr")
    notes = " ".join(compare(choice, "100.hgr").json["notes"])
    assert "may have been missed: mine:FirstFit on 100.hgr (60 of 200)" in notes


@pytest.mark.parametrize("kind", KINDS)
def test_the_sample_notices_a_change_that_shows_only_on_its_largest_instance(kind):
    choice = subject(kind)
    resume(choice)
    same = resume(choice)
    assert same.reused and "a task" in same.notes[0] and "to a sample of" in same.notes[1]
    limit(39)
    assert not resume(choice).reused


def test_an_edit_to_a_loaded_module_is_noticed_though_no_reply_shows_it():
    Path(".real").mkdir()
    Path(".real/__init__.py").write_text("")
    os.symlink(".real", "linked_package")
    choice = subject("impl")
    Path("mine.py").write_text(Path("mine.py").read_text() + "import linked_package\n")
    try:
        compare(choice, "5.hgr")
        assert reused(compare(choice, "5.hgr")) == [True]
        Path(".real/__init__.py").write_text("edited = True")
        # This process still runs the old code, so its results stand for the new at no time.
        assert [reused(compare(choice, "5.hgr")) for _ in range(2)] == [[False], [False]]
    finally:
        del sys.modules["linked_package"]


@pytest.mark.parametrize("words", ["fuzz --examples 3", "stress --updates 2000 --measure recourse"])
def test_a_command_that_generates_does_not_hold_on_a_stale_pass(words):
    flags = (
        *words.split(),
        *subject("command").flags,
        "--seed=1",
        "--resume=kept",
        "--shrink-time=0",
    )
    assert coverspec(*flags).code == 0
    limit(0)
    assert coverspec(*flags).code == 1
