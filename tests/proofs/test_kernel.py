"""Attempts to get something false out of each rule of the kernel."""

import copy
import math
import pickle
import random
from fractions import Fraction

import pytest

from coverspec.proofs_check.proofs.definitions.sums import Sum
from coverspec.proofs_check.proofs.evaluation import evaluator
from coverspec.proofs_check.proofs.kernel import rules
from coverspec.proofs_check.proofs.kernel.queries import ALGEBRA, LINEAR, query
from coverspec.proofs_check.proofs.kernel.rules import Theorem, Unproved
from coverspec.proofs_check.proofs.kernel.terms import (
    BOOL,
    INT,
    REAL,
    Term,
    bind,
    substitute,
    term,
    variable,
)
from coverspec.proofs_check.proofs.notation import (
    And,
    Exists,
    ForAll,
    If,
    Implies,
    Not,
    define,
    function,
    recursive,
    variables,
)
from coverspec.proofs_check.proofs.statement import Statement
from coverspec.proofs_check.proofs.tactics import algebra, at, for_all, induction, prove

j, k = variables("j k", INT)
x, y = variables("x y", REAL)
FALSE = term(False)


@pytest.mark.parametrize("logic", [LINEAR, ALGEBRA])
@pytest.mark.parametrize(
    "wrong", [FALSE, x < x + y, x * y >= 0, x / x == 1, x / 0 == 0, k**2 > 0, math.floor(x) == x]
)
def test_a_false_step_is_refused(wrong, logic):
    with pytest.raises(Unproved):
        rules.decide(wrong, (), logic)


def test_each_logic_decides_its_own_steps():
    assert prove(Implies(j < k, j + 1 <= k)).formula is Implies(j < k, j + 1 <= k)
    assert prove(And(math.ceil(x) >= x, math.ceil(x) < x + 1))
    assert algebra(x * x + y**2 >= 2 * x * y)


def test_an_unknown_is_not_a_proof(monkeypatch):
    monkeypatch.setattr(rules, "SOLVER_STEPS", 1)
    with pytest.raises(Unproved, match="did not decide"):
        algebra(x**4 + y**4 + 2 >= 4 * x * y)


def test_a_failed_step_fails_again_after_a_like_one_has_passed():
    assert prove(Implies(j < k, j + 1 <= k))
    for _ in range(2):
        with pytest.raises(Unproved, match="does not follow"):
            algebra(Implies(j < k, j + 1 <= k))


def test_substitution_does_not_capture():
    other = prove(Exists(lambda k: k != j), k=j + 1)
    moved = at(other, j=k)
    assert moved.formula is Exists(lambda k, free=k: k != free)
    with pytest.raises(Unproved):
        prove(FALSE, moved)


def test_reduction_under_a_binder_does_not_capture():
    first = function(lambda a, b: a)
    assert function(lambda b: first(b))(1, 2) is term(1)
    assert function(lambda b, a: first(a, b))(1, 2) is term(2)


def test_substitution_is_simultaneous_and_keeps_sorts():
    assert substitute(j < k, {j: k, k: j}) is (k < j)
    whole = prove(Implies(k > 0, k >= 1))
    with pytest.raises(TypeError):
        rules.instantiate(whole, {k: term(Fraction(1, 2))})
    with pytest.raises(TypeError):
        rules.instantiate(whole, {term(1): term(2)})


def test_a_loose_index_cannot_enter_a_theorem():
    loose = Term("index", data=(0, INT))
    with pytest.raises(TypeError):
        rules.instantiate(prove(Exists(lambda k: k != j), k=j + 1), {j: loose})
    with pytest.raises(Unproved):
        rules.decide(loose == loose)
    with pytest.raises(Unproved):
        rules.specialise(function(lambda k: k > 0), loose)
    with pytest.raises(TypeError):
        Term("lambda", loose > 0, data=("x", REAL))


