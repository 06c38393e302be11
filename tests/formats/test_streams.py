"""Dynamic .hgr, JSON Lines, tables of updates and .seq."""

import json
import tracemalloc
from fractions import Fraction

import pytest

from coverspec.formats import Format, read_workload
from coverspec.spec.graphs import Problem
from coverspec.spec.model import Update
from support.files import SAMPLES, Read, written


def test_hgr_keeps_element_ids_and_counts_sets_from_zero(read):
    stream = read("# 3 2 3 2\n0 7 1 3\n1 7\n0 7 2 2\n")
    assert stream.updates == [Update(7, (0, 2)), Update(7), Update(7, (1,))]
    assert stream.named == ["+7: 1 3", "-7", "+7: 2"]
    assert (stream.workload.n, stream.workload.f, stream.warnings) == (2, 2, "")


def test_sets_may_count_from_zero(read):
    stream = read("# 2 2 3 2\n0 0 1 2\n0 1 0\n")
    assert stream.updates == read("# 2 2 3 2\n0 0 2 3\n0 1 1\n").updates
    assert stream.named == ["+0: 1 2", "+1: 0"]
    assert "count from 0" in stream.notes


def test_a_header_that_is_too_small_costs_a_warning_and_no_line(read):
    stream = read("# 1 1 3 1\n0 0 1 2\n0 1 3\n")
    assert (len(stream.updates), stream.workload.n, stream.workload.f) == (2, 2, 2)
    assert all(word in stream.warnings for word in ("number of updates", "n = 1", "f = 1"))


def test_a_header_that_is_generous_is_kept(read):
    workload = read("# 1 50 3 3\n0 0 1\n").workload
    assert (workload.n, workload.f, len(workload.costs)) == (50, 3, 3)


def test_hgr_needs_no_header(read):
    stream = read("0 0 1 4\n1 0\n")
    assert (stream.format, len(stream.costs)) == (Format.HGR, 4)


def test_an_element_id_past_32_bits_is_renumbered_and_keeps_its_name(read):
    stream = read("# 2 1 1 1\n0 99999999999 1\n1 99999999999\n")
    assert stream.updates == [Update(0, (0,)), Update(0)]
    assert stream.named[1] == "-99999999999"


def test_jsonl_has_exact_costs_and_names():
    stream = Read(SAMPLES / "sensors.jsonl")
    assert stream.costs == {"roof": 2.5, "gate": 1, "café": Fraction(4, 3), "yard": 1.25}
    assert stream.named[3:5] == ["-van", "+van: yard café"]


def test_jsonl_reads_a_transcript_of_the_line_protocol(read):
    stream = read(
        '{"op": "init", "costs": ["1", 0.1], "n": 9, "f": 2, "epsilon": "1/5"}\n'
        '{"OP": "Insert", "element": 7, "sets": [1, 0]}\n{"op": "delete", "element": "7"}'
    )
    assert stream.updates == [Update(7, (1, 0)), Update(7)]
    assert (stream.workload.costs, stream.workload.n) == ([1, Fraction(1, 10)], 9)


def test_jsonl_holds_a_weighted_graph(read):
    stream = read(
        '{"problem": "vertex-cover", "costs": {"a": 2, "b": 3, "c": 1}}\n'
        '{"op": "insert", "edge": ["a", "b"]}\n{"op": "delete", "edge": ["b", "a"]}\n'
    )
    assert stream.workload.problem is Problem.VERTEX_COVER
    assert (stream.named, stream.costs) == (["+a b", "-b a"], {"a": 2, "b": 3, "c": 1})


@pytest.mark.parametrize(
    "table",
    [
        "op,element,sets\ninsert,x,A B\ndelete,x,\n",
        "insert,x,A,B\ndelete,x\n",
        "+ x A B\n- x\n",
        'Sets,Time,Element,Action\n"A,B",1,x,ADD\n,2,x,remove\n',
        "op\telement\tsets\ninsert\tx\tA|B\ndelete\tx\tA|B\n",
        "op,element,sets\ninsert,x,A;B;A\ndelete,x\n",
        "sep=;\nop;element;set1;set2;note\n0;x;A;B;hello\n1;x;;;\n",
        "op,element,set\n1,x,A\n1,x,B\n0,x,\n",
        "what,element,sets\ninsert,x,\"['A', 'B']\"\ndelete,x,[]\n",
    ],
)
def test_tables_of_updates(read, table):
    stream = read(table)
    assert (stream.format, stream.named) == (Format.CSV, ["+x: A B", "-x"])


