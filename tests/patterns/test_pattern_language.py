"""Patterns as text, and the streams that they give."""

from random import Random

import pytest

from coverspec import InputError
from coverspec.impl.greedy import Greedy
from coverspec.proofs_check.generators.evolution.mutation import (
    crossed,
    enlargements,
    mutated,
    random_pattern,
)
from coverspec.proofs_check.generators.evolution.random_parts import may_raise_ratio
from coverspec.proofs_check.patterns.language import parse_pattern
from coverspec.proofs_check.patterns.stream import Stream, length
from coverspec.spec.findings import Verdict
from coverspec.spec.graphs import Problem
from coverspec.spec.model import EdgeUpdate
from support.hunts import played


def drawn(count):
    rng = Random(1)
    for _ in range(count):
        pattern = mutated(rng, crossed(rng, random_pattern(rng), random_pattern(rng)))
        yield rng.choice([pattern, *list(enlargements(rng, pattern))[-1:]])


def told(text, d):
    updates = Stream(parse_pattern(text), d).workload.updates
    return " ".join(
        f"+{e}{list(sets)}".replace(" ", "") if sets else f"-{e}" for e, sets in updates
    )


def test_every_pattern_is_read_back_from_its_text():
    for pattern in drawn(500):
        assert parse_pattern(str(pattern)) == pattern


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "inserts nothing"),
        ("once:\n delete 1 from the newest set", "inserts nothing"),
        ("insert 1 in A", "line 1"),
        ("once:\n insert 0 in A", "line 2"),
        ("once:\n insert 1 in A[q]", "line 2"),
        ("once:\n insert 1 in A, delete them never", "line 2"),
        ("for r in 1..__import__('os'):\n insert 1 in A", "line 1"),
    ],
)
def test_bad_text_is_refused_with_its_line(text, message):
    with pytest.raises(InputError, match=message):
        parse_pattern(text)


@pytest.mark.parametrize(
    ("phase", "stream"),
    [
        ("1 in B[r] A", "+0[1,0] +1[2,0]"),
        ("r in A[i]x2", "+0[0,1] +1[0,1] +2[1,2]"),
        ("2 in A[new]", "+0[0] +1[1] +2[2] +3[3]"),
        ("2 in A, delete them one by one", "+0[0] -0 +1[0] -1 +2[0] -2 +3[0] -3"),
        (
            "2 in A, delete them after the round, newest first",
            "+0[0] +1[0] -1 -0 +2[0] +3[0] -3 -2",
        ),
        ("1 in A, delete them after the next round", "+0[0] +1[0] -0 -1"),
        ("2 in A, delete them at the end, by place", "+0[0] +1[0] +2[0] +3[0] -0 -2 -1 -3"),
        ("1 in A B\nnumber the sets downwards", "+0[1,0] +1[1,0]"),
        ("1 in A, delete them after the phase\nreuse element ids", "+0[0] -0 +0[0] -0"),
    ],
)
def test_what_a_phase_means(phase, stream):
    assert told(f"for r in 1..d:\n insert {phase}", 2) == stream


def test_a_cost_may_follow_the_round_and_the_size():
    pattern = parse_pattern("A costs d\nB costs d/r\nfor r in 1..d:\n insert 1 in B[r] A")
    assert Stream(pattern, 4).workload.costs == [4, 4, 2, 1, 1]
    assert not pattern.keeps_f_and_c


def test_on_a_graph_an_edge_lasts_as_long_as_any_element_stands_for_it():
    pattern = parse_pattern("once:\n insert 2 in A B C[i], delete them at the end")
    assert Stream(pattern, 2, Problem.VERTEX_COVER).workload.updates == [
        EdgeUpdate(0, 1),
        EdgeUpdate(0, 2),
        EdgeUpdate(0, 3),
        EdgeUpdate(0, 2, insert=False),
        EdgeUpdate(0, 1, insert=False),
        EdgeUpdate(0, 3, insert=False),
    ]


@pytest.mark.parametrize(("which", "victim"), [("newest", 2), ("oldest", 0)])
def test_an_adaptive_phase_follows_the_replies(which, victim):
    text = f"once:\n insert d in A[i]\n delete 1 from the {which} set, and put them back"
    updates = played(Greedy, parse_pattern(text), 3).workload.updates
    assert updates[3:] == [(victim, None), (victim, (victim,))]


@pytest.mark.parametrize("problem", Problem)
def test_every_stream_is_legal(problem):
    short = [pattern for pattern in drawn(120) if length(pattern, 3) < 80]
    assert len(short) > 30 and any(pattern.adaptive for pattern in short)
    for pattern in short:
        assert played(Greedy, pattern, 3, problem=problem).result.verdict is Verdict.HOLDS


@pytest.mark.parametrize(
    ("phases", "may"),
    [
        ("insert 1 in B[r] A", True),
        ("insert 1 in B[r] A\n insert d in B[r], delete them after the round", True),
        ("insert 1 in B[r] A\n insert d in B[r]", False),
        ("insert 1 in B A", False),
    ],
)
def test_a_high_ratio_needs_a_cheap_cover_and_a_dear_one(phases, may):
    assert may_raise_ratio(parse_pattern(f"for r in 1..d:\n {phases}")) is may
