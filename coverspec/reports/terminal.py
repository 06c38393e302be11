"""Text for a terminal or a pipe. It is never read as markup, and no word is ever cut."""

import os
import re
import shutil
import textwrap
from collections.abc import Collection, Iterable, Sequence
from typing import TextIO

from coverspec.spec.findings import Verdict
from coverspec.text import printable

VERDICT_STYLES = {
    Verdict.HOLDS: "bold green",
    Verdict.VIOLATED: "bold red",
    Verdict.UNDECIDED: "bold yellow",
}
_PIPE_WIDTH, _WIDEST_PROSE, _UNLIMITED = 80, 100, 1_000_000
# Flags and their values stay on one line, to be copied. No printable text holds the glue.
_FLAGS, _GLUE = re.compile(r"--\S+ \S+( --\S+ \S+)*"), "\0"


class Terminal:
    """Prose is wrapped between words. A line or a table is left as wide as it needs to be."""

    def __init__(self, stream: TextIO) -> None:
        columns = shutil.get_terminal_size().columns if stream.isatty() else _PIPE_WIDTH
        self._width = max(40, min(columns, _WIDEST_PROSE))
        self._stream = stream
        self._is_styled = stream.isatty() or "FORCE_COLOR" in os.environ

    def line(self, text: str = "", label: str = "", style: str = "") -> None:
        """One line, such as a path or a command, after a label in that style."""
        if self._is_styled and style:
            from rich.text import Text

            label = self._rendered(Text(label, style))
        self._write(label + printable(text))

    def prose(self, text: str, label: str = "", style: str = "") -> None:
        """A paragraph that hangs from its label. Its further lines are quoted as they are."""
        first, *quoted = text.split("\n")
        indent = " " * min(len(label), 12)
        wrapped = textwrap.wrap(
            _FLAGS.sub(lambda flags: flags[0].replace(" ", _GLUE), printable(first)),
            self._width,
            initial_indent=" " * len(label),
            subsequent_indent=indent,
            break_long_words=False,
            break_on_hyphens=False,
        )
        wrapped = [line.replace(_GLUE, " ") for line in wrapped or [""]]
        self.line(wrapped[0][len(label) :], label, style)
        for line in (*wrapped[1:], *(indent + line for line in quoted)):
            self.line(line)

    def paragraphs(self, lines: Iterable[str]) -> None:
        """A line that starts with a space is laid out already, and so is not wrapped."""
        for line in lines:
            (self.line if line.startswith(" ") else self.prose)(line)

    def remarks(self, notes: Sequence[str], warnings: Sequence[str]) -> None:
        if notes or warnings:
            self.line()
        for note in notes:
            self.prose(note, "note: ", "bold")
        for warning in warnings:
            self.prose(warning, "warning: ", "bold yellow")

    def table(
        self,
        headings: Sequence[str],
        rows: Iterable[Sequence[str | tuple[str, str]]],
        left: Collection[int] = (0,),
    ) -> None:
        """A cell is text, or text and a style. Columns outside `left` align to the right."""
        from rich.table import Table
        from rich.text import Text

        table = Table(box=None, pad_edge=False, header_style="bold")
        for column, heading in enumerate(headings):
            table.add_column(Text(heading), justify="left" if column in left else "right")
        for row in rows:
            cells = ((cell, "") if isinstance(cell, str) else cell for cell in row)
            table.add_row(*(Text(printable(text), style) for text, style in cells))
        self._write(self._rendered(table))

    def _rendered(self, item: object) -> str:
        """Rich is slow to load, so plain text does without it."""
        from rich.console import Console

        console = Console(file=self._stream, width=_UNLIMITED, height=1, highlight=False)
        with console.capture() as captured:
            console.print(item, end="")
        return captured.get()

    def _write(self, text: str) -> None:
        self._stream.writelines(f"{line.rstrip()}\n" for line in text.splitlines() or [""])
        self._stream.flush()
