"""A file is read rightly, or refused with flags that work."""

import json
import subprocess
import sys

import pytest

from coverspec.formats import Format
from coverspec.spec.errors import InputError
from coverspec.spec.graphs import Problem
from support.cli import coverspec
from support.files import CASES, SAMPLES, Read, hints, refusal, written

OPTIMA = {
    "array.json": 1,
    "baskets.dat": 1,
    "count-header.txt": 2,
    "hmetis.hgr": 1,
    "metis-star.graph": 1,
    "metis-weighted.graph": 2,
    "networkx.edgelist": 1,
    "no-banner.mtx": 2,
    "observations.txt": 1,
    "out.extra-field": 2,
    "pajek.net": 1,
    "plus-minus.edges": 1,
    "sparse.gr": 1,
    "weighted.col": 2,
}
SET_SYSTEMS = ("array.json", "baskets.dat", "hmetis.hgr")


@pytest.mark.parametrize("name", OPTIMA)
def test_a_file_of_each_kind_gives_its_optimum(name):
    flags = [] if name in SET_SYSTEMS else ["--problem", "vertex-cover"]
    found = coverspec("optimum", CASES / name, "--json", "-", *flags).json
    assert found["lower"] == found["upper"] == OPTIMA[name]


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ("3 2\n1 2\n1 3\n", "--format counted-edges or --format edges"),
        ("40 90\n1 2\n2 3\n3 40\n", "--format counted-edges or --format edges"),
        ("3 5\n1 2 5\n3\n2 3 4 5\n", "--format hmetis or --format rows"),
        ("4 9\n1 2 9\n3\n2 3 4 5\n", "--format hmetis or --format rows"),
        ("2 1 3\n1 4 2\n3 2 4\n", "--format edges or --format rows"),
        ("% 9 9 2\n2 1\n3 1\n", "--format mtx --problem dominating-set or"),
        ("6 4\n1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n", "--format hmetis or --format counted-edges"),
        ("6 8\n1 2\n1 5\n1 6\n1 4\n2 3\n3 5\n5 6\n", "--format counted-edges or --format edges"),
        ("3 2 2\n4 1 2\n4 2 2\n", "--columns 1,2,3 or --columns 2,3,1"),
        ("+ 1 2\n+ 2 3\n- 1 2\n", "--format csv or --format edges"),
        ("5 7\n2 3 4\n1 3 4\n1 2 4 5\n1 2 3 5\n3\n", "--format metis or --format hmetis or"),
        ("Who,Whom,Act\nann,bob,x\nbob,eve,y\n", "--columns Who,Whom or --columns 1,2"),
        ("+ 1 2\n+ 1 3\n- 1 2\n", "--format edges"),
        ("milk,eggs,tea\nmilk\neggs,jam\n", "--format rows"),
        ("5 6\n6 7 1\n7 8\n8 9\n9 10\n", "--columns 1,2 or --format rows"),
        ("Who,Whom\nann,bob\nbob,eve\n", "--format edges or --columns Who,Whom"),
        ("a,b,c,d\n7,1,2,900\n7,2,3,901\n", "--columns 2,3,4 --sides apart or"),
        ("u,v,time\n1,2,01/02/2024\n", "--dates day-first or --dates month-first"),
        ("1 5 1 70\n1 5 -1 80\n3 4 -1 90\n", "--signs deletions or --signs weights"),
        ("5 2 1 70\n5 2 0 80\n", "--signs deletions or --signs weights"),
        ("u,v,weight\n1,2,1\n2,1,-1\n", "--signs deletions or --signs weights"),
        ("a,b,c,d\n7,1,2,01/02/2024\n7,2,3,01/03/2024\n", "--columns 2,3,4 --dates day-first"),
    ],
    ids=repr,
)
def test_two_readings_are_refused_and_each_hint_works(tmp_path, content, flags):
    ran = coverspec("optimum", path := written(tmp_path, content))
    cause = refusal(path).cause
    assert ran.code == 2
    assert f"; give {flags}" in cause
    for hint in cause.partition("; give ")[2].split(" or "):
        assert coverspec("optimum", path, *hint.partition(" (")[0].split()).code == 0, hint


@pytest.mark.parametrize(
    "path", [*sorted(CASES.iterdir()), *sorted(SAMPLES.iterdir())], ids=lambda path: path.name
)
def test_every_hint_works_whatever_flag_was_wrong(path):
    wrong = [{"format": format} for format in Format] + [{"problem": p} for p in Problem]
    offered = 0
    for options in wrong:
        try:
            Read(path, **options)
        except InputError as error:
            for hint in hints(error):
                assert Read(path, **options | hint).updates
                offered += 1
    assert offered or path.name == "stream-run.txt"


