"""A progress bar on standard error, for work that keeps the user waiting."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol

from coverspec.text import printable

_QUIET_SECONDS, _REFRESH_SECONDS = 0.5, 0.2


class Advance(Protocol):
    """Moves a progress bar on by `n`."""

    def __call__(self, n: float = 1, /) -> None: ...


@contextmanager
def progress(label: str, total: float | None) -> Iterator[Advance]:
    """Yields `advance(n=1)`, which is cheap enough to call after every update.

    The bar shows only on a terminal, and is erased at the end.
    """
    bar = _Bar(printable(label), total)
    if not sys.stderr.isatty():
        yield bar.advance
        return
    painter = threading.Thread(target=bar.paint, daemon=True)
    painter.start()
    try:
        yield bar.advance
    finally:
        bar.finished.set()
        painter.join()


class _Bar:
    def __init__(self, label: str, total: float | None) -> None:
        self.finished = threading.Event()
        self._label, self._total = label, total
        self._done = 0.0

    def advance(self, n: float = 1) -> None:
        self._done += n

    def paint(self) -> None:
        if self.finished.wait(_QUIET_SECONDS):
            return
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

        count = "{task.completed:,.0f}" + ("" if self._total is None else " of {task.total:,.0f}")
        with Progress(
            TextColumn("{task.description}", markup=False),
            BarColumn(),
            TextColumn(count),
            TimeElapsedColumn(),
            console=Console(file=sys.stderr),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        ) as display:
            task = display.add_task(self._label, total=self._total)
            while not self.finished.wait(_REFRESH_SECONDS):
                display.update(task, completed=self._done, refresh=True)
