"""METIS, hMETIS, rows, Pajek, UCINET, DIMACS, and matrices that have lost part of their header."""

import pytest

from coverspec.formats import Format
from coverspec.spec.graphs import Problem

# A path 1-2-4-5-6, and the isolated vertex 3.
PATH = ["+1 2", "+2 4", "+4 5", "+5 6"]
BANNER = "%%MatrixMarket matrix coordinate "


@pytest.mark.parametrize(
    ("text", "costs"),
    [
        ("6 4\n2\n1 4\n\n2 5\n4 6\n5\n", "111111"),
        ("% no blank line\n6 4 0\n2\n1 4\n% between\n2 5\n4 6\n5", "111111"),
        ("6 4\n\n2\n\n1 4\n\n\n\n2 5\n\n4 6\n\n5\n\n", "111111"),
        ("6 4 1\n2 .5\n1 .5 4 9\n\n2 9 5 1\n4 1 6 1\n5 1\n", "111111"),
        ("6 4 10\n3 2\n4 1 4\n5\n6 2 5\n7 4 6\n8 5\n", "345678"),
        ("6 4 010 2\n3 0 2\n4 0 1 4\n5 0\n6 0 2 5\n7 0 4 6\n8 0 5\n", "345678"),
        ("6 4 111\n9 3 2 1\n9 4 1 1 4 1\n9 5\n9 6 2 1 5 1\n9 7 4 1 6 1\n9 8 5 1\n", "345678"),
    ],
)
def test_metis_with_every_weight_code(read, text, costs):
    graph = read(text)
    assert (graph.format, graph.whole) == (Format.METIS, PATH)
    assert list(graph.costs.values()) == list(map(int, costs))


def test_metis_that_lists_each_edge_once_is_read_on_request(read):
    graph = read("6 4\n2\n4\n\n5\n6\n\n", format=Format.METIS)
    assert graph.whole == PATH
    assert "2 does not list 1" in graph.warnings


def test_metis_that_counts_each_edge_twice(read):
    lists = "".join(" ".join(str(v) for v in range(1, 6) if v != u) + "\n" for u in range(1, 6))
    graph = read("5 20\n" + lists)
    assert (graph.format, len(graph.whole)) == (Format.METIS, 10)
    assert "header gives 20" in graph.warnings


@pytest.mark.parametrize(
    ("text", "costs"),
    [
        ("3 5\n2 1\n3\n5 4 2\n", "11111"),
        ("3 5 1\n9 2 1\n9 3\n9 5 4 2\n", "11111"),
        ("3 5 10\n2 1\n3\n5 4 2\n6\n7\n8\n9\n2\n", "67892"),
        ("% both\n3 5 11\n9 2 1\n9 3\n9 5 4 2\n6\n7\n8\n9\n2\n", "67892"),
    ],
)
def test_hmetis_with_every_weight_code(read, text, costs):
    system = read(text)
    assert (system.format, system.whole) == (Format.HMETIS, ["+1: 2 1", "+2: 3", "+3: 5 4 2"])
    assert list(system.costs.values()) == list(map(int, costs))


def test_rows_have_only_the_sets_that_they_name(read):
    system = read("0 7 900000000000 \n7 \n0 5 \n5 7 8 9 \n")
    assert (system.format, system.whole[0]) == (Format.ROWS, "+1: 0 7 900000000000")
    assert list(system.costs) == ["0", "5", "7", "8", "9", "900000000000"]


def test_wide_rows_of_one_width_are_no_edge_list(read):
    assert read("1 3 5 7 9 11 13\n1 4 5 8 9 12 13\n2 3 6 7 10 11 14\n").format is Format.ROWS


def test_rows_of_names(read):
    system = read("whole milk,tea\njam\n", format=Format.ROWS)
    assert system.whole == ["+1: whole milk tea", "+2: jam"]


