"""Our own log: a header that identifies the stream, each step's change, and an end marker."""

import gzip
import json
import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any, Self

from coverspec.formats.documents import VERSION, check_format, json_objects, names_of
from coverspec.formats.element_stream import element_key
from coverspec.formats.loaded import Loaded
from coverspec.formats.log import Log, SetNumbers, fingerprint
from coverspec.formats.reading import Reading
from coverspec.formats.source import Source
from coverspec.formats.words import shown
from coverspec.proofs_check.recorded_cover import Entry
from coverspec.proofs_check.workload import Workload
from coverspec.spec.errors import InputError
from coverspec.spec.model import Change

_NAME = "coverspec-log"


class LogWriter:
    """Call `start` once, then `record` after each update. An error leaves out the end marker."""

    def __init__(self, path: str, loaded: Loaded) -> None:
        self._path, self._workload = path, loaded.workload
        self._step = 0
        _protect(path)

    def __enter__(self) -> Self:
        stream = {"updates": self._workload.length, "sha256": fingerprint(self._workload)}
        with self._naming_errors():
            if self._path.lower().endswith(".gz"):
                self._file: IO[str] = gzip.open(self._path, "wt", encoding="ascii")
            else:
                self._file = open(self._path, "w", encoding="ascii")
        self._write({"format": {"name": _NAME, "version": VERSION}, "stream": stream})
        return self

    def start(self, cover: Iterable[int]) -> None:
        self._write({"step": 0, "added": self._named(sorted(cover)), "removed": []})

    def record(self, change: Change) -> None:
        self._step += 1
        added, removed = map(self._named, change)
        self._write({"step": self._step, "added": added, "removed": removed})

    def __exit__(self, kind: object, *error: object) -> None:
        with self._naming_errors(), self._file:
            if kind is None:
                self._write({"end": self._step})

    def _named(self, sets: Iterable[int]) -> list[int | str]:
        return [element_key(self._workload.set_name(s)) for s in sets]

    def _write(self, record: dict[str, Any]) -> None:
        with self._naming_errors():
            self._file.write(json.dumps(record) + "\n")

    @contextmanager
    def _naming_errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"cannot write {self._path}: {error.strerror}") from None


def _protect(path: str) -> None:
    """Only an empty file or an earlier log may be replaced, and so never the stream."""
    if path == "-":
        raise InputError("--write-log needs a file, as standard output holds the summary")
    if os.path.isfile(path):
        with ExitStack() as resources:
            source = Source(path, resources)
            with source.placing_errors():
                first = next(source.lines(), _NAME)
        if _NAME not in first[:100]:
            raise InputError(f"{path} exists and is not a log, so it will not be overwritten")


def read(reading: Reading, workload: Workload) -> Log:
    records, numbers = json_objects(reading.source), SetNumbers(workload)
    header = next(records)
    check_format(header, _NAME)
    _check_stream(reading, header.get("stream", {}), workload)
    entries, start, ended = reading.spool(), None, False
    for record in records:
        if ended:
            raise InputError("the log goes on after its end marker")
        if "end" in record:
            ended = True
            if record["end"] != len(entries):
                cause = f"{shown(record['end'])} updates, and the log holds {len(entries):,}"
                raise InputError(f"the end marker gives {cause}")
        elif record.get("step") == 0 and start is None and not entries:
            start = _entry(record, numbers)
        elif record.get("step", len(entries) + 1) == len(entries) + 1:
            entries.append(_entry(record, numbers))
        else:
            raise InputError(f"expected step {len(entries) + 1}, not {shown(record['step'])}")
    cut = None if ended else "the log has no end marker, so it was cut off"
    return Log(_NAME, entries, start or Entry(Change()), cut)


def _entry(record: dict[str, Any], numbers: SetNumbers) -> Entry:
    added, removed = (names_of(record.get(key), key) for key in ("added", "removed"))
    return Entry(Change(numbers(added), numbers(removed)), flaw=numbers.flaw([*added, *removed]))


def _check_stream(reading: Reading, stream: object, workload: Workload) -> None:
    if not isinstance(stream, dict):
        raise InputError(f'"stream" must be an object, not {shown(stream)}')
    if "sha256" not in stream:
        reading.notes.append("The log has no checksum of its stream.")
    if stream.get("updates", workload.length) != workload.length or (
        "sha256" in stream and stream["sha256"] != fingerprint(workload)
    ):
        raise InputError(
            "this log is of another stream, or of this file under another "
            "--problem, --window, --columns or --seed"
        )
