"""What a user may say about a file, and the error that asks them to say more."""

from dataclasses import dataclass, fields
from enum import StrEnum
from fractions import Fraction
from typing import Any

from coverspec.spec.errors import InputError
from coverspec.spec.graphs import Problem


class Format(StrEnum):
    """A format's name for `--format`, its description, and the `module[:function]` that reads it.

    `is_graph` is None for a format that holds either a graph or a set system.
    """

    def __new__(cls, name: str, *_: object) -> "Format":
        format = str.__new__(cls, name)
        format._value_ = name
        return format

    def __init__(self, _: str, about: str = "", reader: str = "", is_graph: bool | None = True):
        self.description, self.reader, self.is_graph = about, reader, is_graph

    HGR = "hgr", "a dynamic .hgr stream", "streams.hgr", False
    JSONL = "jsonl", "a JSON stream", "streams.jsonl", None
    CSV = "csv", "a table of updates", "streams.update_table", False
    ORLIB = "orlib", "OR-Library rows", "set_systems.orlib:read_rows", False
    RAIL = "rail", "OR-Library rail columns", "set_systems.orlib:read_rail", False
    COSTS_FIRST = "costs-first", "sets, each cost first", "set_systems.orlib:read_costed", False
    SIZES_FIRST = "sizes-first", "nets, each size first", "set_systems.orlib:read_sized", False
    STEINER = "steiner", "Steiner triples", "set_systems.orlib:read_sized", False
    PACE_HGR = "pace-hgr", "a PACE hypergraph", "set_systems.pace:read_hypergraph", False
    HMETIS = "hmetis", "an hMETIS hypergraph", "graphs.metis:read_hypergraph", False
    ROWS = "rows", "one element a line", "set_systems.rows", False
    MTX = "mtx", "Matrix Market", "set_systems.matrix_market", None
    LP = "lp", "a covering model in LP format", "set_systems.models", False
    MPS = "mps", "a covering model in MPS format", "set_systems.models", False
    PACE_GR = "pace-gr", "a PACE/DIMACS graph", "set_systems.pace:read_graph"
    METIS = "metis", "a METIS graph", "graphs.metis:read_graph"
    PAJEK = "pajek", "a Pajek network", "graphs.pajek"
    UCINET = "ucinet", "a UCINET DL network", "graphs.ucinet"
    GRAPHML = "graphml", "GraphML", "graphs.markup"
    GEXF = "gexf", "GEXF", "graphs.markup"
    GML = "gml", "GML", "graphs.markup"
    SEQ = "seq", "a DynGraphLab sequence", "streams.seq"
    EDGES = "edges", "an edge list", "graphs.edge_list"
    COUNTED_EDGES = "counted-edges", "an edge list under a line of counts", "graphs.edge_list"
    KONECT = "konect", "a KONECT edge list", "graphs.edge_list"
    SOCIOPATTERNS = "sociopatterns", "a SocioPatterns contact list", "graphs.edge_list"


class Dates(StrEnum):
    """How a column of dates is to be read."""

    DAY_FIRST = "day-first"
    MONTH_FIRST = "month-first"
    DAY_NUMBERS = "day-numbers"
    SECONDS = "seconds"


class Signs(StrEnum):
    """What a column of +1 and -1 stands for."""

    DELETIONS = "deletions"
    WEIGHTS = "weights"


class Sides(StrEnum):
    """Whether the two ends of an edge are numbered in one space of ids, or in two."""

    APART = "apart"
    SHARED = "shared"


@dataclass(frozen=True)
class ReadOptions:
    """What is None is taken from the content. `seed` orders the workload of a static file."""

    format: Format | None = None
    problem: Problem | None = None
    window: Fraction | None = None
    columns: tuple[str, ...] | None = None
    seed: int = 0
    dates: Dates | None = None
    signs: Signs | None = None
    sides: Sides | None = None

    def given(self) -> dict[str, Any]:
        """The options that are not at their default, by the names of their flags."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: value for name, value in values.items() if value}


class Unclear(InputError):
    """The file needs a flag. Each choice holds options to add, and is tried before it is shown."""

    def __init__(self, cause: str, *choices: ReadOptions, line: int | None = None) -> None:
        super().__init__(cause, line=line)
        self.choices = choices
