"""Every check of every season, as rows of `assumption_checks`."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, fields
from typing import Any

import numpy as np

from salmonrun.core.randomness import derive_seed
from salmonrun.core.rows import Row, group_rows
from salmonrun.genetics.assumptions import checks
from salmonrun.genetics.assumptions.checks import Check, Groups
from salmonrun.genetics.assumptions.significance import Significance
from salmonrun.genetics.breeders.tables import spawner_group

KEY = ("population", "year", "source")
_UNTESTED = dict.fromkeys(field.name for field in fields(Significance))
FACTORS = ("reach", "origin", "sex", "tissue")


def check_rows(
    seasons: Sequence[Row],
    tallies: Sequence[Row],
    spawners: Sequence[Row],
    weeks: Sequence[Row],
    marks: Sequence[Row],
    seed: int,
) -> Iterator[dict[str, Any]]:
    """All checks for each row of int_genetics_counts, whether or not the season's data allow them.

    The other rows are those of int_genetics_assumption_tallies, int_genetics_spawner_tallies,
    weekly_genetic_sampling and spawner_offspring.
    """
    tables = [group_rows(rows, KEY) for rows in (tallies, spawners, weeks, marks)]
    for key in sorted(group_rows(seasons, KEY)):
        # Without the source in the seed, the checks that sources share come out the same.
        season_seed = derive_seed(seed, "assumptions", *key[:2])
        own = [table[key] for table in tables]
        for name, check in _checks(own[0], own[1], own[2], own[3], season_seed).items():
            row = dict(zip(KEY, key, strict=True)) | (
                asdict(check.result) if check.result else _UNTESTED
            )
            yield row | {"check_name": name, "outcome": check.outcome, "reading": check.reading}


def _checks(
    tallies: Sequence[Row],
    spawners: Sequence[Row],
    weeks: Sequence[Row],
    marks: Sequence[Row],
    seed: int,
) -> dict[str, Check]:
    def groups(factor: str) -> Groups:
        rows = sorted((r for r in tallies if r["factor"] == factor), key=lambda r: r["level"])
        return Groups.of(
            *([row[name] for row in rows] for name in ("level", "successes", "trials"))
        )

    def rng(name: str) -> np.random.Generator:
        return np.random.default_rng(derive_seed(seed, name))

    with_offspring = [row for row in spawners if row["offspring"] is not None]
    weeks = sorted(weeks, key=lambda row: row["week"])
    placed = sorted((row["reach"], row["offspring"]) for row in marks if row["reach"] is not None)
    return {
        "marked_share_across_weeks": checks.marked_share_across_weeks(groups("week"), rng("week")),
        "marked_share_by_sex": checks.marked_share_by_sex(
            spawner_group(with_offspring, "all", "female"),
            spawner_group(with_offspring, "all", "male"),
        ),
        "offspring_per_mark_by_reach": checks.offspring_per_mark_by_reach(
            [reach for reach, _ in placed], [count for _, count in placed], rng("offspring")
        ),
        **{
            f"genotyping_success_by_{factor}": checks.genotyping_success(
                factor, groups(factor), rng(factor)
            )
            for factor in FACTORS
        },
        "sampling_follows_outmigration": checks.sampling_follows_outmigration(
            [row["juveniles"] for row in weeks], [row["outmigrants"] for row in weeks], rng("run")
        ),
        "doubtful_age_assignment": checks.doubtful_age_assignment(groups("age_class")),
        "family_sizes": checks.family_sizes(groups("family_size"), rng("family_size")),
    }
