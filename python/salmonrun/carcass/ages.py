"""Age composition from scales, corrected for misreading as Kimura and Chikuni (1987) do."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from salmonrun.carcass.shares import NO_SHARE_VARIANCE, sampled_share
from salmonrun.carcass.weekly import Floats
from salmonrun.core.cautions import Cautions, caution
from salmonrun.core.estimate import Estimate

Shares = dict[str, Estimate]  # by age, and for jack and adult
Validation = Mapping[tuple[int, int], float]  # fish by age as read and known age

MAX_ITERATIONS = 20_000


def shares_as_read(counts: Mapping[int, float], jack_max_age: int) -> Shares:
    ages, size = np.array(sorted(counts)), sum(counts.values())
    read = np.array([counts[age] for age in ages]) / size
    return {
        label: sampled_share(min(float(read[is_in].sum()), 1), size)
        for label, is_in in _groups(ages, jack_max_age).items()
    }


def shares_as_given(shares: Mapping[int, float], size: int | None, jack_max_age: int) -> Shares:
    """Printed shares are rounded, so they are scaled to add to 1."""
    given = shares_as_read(shares, jack_max_age)
    if size is None:
        return {age: Estimate(it.estimate, caution=NO_SHARE_VARIANCE) for age, it in given.items()}
    doubt = caution(
        "ages_taken_as_given",
        "note",
        "The age shares are taken as given, and their variance leaves out misread scales.",
    )
    return {
        age: sampled_share(share.estimate or 0.0, size).with_caution(doubt)
        for age, share in given.items()
    }


def corrected_shares(
    counts: Mapping[int, float], validation: Validation, jack_max_age: int
) -> Shares:
    """With Q[read, known] the validation's rates, the shares as read f estimate Q·p.

    The variance is the delta method's, from both the sample and the validation:
    Q⁻¹·(cov(f) + Σ_a p_a²·cov(Q_a))·Q⁻ᵀ. For cov(Q_a), half a fish is added to each neighbouring
    age, as a misreading that the validation happened not to see is still possible.
    """
    pairs = [pair for pair, count in validation.items() if count]
    ages = np.array(sorted({*counts, *(age for pair in pairs for age in pair)}))
    groups = _groups(ages, jack_max_age)
    table = np.array([[validation.get((read, known), 0) for known in ages] for read in ages], float)
    validated = table.sum(axis=0)
    rates = np.where(validated > 0, table / np.maximum(validated, 1), np.eye(len(ages)))
    if np.linalg.matrix_rank(rates) < len(ages):
        reason = "The validation cannot tell some ages apart, so the readings cannot be corrected."
        return dict.fromkeys(groups, Estimate.missing(reason))
    size = sum(counts.values())
    read = np.array([counts.get(age, 0) for age in ages]) / size
    shares = kimura_chikuni(read, rates)
    covariance = _multinomial_covariance(rates @ shares, size)
    padded = table + 0.5 * (np.abs(ages - ages[:, None]) == 1)
    for share, column in zip(shares[validated > 0], padded.T[validated > 0], strict=True):
        covariance += share**2 * _multinomial_covariance(column / column.sum(), column.sum())
    inverse = np.linalg.inv(rates)
    covariance = inverse @ covariance @ inverse.T
    doubt = _unvalidated_caution(ages[(validated == 0) & (read > 0)])
    corrected = {}
    for label, is_in in groups.items():
        share = min(float(shares[is_in].sum()), 1)
        extra = max(float(is_in @ covariance @ is_in) - share * (1 - share) / size, 0)
        corrected[label] = sampled_share(share, size, extra).with_caution(doubt)
    return corrected


def kimura_chikuni(read: Floats, rates: Floats) -> Floats:
    """The limit of p_a ← p_a · Σ_r Q[r, a]·f_r / (Q·p)_r.

    That is the plain inverse wherever the inverse has no negative share.
    """
    shares = np.linalg.solve(rates, read).astype(float)
    if shares.min() >= 0:
        return shares
    shares = np.full(len(read), 1 / len(read))
    for _ in range(MAX_ITERATIONS):
        previous, shares = shares, shares * ((read / np.maximum(rates @ shares, 1e-300)) @ rates)
        if np.abs(shares - previous).max() < 1e-11:
            break
    return np.where(shares < 1e-8, 0, shares)


def _groups(ages: NDArray[np.int64], jack_max_age: int) -> dict[str, NDArray[np.bool_]]:
    single = {str(age): ages == age for age in ages}
    return single | {"jack": ages <= jack_max_age, "adult": ages > jack_max_age}


def _multinomial_covariance(shares: Floats, size: float) -> Floats:
    return (np.diag(shares) - np.outer(shares, shares)) / size


def _unvalidated_caution(ages: NDArray[np.int64]) -> Cautions | None:
    if not ages.size:
        return None
    listed = " or ".join(map(str, ages))
    return caution(
        "age_not_validated",
        "note",
        f"The validation has no fish of age {listed}, so those are taken as read correctly.",
    )
