"""The ready-made pytest machine."""

import pytest

from coverspec import Greedy, InputError, RuleViolation, Undecided
from coverspec.testing import state_machine_test, stress_test
from faults.programs import LeakAfterEmptying

test_greedy = state_machine_test(Greedy, examples=3)


def test_a_failure_tells_the_shrunk_story():
    with pytest.raises(RuleViolation, match=r"seed 4(.|\n)*3\. insert") as raised:
        state_machine_test(LeakAfterEmptying, seed=4)()
    assert (raised.value.rule, raised.value.step) == ("cover", 3)


def test_a_class_with_shared_state_gets_a_witness_that_fails_on_a_fresh_one():
    class Shared:
        held = set()  # noqa: RUF012 (the bug)

        def __init__(self, instance):
            pass

        def insert(self, element, sets):
            added = [] if self.held.intersection(sets) else [sets[0]]
            self.held.update(added)
            return added, []

        def delete(self, element):
            return [], []

    with pytest.raises(RuleViolation, match=r"First comes another run(.|\n)*needs an earlier run"):
        state_machine_test(Shared)()


def test_ctrl_c_reaches_pytest():
    def interrupted(instance):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        state_machine_test(interrupted)()


def test_a_given_bound_is_enforced_on_a_graph():
    with pytest.raises(RuleViolation, match="insert edge") as raised:
        state_machine_test(Greedy, problem="vertex-cover", max_recourse=0)()
    assert raised.value.rule == "recourse"


def test_an_empty_run_does_not_pass():
    with pytest.raises(Undecided):
        state_machine_test(Greedy, examples=0)()


@pytest.mark.parametrize(
    "bad", [{"problem": "clique"}, {"epsilon": 200}, {"max_ratio": "many"}, {"examples": -1}]
)
def test_bad_arguments_are_refused_at_once(bad):
    with pytest.raises(InputError):
        state_machine_test(Greedy, **bad)


@pytest.mark.parametrize("helper", [state_machine_test, stress_test])
def test_own_rules_are_enforced(helper):
    def at_most_one(state):
        assert len(state.live) < 2

    with pytest.raises(RuleViolation) as raised:
        helper(Greedy, rules=[at_most_one])()
    assert (raised.value.rule, raised.value.step) == ("at-most-one", 2)


def test_a_pass_warns_of_invariants_that_never_ran():
    class Mine(Greedy):
        def check_invariants(self, deeply):
            raise AssertionError

    with pytest.warns(UserWarning, match="`check_invariants` never runs"):
        state_machine_test(Mine, examples=1)()
