"""Successful breeders, from how the count of distinct parents grows with juveniles sampled."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from salmonrun.core.cautions import caution
from salmonrun.core.estimate import Estimate
from salmonrun.core.progress import report_progress
from salmonrun.genetics.breeders.chao import chao_breeders
from salmonrun.genetics.breeders.curves import (
    CurveFits,
    Floats,
    beverton_holt,
    fit_curves,
    hockey_stick,
)

SHAPES = {"beverton_holt": beverton_holt, "hockey_stick": hockey_stick}
MIN_JUVENILES = 10
# Leaving out more juveniles than this would favour the offspring of sampled parents.
MAX_SHARE_UNNAMED = 0.05
MAX_SHARE_UNFITTED = 0.01
MIN_SHARE_SEEN = 0.5
CELLS_PER_BLOCK = 1_000_000

RUNS_LOW = caution(
    "family_sizes_vary",
    "may_run_low",
    "The asymptote runs low when family sizes vary, as they do in salmon.",
)
BIASES = {
    "beverton_holt": caution(
        "curve_runs_high", "may_run_high", "This curve runs high when families are of like size."
    )
}
FLOOR = caution(
    "breeders_are_a_floor",
    "may_run_low",
    "This is a floor, with no CV: the true number is likely to be above even the upper limit, "
    "which holds only if all breeders are equally fertile.",
)
RESAMPLING_ONLY = caution(
    "resampling_limits",
    "interval_too_narrow",
    "The limits measure resampling noise alone, and are not a confidence interval.",
)
NO_FIT = "The fit did not converge: the curve of distinct parents is too straight, or too flat."


def rarefy(juveniles: pd.DataFrame, resamples: int, seed: int) -> dict[str, pd.DataFrame]:
    """Frames of fits (a method a row) and of curve points, from parent_1_id and parent_2_id."""
    named = juveniles[["parent_1_id", "parent_2_id"]].dropna()
    if reason := why_not_estimable(len(juveniles), len(named)):
        rows = [_fit_row(name, Estimate.missing(reason)) for name in (*SHAPES, "chao")]
        fits = pd.DataFrame(rows).assign(juveniles=len(named), unique_parents=np.nan)
        return {"fits": fits, "points": pd.DataFrame()}

    parents = pd.factorize(named.to_numpy().ravel())[0].reshape(-1, 2)
    seen, left_out = int(parents.max()) + 1, len(juveniles) - len(named)
    sizes = subsample_sizes(len(parents))
    counts = resample_parents(parents, sizes, resamples, np.random.default_rng(seed))
    points = _curve_points(sizes, counts)
    rows = []
    for name, shape in SHAPES.items():
        estimate, curve = _summarise(fit_curves(shape, sizes.astype(float), counts))
        rows.append(_fit_row(name, _with_cautions(estimate, name, seen, left_out)) | curve)
        points[f"{name}_parents"] = np.nan
        if estimate.estimate is not None:
            scaled = points["juveniles"].to_numpy() * curve["initial_slope"] / estimate.estimate
            points[f"{name}_parents"] = estimate.estimate * shape(scaled)
    rows.append(_fit_row("chao", _with_cautions(_floor(parents), "chao", seen, left_out)))
    fits = pd.DataFrame(rows).assign(juveniles=len(parents), unique_parents=seen)
    return {"fits": fits, "points": points}


def subsample_sizes(juveniles: int) -> NDArray[np.int64]:
    """One juvenile, then 1% to 100% of them, without repeats."""
    steps = (np.arange(1, 101) * juveniles + 50) // 100
    return np.unique(np.append(1, steps[steps > 0]))


def resample_parents(
    parents: NDArray[np.int64], sizes: NDArray[np.int64], resamples: int, rng: np.random.Generator
) -> Floats:
    """Resamples × sizes: distinct parents in subsamples drawn without replacement.

    One random order of the juveniles gives every size at once. The reports draw each size afresh,
    so each column is then shuffled, and a row's counts come from different orders.
    """
    entry_step = np.searchsorted(sizes, np.arange(1, len(parents) + 1))
    sibships = _sibships_by_size(parents)
    block = max(CELLS_PER_BLOCK // len(parents), 1)
    counts = np.empty((resamples, len(sizes)))
    for start in range(0, resamples, block):
        orders = min(block, resamples - start)
        steps = rng.permuted(np.tile(entry_step, (orders, 1)), axis=1).astype(np.uint8).T.copy()
        # A parent is first seen at the step where the earliest of its offspring enters.
        first_seen = np.concatenate([steps[sibship].min(axis=1) for sibship in sibships])
        cells = first_seen + np.arange(orders) * len(sizes)
        new_parents = np.bincount(cells.ravel(), minlength=orders * len(sizes))
        counts[start : start + orders] = new_parents.reshape(orders, -1).cumsum(axis=1)
        report_progress((start + orders) / resamples)
    return rng.permuted(counts, axis=0)


def _sibships_by_size(parents: NDArray[np.int64]) -> list[NDArray[np.int64]]:
    """For each number of offspring k, an array of parents × k that lists their juveniles."""
    slots = parents.ravel()
    by_parent = np.argsort(slots, kind="stable")
    offspring = np.bincount(slots)[slots[by_parent]]
    return [(by_parent[offspring == k] // 2).reshape(-1, k) for k in np.unique(offspring)]


def why_not_estimable(juveniles: int, named: int, method: str = "Rarefaction") -> str | None:
    if juveniles - named > MAX_SHARE_UNNAMED * juveniles:
        return (
            f"{method} needs both parents of each juvenile, sampled or inferred, and this "
            f"pedigree names both for {named:,} of {juveniles:,}."
        )
    if named < MIN_JUVENILES:
        return f"{method} needs {MIN_JUVENILES} juveniles, and the season has {named}."
    return None


def _curve_points(sizes: NDArray[np.int64], counts: Floats) -> pd.DataFrame:
    """The resampled points, then sizes up to three times the sample on which to draw the curves."""
    lower, upper = np.quantile(counts, [0.025, 0.975], axis=0)
    sampled = pd.DataFrame(
        {
            "juveniles": sizes,
            "mean_parents": counts.mean(axis=0),
            "resampling_lower_95": lower,
            "resampling_upper_95": upper,
        }
    )
    beyond = pd.DataFrame({"juveniles": np.arange(11, 31) * sizes[-1] // 10})
    return pd.concat([sampled, beyond], ignore_index=True)


def _summarise(fits: CurveFits) -> tuple[Estimate, dict[str, float]]:
    """The mean and percentiles of the asymptotes. With no se, the CV standard cannot be claimed."""
    unfitted = int(np.isnan(fits.asymptote).sum())
    if unfitted > MAX_SHARE_UNFITTED * len(fits.asymptote):
        return Estimate.missing(NO_FIT), {}
    lower, upper = np.nanquantile(fits.asymptote, [0.025, 0.975]).tolist()
    mean = float(np.nanmean(fits.asymptote))
    estimate = Estimate(mean, None, lower, upper, "resampling", RESAMPLING_ONLY)
    if unfitted:
        estimate = estimate.with_caution(
            caution(
                "resamples_left_out", "note", f"Resamples with no fit ({unfitted:,}) are left out."
            )
        )
    return estimate, {
        "initial_slope": float(np.nanmean(fits.initial_slope)),
        "mean_aicc": float(np.nanmean(fits.aicc)),
    }


def _floor(parents: NDArray[np.int64]) -> Estimate:
    """Chao's se is small beside its bias, so it is withheld, and with it the CV standard."""
    chao = chao_breeders(parents)
    return chao if chao.estimate is None else replace(chao, se=None, caution=FLOOR)


def _with_cautions(estimate: Estimate, name: str, seen: int, left_out: int) -> Estimate:
    if estimate.estimate is None:
        return estimate
    cautions = [RUNS_LOW, BIASES.get(name)]
    if round(estimate.estimate) < seen:
        cautions.append(
            caution(
                "below_parents_seen",
                "may_run_low",
                f"It is below the {seen:,} parents that the pedigree already holds.",
            )
        )
    if seen < MIN_SHARE_SEEN * estimate.estimate:
        cautions.append(
            caution(
                "long_extrapolation",
                "may_be_biased",
                "Under half of these breeders were seen, so it is a long extrapolation.",
            )
        )
    if left_out:
        cautions.append(
            caution(
                "juveniles_left_out",
                "note",
                f"Juveniles with an unknown parent ({left_out:,}) are left out.",
            )
        )
    return estimate.with_caution(*cautions)


def _fit_row(name: str, estimate: Estimate) -> dict[str, Any]:
    no_curve = dict.fromkeys(("initial_slope", "mean_aicc"), np.nan)
    return {"method": f"rarefaction_{name}"} | estimate.cells() | no_curve
