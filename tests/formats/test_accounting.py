"""No column and no count is dropped in silence, and no advice leads to a wrong answer."""

import random
from fractions import Fraction

import pytest

from coverspec.formats import Dates, Format, Sides
from support.cli import coverspec
from support.files import CASES, hints, refusal, written

VERTEX_COVER = ["--problem", "vertex-cover"]


def table(row, header="", rows=40, mark=" "):
    """`row` makes each line from its number and a source of random vertices."""
    chance = random.Random(1)
    lines = (row(i, lambda: chance.randrange(1, 30)) for i in range(rows))
    return header + "".join(mark.join(map(str, line)) + "\n" for line in lines)


@pytest.mark.parametrize(
    ("name", "flags", "optimum"),
    [
        ("costs-first.txt", [], 2),
        ("sizes-first.dat", [], 2),
        ("users-items.csv", [*VERTEX_COVER, "--columns", "1,2,3", "--sides", "apart"], 2),
        ("indexed-events.csv", VERTEX_COVER, 1),
        ("partition-first.paj", VERTEX_COVER, 2),
        ("weighted.seq", VERTEX_COVER, 2),
        ("unsigned.mtx", VERTEX_COVER, 1),
        ("serial-dates.csv", [*VERTEX_COVER, "--window", 1800], 1),
        ("isolated.dl", [], 2),
    ],
)
def test_a_file_of_each_kind_gives_its_optimum(name, flags, optimum):
    found = coverspec("optimum", CASES.parent / "kinds" / name, "--json", "-", *flags).json
    assert found["lower"] == found["upper"] == optimum


