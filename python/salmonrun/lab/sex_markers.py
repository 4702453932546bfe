"""Sex markers, which are not inherited as other loci are and must not pass for them."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import bdtrc, pdtr

_NAME = re.compile(
    r"(?<![a-z])sex|sexy|sexid|sdy|gender|(?<![a-z])(oty\d|omyy\d|amel|gh.?y\b)", re.I
)
_SEXES = {"X": "female", "F": "female", "FEMALE": "female", "XX": "female"}
_SEXES |= {"Y": "male", "M": "male", "MALE": "male", "XY": "male"}
# The chance that any sound locus of a panel is taken for a sex marker, by each test.
_FALSE_ALARM = 1e-4
# Crews sex some fish wrongly, and labs mistype a few.
_LEAST_AGREEMENT = 0.8
_MOST_MISTYPED = 0.02


class SexMarker(NamedTuple):
    """`sexes` says what each genotype means, and is empty where that cannot be told."""

    locus: str
    reason: str
    sexes: dict[tuple[str, str], str]


def find_sex_markers(
    tallies: pd.DataFrame, listed: Collection[str] = (), should_search: bool = True
) -> Iterator[SexMarker]:
    """From the `fish` of each locus, allele_1, allele_2, recorded sex and is_juvenile.

    A lone allele is given twice. The loci in `listed` are sex markers whatever their calls.
    """
    loci = tallies["locus"].nunique()
    lettered = lettered_markers(tallies) if should_search else []
    listed = {name.casefold() for name in listed}
    odd = _lacking_a_homozygote(tallies) if should_search else set()
    for locus in sorted(tallies["locus"].unique()):
        is_named = should_search and _NAME.search(locus)
        if not (is_named or locus in lettered or locus in odd or locus.casefold() in listed):
            continue
        rows = tallies[tallies["locus"] == locus]
        genotypes = rows.groupby(["allele_1", "allele_2"])["fish"].sum()
        recorded = _sexes_as_recorded(rows, loci)
        if locus in lettered:
            sexes = {pair: sex_of(*pair) or "" for pair in genotypes.index}
            yield SexMarker(locus, "its alleles name the sexes", sexes)
        elif locus.casefold() in listed:
            yield SexMarker(locus, "the settings list it", recorded or _males_differ(genotypes))
        elif is_named and _has_two_genotypes(genotypes):
            yield SexMarker(locus, "of its name", recorded or _males_differ(genotypes))
        elif recorded:
            yield SexMarker(locus, "its genotypes follow the recorded sex", recorded)
        elif _never_homozygous(rows, loci):
            yield SexMarker(locus, "one allele is common but never homozygous, like a Y", {})


def lettered_markers(genotypes: pd.DataFrame) -> list[str]:
    """Loci whose alleles are X and Y, unless the lab calls the alleles of every SNP so."""
    labels = pd.concat([genotypes["allele_1"], genotypes["allele_2"]], ignore_index=True)
    words = [label for label in labels.dropna().unique() if label.upper() in _SEXES]
    is_word = (labels.isin(words) | labels.isna()).to_numpy().reshape(2, -1).all(axis=0)
    is_lettered = pd.Series(is_word).groupby(genotypes["locus"].to_numpy()).all()
    loci = is_lettered.index[is_lettered].tolist()
    return loci if len(loci) <= 4 else [locus for locus in loci if _NAME.search(locus)]


def sex_of(*alleles: str) -> str | None:
    """By a marker whose alleles name the sexes. One Y makes a male."""
    sexes = {_SEXES.get(allele.upper()) for allele in alleles}
    return "male" if "male" in sexes else "female" if sexes == {"female"} else None


def _lacking_a_homozygote(tallies: pd.DataFrame) -> set[str]:
    """A quick sieve: the loci at which nearly all fish have one of two genotypes, both common."""
    fish = tallies.groupby(["locus", "allele_1", "allele_2"])["fish"].sum()
    shares = (fish / fish.groupby("locus").transform("sum")).sort_values(ascending=False)
    top = shares.groupby("locus").head(2).groupby("locus").agg(["sum", "min", "size"])
    return set(
        top.index[(top["sum"] >= 1 - _MOST_MISTYPED) & (top["min"] >= 0.1) & (top["size"] > 1)]
    )


def _has_two_genotypes(genotypes: pd.Series) -> bool:
    return bool(genotypes.nlargest(2).sum() >= 0.95 * genotypes.sum())


def _sexes_as_recorded(rows: pd.DataFrame, loci: int) -> dict[tuple[str, str], str]:
    """Each sex's usual genotype, if the two differ by more than chance."""
    table = rows.groupby(["allele_1", "allele_2", "sex"])["fish"].sum().unstack(fill_value=0)
    if table.shape[1] < 2 or (usual := table.idxmax()).nunique() < 2:
        return {}
    agreeing, fish = table.max(), table.sum()
    chance = float(
        np.prod(bdtrc(agreeing - 1, fish, table.sum(axis=1)[usual].to_numpy() / fish.sum()))
    )
    if (agreeing < _LEAST_AGREEMENT * fish).any() or chance * loci > _FALSE_ALARM:
        return {}
    return {genotype: sex for sex, genotype in usual.items()}


def _males_differ(genotypes: pd.Series) -> dict[tuple[str, str], str]:
    """In salmon the male is the heterozygote."""
    common = genotypes.nlargest(2).index
    sexes = {pair: "female" if pair[0] == pair[1] else "male" for pair in common}
    return sexes if len(set(sexes.values())) == 2 else {}


def _never_homozygous(rows: pd.DataFrame, loci: int) -> bool:
    """A few families may lack a homozygote, so juveniles count only beside enough adults."""
    is_mixed = rows["allele_1"] != rows["allele_2"]
    adults = rows["fish"][~rows["is_juvenile"]].sum()
    fish, mixed = rows["fish"].sum(), rows["fish"][is_mixed].sum()
    # So many recorded sexes would have shown a sex marker for what it is.
    sexed = rows.groupby("sex")["fish"].sum()
    if (sexed >= 20).sum() == 2 or rows["fish"][
        is_mixed & ~rows["is_juvenile"]
    ].sum() < adults / 10:
        return False
    homozygotes = rows[~is_mixed].groupby("allele_1")["fish"].sum()
    rare = homozygotes.sum() - (homozygotes.max() if len(homozygotes) else 0)
    weight = min(1.0, 3 * adults / fish)
    expected = (mixed / 2 + rare) ** 2 / fish
    return bool(pdtr(np.ceil(weight * rare), weight * expected) * loci < 10 * _FALSE_ALARM)
