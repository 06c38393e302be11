"""Runs the user's Python code on a time limit, with what it prints sent to standard error."""

import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from types import FrameType
from typing import TypeVar

from coverspec.disk import excuse_full_disk
from coverspec.proofs_check.run.host import SILENCE, Host, OutOfTime
from coverspec.spec.errors import InputError, OwnAssertion, ProtocolError
from coverspec.spec.monitor.probe import guarded
from coverspec.spec.printing import text
from coverspec.text import printable

_Result = TypeVar("_Result")

_REPEAT_SECONDS = 0.05
_LONGEST_TIMER = 1e8
_CALLERS = ("coverspec.spec.", "coverspec.proofs_check.")


class _Overdue(BaseException):
    """The time limit has passed. It is no `Exception`, so the subject's handlers let it through."""


class Supervisor(Host):
    """This host keeps the time limit of a user's class, and says where in it a fault arose.

    A call sets one timer. A beat only moves the time that is due, and a timer that rings too soon
    is set again. This rests on SIGALRM, so it holds only in the main thread of a POSIX system.
    Until the supervisor is closed, standard output goes to standard error.
    """

    def __init__(self, seconds: float) -> None:
        self._seconds, self._last_beat = min(seconds, _LONGEST_TIMER), 0.0
        in_main_thread = threading.current_thread() is threading.main_thread()
        self._timed = in_main_thread and hasattr(signal, "setitimer")
        self._stuck_at: str | None = None
        if self._timed:
            self._former_handler = signal.signal(signal.SIGALRM, self._ring)
        _flush_standard_output()
        self._stream, sys.stdout = sys.stdout, sys.stderr
        self._standard_output = os.dup(1)
        os.dup2(2, 1)  # for extension modules and child processes

    def call(self, action: Callable[..., _Result], *arguments: object) -> _Result:
        try:
            self._last_beat = monotonic()
            self._set_timer(self._seconds)
            try:
                return action(*arguments)
            finally:
                self._set_timer(0)
                if self._stuck_at:  # even if the subject swallowed the exception
                    raise _Overdue
        except _Overdue:
            self._set_timer(0)
            where, self._stuck_at = self._stuck_at, None
            raise ProtocolError(f"{SILENCE} {self._seconds:g} s ({where})") from None
        except OwnAssertion:
            raise
        except ProtocolError as fault:
            raise _placed(str(fault), fault.__cause__) from fault.__cause__
        except (InputError, KeyboardInterrupt, OutOfTime):
            raise
        except BaseException as error:
            cause = f"the subject raised {type(error).__name__}: {text(error)}"
            raise _placed(cause, error) from error

    def beat(self) -> float:
        if self._stuck_at:
            raise _Overdue
        self._last_beat = now = monotonic()
        return now

    def release(self, algorithm: object) -> None:
        """The run is over, so a failure here cannot change its verdict."""
        try:
            self.call(guarded, super().release, algorithm)
        except (ProtocolError, InputError) as error:
            print(f"warning: in close(), {printable(str(error))}", file=sys.stderr)

    def close(self) -> None:
        _flush_standard_output()
        sys.stdout = self._stream
        os.dup2(self._standard_output, 1)
        os.close(self._standard_output)
        if self._timed:
            signal.signal(signal.SIGALRM, self._former_handler)

    def _set_timer(self, seconds: float) -> None:
        if self._timed:
            signal.setitimer(signal.ITIMER_REAL, seconds, _REPEAT_SECONDS)

    def _ring(self, number: int, frame: FrameType | None) -> None:
        left = self._last_beat + self._seconds + self.spare_seconds - monotonic()
        if left > 0:
            self._set_timer(left)
            return
        self._stuck_at = self._stuck_at or (_place(frame, frame.f_lineno) if frame else "no frame")
        raise _Overdue


def _flush_standard_output() -> None:
    with suppress(OSError, ValueError):
        if sys.__stdout__:
            sys.__stdout__.flush()


def _placed(cause: str, error: BaseException | None) -> ProtocolError:
    """The fault, with the line that raised the error unless that is one of ours."""
    if isinstance(error, OSError):
        excuse_full_disk(error)
    for frame, line in list(traceback.walk_tb(error.__traceback__ if error else None))[-1:]:
        if not str(frame.f_globals.get("__name__")).startswith(_CALLERS):
            cause += f" ({_place(frame, line)})"
    return ProtocolError(cause)


def _place(frame: FrameType, line: int | None) -> str:
    return f"{os.path.basename(frame.f_code.co_filename)}, line {line}, in {frame.f_code.co_name}"
