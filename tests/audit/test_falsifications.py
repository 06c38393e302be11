"""Checks the checker: a claim stops being proved when its statement or its proof is falsified."""

import pkgutil
import subprocess
import sys
from dataclasses import replace
from importlib import import_module

import pytest

from coverspec.impl import transformation
from coverspec.proofs_check.audit.engine import judge
from coverspec.proofs_check.audit.evidence import RESULTS, Proof
from coverspec.proofs_check.audit.ledger import OBLIGATIONS
from coverspec.proofs_check.audit.record import ClaimEvidence, Standing
from coverspec.proofs_check.proofs import derivations, examples, robustness_results
from coverspec.proofs_check.proofs.definitions.covers import OPT, set_system
from coverspec.proofs_check.proofs.definitions.transformation import PRINTED
from coverspec.proofs_check.proofs.definitions.updates import T, U, updates
from coverspec.proofs_check.proofs.derivations.covers import weak_duality
from coverspec.proofs_check.proofs.derivations.updates import one_more_update, one_update, t
from coverspec.proofs_check.proofs.kernel import rules
from coverspec.proofs_check.proofs.kernel.rules import Unproved
from coverspec.proofs_check.proofs.kernel.terms import Term, term
from coverspec.proofs_check.proofs.notation import And, Implies, below
from coverspec.proofs_check.proofs.statements import headlines
from coverspec.proofs_check.proofs.statements.transformation import theorem_1
from coverspec.proofs_check.proofs.tactics import prove
from coverspec.spec.bounds import guarantees
from coverspec.spec.subject import Schedule

THEORIES = [
    import_module(module.name)
    for module in pkgutil.iter_modules(derivations.__path__, f"{derivations.__name__}.")
]
THEOREM_1 = "theorem-1-prompt"


def forget_proofs():
    """All but the facts about sums and covers, which no test changes."""
    for theory in (*THEORIES, examples):
        for value in vars(theory).values():
            if hasattr(value, "cache_clear") and not value.__module__.endswith(("sums", "covers")):
                value.cache_clear()


@pytest.fixture
def falsify(monkeypatch):
    """Replaces a name in every theory that has it."""

    def replace_everywhere(name, value):
        users = [theory for theory in THEORIES if hasattr(theory, name)]
        assert users
        for theory in users:
            monkeypatch.setattr(theory, name, value)

    forget_proofs()
    yield replace_everywhere
    forget_proofs()


def failure(claim, proof=None):
    """Why the claim is no longer proved, though all evidence but its own proof is as it was."""
    others = [
        ClaimEvidence(name, "stub", "", getattr(obligation, "shows", Standing.PROVED))
        for name, obligation in OBLIGATIONS.items()
    ]
    assert judge([claim], others).claim(claim).standing is Standing.PROVED
    evidence = Proof(proof or claim).discharge()
    result = judge([claim], [*others, evidence]).claim(claim)
    assert (result.standing, result.formal) == (Standing.UNDECIDED, None)
    return evidence.detail


def restate(monkeypatch, name, statement):
    monkeypatch.setitem(RESULTS, name, RESULTS[name]._replace(statement=statement))


@pytest.mark.parametrize("in_the_proof_too", [False, True])
def test_a_better_ratio_for_theorem_1(monkeypatch, falsify, in_the_proof_too):
    real = guarantees.ratio_bound
    monkeypatch.setattr(guarantees, "ratio_bound", lambda epsilon, alpha: (1 + epsilon) * alpha)
    restate(monkeypatch, THEOREM_1, theorem_1(Schedule.PROMPT))
    if not in_the_proof_too:
        monkeypatch.setattr(guarantees, "ratio_bound", real)
    assert ("not follow" if in_the_proof_too else "another formula") in failure(THEOREM_1)


def test_a_goal_among_the_premises_of_a_lemma(falsify):
    goal = RESULTS["equation-8"].statement.claimed["Equation 8"]
    falsify("equation_8", lambda: prove(Implies(goal, goal)))
    assert "not follow" in failure("equation-9")


def test_a_goal_among_the_hypotheses_of_a_statement(monkeypatch):
    statement = RESULTS["equation-9"].statement
    circular = replace(statement, given={**statement.given, **statement.claimed})
    proof = {"statement": circular, "prove": lambda: prove(circular.formula)}
    monkeypatch.setitem(RESULTS, "equation-9", RESULTS["equation-9"]._replace(**proof))
    assert "assumes what it claims" in failure("equation-9")


def test_an_optimum_that_may_drift_by_100_an_update(falsify):
    loose = Implies(And(set_system, updates, below(t, T)), OPT(U(t)) <= OPT(U(t + 1)) + 100)
    weaker = prove(loose, one_update(), one_more_update())
    falsify("one_update", lambda: weaker)
    assert "not follow" in failure(THEOREM_1)


