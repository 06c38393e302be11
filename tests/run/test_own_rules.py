"""A user's own rules and `check_invariants`, under `Checked` and the graph classes."""

import pickle
from functools import partial

import pytest

from coverspec import (
    Checked,
    Claims,
    DominatingSet,
    Greedy,
    InputError,
    Instance,
    LocalSearch,
    LowRecourse,
    PrimalDual,
    RuleViolation,
    Transformation,
)
from coverspec.proofs_check.run.runner import open_session, run
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.model import Update

INSTANCE = Instance([1, 2, 4], 5)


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
        assert len(self.held) < 2, "two sets"


def one_set(state):
    if len(state.cover) > 1:
        raise AssertionError("too many")


def second_insertion(factory, **keywords):
    checked = Checked(factory, INSTANCE, **keywords)
    checked.insert(0, [0])
    with pytest.raises(RuleViolation) as failure:
        checked.insert(1, [1])
    return failure.value


def test_a_failure_has_the_message_file_and_line():
    failure, line = second_insertion(Hoarder, rules=[one_set]), one_set.__code__.co_firstlineno + 2
    place = f"test_own_rules.py, line {line}, in one_set"
    assert str(failure) == f"one-set ({place}) fails at step 2: too many"
    assert str(failure.__cause__) == "too many"
    assert second_insertion(Hoarder, rules=lambda state: state.step < 2).rule == "lambda"


@pytest.mark.parametrize("wrapped", [False, True])
def test_the_subject_checks_itself_even_as_a_background(wrapped):
    failure = second_insertion(lambda i: Transformation(i, Modest(i)) if wrapped else Modest(i))
    assert (failure.rule, "in the background" in str(failure)) == ("own-invariants", wrapped)
    assert "two sets" in str(failure)


def test_an_assert_inside_an_update_is_the_subjects_own():
    class Asserting(Hoarder):
        def insert(self, element, sets):
            assert element == 0
            return super().insert(element, sets)

    failure = second_insertion(Asserting)
    assert failure.rule == "protocol"
    assert "own assertion failed: assert 1 == 0 (test_own_rules.py, line" in str(failure)


def test_a_state_may_be_kept_and_spoilt():
    def vandal(state):
        state.live.clear()
        state.instance.n = 0

    kept = []
    checked = Checked(Greedy, INSTANCE, rules=[vandal, kept.append])
    checked.insert(7, [1])
    checked.insert(8, [0])
    checked.delete(7)
    first, second, _ = kept
    assert (first.step, first.live, first.before, first.cover) == (1, {7: (1,)}, set(), {1})
    assert (second.before, second.change, second.prices) == ({1}, ((0,), ()), None)
    assert first.algorithm is checked.algorithm
    assert (type(checked.algorithm), checked.instance.n) == (Greedy, 5)
    assert checked.rules[-2:] == ("vandal", "append")


def test_a_state_has_what_the_subject_exposes():
    kept = []
    for factory in (LowRecourse, LocalSearch, PrimalDual):
        Checked(factory, INSTANCE, rules=[kept.append], initial={7: [0]})
    greedy, local, primal_dual = kept
    assert (greedy.step, greedy.levels, greedy.placements[7].assigned) == (0, {0: 7}, 0)
    assert (set(local.levels), local.placements) == ({0}, None)
    assert 0 < primal_dual.prices[7] <= INSTANCE.costs[0]


def test_a_graph_takes_rules():
    guards = DominatingSet("ab", rules=[lambda state: state.step < 2])
    guards.insert_edge("a", "b")
    with pytest.raises(RuleViolation, match="step 2"):
        guards.delete_edge("a", "b")


def test_a_check_is_not_charged_as_work():
    class Counting(Hoarder):
        claims, work = Claims(work=1), 0

        def check_invariants(self):
            self.work += 10

    assert run(singletons(3), Counting, Settings()).max_work == 0


def crashing(state):
    return state.live[99]


def yielding(state):
    yield


def cover(state):
    pass


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ([crashing], r"test_own_rules.py, line \d+: your rule `crashing` raised KeyError"),
        ([yielding], "never ran"),
        ([cover], "a rule cover already"),
        ([one_set, partial(one_set)], "a rule one-set already"),
        ("mine:rule", "must be a function"),
        ([lambda: None], "one argument"),
    ],
)
def test_a_bad_rule_is_bad_input(rules, cause):
    with pytest.raises(InputError, match=cause):
        Checked(Hoarder, INSTANCE, rules=rules).insert(0, [0])


def test_what_is_not_run_or_read_is_reported():
    class Misspelt(Hoarder):
        def check_invariant(self): ...

    class Needy(Hoarder):
        def check_invariants(self, level): ...

    for factory, rules, length, warning in [
        (Misspelt, (), 1, "Was `check_invariants` meant?"),
        (Needy, (), 1, "never runs"),
        (Hoarder, [one_set], 0, "`one-set` never ran"),
        (Hoarder, [lambda state: ["a fault"]], 1, "is not read"),
    ]:
        assert warning in run(singletons(length), factory, Settings(rules=rules)).warnings[0]


def singletons(length):
    return Workload([1] * 10_000, 10_000, 1, [Update(e, (e,)) for e in range(length)])


def test_only_a_costly_rule_waits_in_a_large_run():
    costly, cheap = [], []

    def reads_live(state):
        costly.append(len(state.live))

    def reads_change(state):
        cheap.append(len(state.change.added))

    settings = Settings(rules=[reads_live, reads_change])
    result = run(singletons(350), Hoarder, settings)
    assert (costly, len(cheap)) == ([*range(1, 101), 201, 303, 350], 350)
    assert ["`reads-live`" in note for note in result.notes] == [True]
    assert pickle.loads(pickle.dumps(settings)) == settings


def test_ctrl_c_in_an_update_brings_no_last_call():
    workload = singletons(150)
    with open_session(workload, Hoarder, Settings(rules=[lambda s: len(s.live) < 150])) as session:
        for update in workload.updates:
            session.apply(update)
        assert not session.result("interrupted").violations
        assert session.result().violations[0].last_held == 100


def test_checked_warns_of_a_rule_that_never_ran():
    with pytest.warns(UserWarning, match="`lambda` never ran"):
        Checked(Hoarder, INSTANCE, rules=[lambda state: False]).close()


def test_checked_warns_of_an_unread_result_without_being_closed():
    checked = Checked(Hoarder, INSTANCE, rules=[lambda state: state.cover & {2}])
    with pytest.warns(UserWarning, match="is not read"):
        checked.insert(0, [0])
