"""What the engine makes of any generator's cases."""

import gc
import sys
import time
from fractions import Fraction

import pytest

from coverspec import Claims, InputError, Refused
from coverspec.impl.registry import BUILT_IN
from coverspec.proofs_check.engine import lines
from coverspec.proofs_check.engine.case import Case
from coverspec.proofs_check.engine.lines import lines_not_run
from coverspec.proofs_check.engine.tally import Tally, add_up
from coverspec.proofs_check.run.host import SILENCE
from coverspec.proofs_check.run.result import RuleSummary, RunResult
from coverspec.proofs_check.run.subject import HostedSubject
from coverspec.proofs_check.run.workload import Workload
from coverspec.reports.wording import why_undecided
from coverspec.spec.errors import DiskFull, ProtocolError
from coverspec.spec.findings import Verdict
from coverspec.spec.graphs import Problem
from coverspec.spec.measures import Measure
from coverspec.spec.model import Update
from coverspec.subjects.choice import SubjectChoice
from faults.tight_sets import TightSets
from support.hunts import fuzz, generated, turn_of
from support.subjects import python_command


def singletons(size):
    return Case(Workload([Fraction(1)] * size, size, 1, [Update(e, (e,)) for e in range(size)]))


def screened(engine, rng, size):
    engine.play(singletons(size), monitored=False)


def both_ways(engine, rng, size):
    engine.play(singletons(3), monitored=True)
    engine.play(singletons(size), monitored=False)


class FullTable(TightSets):
    def insert(self, element, sets):
        return super().insert(element, sets) if element < 500 else ([], [])


def test_a_result_says_how_many_updates_were_screened_and_how_many_had_every_rule():
    tally = generated(TightSets, both_ways, 50)
    result = tally.result()
    assert (result.verdict, result.updates, result.screened) == (Verdict.HOLDS, 3, 50)
    assert (tally.cases, tally.example_count, tally.most_live) == (2, 1, 50)


def test_screened_updates_alone_are_no_pass():
    result = generated(TightSets, screened, 50).result()
    assert why_undecided(result) == "no update had every rule checked, and 50 were screened"


def test_a_doubt_of_the_screen_goes_to_the_monitor():
    failure = generated(FullTable, screened, 600).failure
    assert [(v.rule, v.step) for v in failure.result.violations] == [("cover", 501)]
    assert failure.workload.length == 501


def only_the_second_time(faulty):
    built = []

    def factory(instance):
        built.append(instance)
        return (faulty if len(built) == 2 else TightSets)(instance)

    return factory


def test_wrong_replies_that_do_not_recur_are_judged_as_they_were_given():
    failure = generated(only_the_second_time(FullTable), both_ways, 600).failure
    assert [(v.rule, v.step) for v in failure.result.violations] == [("cover", 501)]


class Crashing(TightSets):
    def insert(self, element, sets):
        return super().insert(element, sets) if element < 4 else 1 / 0


@pytest.mark.parametrize(("faulty", "step"), [(lambda _: 1 / 0, 0), (Crashing, 5)])
def test_a_crash_that_does_not_recur_is_a_violation_all_the_same(faulty, step):
    failure = generated(only_the_second_time(faulty), both_ways, 9).failure
    ((rule, at, detail),) = ((v.rule, v.step, v.detail) for v in failure.result.violations)
    assert (rule, at, failure.workload.length) == ("protocol", step, step)
    assert "ZeroDivisionError" in detail


def test_one_time_out_that_does_not_recur_is_undecided():
    def stalls(instance):
        raise ProtocolError(f"{SILENCE} 10 s")

    result = generated(only_the_second_time(stalls), both_ways, 5).result()
    assert SILENCE in result.undecided_reason


def test_a_fault_that_only_the_screen_brings_on_is_undecided():
    class Lockstep(HostedSubject):
        def play(self, *arguments):
            return HostedSubject(Crashing).play(*arguments)

    assert "ZeroDivisionError" in generated(Lockstep(TightSets), both_ways, 9).result().unfinished