@pytest.mark.parametrize(
    "text",
    [
        "*Vertices 6\n*Arcs\n2 1 0.5 c Red\n1 2\n*Edges\n2 4\n4 5\n5 6 1\n",
        "% made by hand\n*Network path\n*vertices 6\n*Edgeslist\n2 1 4\n5 -4 6\n3\n",
        '*Vertices 6\n1 "a"\n2 "a"\n*Arcs :1 "likes"\n1: 1 2\n1: 2 4\n*Links\n4 5\n5 6\n',
        "*Vertices 6\n*Matrix\n0 1 0 0 0 0\n0 0 0 2 0 0\n0 0 0 0 0 0\n"
        "0 0 0 0 1 0\n0 0 0 0 0 1.5\n0 0 0 0 0 0.0\n",
        "*Vertices 6\n*Edges\n1 2\n2 4\n4 5\n5 6\n*Partition p\n*Vertices 6\n1\n1\n1\n2\n2\n2\n",
        "A pond\n*Vector v\n*Vertices 6\n.5\n*Partition p\n*Vertices 6\n1\n*Network n\n"
        "*Vertices 6\n*Edges\n1 2\n2 4\n4 5\n5 6\n*Cluster c\n1\n",
        "*Partition p\n*Vertices 6\n1\n*Vertices 6\n*Edges\n1 2\n2 4\n4 5\n5 6\n",
    ],
)
def test_pajek_sections(read, text):
    graph = read(text)
    assert (graph.format, graph.whole, len(graph.costs)) == (Format.PAJEK, PATH, 6)


def test_pajek_labels_and_a_two_mode_matrix(read):
    graph = read('*Vertices 3 1\n1 "Ann # Lee" 0.1 0.2 box\n2 tea\n3 "jam"\n*Matrix\n0 1\n')
    assert (graph.whole, list(graph.costs)) == (["+Ann # Lee jam"], ["Ann # Lee", "tea", "jam"])


@pytest.mark.parametrize(
    "text",
    [
        "DL n=6\nformat = edgelist1\ndata:\n1 2\n2 4 0.5\n4 5\n5 6\n",
        "dl\nN 6, NM=2, FORMAT=NODELIST1\nLEVEL LABELS:\nx y\nDATA:\n2 1 4\n3\n!\n5 4 6\n",
        "DL n=6 nm=2 data:\n0 1" + " 0" * 7 + " 1" + " 0" * 48 + "\n1" + " 0" * 6 + " 2" + " 0" * 6,
    ],
)
def test_ucinet(read, text):
    graph = read(text)
    assert (graph.format, graph.whole, len(graph.costs)) == (Format.UCINET, PATH, 6)


@pytest.mark.parametrize(
    "text",
    [
        'DL n=3 format=edgelist1\nlabels:\nann, "bob b"\neve\ndata:\n1 3\n',
        'DL n=3 format=edgelist1\nlabels:\nann, "bob b"\nlabels embedded:\ndata:\nann eve 2\n',
        'DL nr=2, nc=1 format=edgelist2\nrow labels:\nann "bob b"\ncol labels: eve\ndata:\n1 1\n',
    ],
)
def test_ucinet_labels_and_two_modes(read, text):
    graph = read(text)
    assert (graph.whole, list(graph.costs)) == (["+ann eve"], ["ann", "bob b", "eve"])


def test_a_dimacs_vertex_with_no_weight_costs_1(read):
    graph = read("p edge 3 2\nn 2 2.5\ne 1 2 7\na 2 3 1\n")
    assert (graph.whole, graph.costs) == (["+1 2", "+2 3"], {"1": 1, "2": 2.5, "3": 1})


@pytest.mark.parametrize(
    "text",
    [
        "6 6 4\n2 1\n4 2\n5 4\n6 5\n",
        "6 6 5\n2 1 .5\n3 1 0\n4 2 1\n5 4 1\n6 5 1\n",
        "% 6 6 4\n2 1\n4 2\n5 4\n6 5\n",
        BANNER + "pattern symmetric\n% 6 6 4\n2 1\n4 2\n5 4\n6 5\n",
        BANNER + "pattern symmetric\n% 4 6 6\n2 1\n4 2\n5 4\n6 5\n",
        BANNER + "integer symmetric\n%6 6 4\n2 1 7\n4 2 7\n5 4 7\n6 5 7\n",
        BANNER + "pattern symmetric\n% 2024 1 31\n6 6 4\n2 1\n4 2\n5 4\n6 5\n",
    ],
)
def test_a_matrix_with_no_banner_or_a_commented_size_line(read, text):
    graph = read(text, problem=Problem.DOMINATING_SET)
    assert (graph.format, graph.whole, len(graph.costs)) == (Format.MTX, PATH, 6)


def test_one_triangle_with_no_banner_is_mirrored_with_a_warning(read):
    system = read("3 3 2\n2 1\n3 2\n")
    assert system.whole == ["+1: 2", "+2: 1 3", "+3: 2"]
    assert "taken as symmetric" in system.warnings
