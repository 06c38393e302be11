import itertools
import os
import signal
from functools import partial
from pathlib import Path

import pytest

from coverspec.spec.errors import InputError
from coverspec.workers import CampaignOptions, Task, local, run_tasks, worker
from support.tasks import (
    await_end,
    await_pids,
    die,
    hang_with_child,
    interrupt,
    refuse,
    until_interrupted,
    wait_until,
)

POOL = CampaignOptions(jobs=2)


def tasks(*runs):
    return [Task("a task", run) for run in runs]


@pytest.mark.parametrize("jobs", [1, 2])
def test_results_come_back_in_the_order_of_their_tasks(jobs):
    seen, powers = [], tasks(*(partial(pow, 2, i) for i in range(9)))
    campaign = run_tasks(powers, CampaignOptions(jobs), on_result=seen.append)
    assert list(campaign.results.items()) == [(i, 2**i) for i in range(9)]
    assert sorted(seen) == list(campaign.results.values()) and campaign.unfinished is None


def test_tasks_are_drawn_only_as_needed():
    numbers = itertools.count()
    endless = (Task("a task", partial(abs, i)) for i in numbers)
    campaign = run_tasks(endless, CampaignOptions(), stop=lambda result: result == 3)
    assert list(campaign.results) == [0, 1, 2, 3] and next(numbers) == 4


def test_a_lost_task_is_run_again_and_then_reported():
    campaign = run_tasks(tasks(partial(die, "once"), die, partial(abs, -1)), POOL)
    assert campaign.results == {0: "survived", 2: 1}
    assert list(campaign.lost) == [1] and "killed by signal 9" in campaign.lost[1]
    assert "1 task gave no result" in campaign.unfinished


@pytest.mark.parametrize("jobs", [1, 2])
def test_running_out_of_memory_costs_only_that_task(jobs):
    campaign = run_tasks(tasks(partial(bytearray, 2**60), int), CampaignOptions(jobs))
    assert campaign.results == {1: 0} and "ran out of memory" in campaign.unfinished


def test_errors_cross_from_a_worker_as_what_they_are():
    with pytest.raises(InputError, match=r"file\.txt, line 3: no good"):
        run_tasks(tasks(refuse), POOL)
    with pytest.raises(worker.TaskError, match="ZeroDivisionError"):
        run_tasks(tasks(partial(divmod, 1, 0)), POOL)


def test_what_a_task_prints_stays_off_standard_output(capfd):
    assert run_tasks(tasks(partial(print, "chatter")), POOL).results == {0: None}
    assert capfd.readouterr() == ("", "chatter\n")


def test_stopping_ends_a_stubborn_task_and_its_child(monkeypatch):
    monkeypatch.setattr(worker, "GRACE_SECONDS", 0.2)
    monkeypatch.setattr(local, "GRACE_SECONDS", 0.2)
    both = tasks(partial(hang_with_child, "pids"), partial(await_pids, "pids"))
    campaign = run_tasks(both, POOL, stop=bool)
    assert list(campaign.results) == [1] and campaign.unfinished is None
    await_end(campaign.results[1])


def test_an_interrupt_returns_what_had_finished():
    campaign = run_tasks(tasks(int, interrupt, int), CampaignOptions())
    assert campaign.results == {0: 0}
    assert campaign.unfinished == "interrupted after 1 finished task"


def test_an_interrupt_loses_no_result_that_had_not_been_collected():
    def interrupt_when_both_are_done(_):
        if not seen:
            seen.append(True)
            wait_until(lambda: all(future.done() for future in futures))
            raise KeyboardInterrupt

    seen, futures, start = [], [], local.Local.start
    both, options = tasks(partial(abs, 1), partial(abs, 2)), CampaignOptions(2, resume="kept")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(local.Local, "start", lambda *a: futures.append(start(*a)) or futures[-1])
        campaign = run_tasks(both, options, on_result=interrupt_when_both_are_done, stored_as=int)
    assert campaign.interrupted and campaign.results == {0: 1, 1: 2}
    assert run_tasks(both, options, stored_as=int).reused == {0, 1}


def test_what_an_interrupted_worker_still_sends_is_reported_but_not_stored():
    both = tasks(partial(until_interrupted, "pids"), partial(await_pids, "pids"))
    options = CampaignOptions(2, resume="kept")
    campaign = run_tasks(both, options, stop=lambda r: r != "a part" and interrupt(), stored_as=str)
    assert campaign.interrupted and campaign.results[0] == "a part"
    assert "a part" not in Path("kept").read_text()


def test_ctrl_c_reports_what_was_checked_and_the_campaign_resumes(stalling_compare):
    first = stalling_compare()
    await_pids("stalled")
    os.killpg(first.pid, signal.SIGINT)
    out, err = first.communicate(timeout=60)
    assert (first.returncode, err) == (3, "")
    assert out.startswith("undecided") and "no violation" in out and "holds" not in out
    Path("stall").unlink()
    second = stalling_compare(*out.splitlines()[-1].split())
    out, _ = second.communicate(timeout=60)
    assert second.returncode == 0 and "Took 1 finished result" in out


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_no_worker_outlives_the_campaign_and_no_result_is_lost(stalling_compare, number):
    campaign = stalling_compare("--jobs", "2", "--resume", "kept")
    workers = await_pids("stalled")
    wait_until(lambda: "checksum" in Path("kept").read_text())
    os.killpg(campaign.pid, number)
    out, err = campaign.communicate(timeout=60)
    await_end(workers)
    assert "holds" not in out and err == ""
    assert campaign.returncode == (3 if number == signal.SIGINT else -number)
    assert "quick.hgr" in Path("kept").read_text()
