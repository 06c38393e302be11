"""Corollary 2, Theorem 4's reduction, local search and Ω(f): true of real runs, and no weaker."""

from fractions import Fraction

import pytest

from coverspec.impl.reductions import DominatingSetReduction
from coverspec.proofs_check.audit.evidence import RESULTS as ALL
from coverspec.proofs_check.proofs import algorithm_results as examples
from coverspec.proofs_check.proofs.definitions import graphs, levels
from coverspec.proofs_check.proofs.definitions.logarithms import H
from coverspec.proofs_check.proofs.definitions.prices import dual, f
from coverspec.proofs_check.proofs.definitions.transformation import (
    background,
    epsilon,
    output,
)
from coverspec.proofs_check.proofs.definitions.updates import T, U
from coverspec.proofs_check.proofs.derivations import graphs as prove_graphs
from coverspec.proofs_check.proofs.evaluation import evaluator
from coverspec.proofs_check.proofs.kernel.rules import Unproved
from coverspec.proofs_check.proofs.kernel.terms import Term, term
from coverspec.proofs_check.proofs.notation import And, define, exists, spine
from coverspec.proofs_check.proofs.statement import Statement
from coverspec.proofs_check.proofs.statements import backgrounds, static
from coverspec.proofs_check.proofs.statements import graphs as graph_claims
from coverspec.proofs_check.proofs.statements.levels import t
from coverspec.proofs_check.proofs.tactics import prove
from coverspec.spec.bounds.local_search import assignment_claims
from coverspec.spec.model import Instance
from coverspec.spec.subject import Schedule

PRICES, REDUCTION = "corollary-2-prices-prompt", "theorem-4-reduction"
SEARCH, TIGHT = "local-search-ratio", "every-tight-set-costs-f"


@pytest.mark.parametrize("name", examples.RESULTS)
def test_the_kernel_proves_the_statement_and_a_real_run_meets_it(name):
    assert ALL[name].check().formula is ALL[name].statement.formula


@pytest.mark.parametrize("name", [PRICES, REDUCTION, SEARCH])
def test_what_is_proved_is_also_true_of_its_example(name):
    assert ALL[name].statement.false_parts(ALL[name].example()) == []


@pytest.mark.parametrize("schedule", [Schedule.PROMPT, Schedule.FLOOR])
def test_the_priced_run_lags_and_has_dead_elements_that_pay(schedule):
    data = examples.priced_run(schedule)
    assert data[output] != data[background]
    assert 0 not in data[U][1] and data[dual][1][0] > 0


def test_a_real_run_has_the_small_epsilon_of_corollary_2s_headline():
    data = examples.priced_run(Schedule.PROMPT, Fraction(1, backgrounds.SHRINK), 8)
    assert evaluator(data)(ALL[PRICES].statement.claimed["with ε scaled"].args[0])
    assert ALL[PRICES].statement.false_parts(data) == []


@pytest.mark.parametrize("seed", range(2, 6))
def test_real_local_search_meets_the_conditions_after_every_update(seed):
    data = examples.local_search_run(seed)
    assert max(data[levels.level][-1]) > 2
    for time in range(data[T] + 1):
        assert ALL[SEARCH].statement.false_parts({**data, t: time}) == []


def test_local_search_claims_the_ratio_that_is_proved():
    data, factor = examples.local_search_run(), ALL[SEARCH].statement.claimed["ratio"].args[1]
    proved = evaluator(data)(factor.args[0])
    claimed = assignment_claims(Instance([1], data[levels.n], 1, data[epsilon])).ratio
    assert proved <= claimed < proved * Fraction(101, 100)


def test_the_real_reduction_meets_the_premises_of_the_ratio_and_the_recourse():
    value, claimed = evaluator(examples.reduced_run()), ALL[REDUCTION].statement.claimed
    assert value(And(claimed["ratio"].args[0], claimed["recourse"].args[0]))


def test_a_reduction_that_keeps_a_deleted_edge_is_no_instance(monkeypatch):
    translate = DominatingSetReduction.translate
    forgetful = lambda self, edge: translate(self, edge._replace(insert=True))  # noqa: E731
    monkeypatch.setattr(DominatingSetReduction, "translate", forgetful)
    data = examples.reduced_run.__wrapped__()
    assert ALL[REDUCTION].statement.false_parts(data) == ["its reduction"]


