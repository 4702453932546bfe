"""The workings of genetic mark-recapture."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from salmonrun.core.mark_recapture import bailey
from salmonrun.report.formulas.figures import Block, Formula, chapman_line, figure
from salmonrun.report.marts import Marts


def _bailey_line(marks: float, captures: float, recaptures: float, name: str = "N") -> str:
    m, c, r, n = map(figure, (marks, captures, recaptures, bailey(marks, captures, recaptures)[0]))
    return f"{name} = M(C + 1)/(R + 1) = {m} × ({c} + 1)/({r} + 1) = {n}"


def _genetic_counts(marts: Marts, row: Any) -> Any:
    counts = marts.this_year("gmr_counts")
    return next(counts[counts.source == row.source].itertuples())


def _below_trap(marts: Marts, row: Any) -> Iterator[str]:
    for season in marts.this_year("redd_summary", "share_above_trap < 1").itertuples():
        share = season.share_above_trap
        yield (
            f"The redds put {share:.1%} of the spawning above the trap, so all spawners are "
            f"{figure(row.estimate * share)}/{share:.4f} = {figure(row.estimate)}."
        )


def _binomial(marts: Marts, row: Any) -> Iterator[Block]:
    counts = _genetic_counts(marts, row)
    juveniles, captures, recaptures = counts.juveniles, counts.captures, counts.recaptures
    is_averaged = pd.notna(counts.recaptures_mean)
    recaptures = counts.recaptures_mean if is_averaged else recaptures
    if row.method == "gmr_binomial_all_juveniles":
        juveniles, captures = counts.all_juveniles, 2 * counts.all_juveniles
        recaptures += counts.all_recaptures - counts.recaptures
    less = "" if captures == 2 * juveniles else ", less the unmarked hatchery fish"
    yield (
        f"M = {figure(counts.marks)} genotyped spawners. C = {figure(captures)} parents, two for "
        f"each of {figure(juveniles)} juveniles{less}. R = {figure(recaptures)} of those parents "
        f"are marks{', on average over the likely pedigrees' if is_averaged else ''}."
    )
    yield _bailey_line(counts.marks, captures, recaptures)
    yield from _below_trap(marts, row)


def _by_sex(marts: Marts, row: Any) -> Iterator[Block]:
    counts = _genetic_counts(marts, row)
    sexes = marts.this_year("reproductive_success", "origin = 'all' and sex != 'all'")
    per_link = 1 if pd.isna(counts.recaptures_mean) else counts.recaptures_mean / counts.recaptures
    juveniles, totals = counts.captures / 2, []
    yield (
        f"Each of C = {figure(juveniles)} juveniles has one parent of each sex. M is the genotyped "
        "spawners of a sex, and R their offspring."
    )
    for sex in sexes[sexes.source == row.source].itertuples():
        yield _bailey_line(sex.marks, juveniles, sex.offspring * per_link, f"{sex.sex}s")
        totals.append(bailey(sex.marks, juveniles, sex.offspring * per_link)[0])
    yield f"N = {' + '.join(map(figure, totals))} = {figure(sum(totals))}"
    yield from _below_trap(marts, row)


def _hypergeometric(marts: Marts, row: Any) -> Iterator[Block]:
    counts = _genetic_counts(marts, row)
    parents, recaptures = counts.unique_parents, counts.unique_recaptures
    if is_averaged := pd.notna(counts.unique_parents_mean):
        parents, recaptures = counts.unique_parents_mean, counts.unique_recaptures_mean
    parents -= counts.juveniles - counts.captures / 2
    yield (
        f"M = {figure(counts.marks)} genotyped spawners. C = {figure(parents)} distinct parents of "
        f"the juveniles, of which R = {figure(recaptures)} are marks."
    )
    yield chapman_line(counts.marks, parents, recaptures)
    if is_averaged:
        yield "These counts are means. The estimate is the mean of N over the likely pedigrees."
    yield from _below_trap(marts, row)


FORMULAS: dict[str, Formula] = {
    **dict.fromkeys(("gmr_binomial", "gmr_binomial_family"), _binomial),
    **dict.fromkeys(("gmr_binomial_by_sex", "gmr_binomial_family_by_sex"), _by_sex),
    "gmr_binomial_all_juveniles": _binomial,
    "gmr_hypergeometric": _hypergeometric,
}
