"""What all figures share: one size, and series that differ in shape as well as in colour."""

import base64
import io
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG, RendererSVG
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from salmonrun.runtime.terminal import printable

# The palette of Okabe and Ito.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#444444", "#999933")
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*", "<", ">")
HATCHES = ("", "///", "\\\\\\", "--", "xx", "||", "++", "/")
LINES = ("-", "--", ":", "-.")
PALE = "#A9CCE3"
INK = "#222222"

_WIDTH_INCHES = 5.4
_STYLE = {
    "font.size": 10,
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#E4E4E4",
    "hatch.linewidth": 0.6,
    "legend.fontsize": 9,
    "legend.frameon": False,
    "lines.markersize": 5,
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "salmonrun",
}


class _Canvas(FigureCanvasSVG):  # type: ignore[misc]
    """Measures text as the report will have it, and remembers the sizes from figure to figure."""

    @staticmethod
    @cache
    def get_renderer() -> RendererSVG:
        return RendererSVG(1, 1, io.StringIO())


@dataclass(frozen=True)
class Chart:
    title: str
    caption: str
    axes: Axes

    def render(self, suffix: str) -> bytes:
        drawn = io.BytesIO()
        undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(suffix)
        figure: Any = self.axes.figure
        if engine := figure.get_layout_engine():
            # Laid out once. Left to savefig, the whole figure is drawn an extra time for it.
            engine.execute(figure)
            figure.set_layout_engine(None)
        figure.savefig(drawn, format=suffix, dpi=300 if suffix == "png" else 150, metadata=undated)
        return drawn.getvalue()

    def data_url(self) -> str:
        return "data:image/svg+xml;base64," + base64.b64encode(self.render("svg")).decode()


@contextmanager
def chart_style() -> Iterator[None]:
    """Our style, whatever the user's matplotlibrc says."""
    with mpl.rc_context(), warnings.catch_warnings():
        mpl.rcdefaults()
        mpl.rcParams.update(_STYLE)
        # An SVG's text is set by the browser, which has the glyphs that matplotlib lacks.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def new_axes(x_label: str, y_label: str, height_inches: float = 3.3) -> Axes:
    figure = Figure(figsize=(_WIDTH_INCHES, height_inches), dpi=72, layout="constrained")
    _Canvas(figure)
    axes = figure.subplots()
    axes.set(xlabel=x_label, ylabel=y_label)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
    axes.grid(axis="y")
    return axes


def new_row_axes(x_label: str, names: Sequence[str]) -> Axes:
    """Axes with a named row at y = 0, 1, ..., from the top down."""
    labels = [short(name, lines=2) for name in names]
    axes = new_axes(
        x_label, "", max(1.9, 0.9 + (0.33 if "\n" in "".join(labels) else 0.25) * len(names))
    )
    axes.set_yticks(range(len(names)), labels, fontsize=9)
    axes.set_ylim(len(names) - 0.5, -0.5)
    axes.grid(axis="y", visible=False)
    axes.grid(axis="x")
    return axes


def short(text: object, lines: int = 1) -> str:
    """A name that fits a figure. The tables have it in full."""
    width = 30 if lines > 1 else 56
    return textwrap.fill(printable(str(text)), width, max_lines=lines, placeholder="…")


def point_style(series: int) -> dict[str, Any]:
    return {"color": COLOURS[series % len(COLOURS)], "marker": MARKERS[series % len(MARKERS)]}


def bar_style(series: int) -> dict[str, Any]:
    colour, hatch = COLOURS[series % len(COLOURS)], HATCHES[series % len(HATCHES)]
    return {"color": colour, "hatch": hatch, "edgecolor": "white", "linewidth": 0.5}


def error_bars(value: pd.Series, lower: pd.Series, upper: pd.Series) -> np.ndarray:
    return np.array([value - lower, upper - value], dtype=float).clip(0)


def offsets(count: int, span: float = 0.6) -> np.ndarray:
    """Shifts that set several series side by side around one tick."""
    return (np.arange(count) - (count - 1) / 2) * span / count


def mark_years(axes: Axes, years: pd.Series) -> None:
    first, last = int(years.min()), int(years.max())
    ticks = range(last, first - 1, -((last - first) // 8 + 1))
    axes.set_xticks(ticks, map(str, ticks))
    axes.set_xlim(first - 0.7, last + 0.7)


def mark_positions(axes: Axes, labels: Sequence[object]) -> None:
    """Name x = 0, 1, ..., thinned to fit. Week numbers can start again at New Year."""
    ticks = range(0, len(labels), len(labels) // 13 + 1)
    axes.set_xticks(ticks, [short(labels[tick]) for tick in ticks])


def stack_bars(axes: Axes, x: Any, heights: pd.DataFrame, width: float = 0.8) -> None:
    """One layer for each column."""
    bottom = np.zeros(len(heights))
    for series, (name, layer) in enumerate(heights.fillna(0).items()):
        axes.bar(x, layer, width, bottom=bottom, label=short(name), **bar_style(series))
        bottom += layer.to_numpy(dtype=float)


def add_legend(axes: Axes) -> None:
    """Below the axes, and with room made for it, so that it hides no data."""
    handles, labels = axes.get_legend_handles_labels()
    longest = max(map(len, labels), default=0)
    columns = 4 if longest <= 10 else 3 if longest <= 17 else 2 if longest <= 31 else 1
    figure: Any = axes.figure
    figure.set_figheight(figure.get_figheight() + 0.2 * -(-len(labels) // columns))
    figure.legend(handles, labels, loc="outside lower center", ncols=columns, columnspacing=1.2)
