"""The published files give their published counts and optima."""

import gzip

import pytest

from coverspec.formats import read_workload
from support.cli import coverspec
from support.data import benchmark_file
from support.files import written

STREAM, LOG = "streams/dataset003.hgr", "logs/dataset003_global_every1.txt.gz"


@pytest.mark.parametrize(
    ("name", "updates", "facts"),
    [
        ("streams/dataset001.hgr", 5082, {"format": "hgr", "n": 254, "sets": 31022, "f": 969}),
        ("graphs/munmun_digg.undo.0.1.seq", 93670, {"format": "seq", "vertices": 30399}),
        ("graphs/add20.graph.seq", 7462, {"vertices": 2395}),
        ("graphs/CollegeMsg.with-header.txt", 13838, {"vertices": 1899}),
        ("graphs/out.sociopatterns-infectious", 2765, {"format": "konect", "vertices": 410}),
        ("graphs/tij_InVS.dat", 755, {"vertices": 92, "columns": {"u": 2, "v": 3, "time": 1}}),
        ("graphs/reptilia-tortoise-network-pv.edges", 66, {"lines": 104}),
        ("static/rail516.txt", 4 * 516, {"format": "rail", "sets": 47311}),
        ("static/exact_096.hgr", 4 * 798, {"format": "pace-hgr", "sets": 200}),
        ("static/LFAT5.mtx", 4 * 14, {"entries": 46}),
        ("static/chesapeake.mtx", 4 * 39, {"entries": 340}),
    ],
)
def test_counts(name, updates, facts):
    with read_workload(str(benchmark_file(name))) as loaded:
        assert loaded.workload.length == updates
        assert loaded.facts["input"].items() >= facts.items()


@pytest.mark.parametrize(
    ("name", "step", "cost"),
    [
        ("static/scp41.txt", None, 429),
        ("static/scp42.txt", None, 512),
        ("static/scp61.txt", None, 138),
        ("static/data.9", None, 5),
        ("static/data.27", None, 18),
        ("static/bremen_subgraph_50.gr", None, 17),
        ("static/gnp_random_graph_12_0.13.gr", None, 5),
        ("static/75105.gr", None, 3),
        ("static/bremen_subgraph_20.hgr", None, 9),
        ("streams/dataset001.hgr", 2541, 243),
        ("streams/dataset004.hgr", 6221, 334),
    ],
)
def test_optima(name, step, cost):
    flags = ["--step", step] if step else []
    ran = coverspec("optimum", benchmark_file(name), "--json", "-", *flags)
    assert (ran.code, ran.json["lower"], ran.json["upper"]) == (0, cost, cost)


def test_a_solver_that_is_cut_off_gives_bounds():
    ran = coverspec("optimum", benchmark_file("static/scpcyc06.txt"), "--time", 1, "--json", "-")
    assert ran.code == 3
    assert ran.json["lower"] < 60 <= ran.json["upper"]


def check_log(log, *flags):
    return coverspec("check", benchmark_file(STREAM), "--log", log, "--json", "-", *flags)


def test_the_published_log_holds_but_not_to_a_recourse_of_61():
    ran = check_log(benchmark_file(LOG))
    assert (ran.code, ran.json["updates"], ran.json["max_recourse"]) == (0, 9858, 203)
    first = check_log(benchmark_file(LOG), "--max-recourse", 61).json["violations"][0]
    assert (first["rule"], first["step"]) == ("recourse", 237)


def test_a_needed_set_taken_out_fails_at_that_update(tmp_path):
    lines = gzip.decompress(benchmark_file(LOG).read_bytes()).decode().splitlines()
    lines[3 + 500] = lines[3 + 500].rpartition(" ")[0]
    first = check_log(written(tmp_path, "\n".join(lines))).json["violations"][0]
    assert (first["rule"], first["step"]) == ("cover", 500)


def test_the_log_of_every_50th_cover_breaks_no_rule():
    ran = check_log(benchmark_file("logs/dataset003_local_every50.txt"))
    assert (ran.code, ran.json["violations"]) == (3, [])
    assert ran.json["log"]["listed_steps"] == list(range(1, 9859, 50))
