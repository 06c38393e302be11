"""GraphML, GEXF and GML."""

import gzip
import sys

import pytest

from support.files import refusal, written

networkx = pytest.importorskip("networkx")

GRAPHML = '<graphml><graph edgedefault="directed">\n{}\n</graph></graphml>'
NODES = '<node id="a"/><node id="b"/>'


@pytest.mark.parametrize("format", ["graphml", "gexf", "gml"])
@pytest.mark.parametrize("kind", [networkx.Graph, networkx.MultiDiGraph])
def test_what_networkx_writes_comes_back(read, tmp_path, format, kind):
    graph = kind([("ann", "bob"), ("bob", "ann"), ("bob", "zoë")])
    graph.add_node("alone")
    getattr(networkx, f"write_{format}")(graph, path := tmp_path / "graph")
    file = read(gzip.compress(path.read_bytes()))
    assert (file.format, file.whole, file.warnings) == (format, ["+ann bob", "+bob zoë"], "")
    assert list(file.costs) == ["ann", "bob", "zoë", "alone"]


@pytest.mark.parametrize(
    "text",
    [
        'Creator "x"\ngraph\n[\nnode [ id 1 label "a" ]\nnode [ id 2 label "b" ]\n'
        "edge [ source 1 target 2 ]\nedge [ source 1 target 2 ]\n]",
        '<?xml version="1.0" encoding="ISO-8859-1"?>\n<!-- made by hand -->\n'
        '<!DOCTYPE graphml SYSTEM "absent.dtd">\n'
        + GRAPHML.format(NODES + '<edge source="a" target="b"/>'),
        f'<gexf xmlns="http://gexf.net/1.3"><graph><nodes>{NODES}</nodes>'
        '<edges><edge source="a" target="b"/></edges></graph></gexf>',
    ],
    ids=["gml", "graphml", "gexf"],
)
def test_what_other_programs_write(read, text):
    assert read(text).whole == ["+a b"]


def test_times_and_vertex_weights_are_not_passed_in_silence(read):
    graph = networkx.Graph([(1, 2, {"start": 5})])
    graph.nodes[1]["weight"] = 3
    warnings = read("\n".join(networkx.generate_gml(graph))).warnings
    assert ("times were not used" in warnings, "weights were not used" in warnings) == (True, True)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ('<!DOCTYPE graphml [\n<!ENTITY a "aa">]>\n' + GRAPHML, 2, "declares an entity"),
        ('<!DOCTYPE graphml [<!ENTITY a SYSTEM "other">]>' + GRAPHML, 1, "declares an entity"),
        ('<!DOCTYPE graphml [<!ATTLIST node a CDATA "b">]>' + GRAPHML, 1, "or default"),
        (GRAPHML.format("<node>"), 3, "mismatched tag"),
        (GRAPHML.format("</graph>\n<graph>"), 3, "a second graph"),
        ("graph [\nnode [ id ? ]\n]", 2, "cannot tokenize"),
        ("graph [" + " a [" * 5000, None, "RecursionError"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_bad_file_is_refused(tmp_path, text, line, cause):
    error = refusal(written(tmp_path, text))
    assert (error.line, cause in error.cause) == (line, True)


def test_the_size_is_limited(tmp_path, monkeypatch):
    monkeypatch.setattr("coverspec.formats.text.source.Source.text.__defaults__", (100,))
    assert "at most 100" in refusal(written(tmp_path, GRAPHML.format(NODES * 9))).cause


def test_without_networkx_the_message_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "networkx", None)
    assert "coverspec[graphs]" in refusal(written(tmp_path, GRAPHML.format(NODES))).cause
