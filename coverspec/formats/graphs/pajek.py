"""Pajek networks: `*Vertices n` with labels, then sections of edges, lists or a matrix."""

import re
from itertools import filterfalse

from coverspec.formats.streams.static import StaticGraph
from coverspec.formats.text.ids import Numbering
from coverspec.formats.text.marks import PAJEK_ATTRIBUTES
from coverspec.formats.text.reading import Reading
from coverspec.formats.text.words import count, is_comment, is_whole, is_zero, shown, wholes, words
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.errors import InputError

_SECTION = re.compile(r'[\s"]*\*\s*([a-z]+)(.*)', re.IGNORECASE)
_CELL = re.compile(r'"([^"]*)"|([^\s,;]+)')
_RELATION = re.compile(r"^\s*\d+:\s")
_PAIRS = ("edges", "arcs", "links")
_LISTS = ("edgeslist", "arcslist")


def read(reading: Reading) -> Workload:
    """Of a project, the network is read, wherever it stands."""
    network, section, is_sized = None, "", False
    for text in filterfalse(is_comment, reading.source.lines()):
        if opening := _SECTION.match(text):
            name = opening[1].lower()
            if name == "vertices" and section in PAJEK_ATTRIBUTES and not is_sized:
                is_sized = True
                continue
            section, is_sized = name, False
            if network:
                network.end_matrix()
            if name not in ("network", "vertices", "matrix", *_PAIRS, *_LISTS, *PAJEK_ATTRIBUTES):
                raise InputError(f"the section {shown('*' + opening[1])} is unknown")
            if name in PAJEK_ATTRIBUTES:
                reading.notes.append(f"The *{name} on line {reading.source.line} is not used.")
            elif network and name in ("network", "vertices"):
                raise InputError("a second network starts here; give each a file of its own")
            elif name == "vertices":
                # A two-mode network goes on with the size of its first mode.
                sizes = words(opening[2])[:2] or [""]
                network = Network(reading, *(count(s, "the number of vertices") for s in sizes))
            elif not network and name != "network":
                break
        elif not network:
            if section not in PAJEK_ATTRIBUTES:
                reading.skip_title(text)
        elif section == "vertices":
            network.label(cells_of(text))
        elif section in _PAIRS:
            network.pair(cells_of(_RELATION.sub("", text)))
        elif section in _LISTS:
            network.neighbours(words(text))
        elif section == "matrix":
            network.matrix_values(words(text))
    if not network:
        raise InputError("the header `*Vertices n` of a network is missing")
    network.end_matrix()
    if section == "vertices":
        reading.warnings.append("The file has no *Edges or *Arcs, so it may be cut off.")
    return network.labelled(network.labels)


class Network(StaticGraph):
    """A graph as the programs for social networks list it: by labels, pairs, lists and matrices.

    A two-mode matrix has a row for each vertex of the `first_mode`, and a column for each other.
    """

    def __init__(self, reading: Reading, size: int, first_mode: int = 0, matrices: int = 1) -> None:
        super().__init__(reading, Numbering(reading, "vertex", size))
        self.labels: dict[int, str] = {}
        self._by_label: dict[str, str] = {}
        self._skipped = first_mode if first_mode < size else 0
        self._height, self._width = self._skipped or size, size - self._skipped
        self._values, self._all_values = 0, matrices * self._height * self._width

    def label(self, cells: list[str]) -> None:
        for vertex in self.numbering.read(cells[:1]):
            if vertex in self.labels:
                raise InputError(f"vertex {vertex} is listed twice; is `*Edges` missing above?")
            has_label = cells[1:] and cells[1] not in ("", "#", "%")
            self.labels[vertex] = cells[1] if has_label else str(vertex)
            self._by_label[self.labels[vertex]] = cells[0]

    def ends(self, cells: list[str]) -> list[str]:
        if len(cells) < 2:
            raise InputError("the edge is cut off: it needs two vertices, and has 1")
        if any(cell.startswith("[") for cell in cells[2:]):
            self.reading.tally("Edges whose times were ignored, so that all are present at once")
        if cells[2:] and re.fullmatch(r"0\.?0*", cells[2]):
            self.reading.tally("Edges of weight 0, which count like any other")
        return cells[:2]

    def pair(self, cells: list[str]) -> None:
        if cells:
            ends = [c if is_whole(c) else self._by_label.get(c, c) for c in self.ends(cells)]
            self.add(*wholes(ends, "a vertex"))

    def neighbours(self, row: list[str]) -> None:
        """A minus sign there gives the line a negative value."""
        vertices = list(map(abs, wholes(row, "a vertex")))
        for other in vertices[1:]:
            self.add(vertices[0], other)

    def matrix_values(self, values: list[str]) -> None:
        for value in values:
            if self._values == self._all_values:
                raise InputError(f"the matrix has more than {self._values:,} values")
            row, column = divmod(self._values, self._width)
            self._values += 1
            if not is_zero([value]):
                self.add(row % self._height + 1, self._skipped + column + 1)

    def end_matrix(self) -> None:
        if 0 < self._values < self._all_values:
            raise InputError(f"the matrix is cut off in row {self._values // self._width + 1}")
        self._values = 0


def cells_of(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _CELL.findall(text)]
