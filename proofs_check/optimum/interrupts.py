"""Makes Ctrl-C wait until what has been found is safe."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def interrupts_held() -> Iterator[list[int]]:
    """Lists each Ctrl-C or SIGTERM that comes in the block, and delivers the first at its end.

    Long work in the block should watch the list, and stop early.
    """
    arrived: list[int] = []
    in_main = threading.current_thread() is threading.main_thread()
    handlers = {
        number: signal.signal(number, lambda received, _: arrived.append(received))
        for number in (signal.SIGINT, signal.SIGTERM)
        if in_main and callable(signal.getsignal(number))
    }
    try:
        yield arrived
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if arrived:
            signal.raise_signal(arrived[0])
