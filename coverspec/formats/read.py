"""From a path to a workload: recognise the format, read the file, and sum it up."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from typing import Self

from coverspec.formats.options import Format, ReadOptions, Unclear
from coverspec.formats.readers import READERS, File, Result
from coverspec.formats.streams.element_stream import NO_UPDATES
from coverspec.formats.text.marks import marked
from coverspec.formats.text.source import Source
from coverspec.formats.text.words import hashed_counts, is_comment
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.errors import InputError
from coverspec.spec.graphs import Problem

# A file may need a format, then columns, then an order of dates.
_MOST_FLAGS = 3
_EMPTY = "The file is empty"


@dataclass(frozen=True)
class Loaded:
    """A workload whose every update is legal, and what to tell the user about its file.

    `notes` and `warnings` are whole sentences, and `facts` are keys for a JSON document. A static
    file is present in full after update `whole_at`. The updates can be read until this is closed.
    """

    workload: Workload
    format: Format
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    facts: Mapping[str, object] = field(default_factory=dict)
    whole_at: int | None = None
    resources: ExitStack = field(default_factory=ExitStack)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.resources.close()


def read_workload(path: str | Source, options: ReadOptions = ReadOptions()) -> Loaded:  # noqa: B008
    """Reads a file, or standard input for `-`. Whatever is wrong with it is raised here."""
    with ExitStack() as resources:
        file = File(Source(path, resources) if isinstance(path, str) else path, options, resources)
        with file.source.placing_errors():
            try:
                result = _read(file)
            except Unclear as error:
                raise _with_hints(file, error) from None
        return _summed_up(result, resources.pop_all())


def _read(file: File) -> Result:
    if not any(not is_comment(text) or hashed_counts(text) for text in file.source.lines()):
        reading, has_comments = file.reading(), any(file.source.lines())
        reading.warnings.append(f"{_EMPTY}{', but for comments' * has_comments}.")
        reading.counts.update(sets=0, insertions=0, deletions=0)
        return Result(file.options.format or Format.HGR, reading, NO_UPDATES)
    result = _read_recognised(file)
    file.source.line = None
    file.check_flags(result)
    return result


def _read_recognised(file: File) -> Result:
    """Most files declare their format, and need none of the code that weighs the others."""
    format, row = (file.options.format, []) if file.options.format else marked(file.source)
    # `# 5 4` is a weak mark, as an edge list may have such a comment too.
    is_weak = format is Format.SEQ and not file.options.format
    if format and format is not Format.CSV and (not is_weak or (row[2:] and row[0] in ("0", "1"))):
        return file.read(format)
    from coverspec.formats.recognition.detect import read_unmarked

    return read_unmarked(file, format)


def _with_hints(file: File, error: Unclear) -> InputError:
    """Only flags with which the whole file was read are offered, so every hint works."""
    faults: list[InputError] = []
    working = list(_working(file, error.choices, faults, _MOST_FLAGS))
    if not working and file.options.format:
        working = list(_working_without_format(file))
    cause, line = error.cause, error.line
    hints = dict.fromkeys(_hint(file.options, options, cause) for options in working)
    if hints:
        cause += f"; give {' or '.join(hints)}"
    elif faults and not line:
        cause, line = f"{cause}, and no reading succeeds: {faults[0].cause}", faults[0].line
    file.source.line = None
    return InputError(cause, line=line)


def _hint(given: ReadOptions, options: ReadOptions, cause: str) -> str:
    """The flags to add. A format says what it means, unless the cause has."""
    flags = " ".join(
        f"--{name} {','.join(value) if isinstance(value, tuple) else value}"
        for name, value in options.given().items()
        if value != getattr(given, name)
    )
    title = (
        READERS[options.format].title if options.format and options.format != given.format else ""
    )
    return flags if title in cause else f"{flags} ({title})"


def _working(
    file: File, choices: Iterable[ReadOptions], faults: list[InputError], depth: int
) -> Iterator[ReadOptions]:
    for choice in choices:
        options = replace(file.options, **choice.given())
        if options == file.options or not depth:
            continue
        with ExitStack() as resources:
            trial = File(file.source, options, resources)
            try:
                _read(trial)
            except Unclear as error:
                faults.append(error)
                further = (c for c in error.choices if c.given().keys().isdisjoint(options.given()))
                yield from _working(trial, further, faults, depth - 1)
            except InputError as error:
                faults.append(error)
            else:
                yield options


def _working_without_format(file: File) -> Iterator[ReadOptions]:
    """The format that the content shows, where the one given is wrong."""
    try:
        found = _read(replace(file, options=replace(file.options, format=None))).format
    except InputError:
        return
    yield from _working(file, [ReadOptions(format=found)], [], 1)


def _summed_up(result: Result, resources: ExitStack) -> Loaded:
    format, reading, workload = result
    counts = dict(reading.counts)
    if reading.whole_at is not None:
        del counts["insertions"], counts["deletions"]
    listed = ", ".join(_counted(name, amount) for name, amount in counts.items())
    problem = "" if workload.problem is Problem.SET_COVER else f", for {workload.problem}"
    notes = [
        f"Read as {READERS[format].title} (--format {format}){problem}: {listed}; "
        f"n = {workload.n:,}, f = {workload.f:,}.",
        *reading.notes,
    ]
    if any(warning.startswith(_EMPTY) for warning in reading.warnings):
        notes.clear()
    if line := reading.source.first_legacy_line:
        notes.append(f"Line {line} is not UTF-8, and its other bytes were read as Windows-1252.")
    facts: dict[str, object] = {"format": format.value, "problem": workload.problem.value}
    facts |= {**counts, "n": workload.n, "f": workload.f}
    if reading.columns:
        facts["columns"] = reading.columns
    if reading.whole_at is not None:
        facts["seed"] = reading.options.seed
        notes.append(
            "As updates, a static file is inserted, churned and deleted "
            f"(--seed {reading.options.seed})."
        )
    tallies = reading.tallies.items()
    counted = (f"{what}: {n:,}, the first on line {first}." for what, (n, first) in tallies)
    warnings = (*reading.warnings, *counted)
    return Loaded(
        workload, format, tuple(notes), warnings, {"input": facts}, reading.whole_at, resources
    )


def _counted(key: str, amount: int) -> str:
    plural = key.replace("self_", "self-").replace("_", " ")
    singular = {"vertices": "vertex", "entries": "entry"}.get(plural, plural[:-1])
    return f"{amount:,} {singular if amount == 1 else plural}"
