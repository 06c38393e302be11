"""A comparison as a plot: a line for each subject and ε, and on it a dot for each file."""

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from coverspec.reports.comparison import MEASURES, Comparison, RunRow
from coverspec.reports.drawing import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    RED,
    canvas,
    drawable,
    image,
    inline_svg,
    plain_ticks,
)
from coverspec.text import printable

_MARKS: list[dict[str, Any]] = [
    {"color": colour, "marker": marker, "fillstyle": fill}
    for fill in ("full", "none")
    for colour, marker in zip((BLUE, ORANGE, GREEN, PURPLE, RED, GREY), "osD^vP", strict=True)
]
_RELATIVE = "mean cost"
_LONGEST_LABEL, _WIDEST_LINEAR_SPREAD, _TALLEST = 44, 30, 60


def plot_image(comparison: Comparison, kind: str) -> bytes:
    with _plot(comparison) as sheet:
        return image(sheet, kind)


def plot_svg(comparison: Comparison) -> str:
    with _plot(comparison) as sheet:
        return inline_svg(sheet)


@contextmanager
def _plot(comparison: Comparison) -> Iterator[Figure]:
    variants = list(dict.fromkeys(row.variant for row in comparison.rows))
    files = {
        name: complete
        for name, rows in comparison.by_file.items()
        if (complete := [row for row in rows if row.complete])
    }
    with canvas(
        "comparison", 11.5, min(1.6 + (0.7 if len(files) < 6 else 1) * len(variants), _TALLEST)
    ) as sheet:
        *panels, key = sheet.subplots(2, 4, sharey=True).flat
        for axes, name in zip(panels, MEASURES, strict=True):
            axes.set_title(name + " ÷ best" * (name == _RELATIVE), fontsize=10)
            _draw(axes, list(files.values()), variants, name)
        key.set_yticks(range(len(variants)), [_label(name) for name in variants])
        key.set_ylim(max(1, len(variants)) - 0.5, -0.5)
        key.set_axis_off()
        if 0 < len(files) <= len(_MARKS):
            key.legend(panels[0].lines, [_label(name) for name in files], loc="center left")
        yield sheet


def _draw(axes: Axes, files: list[list[RunRow]], variants: list[str], name: str) -> None:
    few, measure = len(files) <= len(_MARKS), MEASURES[name]
    values = []
    for index, rows in enumerate(files):
        offset = 0.6 * ((index + 0.5) / len(files) - 0.5)
        measured = [(row, value) for row in rows if (value := measure(row)) is not None]
        best = min(value for _, value in measured) if name == _RELATIVE else 1
        xs = [drawable(Fraction(value, best or 1)) for _, value in measured]
        ys = [variants.index(row.variant) + offset for row, _ in measured]
        style = _MARKS[index] if few else _MARKS[0] | {"alpha": 0.5}
        axes.plot(xs, ys, linestyle="", markersize=5 if few else 3, **style)
        values += xs
    positive = [value for value in values if value > 0]
    if positive and max(positive) > _WIDEST_LINEAR_SPREAD * min(positive):
        if len(positive) == len(values):
            axes.set_xscale("log")
            axes.xaxis.set_major_locator(LogLocator(numticks=4))
        else:
            axes.set_xscale("symlog", linthresh=min(positive))
    else:
        axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    axes.margins(x=0.1)
    axes.xaxis.set_major_formatter(plain_ticks())
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.tick_params(axis="y", length=0)


def _label(name: str) -> str:
    """The table has the whole name. Here a long one would leave no room for the dots."""
    text = printable(name)
    half = _LONGEST_LABEL // 2
    return text if len(text) <= _LONGEST_LABEL else f"{text[: half - 8]}…{text[-half - 7 :]}"
