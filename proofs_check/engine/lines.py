"""Finds the lines of a Python subject's own file that no case has run."""

import inspect
import os
import sys
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from types import CodeType, FrameType
from typing import Any

from coverspec.spec.subject import Factory

# Tracing is several times slower, so it gets this share of the time, and so long for one case.
_SHARE, _LONGEST_SECONDS, _HEAD_START = 0.06, 0.25, 0.1


class LineSampler:
    """Notes the lines of the factory's `file` that run, in a sample of the cases.

    There is no file for compiled code or our own algorithms. A debugger's or a coverage tool's
    tracing is left alone, and then nothing is noted.
    """

    def __init__(self, factory: Factory | None) -> None:
        self.file = _file_of(factory)
        self.lines: set[int] = set()
        self._began, self._spent = time.monotonic(), -_HEAD_START

    @contextmanager
    def sampling(self) -> Iterator[None]:
        """Trace this block, if tracing has had less than its share of the time."""
        began = time.monotonic()
        if not self.file or sys.gettrace() or self._spent > _SHARE * (began - self._began):
            yield
            return
        file, note, end = self.file, self.lines.add, began + _LONGEST_SECONDS

        def on_line(frame: FrameType, event: str, argument: object) -> Any:
            note(frame.f_lineno)
            if time.monotonic() > end:  # even in mid-update, which must not run out of time
                sys.settrace(None)
            return on_line

        def on_call(frame: FrameType, event: str, argument: object) -> Any:
            return on_line if frame.f_code.co_filename == file else None

        sys.settrace(on_call)
        try:
            yield
        finally:
            sys.settrace(None)
            self._spent += min(end, time.monotonic()) - began


def _file_of(factory: object) -> str | None:
    while isinstance(factory, partial):
        factory = factory.func
    owners = factory.__mro__ if isinstance(factory, type) else ()
    for part in (factory, *(value for owner in owners for value in vars(owner).values())):
        if inspect.isfunction(part) and os.path.isfile(part.__code__.co_filename):
            return None if part.__module__.startswith("coverspec.") else part.__code__.co_filename
    return None


def lines_not_run(file: str, run: Collection[int]) -> list[int]:
    """The lines that never ran. A class or function that was never entered is left out whole."""
    missed: set[int] = set()
    with suppress(OSError, SyntaxError, ValueError):  # The file may have changed since.
        module = compile(Path(file).read_bytes(), file, "exec", dont_inherit=True)
        for definition in _parts(module):
            lines = set(_lines_in_functions(definition))
            if not lines.isdisjoint(run):
                missed |= lines.difference(run)
    return sorted(missed)


def _parts(code: CodeType) -> Iterator[CodeType]:
    return (constant for constant in code.co_consts if isinstance(constant, CodeType))


def _lines_in_functions(code: CodeType) -> Iterator[int]:
    if code.co_flags & inspect.CO_OPTIMIZED:
        yield from (line for *_, line in code.co_lines() if line and line != code.co_firstlineno)
    for part in _parts(code):
        yield from _lines_in_functions(part)
