"""UCINET's DL: settings and labels down to `data:`, then edges, lists or matrices."""

import re
from itertools import filterfalse

from coverspec.formats.graphs.pajek import Network, cells_of
from coverspec.formats.text.reading import Reading
from coverspec.formats.text.words import count, is_comment, shown, whole
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.errors import InputError

_LAYOUTS = ("edgelist1", "edgelist2", "nodelist1", "nodelist2", "fullmatrix")
_SETTING = re.compile(r"\b(n|nr|nc|nm|format|diagonal)\b\W*(\w+)")
_EQUATION = re.compile(r"\b(?:n[rcm]?|format|diagonal)\s*=\W*\w+", re.IGNORECASE)
_LABELS = re.compile(r"\b(?:(row|col|level|matrix)\w*\W+)?labels\W*?:", re.IGNORECASE)
_DATA = re.compile(r'(\bdata\s*:|^data)[\s,;"]*$', re.IGNORECASE)
_EMBEDDED = re.compile(r"\b(?:(?:row|col\w*)\W+)?(?:labels\W+)?embedded\s*:?", re.IGNORECASE)


def read(reading: Reading) -> Workload:
    """Several relations make one graph, and the rows and columns of two modes its two sides."""
    settings, labels, is_embedded = _header(reading)
    layout = settings.get("format", "fullmatrix")
    is_matrix = layout == "fullmatrix"
    if layout not in _LAYOUTS or (is_matrix and (is_embedded or "absent" in settings.values())):
        raise InputError(f"the format must be {', '.join(_LAYOUTS[:-1])} or a plain fullmatrix")
    height, width = (count(settings.get(key, settings["n"]), "DL's n") for key in ("nr", "nc"))
    skipped = height if "2" in layout or height != width or (is_matrix and not settings["n"]) else 0
    network = Network(reading, skipped + width, skipped, count(settings.get("nm", "1"), "nm"))
    sides = [(0, height, labels["row"]), (skipped, width, labels["col" if skipped else "row"])]
    for start, _, listed in sides:
        network.labels |= {start + at: label for label, at in listed.items()}

    def vertex(cell: str, is_second: bool) -> int:
        start, size, known = sides[is_second]
        at = known.setdefault(cell, len(known) + 1) if is_embedded else whole(cell, "a vertex")
        if at > size or (skipped and at < 1):
            raise InputError(f"vertex {shown(cell)} is out of range: the header declares {size:,}")
        if is_embedded:
            network.labels[start + at] = cell
        return start + at

    for cells in map(cells_of, filterfalse(is_comment, reading.source.lines(reading.top))):
        if is_matrix:
            network.matrix_values(cells)
        elif cells not in ([], ["!"]):
            first, *others = network.ends(cells) if layout.startswith("edge") else cells
            u = vertex(first, False)
            for other in others:
                network.add(u, vertex(other, True))
    network.end_matrix()
    return network.labelled(network.labels)


def _header(reading: Reading) -> tuple[dict[str, str], dict[str, dict[str, int]], bool]:
    """The settings, the number of each label of the rows and columns, and `labels embedded`."""
    lines = []
    for text in filterfalse(is_comment, reading.source.lines()):
        lines.append(_DATA.sub("", text))
        if lines[-1] != text:
            break
    else:
        raise InputError("the file is cut off in its header, which no line `data:` ends")
    reading.top = reading.source.line or 0
    header, is_embedded = _EMBEDDED.subn("", " ".join(lines))
    head, *parts = _LABELS.split(_EQUATION.sub("", header))
    labels: dict[str, dict[str, int]] = {"row": {}, "col": {}}
    for kind, listed in zip(parts[::2], parts[1::2], strict=True):
        labels[(kind or "row").lower()] = {c: at for at, c in enumerate(cells_of(listed), 1)}
    settings = _SETTING.findall(" ".join([head, *_EQUATION.findall(header)]).lower())
    return {"n": ""} | dict(settings), labels, bool(is_embedded)
