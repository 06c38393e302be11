"""Keeps Ctrl-C from being lost in other people's libraries."""

import _thread
import ctypes
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType


@contextmanager
def interruptible() -> Iterator[None]:
    """Python drops an exception in a destructor or in a callback of the garbage collector.

    Z3's terms have the one and Hypothesis has the other, so a dropped Ctrl-C is sent again.
    """
    former = sys.unraisablehook

    def interrupt_again(lost: "sys.UnraisableHookArgs") -> None:
        if _is_interrupt(lost.exc_value):
            # A `Thread` would wait here until it had started, and might be interrupted here too.
            _thread.start_new_thread(_interrupt_soon, ())
        else:
            former(lost)

    sys.unraisablehook = interrupt_again
    try:
        yield
    except ctypes.ArgumentError as error:
        raise KeyboardInterrupt if _is_interrupt(error) else error from None
    finally:
        sys.unraisablehook = former


@contextmanager
def recording_interrupts() -> Iterator[list[int]]:
    """A Ctrl-C is raised as usual, and again at the end in case somebody swallowed it."""
    came, former = list[int](), signal.getsignal(signal.SIGINT)
    if not callable(former) or threading.current_thread() is not threading.main_thread():
        yield came
        return

    def record(number: int, frame: FrameType | None) -> None:
        came.append(number)
        former(number, frame)

    signal.signal(signal.SIGINT, record)
    try:
        yield came
    finally:
        signal.signal(signal.SIGINT, former)
        if came:
            raise KeyboardInterrupt


def _interrupt_soon() -> None:
    time.sleep(0.05)
    _thread.interrupt_main()


def _is_interrupt(error: BaseException | None) -> bool:
    """ctypes turns one into a bad argument, and keeps only its name."""
    return "KeyboardInterrupt" in repr(error)
