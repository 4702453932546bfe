"""One season's stream counts, as rows: fish-days by reach, and spawners from them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from salmonrun.core.cautions import Cautions, caution, items_of
from salmonrun.core.estimate import Z_95, Estimate
from salmonrun.core.rows import Row, group_rows
from salmonrun.live.curves import FEWEST_SURVEYS, Area, gaussian_area, trapezoid_area
from salmonrun.settings.live import LiveSettings

Rows = Iterator[tuple[str, Row]]  # each with its table's name

METHODS = ("auc_trapezoid", "auc_gaussian")
# A doubt about a reach with no more than this share of the fish-days is only a note.
_MINOR_SHARE = 0.1


class Factors(NamedTuple):
    survey_life_days: float | None
    survey_life_se_days: float | None
    observer_efficiency: float | None
    observer_efficiency_se: float | None

    @classmethod
    def of(cls, reach: Row, season: Row) -> "Factors":
        """A reach's own factor wins, and then its error is its own too."""
        life, efficiency = (
            reach if reach.get(name) else season for name in ("survey_life_days", cls._fields[2])
        )
        cells = (life, life, efficiency, efficiency)
        return cls(*(row.get(name) for row, name in zip(cells, cls._fields, strict=True)))

    @property
    def days_seen(self) -> float | None:
        """The fish-days that one spawner adds to the counts."""
        life, efficiency = self.survey_life_days, self.observer_efficiency
        return life * efficiency if life and efficiency else None

    @property
    def cv(self) -> float | None:
        life, life_se, efficiency, efficiency_se = self
        if not life or not efficiency or life_se is None or efficiency_se is None:
            return None
        return math.hypot(life_se / life, efficiency_se / efficiency)


class Reach(NamedTuple):
    name: str | None
    factors: Factors
    area: Area


def stream_rows(
    surveys: Sequence[Row],
    stated: Mapping[str | None, Row],
    settings: LiveSettings,
    lacking: Cautions | None = None,
) -> Rows:
    """`surveys` are the season's rows of live_counts, and `stated` its live_seasons by reach."""
    key = {name: surveys[0][name] for name in ("population", "year")}
    reaches: dict[str, list[Reach]] = {method: [] for method in METHODS}
    by_reach = group_rows(sorted(surveys, key=lambda row: row["surveyed_on"]), ["reach"])
    for (name,), rows in sorted(by_reach.items(), key=lambda item: item[0][0] or ""):
        factors = Factors.of(stated.get(name, {}), stated.get(None, {}))
        counted = [row for row in rows if row["count"] is not None]
        days = np.array([row["surveyed_on"].toordinal() for row in counted], float)
        counts = np.array([row["count"] for row in counted], float)
        is_real = np.array([not row["is_assumed_zero"] for row in counted], bool)
        trapezoid = trapezoid_area(days, counts, is_real * 1.0, factors.survey_life_days)
        gaussian = gaussian_area(days[is_real], counts[is_real])
        for method, area in zip(METHODS, (trapezoid, gaussian), strict=True):
            reaches[method].append(Reach(name, factors, area))
        cells = {"reach": name, "surveys": int(is_real.sum()), **_peak_cells(rows, settings)}
        yield "reaches", key | cells | factors._asdict() | _area_cells(trapezoid, gaussian)
    for method, own in reaches.items():
        yield (
            "estimates",
            spawners(own).with_caution(lacking).row(**key, quantity="spawners", method=method),
        )


def spawners(reaches: Sequence[Reach]) -> Estimate:
    """S = ΣF/(l·e) over the reaches, for fish-days F, survey life l and observer efficiency e.

    The counts' errors are independent between reaches, and the factors' errors are common to them:

        v = Σ v(F)/(l·e)² + (Σ S·√(cv²(l) + cv²(e)))²

    The limits are lognormal, with Student's t on each reach's part and 1.96 on the factors'.
    """
    parts = []
    for name, factors, area in reaches:
        where = f"Reach {name}: " if name else ""
        if area.fish_days is None:
            return Estimate.missing(f"{where}{area.reason}")
        if factors.days_seen is None:
            return Estimate.missing(
                f"{where}Fish-days become spawners only with survey_life_days and "
                "observer_efficiency in live_seasons. Neither has a default."
            ).with_caution(*_doubts(reaches, [it.area.fish_days or 0 for it in reaches]))
        cells = np.array([area.fish_days, area.se, area.margin], float) / factors.days_seen
        parts.append([*cells, cells[0] * (math.nan if factors.cv is None else factors.cv)])
    fish, errors, margins, of_factors = np.transpose(parts)
    total, common = float(fish.sum()), float(of_factors.sum())
    # A reach too sparse for its own error, and too small to matter, is given an error of its size.
    is_let_off = np.isnan(errors) & (fish[np.isnan(errors)].sum() <= _MINOR_SHARE * total)
    errors, margins = np.where(is_let_off, fish, errors), np.where(is_let_off, Z_95 * fish, margins)
    se, margin = math.hypot(*errors, common), math.hypot(*margins, Z_95 * common)
    if not total:
        estimate = _without_interval(total, "No live fish were seen")
    elif math.isnan(common):
        estimate = _without_interval(
            total, "Survey life and observer efficiency do not both have a standard error"
        )
    elif math.isnan(se):
        estimate = _without_interval(
            total, f"A reach has fewer than {FEWEST_SURVEYS} surveys, or than three with fish"
        )
    else:
        estimate = Estimate.lognormal_moments(total, se**2, margin / se)
    return estimate.with_caution(*_doubts(reaches, fish.tolist()))


def _doubts(reaches: Sequence[Reach], sizes: Sequence[float]) -> list[Cautions]:
    doubtful = (size for reach, size in zip(reaches, sizes, strict=True) if reach.area.caution)
    is_minor = sum(doubtful) <= _MINOR_SHARE * sum(sizes)
    return [
        caution(
            it.code, "note" if is_minor else it.effect, f"Reach {name}: " * bool(name) + it.message
        )
        for name, _, area in reaches
        for it in items_of(area.caution)
    ]


def _without_interval(total: float, reason: str) -> Estimate:
    return Estimate(total, caution=caution("no_interval", "note", f"{reason}, so there is no CV."))


def _peak_cells(rows: Sequence[Row], settings: LiveSettings) -> Row:
    """Empty where carcasses are to count, and no survey has both."""
    names = ("count", "dead_count") if settings.peak_includes_dead else ("count",)
    counts = {
        row["surveyed_on"]: sum(row[name] for name in names)
        for row in rows
        if not row["is_assumed_zero"] and all(row[name] is not None for name in names)
    }
    peak_day = max(counts, key=counts.__getitem__, default=None)
    return {
        "peak_count": counts.get(peak_day),
        "peak_counted_on": peak_day,
        "first_surveyed_on": min(counts, default=None),
        "last_surveyed_on": max(counts, default=None),
    }


def _area_cells(trapezoid: Area, gaussian: Area) -> Row:
    return {
        "trapezoid_fish_days": trapezoid.fish_days,
        "trapezoid_se": trapezoid.se,
        "gaussian_fish_days": gaussian.fish_days,
        "gaussian_se": gaussian.se,
        "curve_peaks_on": gaussian.peak_day and date.fromordinal(round(gaussian.peak_day)),
        "curve_spread_days": gaussian.spread_days,
    }
