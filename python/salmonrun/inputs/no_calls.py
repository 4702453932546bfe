"""Which labels in one file of genotypes mean that the lab made no call.

An allele of frequency p is in a heterozygote in 2p(1 − p) of the fish. A code for a failed
genotype is written twice, so it is in next to none.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from salmonrun.core.findings import Severity
from salmonrun.core.spelling import listing
from salmonrun.settings.input import InputSettings

_NEVER_AN_ALLELE = re.compile(
    r"-\d+|[?*.]+|N+|--+|nc|nd|no[ _]?call|invalid|undetermined|fail(ed)?|miss(ing)?", re.I
)
_NINES = re.compile(r"9{3,}")
_NUMBER = re.compile(r"\d+(\.\d+)?")
# Alleles that are numbered, and not sized in base pairs, begin below this.
_SMALLEST_SIZE = 40
# A label with under this share of the heterozygotes that an allele would have is no allele.
_FEW_HETEROZYGOTES = 0.25
# Half calls are never this common.
_COMMON = 0.15
_UNDER_INPUT = "under [input] in salmonrun.toml"


class Decision(NamedTuple):
    """What a label means at some loci. There is no message where the user or custom decided."""

    label: str
    loci: list[str]
    is_allele: bool
    severity: Severity = "note"
    message: str | None = None


def judge_labels(calls: pd.DataFrame, settings: InputSettings) -> list[Decision]:
    """From locus, allele_1, allele_2 and a count of `fish`. Other labels are alleles."""
    labels = _by_locus_and_label(calls)
    has_blanks = bool((calls["allele_1"].isna() & calls["allele_2"].isna()).any())
    is_scarce = labels["heterozygotes"] < _FEW_HETEROZYGOTES * labels["expected"]
    labels["is_scarce"] = is_scarce
    is_suspect = labels["is_code_shaped"] | labels["label"].isin(settings.no_call_codes)
    suspects = {*labels["label"][is_suspect], *_only_in_homozygotes(labels)}
    decisions: list[Decision] = []
    for label in sorted(suspects - set(settings.allele_codes)):
        rows = labels[labels["label"] == label]
        if label == "0" and label not in settings.no_call_codes:
            decisions.append(_judge_zero(rows, has_blanks))
        else:
            decisions += _judge_code(label, rows, label in settings.no_call_codes)
    return decisions


def _by_locus_and_label(calls: pd.DataFrame) -> pd.DataFrame:
    """Each label's fish at each locus, beside what the locus's other labels are like."""
    first, second = calls["allele_1"], calls["allele_2"]
    is_whole = first.notna() & second.notna()
    is_same = is_whole & (first == second)
    kinds = calls[["locus"]].assign(
        homozygotes=calls["fish"] * is_same / 2,
        heterozygotes=calls["fish"] * (is_whole & ~is_same),
    )
    copies = pd.concat([kinds.assign(label=first), kinds.assign(label=second)])
    rows = copies.groupby(["locus", "label"], as_index=False).sum()
    is_code = {label: _is_code_shaped(label) for label in rows["label"].unique()}
    sizes = {label: float(label) for label in is_code if _NUMBER.fullmatch(label)}
    rows["is_code_shaped"] = rows["label"].map(is_code).astype(bool)
    rows["copies"] = 2 * rows["homozygotes"] + rows["heterozygotes"]
    size = rows["label"].map(sizes).astype(float).where(~rows["is_code_shaped"])
    is_plain = ~rows["is_code_shaped"]

    def over_locus(values: pd.Series, how: str = "sum") -> pd.Series:
        return values.groupby(rows["locus"]).transform(how)

    total = over_locus(rows["copies"])
    plain_labels = over_locus(is_plain)
    are_numbers = (over_locus(size.notna()) == plain_labels) & (plain_labels > 0)
    return rows.assign(
        locus_copies=total,
        expected=rows["copies"] * (1 - rows["copies"] / total.clip(lower=1)),
        others=plain_labels - is_plain,
        other_homozygotes=over_locus(rows["homozygotes"] * is_plain),
        other_heterozygotes=over_locus(rows["heterozygotes"]) / 2 - rows["heterozygotes"],
        is_sized=are_numbers & (over_locus(size, "min") >= _SMALLEST_SIZE),
        is_numbered=are_numbers & (over_locus(size, "min") < _SMALLEST_SIZE),
        largest=over_locus(size, "max"),
    )


def _is_code_shaped(label: str) -> bool:
    return label in ("0", "-") or bool(_NEVER_AN_ALLELE.fullmatch(label) or _NINES.fullmatch(label))


def _only_in_homozygotes(labels: pd.DataFrame) -> list[str]:
    """Labels of any spelling that shun heterozygotes at most of their loci, and at three."""
    is_telling = labels["is_scarce"] & (labels["other_heterozygotes"] > 0)
    evidence = (
        labels.assign(loci=1, telling=is_telling, missed=labels["expected"] * is_telling)
        .groupby("label")[["loci", "telling", "missed"]]
        .sum()
    )
    return evidence.query("telling >= 3 and telling >= 0.75 * loci and missed >= 10").index.tolist()


def _judge_zero(rows: pd.DataFrame, has_blanks: bool) -> Decision:
    """A half call and a haploid locus also put 0 beside an allele, so those are ruled out."""
    telling = rows[rows["is_numbered"] & (rows["other_homozygotes"] > 0)]
    if telling.empty and has_blanks:
        telling = rows[rows["is_numbered"] & (rows["homozygotes"] > 0)]
    paired, expected = telling["heterozygotes"].sum(), telling["expected"].sum()
    loci = rows["locus"].tolist()
    if not paired or paired < expected / 2 or _is_third_allele_of_snps(telling):
        return Decision("0", loci, False)
    if has_blanks or telling["copies"].sum() >= _COMMON * telling["locus_copies"].sum():
        message = (
            "0 is read as an allele, because it pairs with the others as an allele does. If it "
            f'means no call, put no_call_codes = ["0"] {_UNDER_INPUT}.'
        )
        return Decision("0", rows["locus"][~rows["is_sized"]].tolist(), True, "note", message)
    message = (
        f"0 is read as no call, though it stands beside another allele in {paired:,.0f} genotypes. "
        f'If it is an allele, put allele_codes = ["0"] {_UNDER_INPUT}, and if not, '
        'no_call_codes = ["0"].'
    )
    return Decision("0", loci, False, "warning", message if paired >= 10 else None)


def _is_third_allele_of_snps(rows: pd.DataFrame) -> bool:
    return bool(rows["others"].max() == 2 and (rows["others"] == 2).mean() > 0.75)


def _judge_code(label: str, rows: pd.DataFrame, is_listed: bool) -> Iterator[Decision]:
    is_no_size = rows["is_sized"] & rows["is_code_shaped"]
    if _NINES.fullmatch(label):
        is_no_size = rows["largest"] < float(label) / 1.5
    reason = "listed" if is_listed else _why_no_allele(label, rows, is_no_size)
    if reason is None:
        return
    pairs_well = ~rows["is_scarce"] & (rows["heterozygotes"] > 0) & ~is_no_size
    # A deletion is the second allele of its locus. As a third, `-` is half of a call.
    stays = pairs_well & (rows["others"] <= 1 if label == "-" else not is_listed)
    if _NEVER_AN_ALLELE.fullmatch(label):
        stays &= False
    gone, kept = rows[~stays], rows["locus"][stays].tolist()
    calls = (gone["homozygotes"] + gone["heterozygotes"]).sum()
    message = (
        f'"{label}" is read as no call, because {reason}. Genotypes that have it: {calls:,.0f}, '
        f"at {listing(gone['locus'], most=3)}."
        + (f" It stays an allele at {listing(kept)}." if kept else "")
        + f' To confirm, put no_call_codes = ["{label}"] {_UNDER_INPUT}. If it is an allele, list '
        "it in allele_codes."
    )
    yield Decision(label, gone["locus"].tolist(), False, "warning", None if is_listed else message)


def _why_no_allele(label: str, rows: pd.DataFrame, is_no_size: pd.Series) -> str | None:
    is_twice = rows["homozygotes"] > 0
    if (is_no_size & (is_twice | (rows["others"] >= 3))).any():
        return "it is unlike the numbers of the other alleles"
    if _NEVER_AN_ALLELE.fullmatch(label) and (is_twice | (rows["others"] >= 2)).any():
        return "it is a usual code for that"
    # At an indel, one stock may have only the deletion and the others none.
    telling = rows[rows["others"] >= 2] if label == "-" else rows
    is_scarce = telling["heterozygotes"].sum() < _FEW_HETEROZYGOTES * telling["expected"].sum()
    if is_scarce or not rows["is_code_shaped"].any():
        return "it is hardly ever in a heterozygote"
    if label == "-" and len(telling) >= max(3, 0.75 * len(rows)):
        return "its loci have two other alleles already"
    return None