def test_a_variable_of_a_hypothesis_cannot_be_generalised():
    trivial = for_all(k, prove(Implies(k == 0, k == 0)))
    with pytest.raises(Unproved):
        prove(Implies(k == 0, ForAll(lambda k: k == 0)), trivial)


def test_two_quantifiers_do_not_share_a_witness():
    with pytest.raises(Unproved):
        prove(Implies(And(Exists(lambda k: k > 0), Exists(lambda k: k < 0)), FALSE))


def test_the_kernel_refuses_a_free_variable_in_a_definition():
    with pytest.raises(TypeError, match="free variable"):
        Term("defined", k, data="constant")
    with pytest.raises(TypeError, match="free variable"):
        recursive("f", term(0), lambda i, previous: previous + k)


def test_a_definition_follows_the_variable_that_it_mentions():
    shifted = define("shifted", k + 1)
    fact = prove(shifted == k + 1, shifted)
    with pytest.raises(Unproved):
        prove(FALSE, at(fact, k=0), at(fact, k=1), for_all(k, fact))


def test_names_do_not_clash():
    one, two = define("a", term(1)), define("a", term(2))
    assert prove(one != two, one, two)
    assert prove(Implies(variable("x0", INT) > 0, variable("x0", INT) >= 1))
    for left, right in [(k, variable("k", REAL)), (one, variable("a", INT))]:
        with pytest.raises(Unproved):
            prove(left == right, one)
    hostile = variable("p () Bool) (assert false) (declare-fun q", BOOL)
    with pytest.raises(Unproved):
        prove(hostile)


def test_a_recursion_cannot_call_itself_at_the_same_index():
    itself = variable("f", (INT, INT))
    with pytest.raises(TypeError, match="free variable"):
        recursive("f", term(0), lambda i, previous: itself(i + 1) + 1)
    with pytest.raises(TypeError):
        Term("recursive", term(0), function(lambda i, f: f(i + 1), INT, (INT, INT)), data="f")


def test_a_recursion_is_consistent_below_zero():
    f = recursive("f", term(0), lambda i, previous: previous + 1)
    facts = [rules.unfold(f, term(i)) for i in range(-2, 3)]
    assert prove(And(f(-1) == 0, f(2) == 2), facts)
    with pytest.raises(Unproved):
        prove(FALSE, facts)


def test_only_a_definition_unfolds():
    with pytest.raises(Unproved):
        rules.unfold(variable("f", (INT, INT)), k)

    class Lookalike:
        op, args = "defined", (lambda: term(2),)

        def __call__(self):
            return term(1)

    with pytest.raises(Unproved):
        rules.unfold(Lookalike())


def test_induction_needs_its_own_base_and_step():
    true = prove(term(True))
    with pytest.raises(Unproved):
        rules.induct(k, k < 0, true, true)
    with pytest.raises(Unproved):
        rules.induct(k, k <= 0, prove(term(0) <= 0), true)
    with pytest.raises(Unproved):
        rules.induct(k, k > 0, true, prove(Implies(And(k >= 0, k > 0), k + 1 > 0)))
    with pytest.raises(Unproved):
        induction(k, k > 0)
    with pytest.raises(Unproved):
        induction(k, k <= 0)


def test_induction_is_over_the_naturals_only():
    with pytest.raises(Unproved):
        prove(FALSE, at(induction(k, k >= 0), k=-1))
    claim = Not(And(x > 0, x < 1))
    with pytest.raises(TypeError):
        induction(x, claim)


def test_a_theorem_cannot_be_forged():
    class Lookalike:
        formula = FALSE

    with pytest.raises(Unproved):
        Theorem()
    with pytest.raises(Unproved):
        type("Forged", (Theorem,), {})
    real = prove(term(True))
    for forged in (Lookalike(), object.__new__(Theorem), copy.copy(real), FALSE):
        with pytest.raises(Unproved):
            rules.decide(FALSE, [forged])
        with pytest.raises(Unproved):
            Statement("", {}, {"false": FALSE}).is_proved_by(forged)
    with pytest.raises(Unproved):
        rules.formula_of(pickle.loads(pickle.dumps(real)))


