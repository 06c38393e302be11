"""The greedy algorithm's theorems are proved, and stop being proved once they are false."""

import importlib
import sys
from dataclasses import replace

import pytest

from coverspec.proofs_check.proofs.definitions.dynamic_greedy import CLAUSES, reach
from coverspec.proofs_check.proofs.definitions.levels import L, known
from coverspec.proofs_check.proofs.definitions.updates import T, U
from coverspec.proofs_check.proofs.derivations import greedy_invariants, greedy_runs
from coverspec.proofs_check.proofs.evaluation import evaluator
from coverspec.proofs_check.proofs.greedy_results import RESULTS, small_run
from coverspec.proofs_check.proofs.kernel.rules import Unproved
from coverspec.proofs_check.proofs.statements import dynamic_greedy as claims
from coverspec.spec.bounds import guarantees
from coverspec.spec.greedy_step import GreedyRelation
from coverspec.spec.subject import Schedule

PACKAGE = "coverspec.proofs_check.proofs"
USING_THE_RELATION = [
    *("definitions.dynamic_greedy", "statements.dynamic_greedy", "greedy_traces", "greedy_results"),
    *("derivations.greedy_invariants", "derivations.greedy_steps", "derivations.greedy_runs"),
]
PROMPT = Schedule.PROMPT


@pytest.mark.parametrize("name", RESULTS)
def test_the_kernel_proves_the_statement_and_a_real_run_meets_it(name):
    assert RESULTS[name].check().formula is RESULTS[name].statement.formula


def test_what_is_proved_is_also_true_in_exact_arithmetic():
    data = small_run()
    assert claims.KEEPS_INVARIANTS.false_parts(data) == []
    value, headline = evaluator(data), claims.theorem_3_greedy(PROMPT).claimed
    assert value(claims.whole_run(PROMPT))
    assert all(value(headline[part]) for part in ("cover", "ratio", "recourse"))


def test_the_example_has_a_dead_element_and_each_kind_of_reset():
    data = small_run()
    assert {-1, data[L] - 1} < set(data[reach][1:])
    assert any(data[known][t](0) and 0 not in data[U][t] for t in range(1, data[T] + 1))


def fails(prove, *args):
    with pytest.raises(Unproved, match="does not follow"):
        prove(*args)
    return True


def without(statement, hypothesis):
    return replace(statement, given={k: v for k, v in statement.given.items() if k != hypothesis})


@pytest.fixture
def headline():
    """Proves the headline again from its lemmas, with whatever the test has patched."""
    greedy_runs.prove_theorem_3_greedy(PROMPT)
    return lambda: greedy_runs.prove_theorem_3_greedy.__wrapped__(PROMPT)


def test_the_headline_needs_its_ratio(headline, monkeypatch):
    monkeypatch.setattr(guarantees, "ratio_bound", lambda epsilon, ratio: 2 * ratio)
    assert fails(headline)


def test_the_headline_needs_its_recourse(headline, monkeypatch):
    monkeypatch.setitem(guarantees.RECOURSE_CONSTANT, PROMPT, 11)
    assert fails(headline)


@pytest.mark.parametrize("hypothesis", claims.theorem_3_greedy(PROMPT).given)
def test_the_headline_needs_each_hypothesis(hypothesis, headline, monkeypatch):
    weaker = without(claims.theorem_3_greedy(PROMPT), hypothesis)
    monkeypatch.setattr(claims, "theorem_3_greedy", lambda _: weaker)
    assert fails(headline)


@pytest.mark.parametrize("hypothesis", claims.KEEPS_INVARIANTS.given)
def test_the_invariants_need_each_hypothesis(hypothesis, monkeypatch):
    weaker = without(claims.KEEPS_INVARIANTS, hypothesis)
    monkeypatch.setattr(greedy_invariants, "KEEPS_INVARIANTS", weaker)
    assert fails(greedy_invariants.always_sound.__wrapped__)


def test_a_step_needs_a_next_update(monkeypatch):
    monkeypatch.setattr(claims, "CAN_STEP", without(claims.CAN_STEP, "one more update"))
    assert fails(greedy_runs.greedy_can_step.__wrapped__)


def test_a_run_needs_a_set_for_each_element(monkeypatch):
    monkeypatch.setattr(claims, "HAS_A_RUN", without(claims.HAS_A_RUN, "a set system"))
    assert fails(greedy_runs.greedy_has_a_run.__wrapped__)


@pytest.fixture
def afresh(monkeypatch):
    """States the results again, over a relation in which one clause has another formula."""

    def results(clause, formula):
        def changed(method):
            return lambda *args: [
                c._replace(holds=formula(c.holds, *args)) if c.name == clause else c
                for c in method(*args)
            ]

        for name in ("start", "insertion", "deletion", "trigger", "reset"):
            monkeypatch.setattr(GreedyRelation, name, changed(getattr(GreedyRelation, name)))
        for module in USING_THE_RELATION:
            parent, _, child = f"{PACKAGE}.{module}".rpartition(".")
            monkeypatch.delitem(sys.modules, f"{parent}.{child}")
            monkeypatch.delattr(sys.modules[parent], child)
        return importlib.import_module(f"{PACKAGE}.greedy_results").RESULTS

    return results


def test_an_unchanged_relation_is_proved_afresh(afresh):
    result = afresh("picks_densest", lambda holds, *_: holds)["greedy-has-a-run"]
    assert result.statement.is_proved_by(result.prove())


@pytest.mark.parametrize("clause", CLAUSES)
def test_the_invariants_need_each_clause(clause, afresh):
    results = afresh(clause, lambda _, relation, *__: relation.logic.all())
    assert fails(results["greedy-keeps-invariants"].prove)


def test_a_later_trigger_does_not_keep_invariant_3(afresh):
    trigger = GreedyRelation.trigger

    def later(_, relation, *args):
        return trigger(relation._replace(epsilon=2 * relation.epsilon), *args)[0].holds

    assert fails(afresh("high_enough", later)["greedy-keeps-invariants"].prove)


def test_an_empty_relation_keeps_the_invariants_but_is_not_accepted(afresh):
    results = afresh("picks_densest", lambda _, relation, *__: relation.logic.any())
    with pytest.raises(Unproved, match="example does not meet the hypothesis 'a run of greedy'"):
        results["greedy-keeps-invariants"].check()
    assert fails(results["greedy-has-a-run"].prove)


def test_a_relation_that_stops_at_twenty_elements_has_no_run(afresh):
    def capped(holds, relation, _, new, *__):
        few = relation.logic.tally(relation.E, lambda e: new.known(e)) <= 20
        return relation.logic.all(holds, few)

    results = afresh("arrives_passive", capped)
    results["greedy-keeps-invariants"].check()
    for name in ("greedy-can-step", "greedy-has-a-run", "theorem-3-greedy-prompt"):
        assert fails(results[name].prove)
