"""How often the limits of `passage_count` hold a real weir's total, with counted days hidden.

Usage: python benchmarks/hidden_days.py KOGRUKLUK_CSV

The file has the daily Chinook counts of the Alaska Department of Fish and Game's Kogrukluk weir, in
the columns year, date and count. A trial hides days that were all counted. The truth is their sum,
plus the rest of the season as it is estimated with nothing hidden, so only years that missed under
3% of their fish take part. The other years, gaps and all, are there to lend their timing.
"""

import sys
from collections.abc import Iterator
from datetime import date

import numpy as np
import pandas as pd

from salmonrun.core.estimate import Estimate
from salmonrun.live.days import Days, day_number
from salmonrun.live.passage import season_passage
from salmonrun.live.site import RunDates, fill_gaps, fill_tails, why_not_estimable

MOST_MISSED = 0.03
UNSTATED = RunDates()


def read_years(path: object) -> dict[int, Days]:
    return {
        year: Days.from_counts(
            day_number(date.fromisoformat(rows["date"].iloc[0]), year),
            rows["count"].to_numpy(float),
        )
        for year, rows in pd.read_csv(path).groupby("year")
    }


def hidings(counts: np.ndarray) -> Iterator[tuple[str, np.ndarray]]:
    days = np.arange(len(counts))
    passed = np.nancumsum(counts) / np.nansum(counts)

    def day_at(share: float) -> int:
        return int(np.searchsorted(passed, share))

    for length in (3, 7, 14):
        for share in (0.15, 0.3, 0.5, 0.7, 0.85):
            start = day_at(share) - length // 2
            is_hidden = (days >= start) & (days < start + length)
            if start > 2 and np.isfinite(counts[start - 1 : start + length + 1]).all():
                yield f"middle, {length} days", is_hidden
    # Dates fixed by the calendar, as a late crew or a flood would fix them.
    for first in (7, 11, 15):
        yield "start", days < first
    for last in (22, 28, 36):
        yield "end", days > last
    yield "both tails", (days < 9) | (days > 30)


def trials(years: dict[int, Days], with_other_years: int | None = None) -> Iterator[dict]:
    """`with_other_years` limits how many lend their timing. At 0 the run dates are stated."""
    rng = np.random.default_rng(1)
    usable = {year: days for year, days in years.items() if not why_not_estimable(days)}
    sites = {year: fill_gaps(days, UNSTATED, rng) for year, days in usable.items()}
    timings = [timing for year, site in sites.items() if (timing := site.timing(year))]

    def estimate(days: Days, others: list, dates: RunDates = UNSTATED) -> Estimate:
        site = fill_tails(fill_gaps(days, dates, rng), dates, others, rng)
        return season_passage([site], 1, rng)

    for year, days in usable.items():
        others = [timing for timing in timings if timing.year != year]
        whole = estimate(days, others).estimate
        if whole - sites[year].counted > MOST_MISSED * whole:
            continue
        # What was never counted is not known, so the season is closed at its own two ends.
        counted = sites[year].counted_dates
        truth = season_passage([sites[year]], 1, rng).estimate
        closed = RunDates(int(counted[0]), int(counted[-1]))
        for case, is_hidden in hidings(days.passed):
            is_middle = case.startswith("middle")
            if not np.nansum(days.passed[is_hidden]) or (
                is_middle and with_other_years is not None
            ):
                continue
            lenders, dates = others, closed
            if with_other_years is not None:
                lenders = [others[i] for i in rng.permutation(len(others))[:with_other_years]]
            if with_other_years == 0:
                with_fish = days.numbers[days.passed > 0]
                dates = RunDates(int(with_fish[0]), int(with_fish[-1]))
            shown = Days.from_counts(days.first, np.where(is_hidden, np.nan, days.passed))
            found = estimate(shown, lenders, dates)
            yield {
                "case": case,
                "year": year,
                "share_hidden": np.nansum(days.passed[is_hidden]) / truth,
                "error": found.estimate / truth - 1,
                "cv": found.cv,
                "holds": found.lower_95 <= truth <= found.upper_95,
            }


def summarise(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.groupby("case").agg(
        trials=("holds", "size"),
        years=("year", "nunique"),
        share_hidden=("share_hidden", "mean"),
        median_error=("error", "median"),
        median_cv=("cv", "median"),
        coverage=("holds", "mean"),
    )


if __name__ == "__main__":
    real = read_years(sys.argv[1])
    for title, count in (("All other years", None), ("Five other years", 5), ("Run dates", 0)):
        table = summarise(pd.DataFrame(trials(real, count)))
        print(title, table.round(3).to_string(), sep="\n", flush=True)
