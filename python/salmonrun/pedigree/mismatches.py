"""Mismatches between juveniles and their sampled parents, and the reports' rule on them."""

import numpy as np
from numpy.typing import NDArray
from scipy.special import bdtrc

from salmonrun.pedigree.panel import MISSING, Panel
from salmonrun.settings.pedigree import PedigreeSettings

Ints = NDArray[np.int64]

# The reports' limit was set for a panel of this many loci.
LOCI_IN_REPORTS = 14
MAX_SHARE_OF_TRUE_LINKS_LOST = 0.01


def compare_links(panel: Panel, parents: Ints) -> tuple[Ints, Ints]:
    """Loci compared and mismatches for an array of … × juvenile × 2 parents; 0 where unsampled.

    A locus is compared if both fish have two alleles called, and mismatches if they share none.
    """
    is_sampled = parents < panel.adults
    links = (np.arange(panel.juveniles)[:, None] * panel.adults + parents)[is_sampled]
    distinct, place = np.unique(links, return_inverse=True)
    juvenile, adult = np.divmod(distinct, max(panel.adults, 1))
    young, old = panel.calls[panel.adults + juvenile], panel.calls[adult]
    is_compared = (young[:, :, 1] != MISSING) & (old[:, :, 1] != MISSING)
    is_shared = ((young == old) | (young == old[:, :, ::-1])).any(axis=2)
    compared, mismatches = np.zeros_like(parents), np.zeros_like(parents)
    compared[is_sampled] = is_compared.sum(axis=1)[place]
    mismatches[is_sampled] = (is_compared & ~is_shared).sum(axis=1)[place]
    return compared, mismatches


def rejected_links(panel: Panel, parents: Ints, settings: PedigreeSettings) -> NDArray[np.bool_]:
    """The links that have more mismatches than the rule allows."""
    if settings.mismatch_rule == "none":
        return np.zeros(parents.shape, bool)
    compared, mismatches = compare_links(panel, parents)
    is_rejected = mismatches > settings.max_mismatches * np.maximum(compared // LOCI_IN_REPORTS, 1)
    if settings.mismatch_rule == "adaptive" and is_rejected.any():
        rate = mismatches.sum() / compared.sum()
        as_many = bdtrc(mismatches[is_rejected] - 1, compared[is_rejected], rate)
        is_rejected[is_rejected] = as_many <= MAX_SHARE_OF_TRUE_LINKS_LOST
    return is_rejected


def with_stand_ins(parents: Ints, is_replaced: NDArray[np.bool_]) -> Ints:
    """Put an unsampled parent at these links, one for each adult, so that sibs stay sibs."""
    return np.where(is_replaced, parents + parents.max() + 1, parents)
