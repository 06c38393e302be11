import random
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from coverspec.impl.greedy import Greedy
from coverspec.proofs_check.run.runner import run
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.workload import Workload
from coverspec.proofs_check.witness import cuts, repetition, rewrites
from coverspec.proofs_check.witness.candidate import Candidate
from coverspec.spec.errors import InputError
from coverspec.spec.graphs import Problem
from coverspec.spec.model import EdgeUpdate, Update
from coverspec.spec.subject import Accepts
from faults import FAULTS
from faults.tight_sets import TightSets
from support.hunts import shrink

# Far more than any of these needs: each ends when nothing more can be cut.
AMPLE = 120


class Lazy:
    """Updates that can only be iterated."""

    def __init__(self, updates):
        self._updates = updates

    def __iter__(self):
        return iter(self._updates)


def stream(seed, length=300, preloaded=0):
    rng, live, updates = random.Random(seed), set(), []
    while len(updates) < length:
        element = rng.randrange(50) * 7
        if element not in live:
            updates.append(Update(element, tuple(rng.sample(range(30), rng.randint(1, 4)))))
        elif len(updates) >= preloaded:
            updates.append(Update(element))
        else:
            continue
        live ^= {element}
    costs = [Fraction(rng.randint(10, 99), 7) for _ in range(60)]
    return Workload(costs, 500, 9, Lazy(updates[preloaded:]), initial=updates[:preloaded])


def graph(seed, problem, length=150):
    rng, edges, updates = random.Random(seed), set(), []
    for _ in range(length):
        u, v = rng.randrange(14), rng.randrange(14)
        updates.append(EdgeUpdate(u, v, frozenset((u, v)) not in edges))
        edges ^= {frozenset((u, v))}
    n, f = (14, 14) if problem is Problem.DOMINATING_SET else (105, 2)
    return Workload([Fraction(1)] * 14, n, f, Lazy(updates), problem)


def shrunk(workload, factory, given=Settings(), seconds=AMPLE, **options):  # noqa: B008
    violation = run(workload, factory, given).violations[0]
    witness = shrink(workload, factory, given, violation, seconds, **options)
    again = run(witness.workload, factory, witness.settings).violations[0]
    assert again == witness.violation
    assert (again.rule, again.step) == (violation.rule, witness.workload.length)
    return witness


@pytest.mark.parametrize(
    ("name", "shortest"),
    [("StaleCache", 3), ("GrossChanges", 3), ("NoResetOnDelete", 3), ("SkipsLastSet", 1)],
)
def test_a_planted_fault_comes_within_twice_its_shortest_witness(name, shortest):
    witness = shrunk(stream(1), FAULTS[name].factory)
    assert witness.workload.length <= 2 * shortest
    assert witness.settings == Settings()


def test_sets_costs_ids_and_limits_shrink_too():
    small = shrunk(stream(2, preloaded=20), Greedy, Settings(max_recourse=0)).workload
    assert (small.costs, small.n, small.f) == ((1,), 1, 1)
    assert (small.initial, small.updates) == ([], [Update(0, (0,))])


def test_a_failure_at_full_capacity_shrinks_together_with_n():
    updates = [Update(e, (e % 3,)) for e in range(60)]
    workload = Workload([Fraction(1)] * 3, 60, 1, updates)
    assert shrunk(workload, FAULTS["OneSlotShort"].factory).workload.length == 1


def test_a_set_number_that_matters_is_kept():
    class Narrow(Greedy):
        def insert(self, element, sets):
            assert max(sets) < 25
            return super().insert(element, sets)

    small = shrunk(stream(3), Narrow).workload
    assert (len(small.costs), small.updates) == (26, [Update(0, (25,))])


def test_one_kind_of_crash_does_not_turn_into_another():
    class Brittle(Greedy):
        def insert(self, element, sets):
            if self.instance_size < 3:
                raise KeyError
            return super().insert(element, sets)

        def delete(self, element):
            raise IndexError

    def build(instance):
        subject = Brittle(instance)
        subject.instance_size = instance.m
        return subject

    assert "IndexError" in shrunk(stream(4), build).violation.detail


def test_an_instance_that_the_subject_refuses_is_no_failure():
    def choosy(instance):
        if instance.m < 5:
            raise InputError("too few sets")
        return Greedy(instance)

    assert len(shrunk(stream(5), choosy, Settings(max_recourse=0)).workload.costs) == 5


def test_a_witness_stays_within_the_limits_though_it_would_fail_sooner_outside():
    class Limited(Greedy):
        accepts = Accepts(unit_costs=True, max_f=4)

    workload, given = replace(stream(5), costs=[Fraction(1)] * 60, f=4), Settings(max_ratio=1)
    small = shrunk(workload, Limited, given, seconds=2).workload
    assert Limited.accepts.refusal(small.instance(given.epsilon)) is None


def test_epsilon_grows_only_when_that_is_allowed():
    given = Settings(max_recourse=0)
    assert shrunk(stream(6), Greedy, given, any_epsilon=True).settings.epsilon == Fraction(1, 2)


def test_with_no_time_the_witness_is_the_run_up_to_its_failure():
    workload, given = stream(7), Settings(max_recourse=2)
    step = run(workload, Greedy, given).violations[0].step
    assert shrunk(workload, Greedy, given, 0).workload.updates == list(workload.updates)[:step]


@pytest.mark.parametrize("problem", [Problem.DOMINATING_SET, Problem.VERTEX_COVER])
def test_a_graph_shrinks_as_a_graph(problem):
    small = shrunk(graph(1, problem), Greedy, Settings(max_recourse=1)).workload
    assert small.problem is problem
    assert small.length <= 4 and len(small.costs) <= 5


@settings(max_examples=25)
@given(st.integers(0, 1000), st.sampled_from(Problem))
def test_every_edit_gives_a_legal_workload(seed, problem):
    rng = random.Random(seed)
    start = stream(seed, 30, 4) if problem is Problem.SET_COVER else graph(seed, problem, 20)
    candidate = replace(Candidate.of(start), suspects=frozenset({rng.randrange(14)}))
    edits = [rewrite(candidate) for rewrite in (*rewrites.RESHAPING, *rewrites.TIDYING)]
    for cut in (*cuts.SHORTENING, *cuts.THINNING):
        units, apply = cut(candidate)
        edits.append(apply({unit for unit in units if rng.random() < 0.4}))
    edits += [candidate.without(set().union(*find(candidate)[:2])) for find in repetition.REPEATED]
    edits.append(repetition.round_by_round(candidate))
    edits += rewrites.with_suspects_earlier(candidate)
    for edit in edits:
        workload = rewrites.with_deletions_appended(edit, 35).workload()
        assert run(workload, TightSets, Settings()).updates == workload.length
