"""What the fuzzer sends, and what it concludes."""

from collections import Counter
from fractions import Fraction
from types import SimpleNamespace

import pytest

from coverspec import Accepts, Change, Claims, Instance, LowRecourse
from coverspec.impl.arithmetic import prompt_length
from coverspec.impl.registry import BUILT_IN
from coverspec.proofs_check.generators.families import adversary, scenarios
from coverspec.proofs_check.generators.families.family import Family
from coverspec.proofs_check.generators.table import GENERATORS, examples_in, turns
from coverspec.spec.findings import Verdict
from coverspec.spec.graphs import Problem
from faults import growth
from faults.tight_sets import TightSets
from support.hunts import fuzz, generated, turn_of

ONE_CYCLE = examples_in(1)
COSTLY = ["large universes"]


def spy(log):
    class Spy(TightSets):
        def __init__(self, instance):
            super().__init__(instance)
            log.append(instance)

        def insert(self, element, sets):
            log.append((element, sets))
            return super().insert(element, sets)

    return Spy


def sent(examples, **planned):
    log = []
    fuzz(spy(log), examples, **planned)
    return [(item.costs, repr(item)) if isinstance(item, Instance) else item for item in log]


def test_the_first_cycle_reaches_every_generator_but_the_costly():
    tally = fuzz(BUILT_IN["low-recourse"], ONE_CYCLE)
    result = tally.result()
    assert result.verdict is Verdict.HOLDS
    assert [*tally.examples, *COSTLY] == list(GENERATORS)
    assert all(rule.applied for rule in result.rules)
    assert result.regimes.largest_cover >= 300
    assert result.regimes.gradual_switches >= 100
    assert result.regimes.longest_anchor_chain >= 2
    assert tally.widest_costs >= 10**5
    assert tally.highest_frequency > 64
    assert tally.largest_id > 2**32
    assert min(tally.reused_ids, tally.refills, tally.times_full, tally.adaptive_updates) >= 10


def test_a_tight_true_claim_holds_for_every_generator():
    tally = fuzz(TightSets, ONE_CYCLE, seed=2)
    assert tally.result().verdict is Verdict.HOLDS
    assert [peak.share for peak in tally.nearest if peak.measure == "ratio"] == [1]


@pytest.mark.parametrize("name", BUILT_IN)
def test_built_in_subjects_raise_no_alarm(name):
    assert fuzz(BUILT_IN[name], 3, seed=3).result().verdict is Verdict.HOLDS


def test_the_seed_fixes_the_run_and_fewer_examples_are_a_prefix():
    run, shorter = sent(27, seed=5), sent(3, seed=5)
    assert sent(27, seed=5) == run
    assert len(shorter) < len(run)
    assert run[: len(shorter)] == shorter != sent(3, seed=6)


def test_turns_add_up_to_the_example_count():
    for examples in (0, 1, ONE_CYCLE, 1000):
        assert sum(turn.examples for turn in turns(GENERATORS, examples)) == examples
    second = [turn.generator for turn in turns(GENERATORS, examples_in(2)) if turn.cycle]
    assert second == list(GENERATORS)


def test_on_a_time_limit_the_long_run_may_take_far_more_than_any_other_turn():
    planned = turns(GENERATORS, seconds=1000)
    seconds = {turn.generator: turn.seconds for turn, _ in zip(planned, GENERATORS, strict=False)}
    assert seconds["long runs"] == 400 > 10 * seconds["stars"]


@pytest.mark.parametrize("given", [{}, {"epsilon": Fraction(3, 7)}])
def test_epsilon_varies_unless_it_is_given(given):
    log = []
    result = fuzz(spy(log), 3, **given).result()
    used = {item.epsilon for item in log if isinstance(item, Instance)}
    assert used == set(given.values()) if given else len(used) > 1
    assert result.epsilon == given.get("epsilon")


@pytest.mark.parametrize("problem", Problem)
@pytest.mark.parametrize("limits", [Accepts(True, 2, 30, 25), Accepts(False, 3, 1, 2)])
def test_every_generator_keeps_within_the_limits(problem, limits):
    seen = []

    def factory(instance):
        seen.append(instance)
        return TightSets(instance)

    factory.accepts = limits
    for name in GENERATORS.keys() - {"patterns"}:
        row = GENERATORS[name]
        tally = generated(factory, row.generate, min(100, row.sizes[1]), problem=problem)
        assert (tally.example_count, tally.refusals, tally.failure) == (1, {}, None), name
    assert not any(map(limits.refusal, seen))
    assert any(limits.max_n == instance.n or limits.max_m == instance.m for instance in seen)