def test_nothing_can_be_changed():
    theorem = prove(k <= k)
    with pytest.raises(AttributeError):
        theorem.formula = FALSE
    with pytest.raises(AttributeError):
        theorem.formula.op = "<"
    with pytest.raises(AttributeError):
        del theorem.formula.args


@pytest.mark.parametrize(
    "build",
    [
        lambda: k + True,
        lambda: x + 0.1,
        lambda: k(1),
        lambda: And(k, k),
        lambda: k > 0 and k < 0,
        lambda: x**0,
        lambda: Term("number", data=(Fraction(1, 2), INT)),
        lambda: Term("assert false"),
    ],
)
def test_an_ill_formed_term_is_refused(build):
    with pytest.raises(TypeError):
        build()


def test_different_functions_stay_different():
    with pytest.raises(Unproved):
        prove(Sum(k, function(lambda i: x + i)) == Sum(k, function(lambda i: x - i)))
    with pytest.raises(Unproved):
        prove(bind(j, bind(k, j, "a"), "a") == bind(j, bind(k, k, "a"), "a"))
    same = Sum(k, function(lambda i: x + i)) == Sum(k, function(lambda n: y + n))
    assert prove(Implies(x == y, same))


def test_a_query_has_no_quantifier():
    text = query(LINEAR, [ForAll(lambda i: Sum(i, function(lambda n: x * n)) > 0)])
    assert not any(word in text for word in ("forall", "exists", "lambda", "*"))


def _random_number(rng, depth):
    if not depth:
        return rng.choice([j, k, x, term(rng.randint(-2, 2)), term(Fraction(-3, 2))])
    a, b = _random_number(rng, depth - 1), _random_number(rng, rng.randrange(depth))
    forms = [a + b, a - b, a * b, -a, a / 2, a**2, math.ceil(a), If(a <= b, a, b)]
    return rng.choice([*forms, Sum(2, function(lambda i: a * i, result=REAL))])


@pytest.mark.parametrize("logic", [LINEAR, ALGEBRA])
def test_the_solver_never_contradicts_exact_evaluation(logic):
    rng, agreed = random.Random(0), 0
    for _ in range(80):
        data = {j: rng.randint(-3, 3), k: rng.randint(-3, 3), x: Fraction(rng.randint(-7, 7), 2)}
        number = _random_number(rng, 2)
        fixed, value = And(*(v == data[v] for v in data)), evaluator(data)(number)
        with pytest.raises(Unproved):
            rules.decide(Implies(fixed, number != value), (), logic)
        try:
            agreed += bool(rules.decide(Implies(fixed, number == value), (), logic))
        except Unproved:
            continue
    assert agreed >= 30


def test_the_logic_is_one_of_two_plain_strings():
    class Logic(str):
        __slots__ = ()

    for logic in (Logic(LINEAR), Logic(ALGEBRA), f"{LINEAR}) (assert false"):
        with pytest.raises(TypeError, match="the logic"):
            rules.decide(x == x, (), logic)


@pytest.mark.parametrize(
    ("base", "value", "build"),
    [
        (Fraction, 7, term),
        (int, 7, term),
        (int, 2, lambda exponent: x**exponent),
        (int, 0, lambda index: Term("index", data=(index, INT))),
        (str, "and", Term),
        (str, "v", lambda name: variable(name, INT)),
        (str, INT, lambda sort: variable("v", (REAL, sort))),
        (tuple, (INT, INT), lambda sort: variable("v", sort)),
    ],
)
def test_a_term_holds_no_subclass_that_could_change_its_value(base, value, build):
    assert type(build(base(value))) is Term
    with pytest.raises(TypeError, match="subclasses"):
        build(type("Fickle", (base,), {})(value))


def test_a_fraction_cannot_smuggle_a_subclass_in():
    class Fickle(int):
        numerator = property(lambda self: self)

    with pytest.raises(TypeError, match="subclasses"):
        term(Fraction(Fickle(7)))
