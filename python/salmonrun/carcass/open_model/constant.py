"""The models with rates that are constant through the season, for comparing with other programs.

Capture and persistence each follow nothing, sex or size, which makes escapeMR's nine models. The
first is also Washington's constant-rate model. They are fitted by maximum likelihood, to lengths as
measured.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from salmonrun.carcass.cjs import entries_of_present
from salmonrun.carcass.open_model.abundance import Expansion
from salmonrun.carcass.open_model.classes import ClassCounts
from salmonrun.carcass.open_model.likelihood import Design, Likelihood
from salmonrun.carcass.weekly import Floats
from salmonrun.core.rows import Row

# A prior this wide changes no fit that has a maximum, and keeps the others finite.
FLAT_SCALE = 300.0


def constant_fits(counts: ClassCounts, tag_loss: float = 0.0) -> Iterator[Row]:
    likelihood = Likelihood(counts, Design.of(counts, is_full=False), tag_loss)
    start = None
    for capture_by, persistence_by in product(["mean", *counts.covariates], repeat=2):
        terms = ["capture_mean", "persistence_mean"]
        terms += [f"capture_{capture_by}", f"persistence_{persistence_by}"]
        is_in = np.isin(likelihood.design.terms, terms)
        mode = likelihood.maximise(np.where(is_in, FLAT_SCALE, 0.0), start, gain=1e-7)
        start = mode.parameters if start is None else start
        spawners, _ = Expansion(likelihood, mode.parameters).spawners(mode.parameters[None])
        yield {
            "capture_by": capture_by.replace("mean", "nothing"),
            "persistence_by": persistence_by.replace("mean", "nothing"),
            "parameters": int(is_in.sum()),
            "neg_log_likelihood": -mode.log_likelihood,
            "spawners": float(spawners.sum()),
            "escapemr_spawners": _escapemr_sum(counts, *likelihood.design.rates(mode.parameters)),
        }


def _escapemr_sum(counts: ClassCounts, capture: Floats, persistence: Floats) -> float:
    """N_j = Σ 1/p over the carcasses handled, with the mean φ.

    A carcass with no sex or size gets the mean of 1/p.
    """
    is_described = ~np.isnan(counts.labels).all(axis=1) | (not counts.covariates)
    described = counts.captured.sum(axis=0) * is_described
    each = np.where(is_described, 1 / capture[0], np.average(1 / capture[0], weights=described))
    handled = counts.captured + counts.resighted
    present, removed = handled @ each * counts.one_in, (handled - counts.released).sum(axis=1)
    phi = np.array(np.average(persistence[0], weights=described))
    return float(entries_of_present(counts.weeks, present[None], removed[None], phi[None]).sum())
