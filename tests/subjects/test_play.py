"""The interface that every kind of subject has: a run is opened, or played bare."""

import sys
import time
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from coverspec.impl.transformation import LowRecourse
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.subject import as_subject
from coverspec.spec.errors import InputError, Refused
from coverspec.spec.graphs import Problem
from coverspec.subjects.choice import SubjectChoice
from support.subjects import EXAMPLES, python_command, singletons, unruly

HERE = Path(__file__).parent
FIRST_FIT = [
    {"impl": f"{EXAMPLES / 'first_fit.py'}:FirstFit"},
    {"command": python_command(EXAMPLES / "first_fit_program.py")},
    {"batch": python_command(EXAMPLES / "first_fit_batch.py", "{input}")},
]
COUNTING = {"command": f"{sys.executable} {HERE / 'bridge.py'} greedy"}
SLOW = """\
import time
class Slow:
    def __init__(self, instance): pass
    def insert(self, element, sets):
        time.sleep(600 if element == 12 else 0.02)
        return sets[:1], []
"""
each_kind = pytest.mark.parametrize("flags", FIRST_FIT, ids=min)


def batch(mode, *more):
    return python_command(HERE / "batch_program.py", mode, "{input}", *more)


def played(workload, deadline=float("inf"), settings=Settings(), **flags):  # noqa: B008
    choice = SubjectChoice(**flags)
    with choice.factory() as subject, subject.play(workload, settings, deadline) as player:
        return player, player.send(workload.updates)


@pytest.mark.parametrize("wrap", [False, True])
@pytest.mark.parametrize("flags", [*FIRST_FIT, COUNTING, {"impl": "greedy"}], ids=min)
def test_a_player_gives_the_replies_and_claims_of_a_session(churn, flags, wrap):
    workload, settings = churn(100, weighted=False), Settings(max_mean_recourse="9*ln(n)")
    with SubjectChoice(**flags, wrap=wrap).factory() as subject:
        assert subject.interactive == ("batch" not in flags)
        with subject.play(workload, settings) as player:
            replies = player.send(workload.updates[:1]) + player.send(workload.updates[1:])
        with subject.open(workload, settings) as session:
            for update, (added, removed, work) in zip(workload.updates, replies, strict=True):
                assert not session.apply(update)
                assert [sorted(added), sorted(removed)] == list(map(sorted, session.change))
                assert (session.recourse, session.work) == (len(added) + len(removed), work)
                assert (session.known, session.weight) == (True, len(session.cover))
    assert (player.fault, player.shows_covers) == (None, True)
    assert (player.claims, player.profile) == (session.claims, session.profile)


def test_only_a_users_bare_class_is_offered_as_the_factory():
    assert as_subject(LowRecourse).factory is LowRecourse
    for wrap in (False, True):
        with SubjectChoice(**FIRST_FIT[0], wrap=wrap).factory() as subject:
            assert as_subject(subject) is subject
            assert (subject.factory is None) if wrap else subject.factory.__name__ == "FirstFit"


def test_requests_and_replies_larger_than_a_pipe_do_not_deadlock(scripted):
    player, replies = played(singletons(5000), command=scripted({}, {"padding": "x" * 200}))
    assert (player.fault, len(replies), list(replies[-1][0])) == (None, 5000, [4999])


@pytest.mark.parametrize("mode", [["crash"], ["hang"], ["say", "hello"]], ids=min)
def test_a_fault_keeps_the_replies_before_it(mode):
    player, replies = played(singletons(2000), command=unruly(*mode), reply_seconds=0.3)
    assert replies == [((0,), (), 0)]
    assert '"element": 1,' in player.fault


def test_a_subject_that_cannot_be_built_is_a_fault():
    with as_subject(lambda instance: 1 / 0).play(singletons(1), Settings()) as player:
        assert (player.send(singletons(1).updates), "ZeroDivision" in player.fault) == ([], True)
    assert "too few records" in played(singletons(3), batch=batch("short"))[0].fault


def test_each_update_of_a_block_or_a_starting_universe_has_the_whole_time_limit():
    Path("slow.py").write_text(SLOW)
    player, replies = played(singletons(13), impl="slow.py:Slow", reply_seconds=0.15)
    assert (len(replies), "no reply within 0.15 s (slow.py" in player.fault) == (12, True)
    graph = replace(singletons(12), updates=[], problem=Problem.DOMINATING_SET)
    for wrap in (False, True):
        with SubjectChoice("slow.py:Slow", wrap=wrap, reply_seconds=0.15).factory() as subject:
            assert not subject.open(graph, Settings()).violations
            with pytest.raises(TimeoutError):
                subject.open(graph, Settings(), time.monotonic() + 0.03)


@each_kind
def test_a_deadline_is_no_fault(flags):
    player, replies = played(singletons(500), deadline=0, **flags)
    assert (player.fault, replies) == (None, [])


def test_a_program_that_still_owes_replies_at_the_deadline_serves_the_next_run():
    slow = 'sh -c \'while read _; do sleep 0.01; echo {\\"added\\":[],\\"removed\\":[]}; done\''
    with SubjectChoice(command=slow).factory() as subject:
        with subject.play(singletons(900), Settings(), time.monotonic() + 0.2) as player:
            assert len(player.send(singletons(900).updates)) < 900
        with subject.play(singletons(2), Settings()) as later:
            assert len(later.send(singletons(2).updates)) == 2
    assert player.fault is later.fault is None


def test_waiting_for_a_batch_program_past_the_deadline_blames_nobody():
    with SubjectChoice(batch="sleep 600").factory() as subject, pytest.raises(TimeoutError):
        subject.open(singletons(1), Settings(), time.monotonic() + 0.05)


def test_a_log_of_some_covers_is_for_a_session_only():
    player, replies = played(singletons(5), batch=batch("sparse"))
    assert (player.shows_covers, player.fault, replies) == (False, None, [])
    with SubjectChoice(batch=batch("sparse")).factory() as subject:
        session = subject.open(singletons(5), Settings())
        known = [session.apply(update) or session.known for update in singletons(5).updates]
    assert known == [True, False, False, True, False]


@each_kind
@pytest.mark.parametrize("way", ["open", "play"])
def test_both_ways_refuse_alike(flags, way):
    with SubjectChoice(**flags, max_n=4).factory() as subject:
        with pytest.raises(Refused):
            getattr(subject, way)(singletons(5), Settings())
        with pytest.raises(InputError, match="does not expose levels"):
            getattr(subject, way)(singletons(4), Settings(Fraction(1, 4), require="levels"))
