"""A recorded run that has been read, and what ties it to its stream."""

import hashlib
from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from coverspec.formats.text.spool import Spool
from coverspec.formats.text.words import shown
from coverspec.proofs_check.run.recorded_cover import LogEntry
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.errors import InputError
from coverspec.spec.model import Change, Update

NAME = "coverspec-log"


@dataclass(frozen=True)
class Log:
    """A log is a recorded run: an entry for each update, and `start` for step 0.

    `cut` says why it is not the whole run.
    `greeting` is what its header says of the subject, as a reply to `init` would. It is None
    unless the log holds more than covers. `epsilon` is that of the run, if the header gives it.
    """

    format: str
    entries: Spool[LogEntry]
    start: LogEntry = LogEntry(Change())  # noqa: RUF009 (immutable)
    cut: str | None = None
    shows_every_cover: bool = True
    greeting: dict[str, Any] | None = None
    epsilon: Fraction | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def fingerprint(workload: Workload) -> str:
    """A checksum that is the same for any spelling of the same problem, costs and updates."""
    digest = hashlib.sha256(workload.problem.encode())
    digest.update(" ".join(map(str, workload.costs)).encode())
    for update in workload.updates:
        if isinstance(update, Update):
            numbers = [update.element, *sorted(update.sets or ())]
        else:
            numbers = [int(update.insert), *sorted(update[:2])]
        digest.update(str(numbers).encode())
    return digest.hexdigest()


class SetNumbers:
    """This table turns a log's names for sets, which are those of its stream, into our numbers."""

    def __init__(self, workload: Workload) -> None:
        self._numbers = {workload.set_name(s): s for s in range(len(workload.costs))}

    def __call__(self, names: Collection[str]) -> list[int]:
        """The known ones. `flaw` tells of the others."""
        return [self._numbers[name] for name in names if name in self._numbers]

    def one(self, name: object) -> int:
        """A set that a report names. A mistake is the subject's, and so no `InputError`."""
        if type(name) not in (int, str) or str(name) not in self._numbers:
            raise ValueError(self.flaw([str(name)]))
        return self._numbers[str(name)]

    def flaw(self, names: Collection[str]) -> str:
        unknown = next((name for name in names if name not in self._numbers), None)
        flaw = f"the log names set {shown(unknown)}, which does not exist"
        return "" if unknown is None else flaw


def another_stream(recorded: int, workload: Workload) -> InputError:
    counts = f"it records {recorded:,} updates, and the stream has {workload.length:,}"
    return InputError(f"this log is of another stream: {counts}")
