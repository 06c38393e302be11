"""Covering models in LP and MPS format, read and written."""

from fractions import Fraction

import highspy
import pytest

from coverspec.formats import Format
from support.cli import coverspec
from support.files import SAMPLES, Read, refusal, written

LP = """\
Minimize
 cost: 0.1 a + 2 b + 3.5 c
Subject To
 one: a + b >= 1
 two: b + c >= 1
Binaries
 a b c
End
"""
MPS = """\
NAME          small
ROWS
 N  cost
 G  one
 G  two
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    a         cost      0.1            one       1
    b         cost      2              one       1
    b         two       1
    c         cost      3.5            two       1
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       one       1              two       1
BOUNDS
 UP BND       a         1
ENDATA
"""
LP_SOLVE = "/* small\n model */\nmin: 0.1a +2 b\n+3.5 c;\na + b >= 1; two: b+c>=1;\nint a,b, c;\n"


@pytest.mark.parametrize(
    ("text", "old", "new"),
    [
        (LP, "Minimize\n cost:", "\\* by GLPK *\\\n" + "\\ 3 columns\n" * 20 + "MIN +"),
        (LP, "0.1 a", "1.0000000000000001e-01 a + 0 unused"),
        (LP, "0.1 a + 2 b", "b\n + 0.1\n a + 1*b"),
        (LP, "Minimize\n cost: 0.1 a + 2 b + 3.5 c", "max - 0.1 a - 2 b - 3.5 c"),
        (LP, "Subject To\n one: a + b >= 1\n two:", "s.t. a+b=>+1 \\ unnamed\n"),
        (LP, "one: a + b >= 1", "one:\n+1 a\n\n+1 b\n>=\n1.0"),
        (LP, "a + b >= 1", "- a - b <= -1"),
        (LP, "a + b >= 1", "1 <= a\n + b <= 2"),
        (LP, "a + b >= 1", "a + b + 1 >= 2"),
        (LP, "a + b >= 1", "a >= 1 - b"),
        (LP, "a + b >= 1", "2 a + 3 b + 0 c >= 2\n idle: a + c >= 0"),
        (LP, "Binaries", "Bounds\n 0 <= a <= 1\n b <= +inf\nsemi\nGenerals"),
        (LP, "Binaries\n", "Bounds\n a free\nbin "),
        (LP, "\n", "\r\n"),
        (LP_SOLVE, "", ""),
        (MPS, "NAME ", "* a comment\n" * 20 + "NAME "),
        (MPS, "    ", " "),
        (MPS, "\n    ", "\n"),
        (MPS, "    RHS   ", "          "),
        (MPS, "ROWS", "OBJSENSE\n    MIN\nROWS"),
        (MPS, " G  one", " N  spare\n G  one"),
        (MPS, "two       1\n    c", "two       1   $ a comment\n    c"),
        (MPS, "BOUNDS", "RANGES\nBOUNDS"),
        (MPS.replace("INTORG", "INTEND"), "UP BND       a", "BV a\n BV BND b\n UI BND c"),
    ],
    ids=lambda value: value[:20],
)
def test_every_spelling_gives_the_same_instance(tmp_path, text, old, new):
    assert old in text
    read = Read(written(tmp_path, text.replace(old, new)))
    assert read.format is (Format.MPS if "ENDATA" in text else Format.LP)
    assert read.costs == {"a": Fraction(1, 10), "b": 2, "c": Fraction(7, 2)}
    assert [sorted(row.split()[1:]) for row in read.whole] == [["a", "b"], ["b", "c"]]


@pytest.mark.parametrize("name", ["x[0,1]", "x[a-b]", "x(0)#0", "bin_1", "info", "e1", "café"])
def test_the_names_that_tools_give_are_kept(tmp_path, name):
    assert name in Read(written(tmp_path, LP.replace(" a ", f" {name} "))).costs


def test_a_set_that_a_bound_forces_is_an_element(tmp_path):
    read = Read(written(tmp_path, LP.replace("Binaries", "Bounds\n c = 1\nBinaries")))
    assert read.whole[2] == "+3: c"


@pytest.mark.parametrize(
    "constant",
    [
        "7\nSubject To",
        "7 ONE_VAR_CONSTANT\ns.t.\nc_e_ONE_VAR_CONSTANT:\nONE_VAR_CONSTANT = 1.0",
        "7 ONE_VAR_CONSTANT\nbounds\n1 <= ONE_VAR_CONSTANT <= 1\ns.t.",
    ],
    ids=["plain", "Pyomo 5", "Pyomo 6"],
)
def test_a_constant_in_the_objective_is_told(tmp_path, constant):
    read = Read(written(tmp_path, LP.replace("\nSubject To", f" + {constant}")))
    assert "constant, 7," in read.warnings
    assert list(read.costs) == ["a", "b", "c"]


