"""A season's pedigree from its genotypes: parents, full and half sibs, and unsampled parents."""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from salmonrun.core.cautions import (
    CAUTIONS_TYPE,
    caution,
    caution_cells,
    joined,
)
from salmonrun.core.progress import report_progress
from salmonrun.core.threads import run_side_by_side
from salmonrun.pedigree.columns import FRAME_COLUMNS
from salmonrun.pedigree.consensus import Floats, best_pedigree, mothers_first
from salmonrun.pedigree.counts import between_chain_cv, count_draw
from salmonrun.pedigree.mismatches import (
    Ints,
    compare_links,
    rejected_links,
    with_stand_ins,
)
from salmonrun.pedigree.panel import Panel, code_panel
from salmonrun.pedigree.power import few_parents_caution, panel_power
from salmonrun.settings.pedigree import PedigreeSettings

# The first chain starts with half the usual guess at the number of adults, and the last with twice.
STARTING_SCATTER = 2.0
# A mismatch rule that rejects more than this share of links is losing true ones.
MAX_REJECTED_SHARE = 0.03

_DTYPES = {
    CAUTIONS_TYPE: "object",
    "varchar": "str",
    "integer": "Int64",
    "double": "float64",
    "boolean": "bool",
}


def reconstruct_pedigree(
    samples: pd.DataFrame,
    genotypes: pd.DataFrame,
    settings: PedigreeSettings,
    seed: int,
    reserved_ids: Sequence[str] = (),
) -> dict[str, pd.DataFrame]:
    """The frames of `FRAME_COLUMNS` for one season's screened fish.

    `samples` has sample_id, role and sex; `genotypes` has sample_id, locus, allele_1 and allele_2.
    No inferred parent is given the id of a sample, or one of `reserved_ids`.
    """
    panel = code_panel(samples, genotypes)
    if panel.juveniles == 0:
        return {
            name: _frame(name, {key: [] for key in keys}) for name, keys in FRAME_COLUMNS.items()
        }
    by_chain, learned = _run_chains(panel, settings, seed)
    is_rejected = rejected_links(panel, by_chain, settings)
    draws = with_stand_ins(by_chain, is_rejected).reshape(-1, panel.juveniles, 2)
    chain, draw = np.indices(by_chain.shape[:2]).reshape(2, -1) + 1
    counts = pd.DataFrame([count_draw(each, panel.marks, panel.adults) for each in draws])
    counts = counts.assign(chain=chain, draw=draw)
    prefix = _inferred_prefix([*panel.sample_ids, *reserved_ids])
    best, probabilities = mothers_first(*best_pedigree(draws, panel.adults), panel.sexes)
    rejected = is_rejected.sum() / len(draws)
    frames = {
        "pedigree": _pedigree(panel, best, probabilities, prefix),
        "draws": {
            "chain": chain.repeat(panel.juveniles),
            "draw": draw.repeat(panel.juveniles),
            **_named(panel, draws, prefix),
        },
        "draw_counts": counts,
        "diagnostics": [_diagnostics(panel, counts, rejected, settings) | learned],
    }
    return {name: _frame(name, data) for name, data in frames.items()}


def _run_chains(
    panel: Panel, settings: PedigreeSettings, seed: int
) -> tuple[Ints, dict[str, float]]:
    """Parents by chain, draw and juvenile, and the rates that the chains learned."""
    # Numba takes a second to import, which a build without genotypes should not pay.
    from salmonrun.pedigree.chain import run_chain

    done = itertools.count(1)

    def tick() -> None:
        report_progress(next(done) / (settings.chains * settings.sweeps))

    scatters = np.geomspace(1 / STARTING_SCATTER, STARTING_SCATTER, settings.chains).tolist()
    streams = np.random.default_rng(seed).spawn(settings.chains)
    chains = [
        run_chain(panel, settings.sweeps, scatter, rng)
        for scatter, rng in zip(scatters, streams, strict=True)
    ]
    results = run_side_by_side(chains, tick)
    learned = pd.DataFrame([result.learned for result in results]).mean().to_dict()
    return np.array([result.parents for result in results]), learned


def _frame(name: str, data: Any) -> pd.DataFrame:
    dtypes = {column: _DTYPES[kind] for column, kind in FRAME_COLUMNS[name].items()}
    return pd.DataFrame(data)[list(dtypes)].astype(dtypes)


def _inferred_prefix(taken_ids: Sequence[str]) -> str:
    """One `#` more than any id starts with."""
    return "#" * (1 + max(len(each) - len(each.lstrip("#")) for each in map(str, taken_ids)))


def _named(panel: Panel, parents: Ints, prefix: str) -> dict[str, NDArray[np.object_]]:
    """Id columns for … × juvenile × 2 parents. Inferred parents are numbered as they appear."""
    numbers = parents.reshape(-1, 2).copy()
    is_inferred = numbers >= panel.adults
    order, distinct = pd.factorize(numbers[is_inferred])
    numbers[is_inferred] = panel.adults + order
    inferred_ids = [f"{prefix}{number + 1}" for number in range(len(distinct))]
    ids = np.array([*panel.sample_ids[: panel.adults], *inferred_ids], object)
    return {
        "offspring_id": np.resize(panel.sample_ids[panel.adults :], len(numbers)),
        "parent_1_id": ids[numbers[:, 0]],
        "parent_2_id": ids[numbers[:, 1]],
    }


def _pedigree(panel: Panel, parents: Ints, probabilities: Floats, prefix: str) -> dict[str, Any]:
    compared, mismatches = np.where(parents < panel.adults, compare_links(panel, parents), np.nan)
    measures = {"probability": probabilities, "loci_compared": compared, "mismatches": mismatches}
    return _named(panel, parents, prefix) | {
        f"parent_{side + 1}_{name}": values[:, side]
        for name, values in measures.items()
        for side in range(2)
    }


def _diagnostics(
    panel: Panel, counts: pd.DataFrame, rejected: float, settings: PedigreeSettings
) -> dict[str, Any]:
    power, spread = panel_power(panel), between_chain_cv(counts)
    has_converged = spread < settings.max_between_chain_cv
    cautions = power.cautions() + few_parents_caution(panel)
    if not has_converged:
        cautions.append(
            caution(
                "pedigree_not_converged",
                "may_be_biased",
                "The pedigree has not converged: its hypergeometric estimate varies by "
                f"{spread:.1%} between chains. If findings show no fault in the genotypes, raise "
                "pedigree.sweeps.",
            )
        )
    if rejected >= 1 and rejected > MAX_REJECTED_SHARE * (counts.recaptures.mean() + rejected):
        cautions.append(
            caution(
                "links_rejected",
                "may_run_high",
                f"The mismatch rule rejected {rejected:.0f} of the links that the pedigree found. "
                "If they are genotyping errors, the estimate is too high.",
            )
        )
    return {
        "chains": settings.chains,
        "draws": len(counts),
        "loci_used": len(panel.allele_counts),
        "loci_ignored": panel.loci_ignored,
        "between_chain_cv": spread,
        "has_converged": has_converged,
        "is_panel_weak": bool(power.cautions()),
        "chance_matches": power.chance_matches,
        "half_sib_information": power.half_sib_information,
        "rejected_links": round(rejected),
        **caution_cells(joined(*cautions)),
    }
