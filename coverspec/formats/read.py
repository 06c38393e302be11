"""From a path to a workload: recognise the format, read the file once, and sum it up."""

from collections.abc import Callable
from contextlib import ExitStack
from typing import NamedTuple

from coverspec.formats import hgr, jsonl, seq
from coverspec.formats.detect import detect
from coverspec.formats.loaded import Loaded
from coverspec.formats.options import Format, ReadOptions
from coverspec.formats.reading import Reading
from coverspec.formats.source import Source
from coverspec.proofs_check.workload import Problem, Workload
from coverspec.spec.errors import InputError


class _Reader(NamedTuple):
    title: str
    read: Callable[[Reading], Workload]


_READERS = {
    Format.HGR: _Reader("a dynamic .hgr stream", hgr.read),
    Format.JSONL: _Reader("a JSON Lines stream", jsonl.read),
    Format.SEQ: _Reader("a DynGraphLab sequence", seq.read),
}


def read_workload(path: str, options: ReadOptions = ReadOptions()) -> Loaded:  # noqa: B008
    """Reads a file, or standard input for `-`. Whatever is wrong with it is raised here."""
    with ExitStack() as resources:
        reading = Reading(Source(path, resources), options, resources)
        with reading.source.placing_errors():
            format = options.format or detect(reading)
            reading.source.line = None
            workload = _READERS[format].read(reading)
            if options.problem not in (None, workload.problem):
                raise InputError(
                    f"this is set cover, and --problem {options.problem} needs a graph"
                )
        return _summed_up(reading, format, workload, resources.pop_all())


def _summed_up(
    reading: Reading, format: Format, workload: Workload, resources: ExitStack
) -> Loaded:
    counts = ", ".join(f"{name.replace('_', ' ')} {n:,}" for name, n in reading.counts.items())
    problem = "" if workload.problem is Problem.SET_COVER else f" for {workload.problem}"
    notes = [
        f"Read as {_READERS[format].title} (--format {format}){problem}: {counts}; "
        f"n = {workload.n:,}, f = {workload.f:,}.",
        *reading.notes,
    ]
    if line := reading.source.first_legacy_line:
        notes.append(f"Line {line} is not UTF-8, and such lines were read as Windows-1252.")
    facts: dict[str, object] = {"format": format.value, "problem": workload.problem.value}
    facts |= {**reading.counts, "n": workload.n, "f": workload.f}
    if reading.columns:
        facts["columns"] = reading.columns
    warnings = tuple(reading.warnings)
    return Loaded(
        workload, format, tuple(notes), warnings, {"input": facts}, reading.whole_at, resources
    )