@pytest.mark.parametrize(
    ("content", "name", "format"),
    [
        ("3 5\n1 2 5\n3\n2 3 4 5\n", "ibm.HGR", Format.HMETIS),
        ("3 5\n1 2 5\n3\n2 3 4 5\n", "ibm.hgr.gz", Format.HMETIS),
        ("% for hMETIS\n3 5\n1 2 5\n3\n2 3 4 5\n", "input", Format.HMETIS),
        ("3 5\n1 2 5\n3\n2 3 4 5\n", "baskets.dat", Format.ROWS),
        ("2 1 3\n1 4 2\n3 2 4\n", "roads.edgelist", Format.EDGES),
        ("# Nodes: 3 Edges: 3\n3 2\n1 2\n1 3\n", "input", Format.EDGES),
        ("# vertices edges\n3 2\n1 2\n1 3\n", "roads.edges", Format.COUNTED_EDGES),
        ("3 0\n\n\n\n", "bare.graph", Format.METIS),
    ],
)
def test_a_name_or_a_comment_settles_a_tie_and_says_so(tmp_path, content, name, format):
    file = Read(written(tmp_path, content, name))
    assert file.format is format
    assert "its name or comments decided" in file.notes


def test_a_name_never_outweighs_the_content_nor_picks_between_its_own_formats(tmp_path):
    star = (CASES / "metis-star.graph").read_text()
    assert Read(written(tmp_path, star, "star.hgr")).format is Format.METIS
    assert "ambiguous" in refusal(written(tmp_path, "3 2\n1 2\n1 3\n", "roads.edges")).cause


@pytest.mark.parametrize(
    ("content", "format", "size"),
    [
        ("4 5\n1 2\n3 1\n1 4\n3 2\n2 4\n", Format.COUNTED_EDGES, 5),
        ("7 3\n1 2\n1 3\n2 1\n2 3\n3 1\n3 2\n", Format.COUNTED_EDGES, 3),
        ("2 4 5 8 9\n1 2 3 5 7\n3 4 6 7 8\n1 5 6 8 9\n", Format.ROWS, 4),
        ("1 2 9\n1 3 8\n1 4 2\n1 5 6\n2 3 5\n2 4 5\n2 5 7\n3 5 6\n", Format.EDGES, 8),
        ("3 4\n1 2 3\n1 2 3\n1 3 4\n", Format.HMETIS, 3),
        ("# 4 3\n0 1\n0 2\n0 3\n", Format.EDGES, 3),
        (",0,1\n0,5,6\n1,6,7\n", Format.EDGES, 2),
        ("0,1\nann,bob\nbob,eve\n", Format.EDGES, 2),
        ("a b;\nb c;\nc a;\n", Format.EDGES, 3),
    ],
    ids=repr,
)
def test_a_small_file_is_read_if_one_reading_is_plain(read, content, format, size):
    file = read(content)
    assert (file.format, len(file.whole), file.warnings) == (format, size, "")


@pytest.mark.parametrize("content", ["[1, 2]\n[2, 3]\n", "(a,b)\n(b,c)\n", "('a', 'b'),\n"])
def test_brackets_never_become_part_of_a_name(tmp_path, content):
    assert "in brackets" in refusal(written(tmp_path, content)).cause


@pytest.mark.parametrize(
    ("content", "edges", "warning"),
    [
        ("from,to\na,b\nfrom,to\nb,c\n", 2, "Repeats of the header were skipped: 1"),
        ("1,2\n2,3\nTotal,2\n", 3, "'Total' may mark"),
        ("1: 2\n2: 3\n3: 1\n", 3, "'1' and '1:'"),
        ("4\n1 2\n1 3\n2 3\n3 2\n", 3, "taken to count the edges"),
        ("01 02\n1 2\n2 3\n", 3, "'1' and '01'"),
    ],
)
def test_a_doubtful_vertex_gets_a_warning(read, content, edges, warning):
    file = read(content)
    assert len(file.whole) == edges
    assert warning in file.warnings


@pytest.mark.parametrize("content", ["# 1 1 1 1\n0 0 1\n", "# 2 1\n1 0 1\n"])
def test_a_marked_stream_needs_no_other_reader(tmp_path, content):
    script = (
        "import sys, coverspec.formats as formats\n"
        "with formats.read_workload(sys.argv[1]): print(*sys.modules)"
    )
    modules = subprocess.check_output([sys.executable, "-c", script, written(tmp_path, content)])
    assert b"formats.streams" in modules
    for unneeded in (b"recognition", b"graphs.edge", b"set_systems", b"text.table"):
        assert unneeded not in modules


@pytest.mark.parametrize("name", ["baskets.dat", "metis-weighted.graph"])
@pytest.mark.parametrize("options", [{"format": Format.EDGES}, {"columns": ("1", "2")}])
def test_ragged_rows_are_never_cut_to_two_columns(name, options):
    assert not any("columns" in hint for hint in hints(refusal(CASES / name, **options)))


@pytest.mark.parametrize("content", ["", "\n \n", "\ufeff", "# nothing yet\n"])
@pytest.mark.parametrize("format", [None, Format.METIS, Format.ORLIB])
def test_an_empty_file_is_called_empty(tmp_path, content, format):
    file = Read(written(tmp_path, content, "graph.mtx"), format=format)
    assert (file.updates, file.notes) == ([], "")
    assert "The file is empty" in file.warnings


@pytest.mark.parametrize("indent", [None, 2])
def test_a_witness_is_sent_to_replay(tmp_path, indent):
    witness = {"format": {"name": "coverspec-witness", "version": 1}, "updates": [[1, [0]]]}
    ran = coverspec("check", written(tmp_path, json.dumps(witness, indent=indent)))
    assert ran.code == 2
    assert "coverspec replay" in " ".join(ran.err.split())
