"""A campaign's finished results, so that it can resume: a JSON object a line, under a header."""

import hashlib
import json
import os
import shlex
from collections.abc import Callable
from typing import Any, Generic

from coverspec.reports.documents import VERSION, document
from coverspec.reports.files import require_writable, write_file
from coverspec.reports.wording import count
from coverspec.spec.errors import InputError
from coverspec.workers import fingerprint
from coverspec.workers.codec import decode, encode
from coverspec.workers.task import R, Task

RESCUE_PATH = "coverspec-campaign.jsonl"
_LONGEST_HEADER = 1000


class Store(Generic[R]):
    """With a path, a result is written as it arrives. Without, only if the run is cut short.

    The file is only appended to. A torn or damaged line costs that one result, which is run again.
    """

    def __init__(self, path: str | None, kind: type[R], keep: Callable[[R], bool] | None) -> None:
        self._path, self._kind, self._keep = path, kind, keep
        self._fingerprints = fingerprint.Fingerprints()
        self._keys: dict[int, str | None] = {}
        self._stored: dict[str, Any] = {}
        self._unsaved: list[tuple[str, str, R]] = []
        self._recalled = self._damaged = 0
        self._trouble: str | None = None
        if path is not None:
            self._open(path)

    def recall(self, position: int, task: Task[R]) -> R | None:
        """Call this before the task runs."""
        key = self._keys[position] = self._fingerprints.key(task)
        if key not in self._stored:
            return None
        try:
            result = decode(self._stored[key])
        except ValueError:
            result = None
        if not isinstance(result, self._kind):
            self._damaged += 1
            return None
        self._recalled += 1
        return result

    def remember(self, position: int, task: Task[R], result: R) -> None:
        key = self._keys[position]
        if key and (not self._keep or self._keep(result)) and self._fingerprints.unchanged(task):
            self._unsaved.append((key, task.label, result))
            if self._path:
                self._save()

    def close(self, cut_short: bool) -> list[str]:
        """Returns what the user should be told."""
        if cut_short and self._unsaved:
            self._save()
        notes = []
        if self._recalled:
            notes.append(f"Took {count(self._recalled, 'finished result')} from {self._path}.")
        if self._damaged:
            notes.append(f"Passed over {count(self._damaged, 'damaged line')} of {self._path}.")
        if self._path and None in self._keys.values():
            notes.append(
                f"Your own subjects' results were not kept: their folders hold over "
                f"{fingerprint.MOST_FILES:,} files, too many to watch for a change."
            )
        if self._unsaved and self._trouble:
            notes.append(f"Finished results could not be kept: {self._trouble}.")
        elif self._path and cut_short:
            flag = f"--resume {shlex.quote(self._path)}"
            notes.append(f"Finished results are kept. To go on, repeat the command with:\n{flag}")
        return notes

    def _save(self) -> None:
        """A full disk costs the ability to resume, and not the campaign."""
        try:
            if self._path is None:
                self._open(RESCUE_PATH)
                self._path = RESCUE_PATH
            while self._unsaved:
                _append(self._path, *self._unsaved[-1])
                self._unsaved.pop()
        except (OSError, InputError) as error:
            self._trouble = str(error)

    def _open(self, path: str) -> None:
        require_writable(path)
        if not os.path.exists(path) or not os.path.getsize(path):
            write_file(path, json.dumps(document("campaign", {})))
            return
        try:
            with open(path, "rb") as file:
                _require_header(_parsed(file.readline(_LONGEST_HEADER)), path)
                for record in map(_parsed, filter(bytes.strip, file)):
                    match record:
                        case {"key": str(key), "result": data, "checksum": mark} if (
                            mark == _checksum(key, data)
                        ):
                            self._stored[key] = data
                        case _:
                            self._damaged += 1
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}", path) from None


def _append(path: str, key: str, label: str, result: object) -> None:
    data = encode(result)
    record = {"key": key, "task": label, "result": data, "checksum": _checksum(key, data)}
    # The line break comes first, so that a torn line never swallows the next one.
    with open(path, "ab") as file:
        file.write(b"\n" + json.dumps(record).encode())


def _require_header(header: object, path: str) -> None:
    match header:
        case {"format": {"name": "coverspec-campaign", "version": int(version)}}:
            if version > VERSION:
                cause = f"its version is {version}, and this coverspec reads up to {VERSION}"
                raise InputError(cause, path, 1)
        case _:
            cause = "not a campaign's store, so it is left alone; give --resume a new name"
            raise InputError(cause, path, 1)


def _parsed(line: bytes) -> object:
    try:
        return json.loads(line)
    except (ValueError, RecursionError):
        return None


def _checksum(key: str, data: object) -> str:
    return hashlib.sha256(json.dumps([key, data]).encode()).hexdigest()[:16]
