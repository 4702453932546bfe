"""What the readers of genetics files return, and how they fail."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from salmonrun.core.calls import with_texts
from salmonrun.core.errors import DataError

GENOTYPE_COLUMNS = ["sample_id", "locus", "allele_1", "allele_2"]
LINK_COLUMNS = [
    "offspring_id",
    "parent_1_id",
    "parent_2_id",
    "parent_1_probability",
    "parent_2_probability",
    "line",
]

Call = tuple[str | None, str | None]


@dataclass(frozen=True)
class GenotypeFile:
    """The fish of one file.

    `samples` has sample_id, line and whatever else the format says of a fish. `genotypes` is long,
    with no row for a missing call. `notes` say what the reader changed or left out. `sex_calls`
    are the rows taken out of `genotypes` for a sex marker, with the `sex` that each gives.
    """

    samples: pd.DataFrame
    genotypes: pd.DataFrame
    notes: tuple[str, ...] = ()
    sex_calls: pd.DataFrame | None = None


def file_error(path: Path, line: int | None, cause: str) -> DataError:
    return DataError(f"{path}, line {line}: {cause}" if line else f"{path}: {cause}")


def long_genotypes(
    sample_ids: Iterable[str], loci: Sequence[str], calls: Iterable[Sequence[Call]]
) -> pd.DataFrame:
    """One row per fish and called locus. A lone allele goes in allele_1."""
    ids, alleles = list(sample_ids), [allele for fish in calls for call in fish for allele in call]
    codes, labels = pd.factorize(np.array([allele or "" for allele in alleles], dtype=object))
    rows = coded_genotypes(ids, loci, codes.reshape(len(ids), len(loci), 2), labels.tolist())
    return with_texts(rows.dropna(subset="allele_1", ignore_index=True))


def coded_genotypes(
    sample_ids: Iterable[str],
    loci: Sequence[str],
    codes: NDArray[np.intp],
    labels: Sequence[str | None],
) -> pd.DataFrame:
    """A row of categories per fish and locus, from places in `labels` by fish, locus and copy."""
    first, second = codes.reshape(-1, 2).T
    is_lone = np.array([not label for label in labels], dtype=bool)[first]
    alleles = _categories(label or None for label in labels)
    columns = (
        _categories(sample_ids).take(np.arange(len(codes)).repeat(len(loci))),
        _categories(loci).take(np.tile(np.arange(len(loci)), len(codes))),
        alleles.take(np.where(is_lone, second, first)),
        alleles.take(np.where(is_lone, first, second)),
    )
    return pd.DataFrame(dict(zip(GENOTYPE_COLUMNS, columns, strict=True)))


def _categories(texts: Iterable[str | None]) -> pd.Categorical:
    return pd.Categorical(pd.array(list(texts), dtype="str"))


def numbered_allele(digits: str) -> str | None:
    """Padding goes, so that 098 in one file is 98 in another. Zero is missing."""
    return digits.lstrip("0") or None


def require_distinct(path: Path, kind: str, names: Iterable[str], lines: Iterable[int]) -> None:
    first_lines: dict[str, int] = {}
    for name, line in zip(names, lines, strict=True):
        if not name:
            raise file_error(path, line, f"the {kind} is empty.")
        if name in first_lines:
            where = "this line" if first_lines[name] == line else f"line {first_lines[name]}"
            raise file_error(path, line, f'the {kind} "{name}" is already on {where}.')
        first_lines[name] = line


def probability(path: Path, line: int, text: str) -> float:
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        value = -1.0
    if not 0 <= value <= 1:
        raise file_error(path, line, f'"{text}" is not a probability from 0 to 1.')
    return value


def some_of(names: Sequence[str], shown: int = 5) -> str:
    more = f" and {len(names) - shown} more" if len(names) > shown else ""
    return ", ".join(names[:shown]) + more
