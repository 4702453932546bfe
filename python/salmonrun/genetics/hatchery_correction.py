"""Hatchery juveniles that missed their clip and tag, and so were genotyped as natural ones."""

from dataclasses import dataclass


@dataclass(frozen=True)
class UnmarkedHatchery:
    """How many of the juveniles that count are hatchery fish, and the variance of that."""

    juveniles: float = 0.0
    variance: float = 0.0


def unmarked_hatchery_juveniles(
    genotyped: float,
    marked_in_check: float,
    unmarked_in_check: float,
    marked_caught: float,
    unmarked_caught: float,
    already_removed: float = 0,
) -> UnmarkedHatchery:
    """Equations 4, 5 and 11 of Seamons et al. (2013), the last as the delta method gives it.

    With ρ = H_u / H_m in a quality-control sample of n_h fish, J_m marked and J_u unmarked
    juveniles in the trap, and J_g of the latter genotyped:

        J_gi = ρ · J_m · J_g / J_u
        var(J_gi) = (J_g / J_u)² · J_m² · ρ(1 + ρ)² / n_h

    Fish `already_removed` by assignment to broodstock are part of J_g, and are not taken twice.
    """
    ratio = unmarked_in_check / marked_in_check
    scale = marked_caught * (genotyped + already_removed) / unmarked_caught
    variance = scale**2 * ratio * (1 + ratio) ** 2 / (marked_in_check + unmarked_in_check)
    return UnmarkedHatchery(max(ratio * scale - already_removed, 0.0), variance)
