import json
import pickle
import random
import shutil
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

from coverspec.impl.transformation import LowRecourse
from coverspec.proofs_check.run.runner import run
from coverspec.proofs_check.run.settings import Settings
from coverspec.spec.errors import InputError
from coverspec.spec.findings import Verdict
from coverspec.spec.model import Update
from coverspec.spec.subject import Schedule
from coverspec.subjects.choice import SubjectChoice
from support.data import ROOT
from support.subjects import EXAMPLES, python_command, run_choice, singletons

SUBJECT = """\
import os, sys, time
class Mine:
    def __init__(self, instance): pass
    def insert(self, element, sets):
        {body}
        return sets[:1], []
    def delete(self, element): return [], []
"""


@pytest.fixture
def mine(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))

    def write(body="pass", module="mine", extra=""):
        file = tmp_path / f"{module.replace('.', '/')}.py"
        file.parent.mkdir(exist_ok=True)
        file.write_text(SUBJECT.format(body=body) + extra)
        return f"{module}:Mine"

    known = set(sys.modules)
    yield write
    for name in {"mine", "impl", "spec", "folder", "folder.mine"} - known:
        sys.modules.pop(name, None)


@pytest.mark.parametrize("module", ["mine", "impl", "spec", "random", "folder.mine"])
def test_a_module_is_found_from_the_current_folder_whatever_its_name(mine, module):
    assert run_choice(singletons(2), impl=mine(module=module)).verdict is Verdict.HOLDS
    assert sys.modules["random"] is random


def test_a_path_will_do_for_a_module(mine):
    mine(module="folder.mine")
    assert run_choice(singletons(2), impl="folder/mine.py:Mine").verdict is Verdict.HOLDS


@pytest.mark.parametrize(
    ("reference", "extra", "cause"),
    [
        ("absent:Mine", "", "No module named 'absent'"),
        ("absent.py:Mine", "", "No such file"),
        ("mine:Other", "", "nothing called Other"),
        ("mine:", "", "module:name"),
        ("mine:Mine", "def (", "SyntaxError"),
        ("mine:Mine", "sys.exit(0)", "SystemExit"),
        ("mine:make", "def make(): pass", "takes one argument"),
        ("mine:os", "", "takes one argument"),
    ],
)
def test_what_cannot_be_imported_is_bad_usage(mine, reference, extra, cause):
    mine(extra=extra)
    with pytest.raises(InputError, match=cause):
        run_choice(singletons(1), impl=reference)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("1 / 0", "ZeroDivisionError: division by zero (mine.py, line 5, in insert)"),
        ("sys.exit(0)", "SystemExit"),
        ("raise GeneratorExit(10**5000)", "GeneratorExit"),
        ("while True: pass", "no reply within 0.1 s (mine.py, line 5"),
        ("time.sleep(600)", "no reply within 0.1 s"),
        ("try: time.sleep(600)\n        except: time.sleep(600)", "no reply within 0.1 s"),
        ("try: time.sleep(600)\n        except: pass", "no reply within 0.1 s"),
    ],
)
def test_a_crash_or_hang_breaks_the_protocol(mine, body, cause):
    (violation,) = run_choice(singletons(1), impl=mine(body), reply_seconds=0.1).violations
    assert (violation.rule, violation.step) == ("protocol", 1)
    assert cause in violation.detail


LAZY = """
import itertools
from coverspec import LevelReport
def slowly():
    time.sleep(600)
    yield 0
"""


@pytest.mark.parametrize(
    ("body", "hook", "wrap"),
    [
        ("return slowly(), []", "", False),
        ("return slowly(), []", "", True),
        ("return slowly()", "", False),
        ("pass", "Mine.cover = lambda self: slowly()", False),
        ("pass", "Mine.level_report = lambda self: LevelReport({}, {}, False, slowly())", False),
    ],
)
def test_a_lazy_reply_or_report_keeps_to_the_time_limit(mine, body, hook, wrap):
    name = mine(body, extra=LAZY + hook)
    (violation,) = run_choice(singletons(1), impl=name, wrap=wrap, reply_seconds=0.1).violations
    assert "no reply within 0.1 s (mine.py" in violation.detail


