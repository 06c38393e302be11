"""A subject in any language, driven over the line protocol."""

import json
import shlex
from collections.abc import Callable, Sequence
from typing import TypeVar

from coverspec.spec.errors import InputError, ProtocolError
from coverspec.spec.model import Change, Instance, Update
from coverspec.subjects.history import History
from coverspec.subjects.process import ExchangeError, Process
from coverspec.subjects.replies import read_change, read_claims
from coverspec.subjects.supervision import SILENCE

_Reply = TypeVar("_Reply")

_STARTUP_SECONDS = 2.0
_SPARE_REPLY_BYTES = 1 << 24
_BYTES_PER_SET = 32
_QUOTED_BYTES = 300


class Program:
    """A factory of subjects that take turns on one process, which is replaced after a fault."""

    def __init__(self, command: str, reply_seconds: float, history: History) -> None:
        try:
            self._words = shlex.split(command)
        except ValueError as error:
            raise InputError(f"cannot split --command into words: {error}") from None
        if not self._words:
            raise InputError("--command names no program")
        self._seconds, self._history = reply_seconds, history
        self._longest = _SPARE_REPLY_BYTES
        self._process: Process | None = Process(self._words)

    def __call__(self, instance: Instance) -> "_Run":
        self._longest = _SPARE_REPLY_BYTES + _BYTES_PER_SET * instance.m
        self._history.begin(instance)
        return _Run(self, instance)

    def update(self, update: Update) -> Change:
        self._history.note(update)
        element, sets = update
        if sets is None:
            return self.ask(f'{{"op": "delete", "element": {element}}}', read_change)
        request = f'{{"op": "insert", "element": {element}, "sets": {list(sets)}}}'
        return self.ask(request, read_change)

    def ask(self, request: str, read: Callable[[bytearray], _Reply]) -> _Reply:
        # Until it has answered well, the process is not fit for another request.
        process, self._process = self._process or Process(self._words), None
        seconds = self._seconds + (0 if process.replies else _STARTUP_SECONDS)
        line = f"{request}\n".encode()
        try:
            reply = read(process.exchange(line, seconds, self._longest))
            self._process = process
            return reply
        except TimeoutError:
            cause = f"{SILENCE} {seconds:g} s (end each reply with a newline, and flush it)"
        except (ExchangeError, ValueError) as error:
            cause = str(error)
        finally:
            if not self._process:
                process.stop()
        errors = process.error_tail.decode(errors="backslashreplace").strip()
        raise ProtocolError(
            f"{cause}\nrequest: {_quote(line)}\nreply: {_quote(process.output)}\n"
            f"end of standard error: {errors or '(nothing)'}"
        )

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            process.stop(gently=True)


class _Run:
    """The program from one `init` to the next."""

    def __init__(self, program: Program, instance: Instance) -> None:
        self._program = program
        request = {
            "op": "init",
            "costs": [str(cost) for cost in instance.costs],
            "n": instance.n,
            "f": instance.f,
            "epsilon": str(instance.epsilon),
        }
        self.claims = program.ask(json.dumps(request), read_claims)

    def insert(self, element: int, sets: Sequence[int]) -> Change:
        return self._program.update(Update(element, tuple(sets)))

    def delete(self, element: int) -> Change:
        return self._program.update(Update(element))


def _quote(line: bytes | bytearray) -> str:
    text = line[:_QUOTED_BYTES].decode(errors="backslashreplace").removesuffix("\n")
    if len(line) > _QUOTED_BYTES:
        return f"{text}… ({len(line):,} bytes)"
    return text or ("(an empty line)" if line else "(nothing)")
