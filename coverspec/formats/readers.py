"""One attempt to read a file, with the reader of one format."""

from contextlib import ExitStack
from dataclasses import dataclass
from importlib import import_module

from coverspec.formats.options import Format, ReadOptions, Unclear
from coverspec.formats.text.reading import Reading
from coverspec.formats.text.source import Source, Unreadable
from coverspec.spec.errors import InputError
from coverspec.spec.graphs import Problem

_EDGE_LISTS = [format for format in Format if format.reader == "graphs.edge_list"]
_EDGE_FLAGS = ("window", "dates", "signs", "sides")


@dataclass(frozen=True)
class File:
    """A source with the user's options, which can be read in any number of formats."""

    source: Source
    options: ReadOptions
    resources: ExitStack
    is_advice: bool = False

    def reading(self, format: Format = Format.HGR, strict: bool = False) -> Reading:
        return Reading(self.source, self.options, self.resources, format, strict, self.is_advice)

    def read(self, format: Format, *others: Format, strict: bool = False) -> Reading:
        """A failure names the format if it was a guess, and offers these `others` instead."""
        reading, (module, _, name) = self.reading(format, strict), format.reader.partition(":")
        read = getattr(import_module(f"coverspec.formats.{module}"), name or "read")
        self.source.line = None
        try:
            reading.workload = read(reading)
        except Unreadable:
            raise
        except InputError as error:
            own = getattr(error, "choices", ())
            guess = "" if self.options.format or own else f" (read as {format.description})"
            line = error.line or self.source.line
            raise Unclear(
                error.cause.rstrip(".") + guess, *own, *map(ReadOptions, others), line=line
            ) from None
        return reading

    def suits(self, format: Format) -> bool:
        """Whether the user's flags make sense for a file of this format."""
        given, problem = self.options.given(), self.options.problem
        if format not in _EDGE_LISTS and not given.keys().isdisjoint(["columns", *_EDGE_FLAGS]):
            return False
        return not problem or format.is_graph in (None, problem is not Problem.SET_COVER)

    def suited(self, formats: list[Format]) -> list[Format]:
        """If the flags suit none, all stay, so that `check_flags` can say what is wrong."""
        return list(filter(self.suits, formats)) or formats

    def check_flags(self, reading: Reading) -> None:
        """A flag that has no effect on this format is refused, not ignored."""
        format, workload, asked = reading.format, reading.workload, self.options.problem
        for flag in _EDGE_FLAGS if format is Format.CSV else ("columns", *_EDGE_FLAGS):
            if getattr(self.options, flag) and format not in _EDGE_LISTS:
                raise InputError(f"--{flag} is for edge lists, and this is {format.description}")
        if not workload.length or asked in (None, workload.problem):
            return
        if workload.problem is Problem.SET_COVER:
            cause = f"this is set cover ({format.description}), and {asked} needs a graph"
            problems, twin = [Problem.SET_COVER], Format.COUNTED_EDGES
            has_twin = format in (Format.STEINER, Format.HMETIS) and workload.f <= 3
        else:
            cause = f"this is a graph ({format.description}), and not set cover"
            problems, twin = [Problem.DOMINATING_SET, Problem.VERTEX_COVER], Format.ROWS
            has_twin = format is Format.EDGES and len(reading.columns) < 3
        choices = [ReadOptions(problem=problem) for problem in problems]
        raise Unclear(cause, *choices, *[ReadOptions(twin)] * has_twin)
