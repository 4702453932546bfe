"""Every split that a season's marks allow, as rows of `estimates`."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from salmonrun.core.cautions import cautions_in
from salmonrun.core.estimate import Estimate
from salmonrun.core.rows import Row, group_rows
from salmonrun.genetics.hatchery_correction import UnmarkedHatchery
from salmonrun.genetics.splits.by_sex import (
    binomial_family_of_sex,
    binomial_of_sex,
    combine_sexes,
    expand_part,
)
from salmonrun.genetics.splits.composition import (
    SEXES,
    MarkTally,
    hatchery_fraction,
    recorded_classes,
    split_estimate,
)
from salmonrun.genetics.tables import not_expanded

SEASON = ("population", "year")
KEY = (*SEASON, "source")


def split_rows(
    tallies: Sequence[Row], totals: Sequence[Row], counts: Sequence[Row]
) -> Iterator[dict[str, Any]]:
    """From the rows of int_genetics_spawner_tallies, int_genetics_totals and int_genetics_counts.

    The last also have their correction, share_above_trap and redds. Unknowns are None.
    """
    by_source = group_rows(tallies, KEY)
    for total in totals:
        yield from _parts_of_total(total, _marks(by_source[tuple(total[name] for name in KEY)]))
    for season in counts:
        yield from _by_sex_rows(season, by_source[tuple(season[name] for name in KEY)])
    for (population, year), rows in group_rows(tallies, SEASON).items():
        # The marks are the same whoever drew the pedigree.
        marks = _marks(by_source[population, year, min(row["source"] for row in rows)])
        if "origin" in recorded_classes(marks):
            yield hatchery_fraction(marks).row(
                population=population,
                year=year,
                quantity="hatchery_fraction",
                method="gmr_composition",
            )


def _marks(tallies: Sequence[Row]) -> list[MarkTally]:
    return [MarkTally(row["origin"], row["sex"], row["age"], row["marks"]) for row in tallies]


def _parts_of_total(row: Row, marks: Sequence[MarkTally]) -> Iterator[dict[str, Any]]:
    total = Estimate.from_row(row)
    labels = {name: row[name] for name in (*KEY, "quantity", "method")}
    if total.estimate is not None:
        for split, part in split_estimate(total, marks, recorded_classes(marks)).items():
            yield part.row(**labels, **split._asdict())


def _by_sex_rows(season: Row, tallies: Sequence[Row]) -> Iterator[dict[str, Any]]:
    sexed = [row for row in tallies if row["sex"] is not None]
    if not sexed or season["reason_not_estimable"] or any(r["offspring"] is None for r in sexed):
        return
    share = 1.0 if season["share_above_trap"] is None else season["share_above_trap"]
    for method, by_sex in _estimates_by_sex(season, sexed).items():
        for split, estimate in combine_sexes(by_sex, _marks(tallies)).items():
            labels = {name: season[name] for name in KEY} | {"method": method} | split._asdict()
            above = estimate.with_caution(cautions_in(season["cautions"]))
            yield above.row(quantity="spawners_above_trap", **labels)
            whole = expand_part(above, share, season["redds"])
            yield whole.with_caution(not_expanded(season)).row(quantity="spawners", **labels)


def _estimates_by_sex(season: Row, sexed: Sequence[Row]) -> dict[str, Mapping[str, Estimate]]:
    juveniles = season["juveniles"]
    hatchery = UnmarkedHatchery(
        season["unmarked_hatchery_juveniles"] or 0.0, season["unmarked_hatchery_variance"] or 0.0
    )
    # The best pedigree drops doubtful links, which the pooled total counts by their probability.
    mean, best = season["recaptures_mean"], season["recaptures"]
    per_link = mean / best if mean is not None and best else 1
    binomial, family = {}, {}
    for sex in SEXES:
        rows = [row for row in sexed if row["sex"] == sex]
        marks, links = (sum(row[name] for row in rows) for name in ("marks", "offspring"))
        recaptures = links * per_link
        binomial[sex] = binomial_of_sex(sex, marks, juveniles, recaptures, hatchery)
        if season["basis"] == "fish":
            offspring = sorted(k for row in rows for k in row["offspring_per_mark"] or ())
            family[sex] = binomial_family_of_sex(sex, offspring, juveniles, recaptures, hatchery)
    methods = {"gmr_binomial_by_sex": binomial, "gmr_binomial_family_by_sex": family}
    return {method: by_sex for method, by_sex in methods.items() if by_sex}
