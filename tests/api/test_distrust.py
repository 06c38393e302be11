"""Nothing that a subject does to what it is given, or has given, changes its verdict."""

import math
import random
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import combinations

import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st

from coverspec import (
    Checked,
    Claims,
    DominatingSet,
    Greedy,
    GreedyWorstCase,
    InputError,
    Instance,
    LevelReport,
    LowRecourse,
    PriceReport,
    PrimalDual,
    RuleViolation,
    Transformation,
)
from coverspec.proofs_check.run.explain import apart
from coverspec.proofs_check.run.runner import run
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.subject import as_subject
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.model import Update
from coverspec.testing import streams
from support.streams import waves
from support.workloads import gadgets


class Tidy:
    """Takes an element's first set, and drops the sets that hold no live element."""

    def __init__(self, instance, claims=None):
        self.claims, self.live, self.held = claims, {}, set()

    def insert(self, element, sets):
        self.live[element] = tuple(sets)
        return self.move(self.held if self.held.intersection(sets) else self.held | {sets[0]})

    def delete(self, element):
        del self.live[element]
        return self.move(self.held.intersection(s for sets in self.live.values() for s in sets))

    def move(self, cover):
        before, self.held = self.held, cover
        return list(cover - before), list(before - cover)


def spoil(thing, rng):
    """Change whatever can be changed, down to the insides of a fraction."""
    if isinstance(thing, Fraction):
        thing._numerator *= rng.choice([0, 1000])
    elif isinstance(thing, list | set | dict):
        thing.clear()
    elif isinstance(thing, tuple):
        for part in thing:
            spoil(part, rng)
    elif hasattr(thing, "__dict__"):
        for name, part in list(vars(thing).items()):
            spoil(part, rng)
            other = part[::-1] if isinstance(part, tuple) else rng.choice([1, 10**6])
            object.__setattr__(thing, name, other)


class Hostile(Tidy):
    """Answers at random now and then, and spoils all that it has ever touched."""

    def __init__(self, instance, claims, seed, covers):
        super().__init__(instance, Claims(**claims))
        self.rng, self.covers, self.m = random.Random(seed), covers, instance.m
        self.touched = [instance, self.claims]

    def insert(self, element, sets):
        reply = super().insert(element, sets)
        spoil(sets, self.rng)
        return reply

    def move(self, cover):
        for thing in self.touched:
            spoil(thing, self.rng)
        if self.rng.random() < 0.1:
            cover = cover ^ {self.rng.randrange(self.m)}
        self.covers.append(frozenset(cover))
        self.touched.append(super().move(cover))
        return self.touched[-1]


def judge(costs, updates, covers, claims):
    """The first step at which rules fail, and those rules, by brute force."""
    live, before, changes = {}, frozenset(), 0
    choices = [set(c) for k in range(len(costs) + 1) for c in combinations(range(len(costs)), k)]
    for step, ((element, sets), cover) in enumerate(zip(updates, covers, strict=False), 1):
        live = {e: s for e, s in {**live, element: sets}.items() if s}
        legal = [c for c in choices if all(c.intersection(s) for s in live.values())]
        optimum = min(sum(costs[s] for s in choice) for choice in legal)
        changes += len(cover ^ before)
        broken = {
            "cover": cover not in legal,
            "recourse": len(cover ^ before) > claims["recourse"],
            "mean-recourse": changes > step * Fraction(claims["mean_recourse"], 4),
            "ratio": sum(costs[s] for s in cover) > Fraction(claims["ratio"], 4) * optimum,
        }
        if any(broken.values()):
            return step, {rule for rule in broken if broken[rule]}
        before = cover
    return None


@given(
    costs=st.lists(st.integers(1, 9), min_size=2, max_size=5),
    quarters=st.fixed_dictionaries(
        {
            "recourse": st.integers(1, 3),
            "ratio": st.integers(4, 30),
            "mean_recourse": st.integers(3, 8),
        }
    ),
    seed=st.integers(0, 10**6),
    data=st.data(),
)
def test_a_hostile_subject_gets_the_verdict_of_a_brute_force_judge(costs, quarters, seed, data):
    updates, covers = data.draw(streams(Instance(costs, 12, 2), min_size=12, max_size=12)), []
    claims = {k: v if k == "recourse" else Fraction(v, 4) for k, v in quarters.items()}
    workload = Workload(list(map(Fraction, costs)), 12, 2, updates)
    subject = partial(Hostile, claims=claims, seed=seed, covers=covers)
    result = run(workload, subject, Settings())
    rules = {violation.rule for violation in result.violations}
    assert ((result.updates, rules) if rules else None) == judge(costs, updates, covers, quarters)
    assert rules or result.verdict == "holds"
    assert (workload.costs, result.epsilon) == (costs, Fraction(1, 5))


