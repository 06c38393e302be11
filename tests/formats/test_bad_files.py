"""A bad file is refused with its line and the cause."""

import gzip
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from coverspec.formats import Format
from coverspec.spec.errors import InputError
from coverspec.spec.graphs import Problem, empty_graph
from coverspec.spec.model import Universe
from support.cli import coverspec
from support.files import CASES, SAMPLES, Read, refusal, written

MATRIX = "%%MatrixMarket matrix coordinate real general\n"
INSERT = '{"op": "insert", "element": "x", "sets": ["A"]}\n'
TABLE = "op,element,sets,cost\n"


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ("# 2 2 3 2\n0 0 1\n0 1\n", 3, "in no set"),
        ("# 2 2 3 2\n0 0 1\n\n1 5\n", 4, "absent"),
        ("# 2 2 3 2\n0 0 1\n0 0 2\n", 3, "already live"),
        ("# 1 2 3 2\n0 0 4\n", 2, "set 4 is out of range"),
        ("# 1 2 3 2\n0 0 -1\n", 2, "set -1 is out of range"),
        ("# 1 2 3 2\n0 -1 1\n", 2, "negative"),
        ("# 2 2 3 2\n0 0 0\n0 1 3\n", 2, "set 0 is out of range"),
        ("# 1 2 3 2\n2 0 1\n", 2, "an update is"),
        ("# 1 2 3 2\n0 0 one\n", 2, "whole number"),
        ("# 2 2 3 2\n0 0 1\n1\n", 3, "cut off"),
        ("# 3 2 30 2\n0 0 1\n0 1 2", 3, "cut off"),
        ("# 1 1 99999999999 1\n0 0 1\n", 1, "limit"),
        ("# 1 1 1 1\n0 0 " + "9" * 5000, 2, "too many digits"),
        ("# 3 2\n1 0 1\n0 1 2\n", 3, "absent"),
        ("# 3 2\n1 0 1\n1 2 7\n", 3, "vertex 7 is out of range"),
        ("# 3 2\n1 0 1\n1 2\n", 3, "cut off"),
        ('{"costs": {"A": -1}}\n', 1, "negative"),
        ('{"costs": {"A": 0}}\n', 1, "zero"),
        ('{"costs": {"A": 1e999999999}}\n', 1, "too many digits"),
        ('{"costs": {"A": 1e31}}\n', 1, "limits"),
        ('{"costs": {"A": NaN}}\n', 1, "finite"),
        ('{"costs": {"A": 1, "A": 2}}\n', 1, "twice"),
        ('{"costs": {"B": 1}}\n' + INSERT, 2, "set 'A' is unknown"),
        ('{"format": {"name": "coverspec-stream", "version": 2}}\n', 1, "upgrade"),
        ('{"format": {"name": "coverspec-log", "version": 1}}\n', 1, "coverspec-stream"),
        (INSERT + INSERT[:30], 2, "not a whole JSON object"),
        (INSERT + '{"costs": [1]}', 2, "one header"),
        ('{"op": "insert", "element": true, "sets": [1]}', 1, "a string or a whole number"),
        ('{"op": "insert", "element": 1}', 1, 'no "sets"'),
        ('{"a": ' + "[" * 100_000, 1, "too deep"),
        ("[\n" + INSERT + INSERT + "]", 3, "a comma is missing"),
        ('[\n{"op":\n"insert",\n"sets" 1}]', 4, "not a whole JSON object"),
        ("[" + INSERT + ',\n{"op": "delete",\n"element": "y"}]', 3, "absent"),
        ("[" + INSERT + "]\n" + INSERT, 3, "goes on after"),
        (TABLE + "insert,x,,\n", 2, "in no set"),
        (TABLE + "insert,x,A,1\ninsert,y,A,2\n", 3, "another cost"),
        (TABLE + 'cost,,A,"1,250"\n', 2, "ambiguous"),
        (TABLE + 'insert,x,"A\n', 2, "cut off"),
        ("isnert,x,A\ninsert,y,A\ndelete,y\n", 1, "insert or delete"),
        ("op,element,set\ninsert,x,A\ninsert,x,A\ninsert,y,A\n", 3, "already live"),
        ("2 4\n1 -1 1 1\n2 1 2\n1 3\n", 2, "negative"),
        ("2 4\n1 1 1 1\n2 1 2\n0\n", 4, "element 2 is in no set"),
        ("2 4\n1 1 1 1\n2 1 2\n3 1 9\n2\n", 4, "set 9 is out of range"),
        ("2 4\n1 1 1 1\n2 1 2\n4 1 2\n", 4, "cut off"),
        ("3 2\n1 2 1 2\n1 1 1\n", 1, "element 3 is in no set"),
        ("9 6\n1 2 3\n4 5 6\n7 8 9\n1 4 7\n2 5 8\n3 6\n", 7, "cut off"),
        ("p hs 2 1\n1 3\n", 2, "out of range"),
        ("p ds 3 2\n1 2\n3\n", 3, "cut off"),
        ("p ds 1000000000000 0\n", 1, "limit"),
        (MATRIX + "2 2 1\n1 1 1\n", 2, "element 2 is in no set"),
        (MATRIX + "1 2 1\n1 3 1\n", 3, "column 3 is out of range"),
        (MATRIX + "1 2 2\n1 1 1\n1 2\n", 4, "cut off"),
        (MATRIX + "1 1 1\n1 1 x\n", 3, "must be a number"),
        (MATRIX.replace("coordinate", "array") + "2 2\n1\n1\n1\n", 5, "cut off"),
        (MATRIX.replace("general", "odd") + "1 1 1\n", 1, "banner"),
        ("u v time\n1 2 5\n3 4\n", 3, "cut off"),
        ("u v time\n1 2 1082040961\n3 4 10820", 3, "cut off"),
        ("u,v,time\n1,2,01/02/2024\n", 2, "day and month"),
        ("op,u,v,time\nremove,a,b,9\nadd,a,c,1\n", 2, "absent"),
        ("u,v,time\n1,2,13/02/2024\n2,3,02/13/2024\n", 3, "the dates are day-first"),
        ("1 2\n2 3\n3 4 5\n4 5\n5 6\n", 3, "differing width"),
        ("1 2\n2 3\n3 4\n4 5\n5 6\n6", 6, "cut off"),
        ("p edge 2 1\nn 1 0\ne 1 2\n", 2, "zero"),
        ("p edge 2 1\nn 1 2\nn 1 3\n", 3, "another weight"),
        ("p max 2 1\nn 1 s\n", 1, "flow network"),
        ("*Vertices 2\n*Edges\n1 3\n", 3, "vertex 3 is out of range"),
        ("*Vertices 2\n*Matrix\n0 1\n1\n*Edges\n", 5, "cut off"),
        ("*Vertices 2\n*Edges\n1 2\n*Vertices 3\n", 4, "a second network"),
        ("*Vertices 2\n*Egdes\n1 2\n", 2, "unknown"),
        ("5 6\n2 3 4 5\n1 3\n1 2 4\n1 3\n", 5, "cut off"),
        ("2 3 10\n1 2\n2 3 1\n5\n0\n1\n", 5, "zero"),
        ('<?xml version="1.0"?>\n<svg>\n', 1, "does not read"),
        ("digraph G {\n  a -> b\n", 1, "does not read"),
        ("4 3\n1 0 1\n0 2 3\n1 0 1 2\n", 3, "zero"),
        ("4 3\n1 0 1\n1 2 7\n1 0 1 2\n", 3, "element 7 is out of range"),
        ("9 3\n1 0 1\n1 2 3\n1 0 1 2\n", 1, "element 4 is in no set"),
        ("9 5\n3 0 1 2\n2 0 4\n2 6 7\n3 1 3 8\n4 4 7\n", 6, "cut off"),
        ("9 5\n3 0 1 2\n2 0 4\n2 6 7\n3 1 3 8\n0\n", 6, "in no set"),
        ("99999999999 4\n3 0 1 2\n2 0 4\n2 6 7\n3 1 3 8\n", 1, "limit"),
        ("99999999999 2\n1 0 1 2\n1 0 4\n", 1, "limit"),
        ("# 3 1 1\n1\n5\n1 1 2\n", 4, "expected the weight"),
        ("# 3 1 1\n1\n0\n1\n1 1 2\n", 3, "zero"),
        ("# 99999999999 1 1\n1\n", 1, "limit"),
        ("*Partition p\n*Vertices 2\n1\n1\n*Edges\n1 2\n", 5, "`*Vertices n` of a network"),
        ("*Vector v\n*Vertices 1\n1\n*Vertices 99999999999\n", 4, "limit"),
        ("DL n=2 format=edgelist1 data:\n1 3\n", 2, "out of range"),
        ("DL n=2 format=edgelist1 data:\n1 2\n1\n", 3, "cut off"),
        ("DL n=2 format=edgelist1\nlabels embedded\ndata:\na b\nb c\n", 5, "'c' is out of range"),
        ("DL n=99999999999 format=edgelist1 data:\n", 1, "limit"),
        ("DL n=2 format=blockmatrix data:\n", 1, "the format must be"),
        ("DL n=2 data:\n0 1\n1 0 1\n", 3, "more than 4 values"),
        (b"PK\x03\x04\x00\x00", 1, "not text"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_line_and_cause(tmp_path, content, line, cause):
    error = refusal(written(tmp_path, content))
    assert (error.file, error.line) == (str(tmp_path / "input"), line)
    assert cause in error.cause


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("1 1 2\n1 2 3\n0 1 2\n", {}, "--format seq or --format edges"),
        ("2 2\n1 1 1\n1 1 2\n", {}, "--format rail or"),
        ("1 2 3\n2 3 4\n3 4 5\n", {}, "--columns"),
        ("a,b,c,d\n1,2,3,4\n", {}, "--columns"),
        ("hello world\n", {}, "--format"),
        ("1 2\n", {"window": Fraction(1)}, "--window needs a time"),
        ("u v\n1 2\n", {"columns": ("u", "w")}, "the header has u, v"),
        ("1 2\n", {"columns": ("1", "3")}, "1 to 2"),
        ("1 2\n", {"problem": Problem.SET_COVER}, "this is a graph"),
        ("# 1 1 1 1\n0 0 1\n", {"problem": Problem.VERTEX_COVER}, "needs a graph"),
        ("# 1 1 1 1\n0 0 1\n", {"window": Fraction(1)}, "--window is for"),
        ("5 2\n1 2 3\n3 4 5\n", {"problem": Problem.VERTEX_COVER}, "--format counted-edges"),
        (MATRIX + "1 2 0\n", {"problem": Problem.VERTEX_COVER}, "as many rows as columns"),
        (gzip.compress(b"# 1 1 1 1\n0 0 1\n", mtime=0)[:-9], {}, "cut off or damaged"),
        ("# 1 1 1 1\n".encode("utf-16")[:-1], {}, "cut off or damaged"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_a_refusal_of_the_whole_file_names_the_remedy(tmp_path, content, options, cause):
    assert cause in refusal(written(tmp_path, content), **options).cause


def test_the_common_denominator_is_limited(tmp_path):
    rows = "".join(f"cost,S{d},1/{d}\n" for d in range(1, 3000))
    assert "common denominator" in refusal(written(tmp_path, rows)).cause


def test_the_benchmarks_largest_sizes_are_within_the_limits(read):
    sets = " ".join(map(str, range(1, 75_356)))
    assert read(f"# 1 1 75355 75355\n0 0 {sets}\n").workload.f == 75_355
    assert read(f"op,element,sets\ninsert,x,{sets}\n").workload.f == 75_355


def test_the_command_line_gives_exit_code_2(tmp_path):
    ran = coverspec("check", written(tmp_path, "# 1 1 1 1\n1 0\n"))
    assert (ran.code, ran.out) == (2, "")
    assert "input, line 2: cannot delete element" in ran.err
    assert coverspec("optimum", tmp_path / "missing").code == 2
    assert coverspec("optimum", tmp_path).code == 2


@pytest.mark.parametrize("content", ["", "# 0 0 0 0\n", "src,dst,time\n", TABLE, '{"n": 1}'])
@pytest.mark.parametrize("command", ["check", "optimum"])
def test_an_empty_stream_never_passes(tmp_path, command, content):
    assert coverspec(command, written(tmp_path, content)).code == 3


PIECES = [b"0", b"1", b"-", b"99", b" ", b"\n", b",", b";", b"\t", b'"', b"#", b"%", b"e", b"."]


@st.composite
def damaged_samples(draw):
    data = draw(st.sampled_from(sorted([*SAMPLES.iterdir(), *CASES.iterdir()]))).read_bytes()
    for _ in range(draw(st.integers(1, 4))):
        at, length = draw(st.integers(0, len(data))), draw(st.sampled_from([0, 1, 2, 20, 999]))
        piece = draw(st.sampled_from([b"", *PIECES]) | st.binary(max_size=2))
        data = data[:at] + piece + data[at + length :]
    return data


@settings(max_examples=500)
@given(
    content=damaged_samples() | st.lists(st.sampled_from(PIECES)).map(b"".join) | st.binary(),
    format=st.none() | st.sampled_from(Format),
)
def test_any_bytes_give_legal_updates_or_a_clean_error(tmp_path_factory, content, format):
    path = written(tmp_path_factory.getbasetemp(), content)
    try:
        read = Read(path, format=format)
    except InputError as error:
        assert error.file == str(path)
        return
    workload = read.workload
    universe = Universe(workload.instance(Fraction(1, 5)))
    graph = empty_graph(workload.problem, len(workload.costs), workload.n, workload.f)
    for update in read.updates:
        if workload.problem is not Problem.SET_COVER:
            graph.apply(update)
        elif update.sets is None:
            universe.delete(update.element)
        else:
            universe.insert(*update)
    assert len(read.updates) == workload.length
