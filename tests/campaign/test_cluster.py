"""Against a real scheduler and two workers, on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
from functools import partial
from pathlib import Path
from typing import NamedTuple

import pytest

from coverspec.workers import CampaignOptions, Task, cluster, run_tasks
from support import dask_node
from support.cli import coverspec
from support.tasks import await_end, await_pids, wait_until

psutil = pytest.importorskip("psutil")
pytest.importorskip("distributed")


class Node(NamedTuple):
    process: subprocess.Popen
    address: str


@pytest.fixture(scope="module")
def start_node(tmp_path_factory):
    folder, started = tmp_path_factory.mktemp("dask"), []

    def start(*scheduler):
        process = subprocess.Popen(
            [sys.executable, "-P", dask_node.__file__, *scheduler],
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
            env={**os.environ, "DASK_TEMPORARY_DIRECTORY": str(folder)},
            cwd=folder,
        )
        started.append(process)
        address = process.stdout.readline().strip()
        assert address.startswith("tcp://127.0.0.1:")
        return Node(process, address)

    yield start
    for process in started:
        process.kill()
        process.communicate()


@pytest.fixture(scope="module")
def staffed(start_node):
    """Gives the scheduler and so many live workers, starting any that a test has killed."""
    schedulers, workers = [], []

    def staff(count):
        if not schedulers or schedulers[-1].process.poll() is not None:
            schedulers.append(start_node())
            workers.clear()
        workers[:] = [worker for worker in workers if worker.process.poll() is None]
        workers.extend(start_node(schedulers[-1].address) for _ in range(count - len(workers)))
        return schedulers[-1], workers

    return staff


def test_a_killed_workers_task_is_finished_by_the_other(staffed, stalling_compare):
    scheduler, workers = staffed(2)
    campaign = stalling_compare("--scheduler", scheduler.address, "--json", "-")
    (stalled,) = await_pids("stalled")
    (victim,) = (w.process for w in workers if w.process.pid == psutil.Process(stalled).ppid())
    victim.kill()
    victim.wait()
    await_end([stalled])
    await_pids("stalled", 2)
    Path("stall").unlink()
    rows = json.loads(campaign.communicate(timeout=60)[0])["rows"]
    local = coverspec("compare", "quick.hgr", "slow.hgr", "--impl", "greedy", "--json", "-")
    assert campaign.returncode == 0
    for there, here in zip(rows, local.json["rows"], strict=True):
        assert all(there[key] == here[key] for key in ("verdict", "updates", "mean_cost"))


def test_ctrl_c_stops_the_tasks_on_the_cluster(staffed, stalling_compare):
    campaign = stalling_compare("--scheduler", staffed(1)[0].address)
    stalled = await_pids("stalled")
    campaign.send_signal(signal.SIGINT)
    out, err = campaign.communicate(timeout=60)
    await_end(stalled)
    assert (campaign.returncode, err) == (3, "") and "holds" not in out


def test_fuzzing_on_the_cluster_plays_the_same_examples(staffed):
    fuzz = ["fuzz", "--impl", "greedy", "--seed", 1, "--examples", 2, "--time", 120, "--json", "-"]
    here, there = coverspec(*fuzz), coverspec(*fuzz, "--scheduler", staffed(1)[0].address)
    assert there.code == here.code and there.json["updates"] == here.json["updates"] > 0


def test_a_worker_that_sees_another_file_gives_no_result(staffed, monkeypatch):
    Path("input").write_text("theirs")
    monkeypatch.setattr(cluster, "digest", lambda path: "ours")
    options = CampaignOptions(scheduler=staffed(1)[0].address)
    campaign = run_tasks([Task("a task", int, files=("input",))], options)
    assert not campaign.results and "input is missing or different" in campaign.unfinished


def test_a_cluster_that_runs_out_of_workers_leaves_the_rest_undecided(staffed, monkeypatch):
    scheduler, workers = staffed(1)
    monkeypatch.setattr(cluster, "PATIENCE_SECONDS", 0.5)
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 2)

    def endless():
        for worker in workers:
            worker.process.kill()
            worker.process.wait()
        while True:
            yield Task("a task", partial(abs, 1))

    campaign = run_tasks(endless(), CampaignOptions(scheduler=scheduler.address))
    assert not campaign.results and "no workers left" in campaign.unfinished
    ran = coverspec("compare", "any.hgr", "--scheduler", scheduler.address)
    assert ran.code == 2 and "has no workers" in ran.err


def test_a_lost_scheduler_leaves_the_rest_undecided(staffed, stalling_compare):
    scheduler, _ = staffed(1)
    campaign = stalling_compare("--scheduler", scheduler.address, "--resume", "kept")
    await_pids("stalled")
    wait_until(lambda: "checksum" in Path("kept").read_text())
    scheduler.process.kill()
    scheduler.process.wait()
    out, err = campaign.communicate(timeout=90)
    assert (campaign.returncode, err) == (3, "")
    assert "1 came to no verdict, 1 broke no rule" in out


def test_an_unreachable_scheduler_is_a_clear_error(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        ran = coverspec("compare", "any.hgr", "--scheduler", f"127.0.0.1:{deaf.getsockname()[1]}")
    assert ran.code == 2 and ran.err.startswith("error: cannot reach a Dask scheduler")


def test_a_missing_extra_is_a_clear_error(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    ran = coverspec("compare", "any.hgr", "--scheduler", "unused")
    assert ran.code == 2 and "[dask]" in ran.err
