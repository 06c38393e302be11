"""A pass is called an instance of a theorem just if it meets the hypotheses that were proved."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

import pytest

from coverspec import (
    Change,
    Claims,
    Greedy,
    LocalSearch,
    LowRecourse,
    PrimalDual,
    RecomputeGreedy,
    Transformation,
)
from coverspec.proofs_check.proofs.definitions.transformation import RUNS
from coverspec.proofs_check.proofs.evaluation import evaluator
from coverspec.proofs_check.proofs.examples import run_data
from coverspec.proofs_check.proofs.statements.transformation import theorem_1, theorem_3
from coverspec.proofs_check.run.merging import merge_results
from coverspec.proofs_check.run.runner import run
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.workload import Workload
from coverspec.reports.wording import figures
from coverspec.spec.graphs import Problem
from coverspec.spec.model import EdgeUpdate, Update
from coverspec.spec.subject import Schedule
from coverspec.spec.theorems import RunStanding
from support.cli import coverspec
from support.monitors import record

N = 36
START = [Update(e, (2 * e, 2 * e + 1)) for e in range(N)]
# The cheap set is in no cover, and only makes C, and so the bound on recourse, larger.
WORKLOAD = Workload(
    [Fraction(4)] * 2 * N + [Fraction(1)], N, 2, [Update(0), START[0]] * 2, initial=START
)
both_forms = pytest.mark.parametrize("plain", [False, True], ids=["fast", "plain"])


class Swapping:
    """Takes each element's first set. From the first update on, `swaps` take the second."""

    def __init__(self, ratio=2, swaps=N):
        self.claims, self.swaps = Claims(ratio=ratio), swaps
        self.live, self.held = {}, set()

    def start(self, elements):
        self.live = dict(elements)
        return self.move(0)

    def insert(self, element, sets):
        self.live[element] = sets
        return self.move(self.swaps)

    def delete(self, element):
        del self.live[element]
        return self.move(self.swaps)

    def move(self, swaps):
        before = self.held
        self.held = {sets[-(e >= N - swaps)] for e, sets in self.live.items()}
        return Change(sorted(self.held - before), sorted(before - self.held))


class Hasty(Transformation):
    """Makes all of an interval's moves at once. That is sound while they fit its recourse."""

    def _switch(self, batch, updates_left, removing=True):
        super()._switch(10**6, updates_left, removing)


def wrapping(kind=Transformation, ratio=2, swaps=N, **plan):
    return lambda instance: kind(instance, Swapping(ratio, swaps), **plan)


def passed(factory, plain=False, workload=WORKLOAD, epsilon="1/4"):
    result = run(workload, factory, Settings(Fraction(epsilon), plain_rules=plain))
    assert result.verdict == "holds"
    return result


def said(result):
    return [text for label, text in figures(result) if label == "theorem"]


@both_forms
@pytest.mark.parametrize("kind", [Transformation, Hasty])
@pytest.mark.parametrize(
    ("robust", "epsilon", "schedule"),
    [(False, "1/2", "prompt"), (True, "1/4", "prompt"), (False, "1/2", "floor")],
)
def test_the_standing_is_what_the_proved_hypotheses_say(robust, epsilon, schedule, kind, plain):
    factory = wrapping(kind, robust=robust, schedule=schedule)
    (standing,) = passed(factory, plain, epsilon=epsilon).standings
    instance, schedule = WORKLOAD.instance(Fraction(epsilon)), Schedule(schedule)
    profile, steps = record(instance, factory(instance), WORKLOAD.updates, START)
    holds = evaluator(run_data(instance, profile.plan, steps))
    assert all(map(holds, (theorem_3 if robust else theorem_1)(schedule).given.values()))
    assert standing.theorem == f"theorem-{3 if robust else 1}-{schedule}"
    assert standing.is_instance == holds(RUNS[schedule].paced)
    assert standing.is_instance == (kind is Transformation or schedule is Schedule.FLOOR)