def test_limits_that_are_stated_only_after_building_give_the_same_examples():
    class Late(TightSets):
        def __init__(self, instance):
            super().__init__(instance)
            self.accepts = Accepts(unit_costs=True, max_f=2)

    class Early(TightSets):
        accepts = Accepts(unit_costs=True, max_f=2)

    late, early = (fuzz(subject, 4) for subject in (Late, Early))
    assert (late.updates, late.highest, late.refusals) == (early.updates, early.highest, {})
    assert (late.highest_frequency, late.widest_costs) == (2, 1)


def test_the_adaptive_adversary_beats_what_random_updates_cannot():
    class Online:
        """Picks a set that no sequence could foresee, and claims a constant ratio."""

        def __init__(self, instance):
            self.claims, self.live, self.cover = Claims(ratio=Fraction(20)), {}, set()
            self.weights = instance.weights

        def insert(self, element, sets):
            self.live[element] = sets
            if not self.cover.isdisjoint(sets):
                return Change()
            s = min(sets, key=lambda s: (self.weights[s], hash((s, element, 1))))
            self.cover.add(s)
            return Change([s])

        def delete(self, element):
            del self.live[element]
            idle = self.cover.difference(*self.live.values())
            self.cover -= idle
            return Change((), sorted(idle))

    def failure(scenario):
        def roomy(system, rng, size):
            system.blocks.append([tuple(system.new_set(1) for _ in range(30))])
            system.room = 30

        return generated(Online, Family(roomy, scenario, moves=0), 30).failure

    assert failure(scenarios.fill) is None
    assert failure(adversary.avoid_cover).result.violations[0].rule == "ratio"


def test_patterns_break_a_claim_that_only_fails_at_scale():
    failure = turn_of(growth.NoFallAfterDeletion, "patterns", 2, max_ratio=growth.CLAIM).failure
    assert failure.pattern and failure.result.violations[0].rule == "ratio"


def test_a_sunflower_breaks_a_static_greedy_that_never_refreshes_its_gains():
    class Stale:
        claims = Claims(ratio="H(n)")

        def __init__(self, instance):
            self.costs, self.live, self.held = instance.costs, {}, set()

        def insert(self, element, sets):
            self.live[element] = sets
            return self.solve()

        def delete(self, element):
            del self.live[element]
            return self.solve()

        def solve(self):
            sizes = Counter(s for sets in self.live.values() for s in sets)
            order = {s: (self.costs[s] / size, s) for s, size in sizes.items()}
            before, self.held = self.held, {min(sets, key=order.get) for sets in self.live.values()}
            return sorted(self.held - before), sorted(before - self.held)

    assert turn_of(Stale, "sunflowers").failure.result.violations[0].rule == "ratio"


def test_a_star_after_a_history_breaks_a_subject_that_waits_in_proportion_to_the_universe():
    class Waiting:
        """Adds an element's first set, and rebuilds when a tenth of the universe has changed."""

        def __init__(self, instance):
            self.claims, self.inner = Claims(ratio=30), BUILT_IN["greedy"](instance)
            self.held, self.live, self.waited = set(), 0, 0

        def insert(self, element, sets):
            self.inner.insert(element, sets)
            return self.reply(1, sets[:1] if self.held.isdisjoint(sets) else ())

        def delete(self, element):
            self.inner.delete(element)
            return self.reply(-1, ())

        def reply(self, growth, naive):
            self.live, self.waited, before = self.live + growth, self.waited + 1, self.held
            self.held = before.union(naive)
            if 10 * self.waited > self.live:
                self.held, self.waited = set(self.inner.cover()), 0
            return Change(sorted(self.held - before), sorted(before - self.held))

    assert not turn_of(Waiting, "stars", 1).failure
    failure = turn_of(Waiting, "stars after a history", 1).failure
    assert failure.result.violations[0].rule == "ratio"


def test_a_dearer_rebuild_breaks_a_black_box_that_sizes_intervals_by_its_output_alone():
    class Hasty(LowRecourse):
        def _next_length(self):
            return prompt_length(self._rate * self._weight, self._per)

    def black_box(instance):
        hasty = Hasty(instance)
        return SimpleNamespace(insert=hasty.insert, delete=hasty.delete, claims=hasty.claims)

    failure = turn_of(black_box, "dearer rebuilds").failure
    assert failure.result.violations[0].rule == "recourse"


def test_without_a_claim_patterns_get_little_time():
    tally = turn_of(growth.Sound, "patterns")
    assert tally.result().verdict is Verdict.HOLDS
    assert 0 < tally.monitored.updates < tally.pattern_updates < 15_000