@pytest.mark.parametrize(
    ("content", "options", "warning"),
    [
        (table(lambda i, v: (v(), v(), v(), 1000 + i)), {}, "were not used: 3."),
        (
            table(lambda i, v: (v(), v(), v(), v()), "30 40\n"),
            {"format": Format.COUNTED_EDGES},
            "3, 4.",
        ),
        (table(lambda i, v: (v(), v(), v(), v()), "from,to\n", mark=","), {}, "used: 3, 4."),
        (table(lambda i, v: (i, v(), v())), {"columns": ("1", "2")}, "Column 1 counts the rows"),
        (table(lambda i, v: (v(), 7, v())), {"columns": ("1", "2")}, "Column 2 is constant"),
        (table(lambda i, v: (99, *range(v() % 5))), {"format": Format.ROWS}, "is constant"),
        (table(lambda i, v: (i, *range(v() % 5))), {"format": Format.ROWS}, "counts the rows"),
        (table(lambda i, v: (i % 3, *range(5, 5 + i % 3))), {"format": Format.ROWS}, "sizes"),
        ("Network, n=5\n1 2\n1 3\n1 4\n", {}, "'Network, n=5' was skipped"),
        ("A town of 9 vertices\n1 2\n1 3\n1 4\n", {}, "its count is not the file's"),
        ("# Nodes: 5 Edges: 3\n1 2\n1 3\n1 4\n", {}, "its count is not the file's"),
        ("# 5 3\n2 1\n3 1\n4 1\n", {}, "'# 5 3' was skipped"),
        (table(lambda i, v: (50 + v(), i % 4), "4 40\n"), {}, "Line 1 may be a header"),
        (table(lambda i, v: (v(), *range(30, 32 + i % 4)), "40\n40\n"), {}, "may be a header"),
        ("4 4\n2 3 1\n1 4 2\n3 1 4 2\n4 3\n", {}, "fit --format costs-first"),
        (table(lambda i, v: (v(), *range(i % 7, i % 7 + 3))), {"format": Format.ROWS}, "unlike"),
        (table(lambda i, v: (1 + i % 3, v() + 40, v() + 3)), {"format": Format.ROWS}, "unlike"),
        (table(lambda i, v: (3 * i, v(), v())), {"columns": ("1", "2")}, "Column 1 only rises"),
        (table(lambda i, v: (3, 4 + i % 9, 12 + v(), 50), "40 50\n"), {}, "holds sizes"),
        (table(lambda i, v: (i + 1, i % 9, 9 + i % 2, 11), "12 40\n"), {}, "to hold costs"),
        ("# gene\tdisease\n1\t2\n2\t1\n3\t1\n", {}, "'gene' and 'disease' may be two"),
        ("u,v,day\na,b,1\nc,d,5\n", {"window": Fraction(1800)}, "no edge expires"),
        ("dl n=3 format=edgelist1\ndata:\n1 2 1\n2 3 0\n", {}, "Edges of weight 0"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_what_a_reading_leaves_unexplained_gets_a_warning(read, content, options, warning):
    assert warning in read(content, **options).warnings


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (table(lambda i, v: (v(), v(), v(), 1000 + i)), {"columns": ("1", "2", "4")}),
        (table(lambda i, v: (v(), v(), v(), v()), "from to x y\n"), {}),
        (table(lambda i, v: (v(), v(), v() / 7, 1000 + i)), {}),
        (table(lambda i, v: (2 + i // 1100, v(), 5000 + i), rows=1200), {}),
        (table(lambda i, v: (0, i + 1)), {}),
        ("# Nodes: 4 Edges: 3\n1 2\n1 3\n1 4\n", {}),
        ("Run 7 of 2024-01-31\n1 2\n1 3\n1 4\n", {}),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_reading_that_explains_all_gets_none(read, content, options):
    assert read(content, **options).warnings == ""


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        (table(lambda i, v: (i, v(), v(), 0, i + 1), "n,a_1,a_2,x,k\n", mark=","), [("2", "3")]),
        (table(lambda i, v: (i, v(), 50 + v(), 0, i + 1), "n,a,b,x,k\n", mark=","), []),
        (table(lambda i, v: (v(), v(), v(), v()), "a,b,c,d\n", mark=","), []),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_only_columns_of_ids_are_suggested_as_ends(tmp_path, content, advice):
    error = refusal(written(tmp_path, content))
    assert [hint["columns"] for hint in hints(error)] == advice
    assert content.split()[0].replace(",", ", ") in error.cause


@pytest.mark.parametrize(
    "content",
    [
        "0 1 2\n1 2 3\n2 3 4 0\n3 4\n4\n",
        table(lambda i, v: (i, *(v() % 2 for _ in range(6))), "40 6\n"),
        table(lambda i, v: (v(), v(), v(), v(), v()), "30 40 7\n"),
        table(lambda i, v: (v() % 9 + 1, *range(i % 5, i % 5 + i % 3 + 1)), "7 40\n") + "0 1 2\n",
        table(lambda i, v: (v(), *range(30, 32 + i % 4)), "35 40\n"),
        table(lambda i, v: (3, v(), v(), v())),
        "Notes on the data\nin words\nthat are of no use\nto a reader of sets or of any graph\n",
        "ale,bun,cod,dal\negg,fig\ngin,ham,ice,jam\negg,kale,lime\nmint,nut\n",
        "Well, this is prose, as you see\nWell, it has commas\nand no sets\nnone, at all, ever\n",
        table(lambda i, v: (f"set{i // 2}", *"abcde"[: 1 + v() % 5]), mark=","),
        table(lambda i, v: (f"v{i}", *(f"v{v()}" for _ in range(i % 5))), mark=","),
        table(lambda i, v: "abcde"[v() % 5 :], "one,two,three,four,five\n", mark=","),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_file_that_no_flag_explains_gets_no_advice(tmp_path, content):
    assert hints(refusal(written(tmp_path, content))) == []


@pytest.mark.parametrize("columns", [None, ("1", "2"), ("customer", "product")])
@pytest.mark.parametrize("more", ["", ",0.5", ",0.5,0.5,0.5"])
def test_two_id_spaces_are_told_until_a_flag_settles_them(read, columns, more):
    text = "customer,product,time\n" + "".join(f"{r}{more}\n" for r in ("1,2,5", "2,1,6", "1,1,7"))
    merged = read(text, columns=columns)
    assert "'customer' and 'product' may be two sides" in merged.warnings
    for sides, vertices in ((Sides.APART, 4), (Sides.SHARED, 2)):
        file = read(text, columns=columns, sides=sides)
        assert (len(file.costs), file.warnings) == (vertices, "")


def test_a_time_beside_an_index_is_not_suggested_as_an_end(tmp_path):
    text = table(lambda i, v: (i, 10**9 + i // 2, v(), v()))
    assert hints(refusal(written(tmp_path, text))) == [{"columns": ("3", "4", "2")}]


@pytest.mark.parametrize("columns", [("a", "b"), ("1", "2")])
def test_columns_are_chosen_from_a_table_of_any_width(read, tmp_path, columns):
    text = table(lambda i, v: (5, 6, *(v() for _ in range(6))), "a,b,c,d,e,f,g,h\n", mark=",")
    assert "among a, b, c" in refusal(written(tmp_path, text)).cause
    assert read(text, columns=columns).named == ["+5 6"]


def test_pairs_are_not_taken_for_or_librarys_wrapped_lines(read):
    pairs = "2 5,4 5,2 4,1 3,3 4,1 4,1 5,1 2,1 3,1 4,1 5,1 2".replace(",", "\n")
    assert read(f"6 12\n{pairs}\n").format is Format.COUNTED_EDGES


@pytest.mark.parametrize(
    "header",
    [
        "n=4\nlabels:\n1,2,3,4\nformat = edgelist1",
        "nr=4 nc=4 format=edgelist1",
        'title="pairs" n=4 format=edgelist1',
    ],
)
def test_a_ucinet_header_in_any_order(read, header):
    file = read(f"dl {header}\ndata:\n" + "1 2\n2 1\n3 4\n4 3\n" * 2)
    assert (file.format, file.whole) == (Format.UCINET, ["+1 2", "+3 4"])


def test_a_nested_graph_is_not_dropped(tmp_path):
    text = '<graphml><graph>\n<node id="a">\n<graph><node id="b"/></graph></node></graph></graphml>'
    assert refusal(written(tmp_path, text)).line == 3


def test_a_short_header_starts_at_column_2_only_above_names_of_rows(read):
    assert read("from,to\n1,5,6\n2,6,7\n").named == ["+5 6", "+6 7"]
    assert read("from,to\n1,5,0.5\n1,6,0.5\n").named == ["+1 5", "+1 6"]
    assert read("n,u,v,\n" + table(lambda i, v: (i, 5, 6, i), mark=",")).named == ["+5 6"]


def test_a_time_in_the_first_column_as_a_spreadsheet_saves_it(read, tmp_path):
    text = "time;u;v\n45352,375;a;b\n45352,5;c;d\n"
    assert read(text, window=Fraction(1800)).named == ["+a b", "-a b", "+c d"]
    assert refusal(written(tmp_path, text + "#DIV/0!;e;f\n")).line == 4


@pytest.mark.parametrize(
    ("name", "times", "dates", "expires", "warning"),
    [
        ("time", ("45352.375", "45352.395833"), None, True, "taken as day-numbers"),
        ("time", ("45352.375", "45352.39"), Dates.DAY_NUMBERS, False, ""),
        ("time", ("45352.375", "45352.5"), Dates.SECONDS, False, ""),
        ("date", ("45352", "45353"), None, True, "taken as day-numbers"),
        ("time", ("45352", "45353"), None, False, "give --dates day-numbers"),
        ("time", ("1.5", "2"), Dates.DAY_NUMBERS, True, ""),
        ("time", ("100.5", "45352.5"), None, True, ""),
    ],
)
def test_a_spreadsheets_day_numbers(read, name, times, dates, expires, warning):
    text = f"u,v,{name}\na,b,{times[0]}\nc,d,{times[1]}\n"
    file = read(text, window=Fraction(1800), dates=dates)
    assert ("-a b" in file.named, bool(file.warnings)) == (expires, bool(warning))
    assert warning in file.warnings
