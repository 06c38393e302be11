"""`coverspec optimum`, and how the oracle spends its time."""

import pytest

from coverspec.proofs_check.optimum import solver
from coverspec.proofs_check.optimum.staged import StagedOracle
from coverspec.spec.model import Instance
from coverspec.spec.monitor.certificates import CertificateError, Evidence
from support.cli import coverspec
from support.files import SAMPLES, written


def optimum(path, *flags):
    ran = coverspec("optimum", path, "--json", "-", *flags)
    return ran.code, ran.json


@pytest.fixture
def tangle(tmp_path):
    """Too large for exhaustive search, and the LP falls short of the optimum of 11."""
    pairs = [(u, v) for u in range(1, 13) for v in range(1, u)]
    return written(tmp_path, "p hs 12 66\n" + "".join(f"{u} {v}\n" for u, v in pairs))


@pytest.mark.parametrize(
    ("name", "flags", "cost"),
    [
        ("rows.txt", [], 7),
        ("triples.txt", [], 3),
        ("towns.gr", [], 3),
        ("towns.gr", ["--problem", "vertex-cover"], 3),
        ("stream.hgr", [], 2),
        ("stream.hgr", ["--step", 1], 1),
        ("stream.hgr", ["--step", 0], 0),
        ("links.seq", ["--step", 0], 6),
        ("messages.csv", ["--problem", "vertex-cover"], 2),
    ],
)
def test_small_optima(name, flags, cost):
    code, found = optimum(SAMPLES / name, *flags)
    assert (code, found["lower"], found["upper"]) == (0, cost, cost)


def test_costs_and_names_are_the_files_own():
    _, found = optimum(SAMPLES / "sensors.csv")
    assert found["format"] == {"name": "coverspec-optimum", "version": 1}
    assert (found["upper"], found["cover"]) == (3.75, ["gate", "café", "yard"])
    assert optimum(SAMPLES / "rows.txt")[1]["cover"] == [1, 4]


def test_a_step_past_the_end_is_refused():
    assert coverspec("optimum", SAMPLES / "stream.hgr", "--step", 11).code == 2


def test_the_solvers_word_is_labelled(tangle):
    code, found = optimum(tangle)
    assert (code, found["lower"], found["dual_bound"]) == (0, 11, 6)
    assert found["lower_rests_on"] == "solver"
    assert "the solver's word" in coverspec("optimum", tangle).out


def test_without_time_the_bounds_stay_apart(tangle):
    code, found = optimum(tangle, "--time", 0)
    assert (code, found["lower"], found["upper"], found["optimal"]) == (3, 6, 11, False)


@pytest.mark.parametrize("evidence", [Evidence({}, [0]), Evidence({1: 10**9}, range(6))])
def test_false_evidence_is_never_reported(monkeypatch, evidence):
    monkeypatch.setattr(StagedOracle, "solve", lambda *_: evidence)
    ran = coverspec("optimum", SAMPLES / "rows.txt")
    assert (ran.code, ran.out) == (4, "")
    assert CertificateError.__name__ in ran.err


def test_a_hard_component_leaves_time_for_the_next(monkeypatch):
    given = []

    def stuck(family, weights, seconds, *_):
        given.append(seconds)
        return solver.MipBounds(0, None, False)

    monkeypatch.setattr(solver, "mip_bounds", stuck)
    cliques = [(u, v) for at in (0, 12) for u in range(at, at + 12) for v in range(at, u)]
    StagedOracle(Instance([1] * 24, 132), 1000).solve(dict(enumerate(cliques)))
    assert given[:2] == pytest.approx([500, 1000], rel=0.1)
