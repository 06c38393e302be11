import os
import shlex
import subprocess
import sys
import tempfile
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from coverspec import Greedy
from coverspec.campaign.witnessing import WitnessOptions, with_witness
from coverspec.proofs_check.engine.tally import Failure
from coverspec.proofs_check.run.runner import run
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.subject import as_subject
from coverspec.proofs_check.witness.confirming import shrink_and_confirm
from coverspec.proofs_check.witness.files import read_witness
from coverspec.reports.outcome import Outcome
from coverspec.spec.errors import InputError
from coverspec.subjects.choice import SubjectChoice
from faults import FAULTS
from support.cli import coverspec
from support.subjects import EXAMPLES, python_command, singletons, unruly

GREEDY, NO_RECOURSE = SubjectChoice("greedy"), Settings(max_recourse=0)


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))


def witnessed(subject, settings=Settings(), runs=(9,), **options):  # noqa: B008 (immutable)
    """The outcome of the last of several runs on one factory."""
    with subject.factory() as factory:
        for size in runs:
            result = run(singletons(size), factory, settings)
        outcome = Outcome("check", subject.label, "singletons", result)
        witnessing = WitnessOptions(**{"shrink_seconds": 60} | options)
    failure = Failure(singletons(size), settings, result, history=tuple(map(singletons, runs[:-1])))
    return with_witness(outcome, failure, subject, witnessing)


def replayed(outcome):
    return coverspec(*shlex.split(outcome.replay)[1:], "--json", "-")


def test_a_failure_is_shrunk_saved_told_and_replayed_by_the_printed_command():
    outcome = witnessed(GREEDY, NO_RECOURSE)
    assert outcome.witness.startswith("coverspec-witnesses/recourse-")
    assert outcome.story[:3] == (
        "The witness has 1 update.",
        "Set 0 costs 1; n = 1, f = 1, ε = 0.2.",
        "    1. insert 0 in {0}: adds {0}",
    )
    assert replayed(outcome).json["violations"][0]["rule"] == "recourse"


def test_the_default_folder_keeps_every_different_witness():
    other = replace(NO_RECOURSE, epsilon=Fraction(1, 10))
    paths = [witnessed(GREEDY, settings).witness for settings in (NO_RECOURSE, other, NO_RECOURSE)]
    assert paths[0] == paths[2] != paths[1]
    Path(paths[0]).write_text("edited")
    witnessed(GREEDY, NO_RECOURSE)
    assert len(os.listdir("coverspec-witnesses")) == 3


def test_an_unwritable_place_keeps_the_verdict_and_the_witness():
    Path("taken").write_text("a file, so nothing can go below it")
    outcome = witnessed(GREEDY, NO_RECOURSE, path="taken/w.json", test_path="taken/test.py")
    assert outcome.result.verdict == "violated" and len(outcome.warnings) == 2
    assert replayed(outcome).code == 1


@pytest.mark.parametrize("option", ["path", "test_path"])
def test_only_a_file_of_the_same_kind_is_overwritten(option):
    for _ in range(2):
        witnessed(GREEDY, NO_RECOURSE, **{option: "ours"})
    Path("theirs").write_text("a year of work")
    with pytest.raises(InputError, match="will not be overwritten"):
        WitnessOptions(**{option: "theirs"})


def test_a_hang_is_shrunk_and_confirmed():
    outcome = witnessed(SubjectChoice(command=unruly("hang"), reply_seconds=0.5), shrink_seconds=1)
    assert (outcome.facts["witness_updates"], outcome.warnings) == (2, ())
    assert "no reply within 0.5 s" in outcome.story[-1]


def test_state_that_survives_init_puts_the_earlier_run_in_the_witness():
    outcome = witnessed(SubjectChoice(command=unruly("leak")), runs=(3, 2), shrink_seconds=1)
    assert "needs an earlier run" in outcome.warnings[0]
    assert len(read_witness(outcome.witness).earlier) == 1
    assert replayed(outcome).json["violations"][0]["rule"] == "cover"


def test_state_in_a_python_class_is_caught_in_the_same_way():
    source = (EXAMPLES / "first_fit.py").read_text()
    Path("shared.py").write_text(source.replace("self.load = {}", "pass") + "FirstFit.load = {}\n")
    outcome = witnessed(SubjectChoice("shared:FirstFit"), runs=(5, 4))
    witness = read_witness(outcome.witness)
    assert [run.length for run in (*witness.earlier, witness.workload)] == [1, 1]
    assert replayed(outcome).code == 1


def test_a_batch_witness_keeps_the_later_updates_that_its_failure_needs():
    source = (EXAMPLES / "first_fit_batch.py").read_text()
    source = source.replace("next(stream)", "length = int(next(stream).split()[1])")
    Path("long.py").write_text(source.replace("*load)", "*(s + (length > 3) for s in load))"))
    subject = SubjectChoice(batch=python_command("long.py") + " {input}")
    outcome = witnessed(subject, shrink_seconds=2)
    witness = read_witness(outcome.witness)
    assert (witness.violation.step, outcome.warnings) == (1, ())
    assert 3 < witness.workload.length <= 9
    assert replayed(outcome).code == 1


def test_a_failed_level_rule_is_told_once_with_the_state():
    ran = coverspec("fuzz", "--impl", FAULTS["FirstHost"].impl, "--seed", 1, "--shrink-time", 1)
    assert ran.out.count("level-assignment (") == ran.out.count("before the step") == 1


def test_a_failure_that_does_not_recur_stays_a_failure_and_says_so():
    source = (EXAMPLES / "first_fit.py").read_text()
    once = (
        "import os\nif not os.path.exists('seen'):\n    os.mkdir('seen'); FirstFit.insert = None\n"
    )
    Path("fickle.py").write_text(source + once)
    outcome = witnessed(SubjectChoice("fickle:FirstFit"))
    assert outcome.result.verdict == "violated"
    assert "did not recur" in outcome.warnings[0]


def test_one_recurrence_by_chance_is_no_sign_of_state():
    failure = Failure(singletons(2), NO_RECOURSE, run(singletons(2), Greedy, NO_RECOURSE))
    confirmations = iter([False, False, True])  # the shrunk run, the whole, and after another

    def fresh(job):
        return job(as_subject(Greedy)) if next(confirmations, False) else None

    confirmed = shrink_and_confirm(failure, fresh, lambda job: job(as_subject(Greedy)), 0, False)
    assert "did not recur" in confirmed.warning and not confirmed.witness.earlier


def test_an_exported_test_fails_until_the_subject_is_mended(tmp_path):
    source = (EXAMPLES / "first_fit.py").read_text()
    Path("exported.py").write_text(source.replace("== 1 else", "== 2 else"))
    outcome = witnessed(SubjectChoice("exported:FirstFit"), test_path="tests/test_it.py")
    os.remove(outcome.witness)

    def pytest_exit():
        command = [sys.executable, "-m", "pytest", "-q", "test_it.py"]
        environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
        return subprocess.run(command, cwd="tests", env=environment, capture_output=True)

    failed = pytest_exit()
    assert failed.returncode == 1 and b"cover fails at step 1" in failed.stdout
    Path("exported.py").write_text(source)
    assert pytest_exit().returncode == 0