@both_forms
def test_the_pace_is_one_batch_and_one_set_exactly(plain):
    """The interval has length 2 and covers of 36 sets, so a batch is 36. A swap moves two."""

    def unpaced(swaps, second):
        workload = replace(WORKLOAD, updates=[Update(0), second])
        result = passed(wrapping(Hasty, swaps=swaps), plain, workload, "1/2")
        return result.max_recourse, result.standings[0].unpaced_step

    assert unpaced(18, Update(0, (2,))) == (37, None)
    assert unpaced(19, START[0]) == (38, 2)


@both_forms
def test_a_sound_run_at_another_pace_holds_and_is_no_instance(plain):
    assert said(passed(wrapping(Hasty), plain, epsilon="1/2")) == [
        "the run is an instance of Theorem 1 (theorem-1-prompt) for the cover and the ratio, but "
        "not the recourse: an update moves more than one batch and a naive set, first at step 2"
    ]


@both_forms
def test_each_other_gap_is_named(plain):
    def gaps(factory, workload=WORKLOAD):
        result = passed(factory, plain, workload)
        assert " not " in said(result)[0]
        return result.standings[0].unmet, result.standings[0].unchecked

    assert gaps(wrapping(ratio=None)) == ((), ("background-ratio",))
    assert gaps(wrapping(schedule="ceil")) == (("schedule",), ())
    graph = Workload([Fraction(1)] * 2, 2, 2, [EdgeUpdate(0, 1)], Problem.DOMINATING_SET)
    over_greedy = lambda instance: Transformation(instance, Greedy(instance))  # noqa: E731
    assert gaps(over_greedy, graph) == ((), ("ratio-within-an-edge",))
    assert passed(LowRecourse, plain, graph).standings == (RunStanding("theorem-3-prompt"),)


@pytest.mark.parametrize(("ratio", "is_instance"), [(2, True), (3, False)])
def test_a_backgrounds_own_claim_serves_if_it_is_within_alpha(ratio, is_instance):
    def unaware(instance):
        subject = Transformation(instance, Swapping(None))
        subject.background.claims = Claims(ratio=ratio)
        return subject

    assert passed(unaware).standings[0].is_instance == is_instance


@pytest.mark.parametrize(
    ("ratio", "theorem"), [(None, "corollary-2-prices"), (9, "theorem-1-prompt")]
)
def test_corollary_2_needs_the_alpha_that_the_prices_give(ratio, theorem):
    def over_prices(instance):
        return Transformation(instance, PrimalDual(instance), background_ratio=ratio)

    assert passed(over_prices).standings == (RunStanding(theorem),)


def test_only_a_pass_with_hooks_is_an_instance():
    assert passed(Greedy).standings == (RunStanding("lemma-6"),)
    assert passed(LocalSearch).standings == (RunStanding("local-search-ratio"),)
    assert not said(passed(RecomputeGreedy))
    assert not run(WORKLOAD, LowRecourse, Settings(max_ratio="0.5")).standings
    assert not said(replace(passed(LowRecourse), unfinished="the time ran out"))


def test_merged_runs_are_counted_by_how_they_stand():
    result = partial(passed, epsilon="1/2")
    sound, hasty = result(wrapping()), result(wrapping(Hasty))
    merged = merge_results([merge_results([sound, hasty]), sound, result(RecomputeGreedy)])
    first, second = said(merged)
    assert first.startswith(
        "2 fully checked runs are instances of Theorem 1 (theorem-1-prompt): every"
    )
    assert second.startswith(
        "1 fully checked run is an instance of Theorem 1 (theorem-1-prompt) for"
    )
    assert "step" not in second


def test_the_summary_and_the_json_say_so(tmp_path):
    (tmp_path / "a.hgr").write_text("# 1 1 1 1\n0 0 1\n")
    check = "check", tmp_path / "a.hgr", "--impl", "low-recourse"
    assert "theorem   the run is an instance of Theorem 3" in coverspec(*check).out
    (entry,) = coverspec(*check, "--schedule", "ceil", "--json", "-").json["theorems"]
    assert (entry["theorem"], entry["instance"]) == ("theorem-3-prompt", False)
    assert (entry["unmet"], entry["unchecked"]) == (["schedule"], [])


def test_a_weak_robust_background_is_not_credited_with_ln_n():
    (line,) = said(passed(wrapping(ratio=1000, robust=True)))
    assert "Theorem 3 with λ for ln n (theorem-3-prompt)" in line