@pytest.mark.parametrize(
    ("text", "old", "new", "line", "said"),
    [
        (LP, "b + c >= 1", "b + c >= 2", 5, "row 'two' is no covering row"),
        (LP, "b + c >= 1", "b + c = 1", 5, "row 'two' is no covering row"),
        (LP, "b + c >= 1", "b + c <= 1", 5, "upper limit"),
        (LP, "b + c >= 1", "b - c >= 0", 5, "'c' counts against"),
        (LP, "two: b + c", "b + 0.5 c", 5, "row 2, 'b + 0.5 c >= 1', is no"),
        (LP, "b + c >= 1", "0 b >= 1", 5, "nothing can cover it"),
        (LP, "b + c >= 1", "b + [ c * a ] >= 1", 5, "row 'two' is not a sum of linear terms"),
        (LP, "b + c >= 1", "a = 1 -> b + c >= 1", 5, "row 'two' is not"),
        (LP, "a + b >= 1", "a + b", 4, "row 'one' is not a whole"),
        (LP, "Binaries", "Bounds\n c = 0\nBinaries", 7, "the bound 'c = 0'"),
        (LP, "Binaries", "Bounds\n -1 <= c <= 1\nGenerals", 2, "'c' may be negative"),
        (LP, "a b c", "a b", 2, "'c' is continuous"),
        (LP, "+ 2 b ", "", 4, "'b' is no set with a positive cost"),
        (LP, "Minimize", "Maximize", 2, "the model maximises"),
        (LP, "End", "SOS\n s: S1:: a:1 b:2\nEnd", 9, "no covering model has"),
        (LP_SOLVE, "b+c>=1", "b+c>=2", 5, "row 'two'"),
        (MPS, " G  two", " E  two", 5, "row 'two' is no covering row"),
        (MPS, "BOUNDS", "RANGES\n    RNG       two       0.5\nBOUNDS", 16, "row 'two'"),
        (MPS, "one", "o e", 4, "one word"),
        (MPS, "ROWS", "objsense max\nROWS", 2, "'objsense max'"),
        (MPS, "ROWS", "OBJNAME other\nROWS", 2, "'OBJNAME other'"),
        (LP, "End", "", 7, "cut off"),
        (MPS, "b         two", "b         too", 10, "'too' is not declared"),
        (MPS, "3.5", "3,5", 11, "'3,5'"),
        (MPS, "NAME ", "*SENSE:Maximize\nNAME ", 9, "the model maximises"),
        (MPS, "UP BND       a         1", "MI BND       a", 8, "'a' may be negative"),
        (MPS, "ENDATA", "QUADOBJ\n    a b 1\nENDATA", 17, "'QUADOBJ'"),
        (MPS, "ENDATA", "", None, "cut off"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_another_model_is_refused_at_its_row(tmp_path, text, old, new, line, said):
    error = refusal(written(tmp_path, text.replace(old, new)))
    assert (error.line, said in error.cause) == (line, True), error


def test_a_title_is_not_taken_for_a_model(tmp_path):
    read = Read(written(tmp_path, "Minimum hitting set\np hs 2 1\n1 2\n"))
    assert read.format is Format.PACE_HGR


@pytest.mark.parametrize("suffix", ["lp", "mps"])
@pytest.mark.parametrize("sample", ["rows.txt", "sensors.csv", "towns.gr", "stream.hgr"])
def test_a_written_model_has_the_same_optimum_here_and_in_highs(tmp_path, sample, suffix):
    path = tmp_path / f"model.{suffix}"
    first = coverspec("optimum", SAMPLES / sample, "--write-model", path, "--json", "-").json
    again = coverspec("optimum", path, "--json", "-").json
    assert (again["lower"], again["elements"]) == (first["upper"], first["elements"])
    model = highspy.Highs()
    model.silent()
    model.readModel(str(path))
    model.run()
    assert model.getObjectiveValue() == pytest.approx(first["upper"])


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_costs_stay_exact_and_similar_names_stay_apart(tmp_path, suffix):
    path, costs = tmp_path / f"model.{suffix}", [10**17 + 1, Fraction(1, 10**9), Fraction(7, 2)]
    text = LP.replace("0.1 a + 2 b", f"{10**17 + 1} a + 1e-9 b").replace(" a ", " x(1) ")
    coverspec("optimum", written(tmp_path, text.replace(" b ", " x[1] ")), "--write-model", path)
    assert list(Read(path).costs.values()) == costs


def test_a_cost_that_must_be_rounded_is_told(tmp_path):
    thirds = written(tmp_path, MPS.replace("0.1", "1/3"))
    assert "rounds them" in coverspec("optimum", thirds, "--write-model", tmp_path / "m.lp").out


@pytest.mark.parametrize("target", ["in.lp", "model.txt", "no/folder.lp"])
def test_a_bad_place_for_the_model_is_refused(tmp_path, target):
    path = written(tmp_path, LP, "in.lp")
    assert coverspec("optimum", path, "--write-model", tmp_path / target).code == 2
    assert path.read_text() == LP
