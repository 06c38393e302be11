"""`--solver`. A solver's bound is taken on trust, so two of them are held against each other."""

import os
import random
from itertools import combinations

import pytest

from coverspec.formats import read_workload
from coverspec.proofs_check.optimum import pulp_solvers
from coverspec.proofs_check.optimum.solver import mip_bounds
from coverspec.proofs_check.run.optimum import live_after
from support.cli import coverspec
from support.data import benchmark_file
from support.files import written

CLIQUE = list(combinations(range(12), 2))


@pytest.fixture
def clique(tmp_path):
    """The LP gives 6, so only the MIP shows that the optimum is 11."""
    return written(tmp_path, "p hs 12 66\n" + "".join(f"{u + 1} {v + 1}\n" for u, v in CLIQUE))


@pytest.fixture
def fake_cbc(tmp_path, monkeypatch):
    """Puts a `cbc` first on the PATH, which runs these commands with `$out` as its solution."""

    def install(commands):
        path = written(tmp_path, f"#!/bin/sh\nfor out; do :; done\n{commands}\n", "cbc")
        path.chmod(0o755)
        monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
        # PuLP 4 would prefer the CBC of this package.
        written(tmp_path, "raise ImportError", "cbcbox.py")
        monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)

    return install


def takes_every_set(status):
    lines = [f"{status} - objective value 12", *(f"{j} X{j:07} 1 0" for j in range(12))]
    return "printf '{}\\n' > \"$out\"".format("\\n".join(lines))


def assert_both_find(family, weights, optimum=None):
    found = [mip_bounds(family, weights, 60, solver) for solver in ("highs", "cbc")]
    ends = {end for one in found for end in (one.lower, sum(weights[s] for s in one.cover))}
    assert ends == {optimum or found[0].lower}


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("scp41.txt", 429),
        ("scp42.txt", 512),
        ("data.9", 5),
        ("bremen_subgraph_50.gr", 17),
        ("bremen_subgraph_20.hgr", 9),
    ],
)
def test_cbc_and_highs_agree_on_the_public_files(name, optimum):
    with read_workload(str(benchmark_file(f"static/{name}"))) as loaded:
        family = list(live_after(loaded.workload, loaded.whole_at).values())
        assert_both_find(family, [int(cost) for cost in loaded.workload.costs], optimum)


def test_cbc_and_highs_agree_where_a_default_gap_would_hide_the_difference():
    chance = random.Random(1)
    family = [tuple(chance.sample(range(25), 3)) for _ in range(60)]
    assert_both_find(family, [10**5 + chance.randint(1, 9) for _ in range(25)])


def test_the_result_names_the_solver(clique):
    ran = coverspec("optimum", clique, "--solver", "CBC", "--json", "-")
    assert (ran.code, ran.json["lower"], ran.json["solver"]) == (0, 11, "cbc")
    assert "the solver's word (cbc)" in ran.err


@pytest.mark.parametrize(
    "command", ["optimum x", "check x", "compare x", "replay x", "fuzz", "stress", "search"]
)
def test_a_missing_solver_is_refused_with_those_present(command):
    ran = coverspec(*command.split(), "--solver", "abacus")
    assert ran.code == 2
    assert {"cbc", "highs"} <= set(ran.err.partition("Present here:")[2].replace(",", "").split())


@pytest.mark.parametrize(
    ("commands", "lower"),
    [
        (takes_every_set("Optimal"), 12),
        (takes_every_set("Stopped on time"), 0),
        (f"sleep 1; {takes_every_set('Optimal')}", 0),
        ("echo 'Optimal - objective value 12' > \"$out\"", 0),
    ],
    ids=["believed", "cut-off", "late", "no-cover"],
)
def test_only_a_cover_called_optimal_in_time_is_a_bound(fake_cbc, commands, lower):
    fake_cbc(commands)
    seconds = 1 if "sleep" in commands else 60
    assert mip_bounds(CLIQUE, [1] * 12, seconds, "cbc").lower == lower


def test_the_gap_is_tiny_but_not_the_zero_that_pulp_ignores_for_gurobi(fake_cbc, tmp_path):
    fake_cbc(f'echo "$@" > {tmp_path}/flags; {takes_every_set("Optimal")}')
    mip_bounds(CLIQUE, [1] * 12, 60, "cbc")
    flags = (tmp_path / "flags").read_text().split()
    assert 0 < float(flags[flags.index("-ratio") + 1]) < 1e-9


def test_a_solver_that_will_not_stop_is_ended(fake_cbc, tmp_path, monkeypatch):
    started = tmp_path / "started"
    fake_cbc(f"trap '' INT; touch {started}; sleep 600")
    monkeypatch.setattr(pulp_solvers, "_GRACE", 0.05)
    assert mip_bounds(CLIQUE, [1] * 12, 600, "cbc", started.exists) == (0, None, False)


def test_a_solver_that_fails_is_named_and_the_other_bounds_stay(fake_cbc, clique, caplog):
    fake_cbc("exit 1")
    ran = coverspec("optimum", clique, "--solver", "cbc", "--json", "-")
    assert (ran.code, ran.json["lower"], ran.json["upper"]) == (3, 6, 11)
    assert "the solver cbc failed" in caplog.text


def test_check_asks_the_named_solver(clique, monkeypatch):
    asked = set()

    def no_answer(name, *_):
        asked.add(name)
        return pulp_solvers.SolverAnswer()

    monkeypatch.setattr("coverspec.proofs_check.optimum.solver.solve_with", no_answer)
    flags = "--impl", "recompute-greedy", "--max-ratio", "1.7", "--solver", "cbc"
    assert (coverspec("check", clique, *flags).code, asked) == (3, {"cbc"})


def test_a_witness_is_the_same_whatever_the_solver(clique, tmp_path):
    paths = {solver: tmp_path / f"{solver}.json" for solver in ("highs", "cbc")}
    for solver, path in paths.items():
        flags = "--max-recourse", 0, "--solver", solver, "--witness", path
        assert coverspec("check", clique, *flags).code == 1
    assert paths["cbc"].read_text() == paths["highs"].read_text()
