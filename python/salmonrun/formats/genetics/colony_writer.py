"""A COLONY 2.0.6 input file, for checking a pedigree against COLONY's.

Broodstock are candidates too, and yearlings offspring, as in our own pedigree. If COLONY cannot
read one locus's name, all become locus1, locus2 and so on, in the order of their own names with
capitals first. Alleles that are not all positive whole numbers are numbered alphabetically.
"""

import re
from collections.abc import Iterable

import pandas as pd

# COLONY cuts names at 20 characters, and Fortran ends one at a space, comma or slash.
_SAFE_NAME = re.compile(r"[A-Za-z0-9_.-]{1,20}")
_DROPOUT_RATE = 0.01
_MISTYPING_RATE = 0.01
# Not taken from our own pedigree, which the file is meant to check.
_CHANCE_PARENT_SAMPLED = 0.5

_SETTINGS = """\
1234 ! Random seed
0 ! Allele frequencies are not updated
2 ! Two sexes
0 ! No inbreeding
0 ! Diploid
0 0 ! Males and females are both polygamous
0 ! No clones
1 ! Full sibships are scaled
0 ! No prior on sibship size
0 ! Allele frequencies are unknown
1 ! Runs
2 ! A run of medium length
0 ! Progress is shown by iteration
10000 ! Iterations between showings
0 ! Command line, not the Windows interface
1 ! Full likelihood
1 ! Medium precision
"""

_NO_KNOWN_RELATIONS = """\
0 0 ! Known fathers, and their mismatch threshold
0 0 ! Known mothers, and their mismatch threshold
0 ! Known paternal sibships
0 ! Known maternal sibships
0 ! Offspring with excluded fathers
0 ! Offspring with excluded mothers
0 ! Offspring with excluded paternal sibs
0 ! Offspring with excluded maternal sibs
"""


def safe_names(names: Iterable[str], prefix: str) -> dict[str, str]:
    """The names themselves if COLONY can read them all, and otherwise numbers for all."""
    ordered = sorted(set(names))
    if all(map(_SAFE_NAME.fullmatch, ordered)):
        return {name: name for name in ordered}
    return {name: f"{prefix}{number}" for number, name in enumerate(ordered, start=1)}


def colony_input_text(project: str, samples: pd.DataFrame, genotypes: pd.DataFrame) -> str:
    """`samples` has sample_id, colony_id, role and sex. An unsexed adult is in both lists."""
    loci = safe_names(genotypes["locus"], "locus")
    calls = _numbered_calls(genotypes).reindex(index=samples["sample_id"], columns=list(loci))
    rows = samples["colony_id"] + [" " + " ".join(row) for row in calls.fillna("0 0").to_numpy()]
    is_adult = samples["role"] != "juvenile"
    males, females = (rows[is_adult & (samples["sex"] != other)] for other in ("female", "male"))
    chances = [_CHANCE_PARENT_SAMPLED if len(candidates) else 0 for candidates in (males, females)]
    project = re.sub(r"[^A-Za-z0-9_-]", "_", project)[:20]
    lines = [
        f"{project} ! Project",
        f"{project} ! Name of the result files",
        f"{(~is_adult).sum()} ! Offspring",
        f"{len(loci)} ! Loci",
        _SETTINGS,
        " ".join(loci.values()),
        "0@ ! All markers are codominant",
        f"{_DROPOUT_RATE}@ ! Dropout rate",
        f"{_MISTYPING_RATE}@ ! Rate of other errors",
        "",
        *rows[~is_adult],
        "",
        f"{chances[0]} {chances[1]} ! Chances that a father and a mother are candidates",
        f"{len(males)} {len(females)} ! Candidate males and females",
        "",
        *males,
        "",
        *females,
        "",
        _NO_KNOWN_RELATIONS,
    ]
    return "\n".join(lines)


def _numbered_calls(genotypes: pd.DataFrame) -> pd.DataFrame:
    """By sample and locus. COLONY takes only whole numbers, so other alleles are numbered."""
    calls = {}
    for locus, rows in genotypes.set_index("sample_id").groupby("locus"):
        labels = sorted({*rows["allele_1"], *rows["allele_2"]})
        is_numeric = all(re.fullmatch("[1-9][0-9]{0,8}", label) for label in labels)
        codes = {label: label if is_numeric else str(n) for n, label in enumerate(labels, start=1)}
        calls[locus] = rows["allele_1"].map(codes) + " " + rows["allele_2"].map(codes)
    return pd.DataFrame(calls)
