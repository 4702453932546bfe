"""Where each of a population's series stands against the soundest one."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Literal

from salmonrun.calibration.links import Error, Link, distance, fit_link
from salmonrun.calibration.pairs import Pair, included, pair_years, points
from salmonrun.calibration.series import (
    ENOUGH_YEARS,
    INDEX,
    Fish,
    Series,
    own_variance,
    soundest_first,
)
from salmonrun.verdicts.figure import Figure

Role = Literal["reference", "same_scale", "calibrated", "no_overlap"]
LeftOut = Collection[tuple[str, int]]  # survey and year

# In standard errors. A needless calibration costs little, and a needless warning more.
_FAR_ENOUGH_TO_CALIBRATE = 2
_FAR_ENOUGH_TO_WARN = 3
_LEAST_GAP = math.log(1.05)
# Another formula of its survey times a factor, and so no evidence of that formula's scale.
_DERIVED = ("carcass_petersen_corrected",)


@dataclass(frozen=True)
class Scale:
    """`link` goes all the way to the reference. `chain` names the series that it goes through."""

    role: Role
    link: Link | None = None
    chain: tuple[str, ...] = ()
    pairs: Sequence[Pair] = ()
    # None where the factor is far from 1, but the overlap is too scattered to be sure.
    differs: bool | None = False

    @property
    def is_measured(self) -> bool:
        return self.role in ("reference", "same_scale")


@dataclass(frozen=True)
class _Base:
    """Years on which a series can be calibrated. `cost` grows as the chain's overlaps shorten."""

    figures: Mapping[int, tuple[Series, Figure]]
    link: Link = Link(1.0, Error(0, 0), Error(0, 0))  # noqa: RUF009
    chain: tuple[str, ...] = ()
    cost: float = 0.0


def place_series(series: Sequence[Series], fish: Fish, left_out: LeftOut) -> dict[Series, Scale]:
    """The reference comes first. With nothing but indices there is none."""
    scales, base = _on_one_scale(series, fish, left_out)
    waiting = [each for each in series if each not in scales]
    offers: dict[Series, tuple[float, _Base, list[Pair]]] = {}
    while True:
        for each in waiting:
            if pairs := _overlap(each, base, left_out):
                cost = base.cost + 1 / max(len(pairs) - 1, 0.01)
                if each not in offers or cost < offers[each][0]:
                    offers[each] = cost, base, pairs
        if not offers:
            return scales | dict.fromkeys(waiting, Scale("no_overlap"))
        nearest = min(offers, key=lambda it: offers[it][0])
        cost, base, pairs = offers.pop(nearest)
        waiting.remove(nearest)
        scales[nearest] = scale = _calibrated(nearest, base, pairs)
        assert scale.link
        own = {year: (nearest, figure) for year, figure in nearest.usual.items()}
        base = _Base(own, scale.link, scale.chain, cost)


def _on_one_scale(
    series: Sequence[Series], fish: Fish, left_out: LeftOut
) -> tuple[dict[Series, Scale], _Base]:
    """The reference, and each other sound series that no overlap shows to differ from those."""
    runs = [it for it in series if it.fish == fish and it.first.subject.quantity != INDEX]
    scales: dict[Series, Scale] = {}
    years: dict[int, tuple[Series, Figure]] = {}
    base = _Base(years)
    for each in soundest_first(runs):
        pairs = _overlap(each, base, left_out)
        # Too short an overlap would give a cautioned estimate limits far wider than its bias.
        is_barely_known = 0 < len(pairs) < ENOUGH_YEARS and each.has_limits
        if not scales:
            scales[each] = Scale("reference")
        elif (each.sound or is_barely_known) and not _differs(
            each, base, pairs, _FAR_ENOUGH_TO_CALIBRATE
        ):
            scales[each] = Scale("same_scale", pairs=pairs)
        if each in scales and (each.sound or len(scales) == 1):
            for year, figure in each.evidence.items():
                years.setdefault(year, (each, figure))
    return scales, base


def _overlap(series: Series, base: _Base, left_out: LeftOut) -> list[Pair]:
    own, others, unwanted = {}, {}, set()
    for year in series.usual.keys() & base.figures.keys():
        figure, other = series.figures[year], base.figures[year][1]
        if other.method in _DERIVED and other.survey == figure.survey:
            continue
        own[year], others[year] = figure.value.estimate or 0.0, other.value.estimate or 0.0
        if (figure.survey, year) in left_out or (other.survey, year) in left_out:
            unwanted.add(year)
    return included(pair_years(own, others, unwanted))


def _differs(series: Series, base: _Base, pairs: Sequence[Pair], errors: float) -> bool:
    if not pairs or abs(fmean(math.log(it.reference / it.figure) for it in pairs)) < _LEAST_GAP:
        return False
    stated = fmean(
        series.figures[it.year].log_error() ** 2 + base.figures[it.year][1].log_error() ** 2
        for it in pairs
    )
    return distance(*points(pairs), stated) > errors


def _calibrated(series: Series, base: _Base, pairs: Sequence[Pair]) -> Scale:
    others, figures = zip(*(base.figures[pair.year] for pair in pairs), strict=True)
    is_same_fish = any(figure.survey == series.first.survey for figure in figures)
    variance = fmean(map(own_variance, figures))
    if base.chain:
        variance = base.link.scatter.variance if base.link.scatter else 0.0
    elif is_same_fish:
        variance = fmean(it.log_error() ** 2 if it.has_interval else 0.0 for it in figures)
    link = fit_link(*points(pairs), variance, is_same_fish).through(base.link)
    is_far = abs(math.log(link.factor)) > 2 * _LEAST_GAP
    differs: bool | None = is_far
    if not (series.is_index or base.chain):
        is_clear = _differs(series, base, pairs, _FAR_ENOUGH_TO_WARN)
        differs = is_clear or (None if is_far and not series.sound else False)
    names = " and ".join(dict.fromkeys(other.name for other in others))
    return Scale("calibrated", link, (names, *base.chain), pairs, differs)
