"""With `--plain-rules`, the plain rules and the step relation alone give the verdict."""

from fractions import Fraction
from functools import partial

import pytest

from coverspec import Greedy, LocalSearch, LowRecourse, PrimalDual, RecomputeGreedy
from coverspec.proofs_check.run.runner import run
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.graphs import Problem
from coverspec.spec.model import EdgeUpdate, Update
from coverspec.spec.monitor.certificates import Evidence
from coverspec.spec.monitor.intervals import IntervalMonitor
from coverspec.spec.monitor.measures import MeasureMonitor
from coverspec.spec.step import Condition, StepRelation
from faults.exhibits import EXHIBITS
from support.cli import coverspec
from support.files import SAMPLES
from support.workloads import gadgets

PLAIN = partial(Settings, plain_rules=True)
# A triangle's optimum is 2, and no dual shows more than 3/2.
TRIANGLE = Workload([Fraction(1)] * 3, 3, 2, [Update(e, (e, (e + 1) % 3)) for e in range(3)])


def found(result):
    return [(v.rule, v.depth, v.step, v.plainly) for v in result.violations]


@pytest.mark.parametrize("exhibit", EXHIBITS, ids=lambda exhibit: exhibit.rules[0])
def test_both_forms_break_the_same_rules(exhibit):
    fast, plain = (run(exhibit.workload, exhibit.factory, s) for s in (Settings(), PLAIN()))
    assert found(plain) == found(fast) != []


@pytest.mark.parametrize("subject", [Greedy, LocalSearch, LowRecourse, PrimalDual])
def test_a_sound_subject_passes_with_the_same_figures(subject):
    instance, updates = gadgets(1, "1/4", count=15, aspect=4)
    workload = Workload(instance.costs, instance.n, instance.f, updates)
    fast, plain = (run(workload, subject, s) for s in (Settings(), PLAIN()))
    assert plain.verdict == "holds"
    assert [(r.rule, r.depth) for r in plain.rules] == [(r.rule, r.depth) for r in fast.rules]
    assert (plain.max_recourse, plain.mean_cost) == (fast.max_recourse, fast.mean_cost)


def test_recourse_on_a_graph_is_that_of_a_whole_edge_update():
    edges = [EdgeUpdate(0, 1), EdgeUpdate(1, 2), EdgeUpdate(0, 1, False)]
    graph = Workload([Fraction(1)] * 3, 3, 3, edges, Problem.DOMINATING_SET)
    worst = run(graph, RecomputeGreedy, Settings()).max_recourse
    assert run(graph, RecomputeGreedy, PLAIN(max_recourse=worst)).verdict == "holds"
    tight = (run(graph, RecomputeGreedy, s(max_recourse=worst - 1)) for s in (Settings, PLAIN))
    assert found(next(tight)) == found(next(tight)) != []


class TakesItsOwn:
    def __init__(self, instance):
        pass

    def insert(self, element, sets):
        return [element], []


def test_the_ratio_is_decided_against_the_true_optimum(monkeypatch):
    workload = Workload(TRIANGLE.costs, 3, 2, TRIANGLE.updates[2:], initial=TRIANGLE.updates[:2])

    def check(ratio):
        return run(workload, TakesItsOwn, PLAIN(max_ratio=ratio))

    assert check(2).verdict == "holds"
    (violation,) = check("1.99").violations
    assert (violation.left, violation.right) == (2, Fraction("1.99"))
    assert violation.cheaper_cover == (1,)
    oracle = "coverspec.proofs_check.optimum.staged.StagedOracle.settle"
    monkeypatch.setattr(oracle, lambda *_: Evidence({}))
    assert check("1.99").verdict == "undecided"


def test_a_blind_fast_monitor_hides_nothing(monkeypatch):
    monkeypatch.setattr(MeasureMonitor, "observe", lambda *_: None)
    assert run(TRIANGLE, Greedy, Settings(max_recourse=0)).verdict == "holds"
    assert run(TRIANGLE, Greedy, PLAIN(max_recourse=0)).verdict == "violated"


def test_a_false_alarm_of_a_fast_monitor_does_not_count(monkeypatch):
    monkeypatch.setattr(IntervalMonitor, "_check_envelope", lambda self, _: self._end.fail(1, 0))
    assert run(TRIANGLE, LowRecourse, Settings()).verdict == "violated"
    assert run(TRIANGLE, LowRecourse, PLAIN()).verdict == "holds"


def test_the_flag_runs_the_step_relation_itself(tmp_path, monkeypatch):
    never = [Condition("phase-order", False, frozenset())]
    monkeypatch.setattr(StepRelation, "conditions", lambda *_: never)
    (tmp_path / "a.hgr").write_text("# 1 1 1 1\n0 0 1\n")
    check = "check", tmp_path / "a.hgr", "--impl", "low-recourse"
    assert (coverspec(*check).code, coverspec(*check, "--plain-rules").code) == (0, 1)


def test_a_log_that_skips_covers_is_still_checked_and_says_how():
    log = "--log", SAMPLES / "stream-run.txt", "--plain-rules", "--json", "-"
    ran = coverspec("check", SAMPLES / "stream.hgr", *log, "--max-recourse", 0)
    assert ran.json["verdict"] == "violated"
    assert "the fast ones" in ran.json["warnings"][-1]
