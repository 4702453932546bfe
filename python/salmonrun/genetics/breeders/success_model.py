"""The negative binomial model of a spawner's offspring on length, sex, origin, age and date."""

import warnings
from typing import Any

import numpy as np
import pandas as pd

from salmonrun.core.estimate import Z_95

# In the order in which terms are kept, when the data cannot support them all.
UNITS = {
    "origin": "hatchery against natural",
    "sex": "male against female",
    "fork_length": "per mm",
    "date": "per day",
    "age": "per year",
}
MIN_SHARE_COMPLETE = 0.7
MIN_PARENTS_PER_TERM = 5
MAX_VARIANCE_INFLATION = 10
POISSON = "Offspring vary no more than chance would make them, so the model is Poisson."
NO_FIT = "The model did not converge."


_UNFITTED: dict[str, Any] = {"caution": None} | dict.fromkeys(
    ("coefficient", "se", "z", "p_value", "rate_ratio", "lower_95", "upper_95", "marks", "theta"),
    np.nan,
)


def success_effects(spawners: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """One row per term of ln E(offspring) = β₀ + Σβ·x, with variance μ + μ²/θ, as in R's glm.nb.

    `spawners` has offspring, origin, sex, fork_length_mm, sampled_on and age for each mark.
    A dropped term keeps its row, with the reason.
    """
    covariates, offspring = _covariates(spawners), spawners["offspring"].astype(float)
    kept: list[str] = []
    rows: dict[str, dict[str, Any]] = {}
    for term in UNITS:
        if reason := _why_unsupported(covariates[[*kept, term]], offspring):
            rows[term] = {"caution": f"The term is dropped: {reason}."}
        else:
            kept.append(term)
    if kept:
        complete = covariates[kept].dropna()
        rows |= _fit(complete, offspring[complete.index], len(spawners) - len(complete))
    effects = [
        _UNFITTED | {"term": term, "unit": unit} | rows[term] for term, unit in UNITS.items()
    ]
    return {"effects": pd.DataFrame(effects)}


def _covariates(spawners: pd.DataFrame) -> pd.DataFrame:
    dates = pd.to_datetime(spawners["sampled_on"])
    columns = {
        "origin": spawners["origin"].map({"hatchery": 1.0, "natural": 0.0}),
        "sex": spawners["sex"].map({"male": 1.0, "female": 0.0}),
        "fork_length": spawners["fork_length_mm"],
        "date": (dates - dates.min()).dt.days,
        "age": spawners["age"],
    }
    return pd.DataFrame(columns).astype(float)


def _why_unsupported(covariates: pd.DataFrame, offspring: pd.Series) -> str | None:
    """Why the last column cannot join those before it, if it cannot."""
    complete = covariates.dropna()
    parents = complete[offspring[complete.index] > 0]
    term = covariates.columns[-1]
    if not offspring.any():
        return "no juvenile was assigned to a mark"
    if covariates[term].isna().all():
        return "it was not recorded"
    if len(complete) < MIN_SHARE_COMPLETE * len(covariates):
        return f"with it, only {len(complete):,} of {len(covariates):,} marks have every term"
    if complete[term].nunique() < 2:
        return "it is the same for every mark"
    if len(parents) < MIN_PARENTS_PER_TERM * len(covariates.columns):
        return (
            f"the model needs {MIN_PARENTS_PER_TERM} marks with offspring for each term, "
            f"and has {len(parents)}"
        )
    if (parents.nunique() < 2).any():
        return "with it, all marks with offspring are alike in a term, whose effect has no bound"
    # Each variance inflation factor is a diagonal element of the inverse correlation matrix.
    correlations = complete.corr().to_numpy() + 1e-9 * np.eye(len(covariates.columns))
    if np.linalg.inv(correlations).diagonal().max() > MAX_VARIANCE_INFLATION:
        return "it nearly repeats the other terms"
    return None


def _fit(
    covariates: pd.DataFrame, offspring: pd.Series, left_out: int
) -> dict[str, dict[str, Any]]:
    scale = covariates.std().to_numpy()
    standardised = ((covariates - covariates.mean()) / scale).to_numpy()
    fit = _maximise(np.column_stack([np.ones(len(covariates)), standardised]), offspring.to_numpy())
    if fit is None:
        return {term: {"caution": NO_FIT} for term in covariates}
    result, theta = fit
    cautions = [] if theta else [POISSON]
    if left_out:
        cautions.append(f"Marks that lack a term ({left_out:,}) are left out.")
    shared = {"marks": len(covariates), "theta": theta, "caution": " ".join(cautions) or None}
    return {
        term: _effect(result.params[i] / sd, result.bse[i] / sd, result.pvalues[i]) | shared
        for i, (term, sd) in enumerate(zip(covariates, scale, strict=True), start=1)
    }


def _maximise(design: np.ndarray, offspring: np.ndarray) -> tuple[Any, float | None] | None:
    """The statsmodels result and θ (None for Poisson), or None if there is no maximum."""
    from statsmodels.discrete.discrete_model import NegativeBinomial, Poisson

    # Convergence is judged from the result, so the warnings on the way say nothing more.
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        try:
            result, theta = Poisson(offspring, design).fit(disp=False), None
            mean = result.predict()
            # Where this moment estimate of 1/θ is not positive, the likelihood peaks at Poisson.
            alpha = np.sum((offspring - mean) ** 2 - offspring) / np.sum(mean**2)
            if alpha > 0.01:
                model = NegativeBinomial(offspring, design)
                start = np.append(result.params, alpha)
                result = model.fit(start, disp=False, maxiter=200, gtol=1e-6)
                theta = float(1 / result.params[-1])
            # A standardised effect this uncertain is running off to infinity.
            is_bounded = np.all(result.bse[: design.shape[1]] < 10)
        except (np.linalg.LinAlgError, ValueError):
            return None
    return (result, theta) if result.mle_retvals["converged"] and is_bounded else None


def _effect(coefficient: float, se: float, p_value: float) -> dict[str, Any]:
    return {
        "coefficient": coefficient,
        "se": se,
        "z": coefficient / se,
        "p_value": p_value,
        "rate_ratio": np.exp(coefficient),
        "lower_95": np.exp(coefficient - Z_95 * se),
        "upper_95": np.exp(coefficient + Z_95 * se),
    }
