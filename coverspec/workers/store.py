"""A campaign's finished results, so that it can resume: a JSON object a line, under a header."""

import hashlib
import json
import os
import shlex
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from itertools import chain, islice
from typing import Any, Generic

from coverspec.reports.documents import VERSION, document
from coverspec.reports.files import require_writable, write_file
from coverspec.reports.wording import count
from coverspec.spec.errors import InputError
from coverspec.subjects.choice import SubjectChoice
from coverspec.text import printable
from coverspec.workers.codec import decode, encode
from coverspec.workers.fingerprint import Fingerprints
from coverspec.workers.task import R, Task
from coverspec.workers.transcript import Transcript, sample

RESCUE_PATH = "coverspec-campaign.jsonl"
_LONGEST_HEADER = 1000
_MOST_LABELS = 6
_RunAll = Callable[[list[Task[Any]]], dict[int, Any]]


class Store(Generic[R]):
    """Keeps finished results in a file, and decides which may stand for a task.

    A result's key is its task's fingerprint. That settles it for a built-in subject, but no list
    of files says what a user's does. So its keys also hold a transcript, which is kept for as long
    as the subject repeats its stored replies. One difference retires all of that subject's results.

    With a path, a result is written as it arrives, and without, only if the run is cut short. The
    file is only appended to, so a torn or damaged line costs just that result.
    """

    def __init__(self, path: str | None, kind: type[R], keep: Callable[[R], bool] | None) -> None:
        self._path, self._kind, self._keep = path, kind, keep
        self._fingerprints = Fingerprints()
        self._stored: dict[str, Any] = {}
        self._transcripts: dict[SubjectChoice | None, Transcript] = {}
        self._new_transcripts: dict[SubjectChoice | None, tuple[str, str, object]] = {}
        self._expected: dict[int, tuple[str, Task[R]]] = {}
        self._unsaved: list[tuple[str, str, object]] = []
        self._recalled: list[Task[R]] = []
        self._notes: list[str] = []
        self._damaged, self._trouble = 0, ""
        if path is not None:
            self._open(path)

    def vetted(self, tasks: Iterable[Task[R]], run_all: _RunAll) -> Iterable[Task[R]]:
        """The same tasks, once their subjects have been held to their stored replies.

        Tasks that have a `replay` are all drawn now. Of others only the first is, so no result is
        stored for any other subject of the user's among them.
        """
        drawn = list(islice(tasks := iter(tasks), 1))
        if drawn and drawn[0].replay:
            drawn += tasks
        for subject in dict.fromkeys(task.subject for task in drawn):
            if subject and not subject.built_in:
                self._vet(subject, [task for task in drawn if task.subject == subject], run_all)
        return chain(drawn, tasks)

    def recall(self, position: int, task: Task[R]) -> R | None:
        """The stored result, if there is one. Call this before the task runs."""
        if task.subject and not task.subject.built_in and task.subject not in self._transcripts:
            return None
        key = self._fingerprints.key(task, self._transcripts.get(task.subject))
        self._expected[position] = key, task
        result: R | None = self._read(key, self._kind)
        if result is not None:
            self._recalled.append(task)
        return result

    def remember(self, position: int, result: R) -> None:
        if position in self._expected and (not self._keep or self._keep(result)):
            key, task = self._expected[position]
            if self._fingerprints.unchanged(task):
                self._unsaved += filter(None, [self._new_transcripts.pop(task.subject, None)])
                self._unsaved.append((key, task.label, result))
        if self._path:
            self._save()

    def close(self, cut_short: bool) -> list[str]:
        """Save what is left, and return what the user should be told."""
        if cut_short and self._unsaved:
            self._save()
        notes = self._notes
        if took := self._recalled:
            labels = [task.label for task in took[:_MOST_LABELS]]
            labels += [f"and {len(took) - len(labels):,} more"] * (len(took) > len(labels))
            notes.append(
                f"Took {count(len(took), 'finished result')} from {self._path}. "
                f"Reused: {'; '.join(labels)}."
            )
        for subject in dict.fromkeys(task.subject for task in took if not task.replay):
            if subject and (same := self._transcripts.get(subject)):
                notes.append(
                    f"{subject.label} gave the same replies as before to a sample of "
                    f"{count(same.updates, 'update')}. A change that shows only on others may have "
                    "been missed."
                )
        if self._damaged:
            notes.append(f"Passed over {count(self._damaged, 'damaged line')} of {self._path}.")
        if self._unsaved and self._trouble:
            notes.append(self._trouble)
        elif self._path and cut_short:
            flag = f"--resume {shlex.quote(self._path)}"
            notes.append(f"Finished results are kept. To go on, repeat the command with:\n{flag}")
        return notes

    def _vet(self, subject: SubjectChoice, tasks: list[Task[R]], run_all: _RunAll) -> None:
        label = f"the replies of {subject.label}"
        key = _checksum(self._kind.__name__, repr(subject))
        now = then = self._read(key, Transcript)
        if tasks[0].replay:
            replays = [
                Task(label, partial(task.replay, result), task.files, subject)
                for task in tasks
                if (result := self._read(self._fingerprints.key(task, then), self._kind))
                and task.replay
            ]
            if not then or sum(run_all(replays).values()) < len(replays):
                # The replies are in the results themselves, so this only has to be new.
                now = Transcript(digest=os.urandom(16).hex())
        else:
            now = run_all([Task(label, partial(sample, subject, then), (), subject)]).get(0)
        if now:
            self._transcripts[subject] = now
        if now and now != then:
            self._new_transcripts[subject] = key, label, now
        if self._path and not now:
            self._notes.append(f"Nothing is kept or reused: {subject.label} answered no sample.")
        elif then and now != then:
            self._notes.append(
                f"No result of {subject.label} was reused: it did not repeat its stored replies, "
                "or a module that was loaded with it has changed."
            )

    def _read(self, key: str, kind: type[Any]) -> Any:
        with suppress(KeyError, ValueError):
            if isinstance(result := decode(self._stored[key]), kind):
                return result
        self._damaged += self._stored.pop(key, None) is not None
        return None

    def _save(self) -> None:
        """A full disk costs the ability to resume, and not the campaign."""
        try:
            if self._path is None:
                self._open(RESCUE_PATH)
                self._path = RESCUE_PATH
            while self._unsaved:
                _append(self._path, *self._unsaved[0])
                del self._unsaved[0]
        except (OSError, InputError) as error:
            trouble = f"Finished results could not be kept: {error}."
            if not self._trouble:
                print(f"warning: {printable(trouble)}", file=sys.stderr)
            self._trouble = trouble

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