def follows(name, given=None, claimed=None):
    """Whether the result's own proof gives the statement with these parts changed."""
    result = ALL[name]
    result.prove()
    proof = getattr(result.prove, "func", result.prove)
    statement = result.statement
    changed = Statement("", statement.given | (given or {}), statement.claimed | (claimed or {}))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(backgrounds, "corollary_2", lambda _: changed)
        for part in ("given", "claimed"):
            for key, formula in getattr(changed, part).items():
                patch.setitem(getattr(statement, part), key, formula)
        try:
            return changed.is_proved_by(proof.__wrapped__(*getattr(result.prove, "args", ())))
        except Unproved as error:
            assert "does not follow" in str(error)
            return False


@pytest.mark.parametrize("name", [PRICES, REDUCTION, SEARCH, TIGHT])
def test_an_unchanged_statement_still_follows(name):
    assert follows(name)


@pytest.mark.parametrize(
    ("name", "hypothesis"),
    [
        (name, hypothesis)
        for name in (PRICES, REDUCTION, SEARCH, TIGHT)
        for hypothesis in ALL[name].statement.given
    ],
)
def test_no_hypothesis_can_be_dropped(name, hypothesis):
    assert not follows(name, given={hypothesis: term(True)})


def replaced(formula, old, new):
    """The formula with `new` for each part `old`, which has no bound variable."""
    if formula is old:
        return term(new, old.sort)
    if formula.op in ("defined", "recursive") or not formula.args:
        return formula
    return Term(formula.op, *(replaced(a, old, new) for a in formula.args), data=formula.data)


@pytest.mark.parametrize(
    ("name", "part", "old", "new"),
    [
        (PRICES, "the background's ratio", backgrounds.μ, (1 + epsilon) * f),
        (PRICES, "ratio", 2 + epsilon, 2),
        (PRICES, "α = O(f)", 3 * f, 2 * f),
        (PRICES, "with ε scaled", 2 + 8 * epsilon, 2 + 7 * epsilon),
        (PRICES, "with ε scaled", f >= 2, f >= 1),
        (SEARCH, "ratio", (1 + epsilon) ** 3, (1 + epsilon) ** 2),
        (SEARCH, "ratio", H(levels.n), H(levels.n - 1)),
        (REDUCTION, "frequency", graph_claims.Δ + 1, graph_claims.Δ),
        (REDUCTION, "covers", U(4 * graph_claims.g), U(4 * graph_claims.g + 1)),
        (REDUCTION, "recourse", 4 * graph_claims.limit, 3 * graph_claims.limit),
        (TIGHT, "removals", f * T, 2 * f * T),
    ],
)
def test_no_constant_can_be_tightened(name, part, old, new):
    claim = ALL[name].statement.claimed[part]
    tighter = replaced(claim, old, new)
    assert tighter is not claim
    assert not follows(name, claimed={part: tighter})


def test_a_looser_ratio_forces_no_removals():
    loose = replaced(ALL[TIGHT].statement.given["ratio"], 2 * static.α, static.α)
    assert not follows(TIGHT, given={"ratio": loose})
    data = ALL[TIGHT].example()
    idle = {**data, static.α: data[static.n] * data[f], static.Y: data[static.Y][:1] * 4}
    statement = ALL[TIGHT].statement
    weaker = Statement("", statement.given | {"ratio": loose}, statement.claimed)
    assert weaker.false_parts(idle) == ["removals"]


@pytest.mark.parametrize("limit", [0, 20])
def test_a_reduction_of_short_runs_only_is_not_proved_to_exist(limit, monkeypatch):
    limited = define("limited", And(limit > graphs.G, spelled_out(graphs.reduction)))
    claim = exists(list(graphs.REDUCED), limited)
    monkeypatch.setattr(prove_graphs, "reduction", limited)
    assert not follows("reduction-exists", claimed={"its reduction": claim})


def spelled_out(defined):
    head, args = spine(defined)
    return head.args[0](*args)


@pytest.mark.parametrize("name", [PRICES, REDUCTION, SEARCH, TIGHT])
def test_hypotheses_that_nothing_meets_prove_nothing(name):
    result = ALL[name]
    empty = Statement("", result.statement.given | {"no": term(False)}, result.statement.claimed)
    with pytest.raises(Unproved, match="does not meet the hypothesis 'no'"):
        result._replace(statement=empty, prove=lambda: prove(empty.formula)).check()