def checked_run(factory, seed=1, **keywords):
    instance, updates = gadgets(seed, "1/4", blocks=3, n=20, count=80, aspect=4)
    with Checked(factory, instance, **keywords) as checked:
        for element, sets in updates:
            checked.insert(element, sets) if sets else checked.delete(element)
        return checked


def test_a_subject_may_change_its_own_instance_and_not_its_bound():
    def finer(instance):
        instance.epsilon /= 8
        return LowRecourse(instance)

    instance = Instance([1] * 4, n=4)
    assert Checked(finer, instance).claims.recourse == 61
    assert instance.epsilon == Fraction(1, 5)


def test_a_closure_over_the_callers_instance_reaches_no_further():
    instance = Instance([16, 9], n=1)
    checked = Checked(lambda _: Tidy(instance), instance, max_ratio=1)
    instance.weights = (1, 9)
    with pytest.raises(RuleViolation, match="16 against 9"):
        checked.insert(0, [0, 1])


def test_a_report_is_read_before_another_hook_can_change_it():
    class Spoiler(Greedy):
        def level_report(self):
            self.last = super().level_report()
            return self.last

        def __getattribute__(self, name):
            if name == "work" and hasattr(self, "last"):
                spoil(self.last, random.Random(0))
            return super().__getattribute__(name)

    assert "invariant-1" in checked_run(Spoiler).rules


def singletons(factory, count):
    updates = [Update(e, (e,)) for e in range(count)]
    return run(Workload([Fraction(1)] * count, count, 1, updates), factory, Settings())


@pytest.mark.parametrize(("wrong_from", "found_by"), [(1, 1), (40, 40), (900, 930), (2000, 2000)])
def test_cover_is_compared_with_the_replies(wrong_from, found_by):
    calls = []

    class Hollow(Tidy):
        def cover(self):
            calls.append(len(self.live))
            return self.held if len(self.live) < wrong_from else []

    (violation,) = singletons(Hollow, 2000).violations
    assert violation.rule == "protocol"
    assert "not in cover()" in violation.detail
    assert wrong_from <= violation.step <= found_by
    assert len(calls) < 250


def test_checked_looks_at_cover_when_it_is_closed():
    class Padded(Tidy):
        def cover(self):
            return self.held | ({0} if len(self.live) == 300 else set())

    checked = Checked(Padded, Instance([1] * 301, 300))
    with pytest.raises(RuleViolation, match=r"in cover\(\), but not"), checked:
        for element in range(300):
            checked.insert(element, [element + 1])


def test_the_cover_of_a_background_is_compared_too():
    class Hollow(Tidy):
        def cover(self):
            return []

    result = singletons(lambda instance: Transformation(instance, Hollow(instance)), 3)
    assert [(v.rule, v.depth) for v in result.violations] == [("protocol", 1)]


def unimplemented(self):
    raise NotImplementedError


@pytest.mark.parametrize("cover", [lambda self, element: 1 / 0, lambda self: 7, unimplemented, {5}])
def test_another_kind_of_cover_is_left_alone(cover):
    assert singletons(type("Other", (Tidy,), {"cover": cover}), 3).verdict == "holds"


def counting(*counts):
    class Counting(Tidy):
        work = counts[0]

        def move(self, cover):
            self.work = counts[len(self.live)]
            return super().move(cover)

    return singletons(Counting, len(counts) - 1)


@pytest.mark.parametrize("counts", [(0, 9, 8), (0, 9, 0), (0, 9, math.nan), (0, 9, None)])
def test_work_that_falls_or_stops_being_a_number_breaks_the_protocol(counts):
    assert [(v.rule, v.step) for v in counting(*counts).violations] == [("protocol", 2)]


@pytest.mark.parametrize("kind", [int, float, Fraction, Decimal, numpy.uint8, numpy.float32])
def test_work_may_be_any_number(kind):
    result = counting(*map(kind, (1, 201, 205)))
    assert (result.verdict, result.max_work, result.mean_work) == ("holds", 200, 102)


