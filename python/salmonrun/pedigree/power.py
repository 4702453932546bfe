"""How much a panel of markers can tell, from its allele frequencies and its failed calls."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from salmonrun.core.cautions import Cautions, caution
from salmonrun.pedigree.panel import MISSING, Panel

MAX_CHANCE_MATCHES = 0.1
MIN_HALF_SIB_INFORMATION = 2.0
# The excess of heterozygotes among the offspring of about eight equally fertile parents.
MAX_HETEROZYGOTE_EXCESS = 0.07


@dataclass(frozen=True)
class PanelPower:
    # The unrelated sampled adults that are expected to match a juvenile at every locus compared.
    chance_matches: float
    # The expected log likelihood ratio, half sibs against unrelated, of a pair of half sibs.
    half_sib_information: float

    def cautions(self) -> list[Cautions]:
        cautions = []
        if self.chance_matches > MAX_CHANCE_MATCHES:
            cautions.append(
                caution(
                    "weak_panel",
                    "may_be_biased",
                    "The panel of markers is too weak to assign parents well: a juvenile matches "
                    f"{self.chance_matches:.2f} unrelated adults by chance, against a limit of "
                    f"{MAX_CHANCE_MATCHES}.",
                )
            )
        if self.half_sib_information < MIN_HALF_SIB_INFORMATION:
            cautions.append(
                caution(
                    "half_sibs_unclear",
                    "may_be_biased",
                    "The panel of markers is too weak to tell half sibs from unrelated fish, so "
                    "the count of distinct parents is doubtful: its information is "
                    f"{self.half_sib_information:.1f}, and {MIN_HALF_SIB_INFORMATION:g} is needed.",
                )
            )
        return cautions


def panel_power(panel: Panel) -> PanelPower:
    """Each locus counts in proportion to the pairs of fish that both have a call there."""
    is_called = panel.calls[:, :, 1] != MISSING
    young = is_called[panel.adults :].mean(axis=0)
    old = is_called[: panel.adults].sum(axis=0) / max(panel.adults, 1)
    by_locus = [locus_power(counts / counts.sum()) for counts in panel.allele_counts]
    matching, information = np.reshape(by_locus, (-1, 2)).T
    return PanelPower(
        chance_matches=panel.adults * float(np.prod(1 - young * old * (1 - matching))),
        half_sib_information=float(information @ young**2),
    )


def heterozygote_excess(panel: Panel) -> float:
    """Observed over expected heterozygotes, less one: about 1/(2n − 1) from n parents."""
    is_whole = panel.calls[:, :, 1] != MISSING
    observed = (is_whole & (panel.calls[:, :, 0] != panel.calls[:, :, 1])).sum()
    unlike = [1 - (n @ (n - 1)) / (n.sum() * (n.sum() - 1)) for n in panel.allele_counts]
    expected = is_whole.sum(axis=0) @ np.array(unlike)
    return float(observed / expected - 1) if expected else 0.0


def few_parents_caution(panel: Panel) -> list[Cautions]:
    excess = heterozygote_excess(panel)
    if excess <= MAX_HETEROZYGOTE_EXCESS:
        return []
    return [
        caution(
            "few_parents",
            "may_be_biased",
            f"Heterozygotes are {excess:.0%} commoner than expected, as when nearly all the fish "
            "come from a few parents. Allele frequencies are then unknown, and families may be "
            "split.",
        )
    ]


def locus_power(frequencies: NDArray[np.float64]) -> tuple[float, float]:
    """The chance that two unrelated fish share an allele, and the information on half sibs.

    A parent s/x and its offspring s/y are r times as likely as if unrelated, and half sibs
    h = (1 + r)/2 times. Over such pairs, E[1/r] is the chance of sharing, and the information is
    E[(1 + 1/r)·log h]/2 − (1 − E[1/r])·log(2)/2.
    """
    x, y = np.ix_(range(len(frequencies)), range(len(frequencies)))
    sharing = information = 0.0
    for s, frequency in enumerate(frequencies):
        ratio = ((1 + (y == s)) / frequency + (1 * (x == s) + (x == y)) / frequencies[x]) / 4
        chance = frequency * frequencies[x] * frequencies[y]
        sharing += (chance / ratio).sum()
        information += (chance * (1 + 1 / ratio) * np.log((1 + ratio) / 2)).sum() / 2
    return float(sharing), float(information - (1 - sharing) * math.log(2) / 2)
