"""A program that reads a whole .hgr stream, and prints a log of its run."""

import math
import os
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from fractions import Fraction
from typing import IO

from coverspec.formats.logs.log import Log
from coverspec.formats.logs.read_log import read_log
from coverspec.formats.streams.element_stream import by_serial
from coverspec.formats.streams.writers import hgr_lines
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.errors import InputError, ProtocolError, Refused
from coverspec.spec.model import Update
from coverspec.subjects.process import STARTUP_SECONDS, ExchangeError, Process, longest_line, split
from coverspec.subjects.reporting import refusal
from coverspec.subjects.supervision import SILENCE

# Such a program may print nothing until it is done, so its time limit grows with the stream.
_UPDATES_PER_REPLY_TIME = 1000
# A short limit shortens the time to start too. Otherwise a hang would be too slow to shrink.
_STARTUP_IN_REPLY_TIMES = 2
_SPARE_LINES = 1000
_QUOTED = 300


def as_published(updates: Iterable[Update], m: int) -> Workload:
    """The stream as the program sees it: its true n and f, fresh ids, and sets named from 1."""
    renumbered = list(by_serial(updates))
    live = n = f = 0
    for _, sets in renumbered:
        live += -1 if sets is None else 1
        n, f = max(n, live), max(f, len(sets or ()))
    return Workload(
        [Fraction(1)] * m, n, f, renumbered, length=len(renumbered), set_name=lambda s: str(s + 1)
    )


class BatchProgram:
    """Each run is a process, with a temporary folder. `seconds` is how long they all took."""

    def __init__(self, command: str, reply_seconds: float) -> None:
        self._words, self._reply_seconds = split(command, "--batch"), reply_seconds
        self.seconds = 0.0

    @contextmanager
    def log_of(self, stream: Workload, epsilon: Fraction, deadline: float) -> Iterator[Log]:
        """`stream` is `as_published`. Anything but a whole log is a `ProtocolError`."""
        with ExitStack() as stack:
            folder = os.path.abspath(stack.enter_context(tempfile.TemporaryDirectory("-coverspec")))
            source, printed, written = (
                os.path.join(folder, name) for name in ("stream.hgr", "printed", "log.txt")
            )
            length, m = stream.length or 0, len(stream.costs)
            with open(source, "w", encoding="ascii") as file:
                updates = (update for update in stream.updates if isinstance(update, Update))
                file.writelines(hgr_lines(updates, length, stream.n, m, stream.f))
            values = {"{input}": source, "{output}": written, "{epsilon}": repr(float(epsilon))}
            words = self._words
            for name, value in values.items():
                words = [word.replace(name, value) for word in words]
            path = written if any("{output}" in word for word in self._words) else printed
            with open(source, "rb") as standard_input, open(printed, "wb") as output:
                process = Process(words, standard_input)
                cause = self._await(process, output, stream, deadline)
            try:
                if not cause:
                    log = stack.enter_context(read_log(path, stream))
                    if refused := refusal(log.greeting or {}):
                        raise refused
                    _require_epsilon(log, epsilon)
                    if len(log.entries) < length:
                        cause = f"the program's log has too few records: {len(log.entries):,}"
            except Refused:
                raise
            except InputError as error:
                cause = f"the program's log cannot be read: {error.cause}{_line(path, error.line)}"
            if cause:
                raise ProtocolError(
                    f"{cause}\nstream: `# {length} {stream.n} {m} {stream.f}`, which it was given "
                    f"whole, so an earlier update may be to blame\n{process.last_errors}"
                )
            yield replace(log, cut=None, notes=())

    def _await(
        self, process: Process, output: IO[bytes], stream: Workload, deadline: float
    ) -> str | None:
        """What went wrong, if anything did."""
        length = stream.length or 0
        seconds = self._reply_seconds * (1 + length / _UPDATES_PER_REPLY_TIME)
        seconds += min(STARTUP_SECONDS, _STARTUP_IN_REPLY_TIMES * self._reply_seconds)
        longest = longest_line(len(stream.costs), stream.n)
        lines = unbroken = 0
        began = time.perf_counter()
        try:
            for data in process.read_to_end(seconds, deadline):
                output.write(data)
                lines += data.count(b"\n")
                unbroken = len(data) if b"\n" in data else unbroken + len(data)
                if lines > 2 * length + _SPARE_LINES or unbroken > longest:
                    return f"the program flooded its output: {output.tell():,} bytes so far"
        except TimeoutError:
            if time.monotonic() >= deadline:
                raise
            return f"{SILENCE} {seconds:.3g} s (--reply-time gives it longer)"
        except ExchangeError as error:
            return str(error)
        finally:
            self.seconds += time.perf_counter() - began
            process.stop()
        return None


def _require_epsilon(log: Log, epsilon: Fraction) -> None:
    """Reports and claims mean nothing at another ε. A program may print it to six digits."""
    if log.greeting and log.epsilon and not math.isclose(log.epsilon, epsilon, rel_tol=1e-5):
        raise Refused(
            f"the program's log has ε = {log.epsilon}, not {epsilon}: "
            "pass it {epsilon}, or give that as --epsilon"
        )


def _line(path: str, number: int | None) -> str:
    if number is None:
        return ""
    with open(path, errors="backslashreplace") as file:
        text = next((text for at, text in enumerate(file, 1) if at == number), "").rstrip()
    return f"\nline {number}: {text[:_QUOTED]}{'…' * (len(text) > _QUOTED)}"
