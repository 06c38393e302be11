"""A comparison as a plot: a line for each subject and ε, and on it a dot for each file."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, NullFormatter

from coverspec.reports.comparison import Comparison, Row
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

_MARKS = list(zip((BLUE, ORANGE, GREEN, PURPLE, RED, GREY), "osD^vP", strict=True))
_LONGEST_LABEL, _WIDEST_LINEAR_SPREAD, _TALLEST = 44, 30, 60


def plot_image(comparison: Comparison, kind: str) -> bytes:
    with _plot(comparison) as sheet:
        return image(sheet, kind)


def plot_svg(comparison: Comparison) -> str:
    with _plot(comparison) as sheet:
        return inline_svg(sheet)


@contextmanager
def _plot(comparison: Comparison) -> Iterator[Figure]:
    measures: dict[str, Callable[[Row], Fraction | float | None]] = {
        "worst recourse": lambda row: row.result.max_recourse,
        "mean recourse": lambda row: row.result.mean_recourse,
        "mean cost ÷ best": comparison.relative_cost,
        "certified ratio": lambda row: row.result.certified_ratio,
        "µs per update": lambda row: row.microseconds,
    }
    variants = list(dict.fromkeys(row.variant for row in comparison.rows))
    files = {
        name: complete
        for name, rows in comparison.by_file.items()
        if (complete := [row for row in rows if row.complete])
    }
    with canvas("comparison", 11.5, min(1.3 + 0.36 * len(variants), _TALLEST)) as sheet:
        panels = sheet.subplots(1, len(measures), sharey=True)
        for axes, (title, measure) in zip(panels, measures.items(), strict=True):
            axes.set_title(title, fontsize=10)
            _draw(axes, list(files.values()), variants, measure)
        panels[0].set_yticks(range(len(variants)), [_label(name) for name in variants])
        panels[0].set_ylim(len(variants) - 0.5, -0.5)
        if 0 < len(files) <= len(_MARKS):
            names = [_label(name) for name in files]
            keys = [Line2D([], [], color=c, marker=m, ls="") for c, m in _MARKS[: len(names)]]
            sheet.legend(keys, names, loc="outside lower center", ncols=min(len(names), 4))
        yield sheet


def _draw(
    axes: Axes,
    files: list[list[Row]],
    variants: list[str],
    measure: Callable[[Row], Fraction | float | None],
) -> None:
    few = len(files) <= len(_MARKS)
    values = []
    for index, rows in enumerate(files):
        offset = 0.5 * ((index + 0.5) / len(files) - 0.5)
        points = [
            (drawable(Fraction(value)), variants.index(row.variant) + offset)
            for row in rows
            if (value := measure(row)) is not None
        ]
        colour, marker = _MARKS[index if few else 0]
        xs, ys = [x for x, _ in points], [y for _, y in points]
        axes.plot(xs, ys, marker, color=colour, ms=5 if few else 3, alpha=1 if few else 0.5)
        values += xs
    positive = [value for value in values if value > 0]
    if positive and max(positive) > _WIDEST_LINEAR_SPREAD * min(positive):
        if len(positive) == len(values):
            axes.set_xscale("log")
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