def test_a_table_takes_columns_by_name(read):
    stream = read("wer,wo,was\nx,A,insert\n", format=Format.CSV, columns=("was", "wer", "2"))
    assert stream.named == ["+x: A"]


@pytest.mark.parametrize(
    "table",
    [
        "op;element;sets;cost\ncost;;A;1,125\ncost;;B;2\ninsert;x;A B;\n",
        "cost,sets,element,op\n1.125 2,A B,x,insert\n",
        "cost,A,9/8\ncost,B,2\ninsert,x,A,B\n",
    ],
)
def test_costs_in_a_table(read, table):
    assert read(table).costs == {"A": Fraction(9, 8), "B": 2}


def test_a_name_that_a_spreadsheet_padded_is_the_same_name(read):
    assert read("op,element,sets\ninsert,1,3 4\ninsert,2.0,3.0\n").named == ["+1: 3 4", "+2: 3"]


def test_seq_inserts_with_one_and_absorbs_repeats(read):
    stream = read("# 4 6\n1 0 1\n1 1 0\n1 2 2\n0 0 1\n0 1 0\n1 0 2 7\n")
    assert stream.named == ["+0 1", "+2 2", "-0 1", "+0 2"]
    assert (stream.facts["repeated_edges"], stream.facts["self_loops"]) == (1, 1)
    assert (stream.workload.n, stream.workload.f) == (4, 2)


def test_seq_may_count_from_one(read):
    assert read("# 3 2\n1 1 2\n1 2 3\n").updates == read("# 3 2\n1 0 1\n1 1 2\n").updates


@pytest.mark.parametrize(("edge", "first"), [("0 1", 0), ("2 3", 1), ("1 2", 0)])
def test_seq_with_vertex_weights(read, edge, first):
    stream = read(f"# 3 1 1\n4\n5\n6.5\n1 {edge}\n")
    assert stream.costs == {str(first + at): cost for at, cost in enumerate([4, 5, 6.5])}
    assert ("which no id shows" in stream.warnings) == (edge == "1 2")
    assert read(f"# 3 1 0\n1 {edge}\n").named == stream.named


def test_vertex_cover_is_sized_by_its_most_edges():
    workload = Read(SAMPLES / "links.seq", problem=Problem.VERTEX_COVER).workload
    assert (workload.n, workload.f) == (5, 2)


def test_memory_follows_the_live_state_and_names_stay_available(tmp_path, monkeypatch):
    monkeypatch.setattr("coverspec.formats.text.spool._KEPT_IN_MEMORY", 1)
    monkeypatch.setattr("coverspec.formats.text.spool._CHUNK_ITEMS", 64)

    def peak(count):
        rows = (f"insert,element-{i},A\ndelete,element-{i}\n" for i in range(count))
        path = written(tmp_path, "".join(rows))
        tracemalloc.start()
        with read_workload(str(path)) as loaded:
            updates = loaded.workload.updates
            assert all(a == b for a, b in zip(updates, updates, strict=True))
            assert loaded.workload.element_name(count - 700) == f"element-{count - 700}"
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    assert peak(10_000) < 1.2 * peak(1_000)


@pytest.mark.parametrize("indent", [None, 1])
@pytest.mark.parametrize("layout", ["array", "in the header", "one after another"])
def test_json_however_its_lines_are_broken(read, layout, indent):
    header = {"costs": {"A": 2, "B": 3}}
    updates = [{"op": "insert", "element": "x", "sets": ["B"]}, {"op": "delete", "element": "x"}]
    values = {
        "array": [[header, *updates]],
        "in the header": [header | {"updates": updates}],
        "one after another": [header, *updates],
    }
    stream = read("\n".join(json.dumps(value, indent=indent) for value in values[layout]))
    assert (stream.named, stream.costs) == (["+x: B", "-x"], header["costs"])