@pytest.mark.parametrize(
    "record", ["0, 3, e, *held", "0, 1, e + 1, *held", "0, 1, e, *held, 1"], ids=str
)
def test_the_screen_holds_a_batch_log_to_its_own_figures(record, tmp_path):
    (tmp_path / "liar.py").write_text(
        "import sys\n"
        "for e in range(1, len(open(sys.argv[1]).readlines())):\n"
        "    held = range(1, e + 1)\n"
        f"    print({record}) if e == 7 else print(0, 1, e, *held)\n"
    )
    with SubjectChoice(batch=python_command(tmp_path / "liar.py", "{input}")).factory() as liar:
        failure = generated(liar, screened, 9).failure
    assert [(v.rule, v.step) for v in failure.result.violations] == [("protocol", 7)]


def test_tracing_ends_on_time_even_within_one_update(monkeypatch):
    monkeypatch.setattr(lines, "_LONGEST_SECONDS", 0.01)
    sampler = lines.LineSampler(FullTable)

    def one_update():
        time.sleep(0.02)
        return sys.gettrace()

    former = sys.gettrace()  # A coverage tool's is left alone.
    with sampler.sampling():
        assert one_update() is former


def test_a_budget_that_the_clock_ended_early_says_so():
    def idling(engine, rng, size):
        engine.allow(size)
        while engine.goes_on():
            screened(engine, rng, 1)

    assert generated(TightSets, idling, 10**9, seconds=0.05).hurried
    assert not generated(TightSets, idling, 100, seconds=60).hurried


def test_a_subject_with_hooks_has_even_its_long_cases_monitored():
    def any_way(engine, rng, size):
        engine.play(Case(Workload(**{**vars(singletons(size).workload), "length": size})))

    assert generated(BUILT_IN["greedy"], any_way, 300).screened == 0
    assert generated(TightSets, any_way, 300).screened == 300


def test_the_nearest_case_is_that_with_the_largest_share_and_not_the_largest_value():
    class Claiming(TightSets):
        def __init__(self, instance):
            super().__init__(instance)
            self.claims = Claims(recourse="n")

    tally = generated(Claiming, both_ways, 50)
    (peak,) = tally.nearest
    assert (peak.measure, peak.share, peak.n) == (Measure.RECOURSE, Fraction(1, 3), 3)
    assert tally.breakable == ()
    assert Measure.RECOURSE in generated(TightSets, both_ways, 50, max_recourse=49).breakable


def test_lines_that_never_ran_are_those_of_the_subjects_own_class():
    class Branching(TightSets):
        def insert(self, element, sets):
            if element > 99:
                raise AssertionError("never reached")
            return super().insert(element, sets)

    missed = lines_not_run(__file__, generated(Branching, both_ways, 5).lines_run)
    raising = Branching.insert.__code__.co_firstlineno + 2
    assert raising in missed and raising + 1 not in missed
    assert FullTable.insert.__code__.co_firstlineno + 1 not in missed


def test_a_turn_lasts_longer_while_it_reaches_something_new():
    def growing(step):
        def generate(engine, rng, size):
            for number, _ in enumerate(engine.while_fruitful(size)):
                star = [Update(0, tuple(range(1 + step * number)))]
                engine.play(Case(Workload([Fraction(1)] * 99, 1, 99, star)), monitored=False)

        return generated(TightSets, generate, 600, max_recourse=60).cases

    assert growing(1) > 3 * growing(0)


def test_a_choosy_factory_costs_no_example():
    def choosy(instance):
        if instance.epsilon > Fraction(1, 4) or instance.aspect_ratio > 1:
            raise InputError("not this one")
        return BUILT_IN["maximal-matching"](instance)

    tally = fuzz(choosy, 5)
    assert (tally.example_count, tally.skipped, tally.failure) == (5, 0, None)
    assert "not this one" in tally.refusals


def refusing(kind, condition=lambda _: True):
    def factory(instance):
        if condition(instance):
            raise kind("it is not for me")
        return TightSets(instance)

    return factory


