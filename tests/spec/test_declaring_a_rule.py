"""The recipe for a new rule in architecture.md, followed with a scratch rule."""

import runpy
from fractions import Fraction
from unittest.mock import patch

import pytest

from coverspec import (
    Checked,
    Claims,
    Greedy,
    Instance,
    LocalSearch,
    LowRecourse,
    PrimalDual,
    RuleViolation,
    Transformation,
)
from coverspec.proofs_check.run.graph_session import GraphSession
from coverspec.proofs_check.run.settings import Settings
from coverspec.spec.findings import Breach, Offender
from coverspec.spec.graphs import Problem
from coverspec.spec.model import Update
from coverspec.spec.monitor.levels import LevelMonitor
from coverspec.spec.rules import RANK, RULES
from coverspec.spec.rules.catalog import rule
from coverspec.spec.rules.levels import LevelState
from support.data import ROOT
from support.monitors import first_failures, record

INSTANCE = Instance([1, 4], 2)  # Set 0 earns level 7 with one element.


class Scratch(LevelMonitor):
    def __init__(self, instance, cover, checks, depth):
        super().__init__(instance, cover, checks, depth)
        self._low = checks.add("low-levels", depth)

    def observe(self, tick, change, report):
        super().observe(tick, change, report)
        for s, level in report.sets.items():
            self._low.at_most(level, 3, 1, Offender(set=s))


@pytest.fixture(params=["", "it has level {left}, above {right}"])
def wording(request):
    with patch.dict(RULES), patch.dict(RANK):

        def levels_are_low(state: LevelState):
            """No set rises above level 3."""
            for s, level in state.set_levels.items():
                if level > 3:
                    yield Breach(level, 3, Offender(set=s))

        declare = rule("low-levels", "a scratch rule", "lev(s) ≤ 3", wording=request.param)
        with pytest.raises(TypeError, match="would never run"):
            declare(levels_are_low)
        levels_are_low.__module__ = LevelState.__module__
        declare(levels_are_low)
        with patch("coverspec.spec.monitor.core.LevelMonitor", Scratch):
            yield request.param


def test_a_plain_function_and_a_check_are_all_that_a_rule_needs(wording):
    run = record(INSTANCE, Greedy(INSTANCE), [Update(0, (1,)), Update(1, (0,))])
    assert first_failures(INSTANCE, *run) == {"low-levels": 2}
    with pytest.raises(RuleViolation) as failure:
        Checked(Greedy, INSTANCE).insert(0, [0])
    said = "it has level 7, above 3" if wording else "it needs lev(s) ≤ 3, and has 7 against 3"
    first, caption, *_ = str(failure.value).splitlines()
    assert first == f"low-levels (a scratch rule) fails at step 1, for set 0: {said}"
    assert caption == "The set and its elements:"
    page = runpy.run_path(str(ROOT / "docs/generate/rules.py"))["page"]()
    assert page.index("## Levels") < page.index("`low-levels`") < page.index("## Prices")


def rules_without_a_fast_check():
    class Claiming(Greedy):
        work = 0

        def __init__(self, instance):
            super().__init__(instance)
            self.claims = Claims(work=10**9, mean_recourse=Fraction(9))

    def section_3(instance):
        return Transformation(instance, PrimalDual(instance))

    subjects = Claiming, LocalSearch, LowRecourse, section_3
    checked = {name for subject in subjects for name in Checked(subject, INSTANCE).rules}
    for problem in (Problem.DOMINATING_SET, Problem.VERTEX_COVER):
        session = GraphSession(INSTANCE, Greedy, Settings(), problem)
        checked |= {check.rule for check in session.monitor.checks.rules}
    return RULES.keys() - checked


def test_every_rule_has_a_fast_check():
    assert not rules_without_a_fast_check()


def test_a_rule_that_no_monitor_checks_is_noticed(wording):
    with patch("coverspec.spec.monitor.core.LevelMonitor", LevelMonitor):
        assert rules_without_a_fast_check() == {"low-levels"}


def test_an_id_is_not_taken_twice():
    with pytest.raises(ValueError, match="already"):
        rule("cover", "", "")(RULES["cover"].check)