@pytest.mark.parametrize("level", [numpy.int64, numpy.int16, float])
def test_levels_may_be_any_whole_numbers(level):
    class Numpy(Greedy):
        def level_report(self):
            sets, elements, complete, _ = super().level_report()
            return LevelReport(
                {numpy.int32(s): level(k) for s, k in sets.items()},
                {
                    numpy.int64(e): p and (numpy.int8(p[0]), level(p[1]))
                    for e, p in elements.items()
                },
                complete,
            )

    assert checked_run(Numpy).cover() == checked_run(Greedy).cover()


def test_prices_may_be_floats():
    class Floating(PrimalDual):
        def price_report(self):
            prices, complete = super().price_report()
            return PriceReport({e: p and float(p) for e, p in prices.items()}, complete)

    assert checked_run(Floating).cover() == checked_run(PrimalDual).cover()


@pytest.mark.parametrize(
    "name", ["max_recourse", "max_ratio", "max_mean_recourse", "solver_seconds"]
)
@pytest.mark.parametrize("bad", [math.nan, numpy.float32("nan"), Decimal("nan"), "many", [1]])
def test_a_bound_that_is_no_number_is_bad_input(name, bad):
    with pytest.raises(InputError, match=name):
        Checked(Tidy, Instance([1], 1), **{name: bad})


def test_a_recourse_bound_may_be_any_number():
    assert checked_run(Greedy, max_recourse=math.inf).claims.recourse > 3
    with pytest.raises(RuleViolation, match="1 against 0"):
        checked_run(Tidy, max_recourse=0.5)


@pytest.mark.parametrize(("dear", "claim"), [(4, 4 / 3), (11, 11 / 3), (5, numpy.float32(5 / 3))])
def test_a_float_claim_holds_at_the_fraction_that_was_meant(dear, claim):
    for factory, bound in ((Tidy, claim), (partial(Tidy, claims=Claims(ratio=claim)), None)):
        checked = Checked(factory, Instance([dear, 3], 1), max_ratio=bound)
        assert checked.insert(0, [0, 1]).added == (0,)


@pytest.mark.parametrize("whole", [Fraction(4), Fraction(4, 3), Fraction(10**20)])
@pytest.mark.parametrize("digits", [3, 9, 17, 70])
def test_two_sides_never_look_equal(whole, digits):
    left, right = apart(whole, whole - Fraction(1, 10**digits))
    if "−" not in right:
        shown = len(right.partition("e")[0].replace(".", ""))
        assert (
            f"{Decimal(Fraction(left).numerator) / Fraction(left).denominator:.{shown}g}" != right
        )
        assert Fraction(left) > Fraction(right)
    assert left != right


def crash(*_):
    raise AssertionError


@pytest.mark.parametrize(
    "start",
    [
        lambda self: crash(),
        lambda self, verbose=False: crash(),
        lambda self, a, b: crash(),
        crash,
        3,
    ],
)
def test_an_unrelated_start_is_not_called(start):
    timed = type("Timed", (Tidy,), {"start": start})
    assert Checked(timed, Instance([1], 1), initial={0: [0]}).cover() == {0}
    assert DominatingSet("ab", algorithm=timed, check=True).solution() == set("ab")


@pytest.mark.parametrize("start", [lambda self, elements=(): ([1], []), lambda self, x: ([1], [])])
def test_the_hook_start_takes_the_universe(start):
    eager = type("Eager", (Tidy,), {"start": start})
    assert Checked(eager, Instance([1, 1], 1), initial={0: [0, 1]}).cover() == {1}


def test_the_result_says_when_a_latecomer_was_excused():
    instance, updates = waves(1, 600, "0.5")
    workload = Workload(instance.costs, instance.n, instance.f, updates)
    result = run(workload, GreedyWorstCase, Settings(instance.epsilon))
    assert result.verdict == "holds"
    assert "latecomers" in result.notes[0]
    assert not run(workload, Greedy, Settings(instance.epsilon)).notes


def test_unchecked_play_counts_the_work_that_the_probe_counts():
    class Counting(Tidy):
        work = Decimal(0)

        def move(self, cover):
            self.work += 3
            return super().move(cover)

    with as_subject(Counting).play(Workload([1], 1, 1, ()), Settings()) as player:
        assert player.send([Update(0, (0,))])[0][2] == 3