def test_a_refused_example_is_skipped_and_counted():
    tally = turn_of(refusing(Refused, lambda instance: instance.m > 30), "stars", examples=8)
    assert tally.result().verdict is Verdict.HOLDS
    assert 0 < tally.skipped == 8 - tally.example_count


def test_only_refusals_are_undecided_even_with_no_limit():
    result = fuzz(refusing(Refused), None).result()
    assert result.undecided_reason == "every instance was refused: it is not for me"


def test_a_factory_that_never_works_is_bad_input():
    with pytest.raises(InputError, match="not for me"):
        fuzz(refusing(InputError), 3).result()


def test_a_full_disk_is_no_refusal():
    with pytest.raises(DiskFull):
        fuzz(refusing(DiskFull, lambda instance: instance.m > 7), 3)


def test_a_crash_on_building_is_a_violation():
    failure = fuzz(lambda instance: 1 / 0, 5).failure
    assert [(v.rule, v.step) for v in failure.result.violations] == [("protocol", 0)]


@pytest.mark.parametrize("name", ["small cases", "Hypothesis"])
def test_an_error_of_our_own_is_not_swallowed(monkeypatch, name):
    monkeypatch.setattr("coverspec.proofs_check.engine.core.count", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        turn_of(TightSets, name)


@pytest.mark.parametrize("name", ["small cases", "Hypothesis", "stars"])
def test_ctrl_c_in_mid_update_is_neither_lost_nor_blamed_on_the_subject(name):
    class Interrupted(TightSets):
        def insert(self, element, sets):
            raise KeyboardInterrupt

    tally = turn_of(Interrupted, name)
    assert tally.interrupted and not tally.failure


def test_ctrl_c_in_a_callback_of_the_collector_is_not_lost():
    def interrupt_once(phase, info):
        gc.callbacks.remove(interrupt_once)
        raise KeyboardInterrupt

    def factory(instance):
        gc.callbacks.append(interrupt_once)
        gc.collect(0)
        for _ in range(1000):
            time.sleep(0.01)

    assert fuzz(factory, 1).result().undecided_reason == "interrupted"


class Slow(TightSets):
    def insert(self, element, sets):
        time.sleep(0.01)
        return super().insert(element, sets)


@pytest.mark.parametrize("name", ["long runs", "mass rebuilds"])
@pytest.mark.parametrize("problem", Problem)
def test_the_deadline_is_checked_at_every_update(name, problem):
    tally = turn_of(Slow, name, seconds=0.2, problem=problem)
    assert tally.update_count < 100 and not tally.failure


def test_one_undecided_step_in_one_case_is_not_lost():
    def case(**fields):
        rules = (RuleSummary("ratio", 0, 5, 0.5),)
        return Tally(monitored=RunResult(updates=5, rules=rules, **fields))

    sound, doubtful = case(max_recourse=9, claims=Claims(10)), case(undecided_steps=1)
    assert add_up([sound, sound]).result().verdict is Verdict.HOLDS
    merged = add_up([doubtful, sound]).result()
    assert merged.verdict is Verdict.UNDECIDED
    assert (merged.updates, merged.max_recourse, merged.claims.recourse) == (10, 9, 10)
    assert add_up([]).result().verdict is Verdict.UNDECIDED


def test_own_invariants_run_in_a_first_case_that_asks_for_the_screen():
    class Mine(TightSets):
        def check_invariants(self):
            raise AssertionError

    tally = generated(Mine, lambda engine, *_: engine.play(singletons(3), monitored=False))
    assert tally.result().violations[0].rule == "own-invariants"


def test_one_empty_case_does_not_say_that_own_invariants_never_ran():
    class Mine(TightSets):
        def check_invariants(self):
            pass

    def generate(engine, *_):
        engine.play(Case(Workload([Fraction(1)], 1, 1, [])))
        engine.play(singletons(3))

    assert not generated(Mine, generate).result().warnings
