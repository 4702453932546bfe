"""A season's fish and genotypes, coded as numbers."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from salmonrun.core.errors import DataError

MISSING = -1
ROLES = ("spawner", "broodstock", "juvenile")

# A locus with no heterozygote, where Hardy-Weinberg expects this many, is haploid.
HAPLOID_EVIDENCE = 10


@dataclass(frozen=True)
class Panel:
    """Fish are in the order marks, broodstock, juveniles, each sorted by id."""

    sample_ids: NDArray[np.object_]
    marks: int
    adults: int
    # By adult: +1 female, −1 male, 0 unknown.
    sexes: NDArray[np.int64]
    # Fish × locus × 2 allele numbers from 0. A half call has its second allele MISSING.
    calls: NDArray[np.int16]
    # By locus, the copies of each allele among all the fish.
    allele_counts: list[NDArray[np.int64]]
    loci_ignored: int

    @property
    def juveniles(self) -> int:
        return len(self.sample_ids) - self.adults


def code_panel(samples: pd.DataFrame, genotypes: pd.DataFrame) -> Panel:
    """Code the tables, leaving out monomorphic and haploid loci, which say nothing of parentage."""
    role = pd.Index(ROLES).get_indexer(samples.role)
    if (role < 0).any():
        raise DataError(f"{samples.role[role < 0].iloc[0]!r} is not one of the roles {ROLES}.")
    fish = samples.assign(role=role).sort_values(["role", "sample_id"])
    ids = pd.Index(fish.sample_id)
    if ids.has_duplicates:
        raise DataError(f"Sample {ids[ids.duplicated()][0]} is listed twice.")
    adults = int((role < 2).sum())
    sex = fish.reindex(columns=["sex"]).sex.iloc[:adults]
    calls = _code_calls(ids, genotypes)
    used = [locus for locus in range(calls.shape[1]) if _is_informative(calls[:, locus])]
    return Panel(
        sample_ids=ids.to_numpy(object),
        marks=int((role == 0).sum()),
        adults=adults,
        sexes=sex.isin(["female"]).to_numpy(np.int64) - sex.isin(["male"]).to_numpy(np.int64),
        calls=calls[:, used],
        allele_counts=[_allele_counts(calls[:, locus]) for locus in used],
        loci_ignored=calls.shape[1] - len(used),
    )


def _code_calls(ids: pd.Index, genotypes: pd.DataFrame) -> NDArray[np.int16]:
    fish = ids.get_indexer(genotypes.sample_id)
    if (fish < 0).any():
        unknown = genotypes.sample_id[fish < 0].iloc[0]
        raise DataError(f"Sample {unknown} has a genotype but is not among the samples.")
    locus, loci = pd.factorize(genotypes.locus, sort=True)
    is_repeat = pd.Index(fish * len(loci) + locus).duplicated()
    if is_repeat.any():
        repeat = genotypes[is_repeat].iloc[0]
        raise DataError(f"Sample {repeat.sample_id} has two genotypes at {repeat.locus}.")
    both = pd.concat([genotypes.allele_1, genotypes.allele_2])
    labels = pd.factorize(both, sort=True)[0].reshape(2, -1).T
    named = np.full((len(loci), len(ids), 2), MISSING, np.int32)
    # Sorting downwards puts the missing allele of a half call last.
    named[locus, fish] = -np.sort(-labels, axis=1)
    calls = np.full((len(ids), len(loci), 2), MISSING, np.int16)
    for index, alleles in enumerate(named):
        is_called = alleles != MISSING
        calls[:, index][is_called] = np.unique(alleles[is_called], return_inverse=True)[1]
    return calls


def _allele_counts(calls: NDArray[np.int16]) -> NDArray[np.int64]:
    return np.bincount(calls[calls != MISSING])


def _is_informative(calls: NDArray[np.int16]) -> bool:
    counts, whole = _allele_counts(calls), calls[calls[:, 1] != MISSING]
    if len(counts) < 2 or len(whole) == 0:
        return False
    expected_heterozygotes = len(whole) * (1 - ((counts / counts.sum()) ** 2).sum())
    return bool((whole[:, 0] != whole[:, 1]).any() or expected_heterozygotes < HAPLOID_EVIDENCE)
