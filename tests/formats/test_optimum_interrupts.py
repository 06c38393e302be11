"""Wherever Ctrl-C finds `optimum`, what was known by then is reported."""

import random
import signal
import threading

import highspy
import pytest

from coverspec.proofs_check.optimum import heuristics, solver
from coverspec.proofs_check.run import optimum
from support.cli import coverspec
from support.files import written


@pytest.fixture(autouse=True)
def _ctrl_c_is_heard():
    former = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, former)


@pytest.fixture
def tangle(tmp_path):
    """The LP beats the heuristics' dual here, and the MIP would take minutes."""
    chance = random.Random(0)
    rows = (" ".join(map(str, chance.sample(range(1, 151), 5))) for _ in range(400))
    return written(tmp_path, "p hs 150 400\n" + "\n".join(rows) + "\n")


def interrupted_in(monkeypatch, owner, name):
    real = getattr(owner, name)

    def wrapped(*arguments):
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        return real(*arguments)

    monkeypatch.setattr(owner, name, wrapped)


@pytest.mark.parametrize(
    ("owner", "name", "seconds"),
    [(solver, "fitted_prices", 600), (solver, "mip_bounds", 600), (optimum, "dual_bound", 0.5)],
)
def test_the_bound_of_a_finished_lp_is_kept(tangle, monkeypatch, owner, name, seconds):
    interrupted_in(monkeypatch, owner, name)
    ran = coverspec("optimum", tangle, "--time", seconds, "--json", "-")
    assert (ran.code, ran.json["dual_bound"]) == (3, 30)
    assert "(interrupted)" in ran.err


def test_the_prices_of_an_interrupted_lp_are_kept(tangle, monkeypatch):
    real = highspy.Highs.run

    def stopped_late(model):
        model.setOptionValue("simplex_iteration_limit", 200)
        real(model)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    without = coverspec("optimum", tangle, "--time", 0, "--json", "-").json["dual_bound"]
    monkeypatch.setattr(highspy.Highs, "run", stopped_late)
    assert coverspec("optimum", tangle, "--json", "-").json["dual_bound"] > without


def test_before_the_solver_there_are_the_heuristics_bounds(tangle, monkeypatch):
    interrupted_in(monkeypatch, heuristics, "components")
    ran = coverspec("optimum", tangle, "--json", "-")
    assert ran.code == 3 and 0 < ran.json["lower"] < 30 < ran.json["upper"]
