"""Find samples that are the same fish, from their genotypes."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from salmonrun.core.calls import allele_codes, sorted_codes

DUPLICATE_COLUMNS = ["sample_id", "duplicate_of", "loci_compared", "loci_alike"]

# A pair says too little if it shares less of the panel than this, or if full sibs would be
# identical at the shared loci more often than this.
MIN_SHARE_COMPARED = 0.4
MAX_CHANCE_OF_IDENTICAL_SIBS = 0.01

# Nor does a pair count if the fish most like it would give this many such matches by chance.
MAX_CHANCE_MATCHES = 0.02
NEIGHBOURS = 20

MISSING = -1
BUCKETS = 4
BLOCK_CELLS = 8_000_000

Codes = NDArray[np.int32]
Indices = NDArray[np.intp]
Match = tuple[int, int, int, int]


def find_duplicates(
    genotypes: pd.DataFrame, min_share_alike: float = 0.95, panel_loci: int | None = None
) -> pd.DataFrame:
    """One row for each sample to drop, with the copy that is kept in `duplicate_of`.

    `genotypes` has sample_id, locus, allele_1 and allele_2. Two samples are one fish when they
    have the same genotype at `min_share_alike` or more of the loci called in both. The sample
    with the most loci is kept, and of equals the first by id. `panel_loci` is the number of loci
    that every fish was tried at, if that is not all of them.
    """
    called = genotypes.dropna(subset=["allele_1", "allele_2"])
    if called.empty:
        return pd.DataFrame(columns=DUPLICATE_COLUMNS)
    sample_ids, codes = _genotype_codes(called)
    evidence = -np.log(_chances_of_identical_sibs(codes))
    kept_as: dict[int, int] = {}
    rows = []
    min_compared = MIN_SHARE_COMPARED * (panel_loci or codes.shape[1])
    matches = list(_matches(codes, evidence, min_share_alike, min_compared))
    for copy, original, compared, alike in _beyond_chance(codes, matches):
        if copy not in kept_as:
            kept_as[copy] = kept_as.get(original, original)
            rows.append((sample_ids[copy], sample_ids[kept_as[copy]], compared, alike))
    return pd.DataFrame(rows, columns=DUPLICATE_COLUMNS)


def _genotype_codes(called: pd.DataFrame) -> tuple[list[str], Codes]:
    """Sample ids, most complete first, and a sample × locus matrix with a number per genotype."""
    samples, sample_ids = sorted_codes(called["sample_id"])
    loci, locus_names = sorted_codes(called["locus"])
    pairs, labels = allele_codes(called)
    codes = np.full((len(sample_ids), len(locus_names)), MISSING, dtype=np.int32)
    codes[samples, loci] = pd.factorize(pairs.min(0) * len(labels) + pairs.max(0), sort=True)[0]
    order = np.argsort((codes == MISSING).sum(axis=1), kind="stable")
    return sample_ids[order].tolist(), codes[order]


def _genotype_counts(codes: Codes) -> Indices:
    """By locus and genotype number. The last column, which MISSING indexes, counts the uncalled."""
    width = int(codes.max(initial=0)) + 2
    cells = codes % width + width * np.arange(codes.shape[1])
    return np.bincount(cells.ravel(), minlength=width * codes.shape[1]).reshape(-1, width)


def _chances_of_identical_sibs(codes: Codes) -> NDArray[np.float64]:
    """At least 1/4 + 3/4·Σg², with g the genotype frequencies: sibs share both copies in 1/4."""
    counts = _genotype_counts(codes)[:, :MISSING]
    return 0.25 + 0.75 * (counts**2).sum(axis=1) / counts.sum(axis=1) ** 2


def _beyond_chance(codes: Codes, matches: list[Match]) -> list[Match]:
    """Where some matches are plainly chance, the others must be ten times as sure."""
    partners: dict[int, list[int]] = {}
    for copy, original, _, _ in matches:
        partners.setdefault(copy, [copy]).append(original)
        partners.setdefault(original, [original]).append(copy)
    # A control that was run many times matches every earlier run, and one of those will do.
    firsts = list({match[0]: match for match in reversed(matches)}.values())[::-1]
    chances = [
        _chance_matches(codes, copy, original, partners[copy]) for copy, original, *_ in firsts
    ]
    is_inbred = sum(chance > MAX_CHANCE_MATCHES for chance in chances) >= 3
    limit = MAX_CHANCE_MATCHES / (10 if is_inbred else 1)
    return [match for match, chance in zip(firsts, chances, strict=True) if chance <= limit]


def _chance_matches(codes: Codes, copy: int, original: int, matched: list[int]) -> float:
    """How many of a fish's nearest neighbours would match it this well, were all distinct fish.

    The frequencies of a whole sample overstate the variety within one inbred stock of it.
    """
    loci = np.flatnonzero((codes[copy] != MISSING) & (codes[original] != MISSING))
    others = np.delete(codes, matched, axis=0)[:, loci]
    is_called, is_alike = others != MISSING, others == codes[copy, loci]
    nearest = np.argsort(-is_alike.sum(axis=1) / (is_called.sum(axis=1) + 1), kind="stable")
    nearest = nearest[:NEIGHBOURS]
    chances = (is_alike[nearest].sum(axis=0) + 0.25) / (is_called[nearest].sum(axis=0) + 1)
    # The chance of each number of differences, up to the pair's own.
    differences = np.zeros((codes[copy, loci] != codes[original, loci]).sum() + 1)
    differences[0] = 1
    for alike in chances:
        differences = alike * differences + (1 - alike) * np.append(0, differences[:-1])
    return float(differences.sum()) * len(nearest)


def _matches(
    codes: Codes, evidence: NDArray[np.float64], min_share_alike: float, min_compared: float
) -> Iterator[Match]:
    """(row, earlier row, loci compared, loci alike) of each matching pair, in row order."""
    loci = codes.shape[1]
    codes = codes[(codes != MISSING).sum(axis=1) >= min_compared]
    allowed = math.floor((1 - min_share_alike) * loci + 1e-9)
    most_telling = np.argsort(-evidence, kind="stable")[: 5 * allowed + 24]
    for later, earlier in _candidates(codes[:, most_telling], allowed, BLOCK_CELLS // loci + 1):
        both = (codes[later] != MISSING) & (codes[earlier] != MISSING)
        compared = both.sum(axis=1)
        alike = (both & (codes[later] == codes[earlier])).sum(axis=1)
        is_match = (
            (alike >= min_share_alike * compared - 1e-9)
            & (compared >= min_compared)
            & (both @ evidence >= -math.log(MAX_CHANCE_OF_IDENTICAL_SIBS))
        )
        yield from np.column_stack([later, earlier, compared, alike])[is_match].tolist()


def _candidates(codes: Codes, allowed: int, batch: int) -> Iterator[tuple[Indices, Indices]]:
    """Batches of pairs that may differ at `allowed` loci or fewer. No such pair is missed.

    Genotypes in different buckets differ, so one matrix product gives every pair a lower bound
    on its differences.
    """
    ranks = (_genotype_counts(codes) > 0).cumsum(axis=1)[np.arange(codes.shape[1]), codes]
    in_bucket = (ranks % BUCKETS)[:, :, None] == np.arange(BUCKETS)
    is_called = (codes != MISSING)[:, :, None]
    shape = (len(codes), codes.shape[1] * BUCKETS)
    inside = (is_called & in_bucket).reshape(shape).astype(np.float32)
    outside = (is_called & ~in_bucket).reshape(shape).astype(np.float32)
    step = BLOCK_CELLS // max(len(codes), 1) + 1
    for start in range(0, len(codes), step):
        stop = start + step
        later, earlier = np.nonzero(inside[start:stop] @ outside[:stop].T <= allowed)
        is_pair = earlier < later + start
        later, earlier = later[is_pair] + start, earlier[is_pair]
        for first in range(0, len(later), batch):
            yield later[first : first + batch], earlier[first : first + batch]
