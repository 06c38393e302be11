"""The amortised greedy algorithm, the static ones and the transformation."""

import copy
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from coverspec import (
    Checked,
    Claims,
    Greedy,
    InputError,
    Instance,
    LowRecourse,
    RecomputeGreedy,
    RuleViolation,
    Transformation,
    static_greedy,
    static_primal_dual,
)
from coverspec.impl.static import greedy_picks
from coverspec.proofs_check.run.runner import run
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.bounds.enclosures import harmonic_above
from coverspec.spec.errors import ProtocolError
from coverspec.testing import instances, streams
from support.monitors import brute_force
from support.workloads import Fickle, gadgets, private_sets, singletons

seeds = st.integers(0, 10**6)
aspects = st.sampled_from([1, 2, 1000, 10**6])
epsilons = st.sampled_from(["1/4", "1/5", "1/7", "1/20"])


def checked_run(instance, updates, factory, initial=()):
    workload = Workload(instance.costs, instance.n, instance.f, updates, initial=initial)
    return run(workload, factory, Settings(instance.epsilon))


@settings(max_examples=40)
@given(seeds, aspects, epsilons, st.sampled_from(["prompt", "floor"]), st.sampled_from([1, 4, 90]))
def test_low_recourse_keeps_every_rule(seed, aspect, epsilon, schedule, blocks):
    instance, updates = gadgets(seed, epsilon, blocks, n=10 + 3 * blocks, count=500, aspect=aspect)
    result = checked_run(instance, updates, lambda i: LowRecourse(i, schedule=schedule))
    assert (result.verdict, result.violations) == ("holds", ())


@pytest.mark.parametrize("schedule", ["prompt", "floor"])
@pytest.mark.parametrize("aspect", [1, 10**6])
def test_large_weighted_covers_switch_gradually_under_anchors(schedule, aspect):
    instance, updates = gadgets(0, "1/4", blocks=300, n=700, count=2500, aspect=aspect)
    result = checked_run(instance, updates, lambda i: LowRecourse(i, schedule=schedule))
    assert result.verdict == "holds"
    assert result.regimes.gradual_switches > 10
    assert all(summary.applied for summary in result.rules)


@settings(max_examples=12)
@given(seeds, st.sampled_from(["prompt", "floor"]), st.integers(2, 4))
def test_theorem_1_tames_a_background_that_changes_its_whole_cover(seed, schedule, width):
    instance, updates = singletons(seed, "1/2", 150, 500, width)
    wrapped = lambda i: Transformation(i, Fickle(seed, width), schedule=schedule)  # noqa: E731
    assert checked_run(instance, updates, wrapped).violations == ()


def test_rounding_up_breaks_the_ratio():
    class Fresh:
        """Two sets an element, never the ones that it held before."""

        def __init__(self):
            self.live, self.cover, self.turn = {}, set(), 0

        def insert(self, element, sets):
            self.live[element] = sets
            return self.delete(None)

        def delete(self, element):
            self.live.pop(element, None)
            self.turn += 2
            old = self.cover
            self.cover = {s for sets in self.live.values() for s in sets[self.turn :][:2]}
            return self.cover - old, old - self.cover

    def after_two_deletions(schedule):
        subject = Checked(
            lambda i: Transformation(i, Fresh(), schedule=schedule, background_ratio=2),
            Instance([1] * 36, n=3, epsilon="1/2"),
            initial={e: private_sets(e, 12) for e in range(3)},
        )
        subject.delete(0)
        subject.delete(1)
        return subject.cover()

    assert len(after_two_deletions("prompt")) == len(after_two_deletions("floor")) == 2
    with pytest.raises(RuleViolation) as caught:
        after_two_deletions("ceil")
    assert (caught.value.rule, caught.value.left, caught.value.right) == ("ratio", 10, 5)


@pytest.mark.parametrize(
    "factory", [Greedy, LowRecourse, RecomputeGreedy, lambda i: Transformation(i, LowRecourse(i))]
)
def test_a_run_can_start_from_a_given_universe(factory):
    instance, updates = gadgets(5, "1/4", blocks=80, n=200, count=500)
    live = {}
    for update in updates[:200]:
        live[update.element] = update
    initial = [update for update in live.values() if update.sets]
    result = checked_run(instance, updates[200:], factory, initial)
    assert (result.verdict, result.updates) == ("holds", 300)
    assert result.max_recourse < len(initial) / 2