def test_a_million_on_one_side_of_weak_duality(falsify):
    given, bound = weak_duality().formula.args
    weaker = prove(Implies(given, bound.args[0] <= bound.args[1] + 10**6), weak_duality())
    falsify("weak_duality", lambda: weaker)
    assert "not follow" in failure("equation-9")


def test_an_induction_without_its_step(monkeypatch, falsify):
    real = rules.induct
    monkeypatch.setattr(rules, "induct", lambda k, claim, base, step: real(k, claim, base, base))
    assert "not the base and the step" in failure(THEOREM_1)


def test_a_theorem_without_its_ratio_lemmas(falsify):
    falsify("ratio_1", lambda run: prove(t == t))
    assert "not follow" in failure(THEOREM_1)


def test_a_trivial_inductive_invariant(falsify):
    falsify("bounded_source", lambda schedule, time: time == time)
    assert "not follow" in failure(THEOREM_1)


def test_a_run_that_cannot_take_its_next_step(falsify):
    falsify("next_step", lambda run: prove(t == t))
    for claim in ("paced-run-exists", THEOREM_1, "theorem-3-prompt"):
        assert "not follow" in failure(claim, "paced-run-exists-prompt")


def test_a_step_relation_that_asks_for_nothing(monkeypatch, falsify):
    statement = RESULTS["claim-10"].statement
    (name,) = (name for name, part in statement.given.items() if part is PRINTED.holds)
    monkeypatch.setitem(statement.given, name, term(True))
    assert "the proof fails" in failure("claim-10")


def test_code_that_rounds_otherwise_than_the_theorem_says(monkeypatch, falsify):
    monkeypatch.setattr(transformation, "prompt_length", lambda top, bottom: top // bottom + 2)
    assert "does not meet the hypothesis" in failure(THEOREM_1)


def tightened(claim):
    """The claim with one of its bounds halved, in each way."""
    if claim.op in ("<=", "<"):
        left, right = claim.args
        yield Term(claim.op, 2 * left, right) if left.op != "number" else 2 * left + 1 <= right
    elif claim.op in ("and", "=>"):
        for place in range(claim.op == "=>", len(claim.args)):
            for part in tightened(claim.args[place]):
                yield Term(claim.op, *claim.args[:place], part, *claim.args[place + 1 :])


TIGHTENED = [
    pytest.param(name, part, tighter, id=f"{name}-{number}")
    for name, result in robustness_results.RESULTS.items()
    if hasattr(result.prove, "__wrapped__")
    for number, (part, tighter) in enumerate(
        (part, tighter)
        for part, claim in result.statement.claimed.items()
        for tighter in tightened(claim)
    )
]


@pytest.mark.parametrize(("name", "part", "tighter"), TIGHTENED)
def test_no_bound_can_be_halved(monkeypatch, name, part, tighter):
    result = RESULTS[name]
    result.prove()
    monkeypatch.setitem(result.statement.claimed, part, tighter)
    with pytest.raises(Unproved):
        result._replace(prove=result.prove.__wrapped__).check()


@pytest.mark.parametrize(("shrink", "size"), [(6, 5), (12, 3)])
def test_the_headline_needs_its_scaling_and_its_size(monkeypatch, shrink, size):
    epsilon, logarithm = headlines.ε, headlines.ln(headlines.n)
    monkeypatch.setattr(headlines, "SHRINK", shrink)
    large = And(4 * shrink * epsilon <= 1, shrink * epsilon * logarithm >= size)
    monkeypatch.setattr(headlines, "LARGE_N", large)
    with pytest.raises(Unproved, match="not follow"):
        RESULTS["corollary-27-prompt"].prove.func.__wrapped__(Schedule.PROMPT)


@pytest.mark.parametrize(
    ("constant", "tighter", "name"),
    [
        ("kappa", "lambda eps: (1 + 2 * eps) / (1 - eps**11)", "equation-4"),
        ("rho", "lambda eps, log: eps * (log + 1) + 1", "equation-8"),
        ("naive_factor", "lambda delta, kappa: 1 / (1 - delta)", "equation-5"),
    ],
)
def test_the_proofs_are_of_the_monitors_constants(constant, tighter, name):
    """The statements are built on import, so this needs a process of its own."""
    script = (
        f"from coverspec.spec.bounds import guarantees; guarantees.{constant} = {tighter}\n"
        "from coverspec.proofs_check.audit.evidence import Proof\n"
        f"print(Proof('{name}').discharge().detail)"
    )
    command = [sys.executable, "-P", "-c", script]
    ran = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300)
    assert ran.stdout.startswith("the proof fails: it does not follow"), ran.stderr