def test_an_endless_reply_is_cut_off(mine):
    with SubjectChoice(mine("return itertools.repeat(0), []", extra=LAZY)).factory() as subject:
        assert run(singletons(1), subject, Settings()).violations[0].rule == "protocol"
        with subject.play(singletons(1), Settings()) as player:
            assert (player.send(singletons(1).updates), "over" in player.fault) == ([], True)


def test_prints_of_every_kind_stay_out_of_the_json(mine):
    body = "print('one'); os.write(1, b'two'); print('three', file=sys.__stdout__)"
    witness = ROOT / "tests" / "witness" / "version-1.json"
    words = ["replay", witness, "--impl", mine(body, extra="print('four')"), "--json", "-"]
    ran = subprocess.run(
        [sys.executable, "-m", "coverspec", *words], capture_output=True, text=True
    )
    assert json.loads(ran.stdout)["updates"]
    assert all(word in ran.stderr for word in ("one", "two", "three", "four"))


def test_every_hook_of_an_imported_subject_is_read(churn):
    direct = run(churn(), LowRecourse, Settings())
    imported = run_choice(churn(), impl="coverspec.impl.transformation:LowRecourse")
    assert imported.rules == direct.rules
    assert any(rule.depth and rule.rule == "invariant-1" for rule in imported.rules)


def test_the_examples_agree(tmp_path, churn):
    choices = [
        {"impl": f"{EXAMPLES / 'first_fit.py'}:FirstFit"},
        {"command": python_command(EXAMPLES / "first_fit_program.py")},
    ]
    if shutil.which("c++"):
        subprocess.run(["c++", "-o", tmp_path / "fit", EXAMPLES / "first_fit.cpp"], check=True)
        choices.append({"command": str(tmp_path / "fit")})
    results = [run_choice(churn(), **choice) for choice in choices]
    assert {(result.verdict, result.claims.recourse) for result in results} == {("holds", 1)}
    assert len({result.mean_cost for result in results}) == 1


def test_wrapping_gives_a_program_the_bounds_of_theorem_1():
    command = python_command(EXAMPLES / "first_fit_program.py")
    result = run_choice(singletons(5), command=command, wrap=True, alpha=Fraction(3))
    assert result.verdict is Verdict.HOLDS
    assert (result.claims.recourse, result.claims.ratio) == (181, Fraction(33, 5))


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ({"impl": "greedy", "command": "true"}, "only one"),
        ({"batch": "true", "command": "true"}, "only one"),
        ({"impl": "greedier"}, "not built in"),
        ({"alpha": Fraction(2)}, "needs --wrap"),
        ({"impl": "greedy", "schedule": Schedule.CEIL}, "no effect"),
        ({"command": "true", "schedule": Schedule.FLOOR}, "no effect"),
        ({"reply_seconds": 0}, "more than 0"),
    ],
)
def test_flags_that_contradict_each_other_are_refused(flags, cause):
    with pytest.raises(InputError, match=cause):
        SubjectChoice(**flags)


def test_a_choice_can_go_to_another_process():
    choice = SubjectChoice(command="a b", wrap=True, schedule=Schedule.CEIL, alpha=Fraction(5, 2))
    assert pickle.loads(pickle.dumps(choice)) == choice
    assert " ".join(choice.flags) == "--command a b --wrap --schedule ceil --alpha 5/2"


def test_a_batch_program_and_its_limits_are_repeated_in_the_replay_command():
    choice = SubjectChoice(batch="a {input}", unit_costs=True, max_f=2)
    assert choice.flags == ["--batch", "a {input}", "--unit-costs", "--max-f", "2"]


def test_the_probe_sees_through_supervision(mine):
    extra = """\
    def cover(self): return []
    def levels_report(self): pass
    def start(self, seconds=0): raise AssertionError
"""
    workload = replace(singletons(2), initial=[Update(9, (0,))], updates=[Update(9)])
    result = run_choice(workload, impl=mine(extra=extra))
    assert "not in cover()" in result.violations[0].detail
    assert "`level_report` meant" in result.warnings[0]