def test_a_starting_universe_is_all_or_nothing_and_comes_first():
    algorithm = LowRecourse(Instance([1, 1], n=2))
    with pytest.raises(InputError, match="set 2 is unknown"):
        algorithm.start({0: [0], 1: [2]})
    assert algorithm.start({0: [1]}).added == [1]
    with pytest.raises(InputError, match="before the first update"):
        algorithm.start({1: [0]})


@given(instances(), st.data())
def test_the_static_algorithms_come_with_their_duals(drawn, data):
    instance = Instance(drawn.weights, n=40, f=3)
    updates = data.draw(streams(instance, min_size=16, max_size=16))
    live = {element: sets for element, sets in updates if sets}
    optimum = brute_force(instance)(live)
    for algorithm, overpay, loss in (
        (static_greedy, harmonic_above(len(live)), 1),
        (static_primal_dual, 1, instance.f),
    ):
        cover, prices = algorithm(instance, live)
        assert not any(map(cover.isdisjoint, live.values()))
        for s, cost in enumerate(instance.costs):
            assert sum(prices[e] for e, sets in live.items() if s in sets) <= overpay * cost
        assert instance.cost(cover) <= loss * sum(prices.values()) <= loss * overpay * optimum


def test_static_greedy_reaches_the_harmonic_number():
    n = 30
    instance = Instance([Fraction(1, k) for k in range(1, n + 1)] + [1], n)
    cover, _ = static_greedy(instance, {k: (k, n) for k in range(n)})
    assert instance.cost(cover) == harmonic_above(n)


@pytest.mark.parametrize("factory", [Greedy, LowRecourse, RecomputeGreedy])
def test_replies_add_up_to_the_cover(factory):
    instance, updates = gadgets(1, "1/5", blocks=40, n=120, count=400)
    algorithm, cover = factory(instance), set()
    for element, sets in updates:
        added, removed = algorithm.insert(element, sets) if sets else algorithm.delete(element)
        cover = cover.difference(removed).union(added)
        assert algorithm.cover() == cover


@given(seeds, aspects)
def test_greedy_picks_the_best_set_each_time(seed, aspect):
    instance, updates = gadgets(seed, "1/5", blocks=2, n=40, count=14, aspect=aspect)
    family, weights = [sets for _, sets in updates if sets], instance.weights
    favoured, left, expected = range(seed % 3, instance.m, 3), set(range(len(family))), {}
    while left:
        holding = {s: [p for p in sorted(left) if s in family[p]] for s in range(instance.m)}
        _, _, s = min(
            (Fraction(weights[s], len(held)), s not in favoured, s)
            for s, held in holding.items()
            if held
        )
        expected[s] = holding[s]
        left.difference_update(holding[s])
    for least in (0, min(weights)):
        assert dict(greedy_picks(family, weights, favoured, least)) == expected


class Outsider(RecomputeGreedy):
    """Sound, but it answers in NumPy integers, reuses its lists and edits its instance."""

    def __init__(self, instance, ratio):
        super().__init__(copy.copy(instance))
        self.claims, self.work = Claims(ratio=ratio), np.int64(0)
        self._given, self._lists = instance, ([], [])

    def start(self):
        raise AssertionError("this starts a timer")

    def close(self, s):
        raise AssertionError("this closes a set")

    def _recompute(self):
        self._given.n, self._given.weights = 1, ()
        self.work += 1
        for mine, sets in zip(self._lists, super()._recompute(), strict=True):
            mine[:] = map(np.int32, sets)
        return self._lists


@pytest.mark.parametrize("ratio", [11 / 3, np.float32(11 / 3), "1 + 8/f"])
def test_the_transformation_takes_an_outside_background_as_it_comes(ratio):
    instance, updates = gadgets(2, "1/5", aspect=2)
    made = []

    def wrapped(given):
        made.append(Transformation(given, Outsider(given, ratio)))
        return made[0]

    result = checked_run(instance, updates[1:], wrapped, updates[:1])
    assert (result.verdict, result.max_work > 0) == ("holds", True)
    assert made[0].interval_plan.background_ratio == Fraction(11, 3)
    assert {type(s) for s in made[0].cover()} <= {int}
    made[0].close()


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (([9], []), "does not exist"),
        (([0, 0], []), "already held"),
        (([0], [0]), "did not hold"),
        (None, "a pair of lists"),
    ],
)
def test_a_background_s_bad_reply_breaks_the_protocol(reply, cause):
    background = SimpleNamespace(insert=lambda element, sets: reply)
    with pytest.raises(ProtocolError, match=cause):
        Transformation(Instance([1], n=1), background).insert(0, [0])
