"""Scores, the search for a failure, and the shrinking of what it finds."""

import pytest

from coverspec import Claims
from coverspec.impl.recompute import RecomputeGreedy
from coverspec.proofs_check.generators.evolution.pursuit import against_claims
from coverspec.proofs_check.patterns.language import parse_pattern
from coverspec.proofs_check.run.runner import run
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.witness.reducer import Reducer
from coverspec.spec.findings import Verdict
from coverspec.spec.measures import Measure
from coverspec.spec.subject import Accepts
from faults import growth
from support.hunts import generated, played, shrink

CLAIMED = Settings(max_ratio=growth.CLAIM)


def find_failure(factory, updates):
    return generated(factory, against_claims, updates, max_ratio=growth.CLAIM)


def test_the_score_has_each_measure_at_its_worst():
    text = "once:\n insert d in B[i] A, delete them at the end"
    scored = played(growth.OnlyTheCoverRises, parse_pattern(text), 20, monitored=False).score
    assert scored.values == {Measure.RATIO: 20, Measure.RECOURSE: 1, Measure.MEAN_RECOURSE: 1}
    assert (scored.n, scored.f, scored.updates) == (20, 2, 40)


def test_greedy_is_not_scored_against_itself():
    pattern = parse_pattern("for r in 1..log(d):\n insert 2^r in B[r] A[i%2]")
    assert played(RecomputeGreedy, pattern, 64, monitored=False).score.values[Measure.RATIO] == 3


@pytest.mark.parametrize(
    "fault",
    [
        growth.NoFallAfterDeletion,
        growth.FirstThreeSets,
        growth.NoRiseAfterFall,
        growth.CostsIgnored,
        growth.HighSetsNeverFall,
    ],
)
def test_a_slip_in_local_search_is_found_and_replays(fault):
    failure = find_failure(fault, 400_000).failure
    assert run(failure.workload, fault, CLAIMED).violations[0].rule == "ratio"
    assert run(failure.workload, growth.Sound, CLAIMED).verdict is Verdict.HOLDS


def test_the_sound_algorithm_passes_in_the_same_way_each_time():
    first, again = (find_failure(growth.Sound, 20_000) for _ in "12")
    assert first.result().verdict is Verdict.HOLDS and first.patterns > 50
    assert (first.patterns, first.updates) == (again.patterns, again.updates)


class Narrow(growth.NoFallAfterDeletion):
    accepts = Accepts(unit_costs=True, max_f=2, max_n=200)
    claims = Claims(ratio=growth.CLAIM)

    def __init__(self, instance):
        assert self.accepts.refusal(instance) is None
        super().__init__(instance)


def test_the_search_keeps_within_what_the_subject_accepts():
    found = find_failure(Narrow, 200_000)
    assert found.result().violations[0].rule == "ratio"


def test_the_pattern_is_shrunk_and_then_its_size(monkeypatch):
    cluttered = parse_pattern("""
        D costs 2
        once:
          insert d in E[new], delete them one by one
        for r in 1..d:
          insert 2 in B[r] A C[r+i]x2
          insert 4*d in B[r] D[r,i], delete them after the round, shuffled
        reuse element ids
    """)
    fault = growth.NoFallAfterDeletion
    play = played(fault, cluttered, 24, CLAIMED)
    violation = play.result.violations[0]
    monkeypatch.setattr(Reducer, "reduce", lambda *_: None)
    small, size = shrink(
        play.workload, fault, CLAIMED, violation, 600, pattern=(cluttered, 24)
    ).pattern
    assert str(small).splitlines() == [
        "for r in 1..d:",
        "  insert 1 in B[r] A",
        "  insert d in B[r], delete them after the round",
    ]
    assert played(fault, small, size, CLAIMED).result.violations and size < 12
    assert not played(fault, small, size - 1, CLAIMED).result.violations
