"""GraphML, GEXF and GML, which networkx parses."""

import io
import re
import warnings
from typing import Any

from coverspec.formats.options import Format
from coverspec.formats.streams.static import StaticGraph
from coverspec.formats.text.ids import Numbering
from coverspec.formats.text.reading import Reading
from coverspec.formats.text.source import Unreadable
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.errors import InputError

_REFUSED = {
    "<!ENTITY|<!ATTLIST": "the XML declares an entity or default, which could expand without limit",
    r"(?s)<graph[\s>].*?<graph[\s>]": "a second graph starts here; give each a file of its own",
}
# networkx is stricter than the programs that write these files, in what no cover depends on.
_EASED = {
    r"(?s)^(?!\s*<)(.*?\bgraph\s*\[)": r"\1 multigraph 1 ",
    r"^(\s*)<\?xml\s[^>]*>": r"\1",
    r"https?://(www\.)?gexf\.net/1\.\d(draft)?": "http://www.gexf.net/1.2draft",
    r'\btype="(boolean|int|integer|long|float|double)"': 'type="string"',
}
_UNUSED = {"start": "times", "spells": "times", "weight": "vertex weights", "cost": "costs"}
_LINE = re.compile(r"(?<=: line )\d+|(?<= at \()\d+")


def read(reading: Reading) -> Workload:
    text = reading.source.text()
    for pattern, eased in _EASED.items():
        text = re.sub(pattern, eased, text)
    for pattern, cause in _REFUSED.items():
        if found := re.search(pattern, text):
            raise Unreadable(cause, line=text.count("\n", 0, found.end()) + 1)
    parsed = _parsed(text, reading.format)
    ids = {vertex: at for at, vertex in enumerate(parsed, 1)}
    graph = StaticGraph(reading, Numbering(reading, "vertex", len(ids)))
    keys = {key for _, data in parsed.nodes(data=True) for key in data}
    for u, v, data in parsed.edges(data=True):
        graph.add(ids[u], ids[v])
        keys |= data.keys() & {"start", "spells"}
    for unused in sorted({_UNUSED[key] for key in keys & _UNUSED.keys()}):
        reading.warnings.append(f"The file's {unused} were not used.")
    labels = {ids[v]: str(label) for v, label in parsed.nodes(data="label") if label is not None}
    is_labelled = len(set(labels.values())) == len(ids)
    return graph.labelled(labels if is_labelled else {at: str(v) for v, at in ids.items()})


def _parsed(text: str, format: Format) -> Any:
    try:
        import networkx
    except ImportError:
        raise Unreadable(f"{format} needs networkx: pip install 'coverspec[graphs]'") from None
    try:
        with warnings.catch_warnings(action="ignore"):
            if format is Format.GML:
                return networkx.parse_gml(text, label="id")
            file: Any = io.BytesIO(text.encode())
            return (networkx.read_gexf if format is Format.GEXF else networkx.read_graphml)(file)
    except Exception as error:  # A bad file raises all kinds.
        cause = f"networkx cannot read it: {type(error).__name__}: {str(error)[:200]}"
        line = _LINE.search(cause)
        raise InputError(cause, line=int(line[0]) if line else None) from None
