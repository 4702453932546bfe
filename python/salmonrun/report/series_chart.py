"""A long series, written straight as SVG: matplotlib would take a minute for some hundreds."""

import base64
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import NamedTuple

from salmonrun.report.charts import COLOURS, INK, short

_WIDTH, _PLOT_HEIGHT = 390, 190
_TOP, _RIGHT, _LEGEND_LINE = 22, 378, 14
_BOTTOM = _TOP + _PLOT_HEIGHT
_GREY = "#888888"
# Paths from a symbol's centre.
_SHAPES = (
    "m-2.4 0a2.4 2.4 0 1 0 4.8 0a2.4 2.4 0 1 0-4.8 0",
    "m-2.1-2.1h4.2v4.2h-4.2z",
    "m0-3l2.8 5h-5.6z",
    "m0-3l3 3-3 3-3-3z",
    "m0 3l2.8-5h-5.6z",
)
_CROSS = "m-2-2l4 4m0-4l-4 4"
# A limit further above the largest estimate would flatten the series.
_HEADROOM = 1.6


class Point(NamedTuple):
    """A limit that is not known is NaN."""

    year: int
    fish: float
    lower: float = math.nan
    upper: float = math.nan


class Symbols(NamedTuple):
    label: str
    points: Sequence[Point]
    is_hollow: bool = False
    is_off_scale: bool = False


@dataclass(frozen=True)
class SeriesChart:
    title: str
    caption: str
    svg: str

    def data_url(self) -> str:
        return "data:image/svg+xml;base64," + base64.b64encode(self.svg.encode()).decode()


@dataclass(frozen=True)
class _Frame:
    first: int
    last: int
    step: float
    top: float

    @property
    def left(self) -> float:
        return 12 + 6 * len(f"{self.top:,.0f}")

    def x(self, year: float) -> float:
        share = (year - self.first + 0.7) / (self.last - self.first + 1.4)
        return round(self.left + share * (_RIGHT - self.left), 1)

    def y(self, fish: float) -> float:
        return round(_BOTTOM - _PLOT_HEIGHT * min(fish / self.top, 1), 1)


def draw_series(
    unit: str,
    series: Sequence[Symbols],
    natural: Mapping[int, float],
    goals: Mapping[int, float],
    goal_label: str = "Goal",
) -> tuple[str, bool]:
    """The SVG, and whether some limit is cut off at its top."""
    points = [point for each in series for point in each.points]
    largest = max(*(point.fish for point in points), *goals.values(), 1)
    highest = max([largest, *(point.upper for point in points if point.upper > 0)])
    reach = 1.03 * min(highest, _HEADROOM * largest)
    step = _round_step(reach / 6)
    years = [point.year for point in points]
    frame = _Frame(min(years), max(years), step, step * math.ceil(reach / step))
    marks = [*_axes(frame, unit)]
    keys: list[tuple[str, str, str]] = []  # each a label, a path from its centre and a style

    def add(label: str, path: str, key: str, style: str) -> None:
        marks.append(f'<path d="{path}" {style}/>')
        keys.append((label, key, style))

    if natural:
        line = "".join(
            f"{'L' if year - 1 in natural else 'M'}{frame.x(year)} {frame.y(fish)}h0"
            for year, fish in natural.items()
        )
        style = f'stroke="{_GREY}" stroke-width="1.5" stroke-linecap="round"'
        add("Natural-origin part", line, "m-7 0h14", style)
    if goals:
        line = "".join(
            ("" if goals.get(year - 1) == goal else f"M{frame.x(year - 0.5)} {frame.y(goal)}")
            + ("" if goals.get(year + 1) == goal else f"H{frame.x(year + 0.5)}")
            for year, goal in goals.items()
        )
        add(goal_label, line, "m-7 0h14", f'stroke="{INK}" stroke-dasharray="5 3"')
    for number, each in enumerate(series):
        colour, shape = COLOURS[number % len(COLOURS)], _SHAPES[number % len(_SHAPES)]
        if each.is_off_scale:
            colour, shape = _GREY, _CROSS
        bars = "".join(
            f"M{frame.x(it.year)} {frame.y(it.lower)}V{frame.y(it.upper)}"
            for it in each.points
            if it.upper > it.lower
        )
        marks.append(f'<path d="{bars}" stroke="{colour}" stroke-width=".8"/>')
        path = "".join(f"M{frame.x(it.year)} {frame.y(it.fish)}{shape}" for it in each.points)
        fill = "#fff" if each.is_hollow else colour
        add(each.label, path, shape, f'stroke="{colour}" fill="{fill}"')
    height = _BOTTOM + 26
    for label, key, style in keys:
        height += _LEGEND_LINE
        marks.append(f'<path d="M16 {height - 11}{key}" {style}/>')
        marks.append(_text(30, height - 8, label, "start"))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {height}" '
        f'width="{_WIDTH}pt" height="{height}pt" fill="none" font-size="10.5" '
        f'font-family="sans-serif">{"".join(marks)}</svg>'
    ), highest > frame.top


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(max(least, 1)))
    return next(power * each for each in (1, 2, 5, 10) if power * each >= least)


def _axes(frame: _Frame, unit: str) -> Iterator[str]:
    levels = [frame.step * n for n in range(round(frame.top / frame.step) + 1)]
    step = int(_round_step((frame.last - frame.first + 1) / 8))
    years = [year for year in range(frame.first, frame.last + 1) if year % step == 0]
    grid = "".join(f"M{frame.left} {frame.y(level)}H{_RIGHT}" for level in levels[1:])
    ticks = "".join(f"M{frame.x(year)} {_BOTTOM}v4" for year in years)
    yield f'<path d="{grid}" stroke="#E4E4E4"/>'
    spines = f"M{frame.left} {_TOP}V{_BOTTOM}H{_RIGHT}"
    yield f'<path d="{spines}{ticks}" stroke="{INK}" stroke-width=".8"/>'
    yield _text(2, 11, unit, "start")
    for level in levels:
        yield _text(frame.left - 4, frame.y(level) + 3.5, f"{level:,.0f}", "end")
    for year in years:
        yield _text(frame.x(year), _BOTTOM + 16, str(year), "middle")


def _text(x: float, y: float, words: str, anchor: str) -> str:
    # A name is cut to fit, and loses the characters that XML cannot hold.
    shown = escape(
        words if words.isascii() and words.isprintable() and len(words) < 57 else short(words)
    )
    return f'<text x="{x:g}" y="{y:g}" text-anchor="{anchor}" fill="{INK}">{shown}</text>'
