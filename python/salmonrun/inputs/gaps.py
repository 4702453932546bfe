"""What the reader's errors leave out of the tables, and the findings that would be untrue for it.

The checks between tables still run after an error, so that one run reports all that it can. A check
that looks for something, such as a catch's period, would miss it in a row that was refused.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from salmonrun.core.findings import Finding
from salmonrun.inputs.declaration import declared_tables
from salmonrun.inputs.records import Source

_TRAP = ("trap_periods", "trap_catches", "trap_tallies", "statistical_weeks")
_CARCASS = (
    "carcasses",
    "carcass_recoveries",
    "carcass_weekly_tallies",
    "carcass_weekly_recoveries",
)
_BASELINE = ("baseline_samples", "baseline_allele_counts")
# Checks whose value is an id that they did not find in this table's column.
LOOK_UPS = {
    "catch_of_unknown_period": ("trap_periods", "period_id"),
    "recapture_of_unknown_trial": ("trap_trials", "trial_id"),
    "unknown_tag": ("carcasses", "tag_id"),
    **dict.fromkeys(
        ("live_tag_unknown", "many_live_tags_unknown", "tag_is_no_number"),
        ("live_captures", "tag_id"),
    ),
    "offspring_is_no_juvenile": ("genetic_samples", "sample_id"),
    "escapement_area_unknown": ("recovery_areas", "terminal_area"),
}
# Checks that hold only if they see all of a season's rows in these tables.
NEED_ALL_ROWS = {
    **dict.fromkeys(("trial_outside_trapping", "catch_tallies_disagree", "tail_too_long"), _TRAP),
    **dict.fromkeys(
        ("period_without_start", "long_period", "period_start_assumed"), ("trap_periods",)
    ),
    **dict.fromkeys(("recaptures_disagree", "trial_without_recaptures"), ("trap_catches",)),
    **dict.fromkeys(("weeks_do_not_follow", "trial_week_disagrees"), ("statistical_weeks",)),
    **dict.fromkeys(
        (
            *("recoveries_without_carcasses", "more_recovered_than_tagged", "no_tag_ids"),
            *("recovery_in_missed_week", "unsurveyed_reach_without_survey", "unreadable_tags"),
            *("reach_without_carcasses", "survey_period_incomplete", "only_clipped_carcasses"),
            "carcasses_without_reach",
        ),
        (*_CARCASS, "carcass_tallies"),
    ),
    "carcass_totals_disagree": (*_CARCASS, "scale_ages"),
    **dict.fromkeys(("age_shares_do_not_add_up", "age_counts_or_shares"), ("scale_ages",)),
    **dict.fromkeys(("reach_without_length", "reach_not_placed"), ("reaches",)),
    "spawner_tallies_disagree": ("gmr_spawner_tallies",),
    **dict.fromkeys(
        ("parent_id_resembles_sample", "season_lacks_a_generation"), ("genetic_samples",)
    ),
    "genotype_of_unknown_sample": ("genetic_samples", "fishery_samples", "baseline_samples"),
    **dict.fromkeys(
        ("no_loci_in_common", "loci_not_shared", "size_range_unused"),
        ("genotypes", "genetic_samples"),
    ),
    **dict.fromkeys(
        (
            *("no_loci_in_baseline", "loci_not_in_baseline", "no_alleles_in_baseline"),
            *("alleles_not_in_baseline", "collection_lacks_loci", "confused_stock_not_in_baseline"),
        ),
        (*_BASELINE, "genotypes"),
    ),
    **dict.fromkeys(("zero_counts_left_out", "sites_take_turns"), ("passage_counts",)),
    "more_recaptures_than_marks": ("live_captures",),
    "live_season_without_counts": ("passage_counts", "live_captures", "live_counts"),
    "aged_fish_without_proportion": ("stock_proportions",),
    **dict.fromkeys(("fishery_without_harvest", "tag_fishery_unknown"), ("fisheries",)),
    **dict.fromkeys(
        (
            *("recovery_without_release", "carcass_tag_without_release", "release_totals_disagree"),
            *("indicator_without_release", "hatchery_without_release"),
        ),
        ("rmis_releases",),
    ),
    **dict.fromkeys(("recovery_unmapped", "indicator_recovery_unmapped"), ("recovery_areas",)),
    "area_rule_unused": ("rmis_recoveries",),
    **dict.fromkeys(("stream_weight_unusable", "stream_without_ages"), ("terminal_age_samples",)),
    "age_proportions_total": ("reported_age_distributions",),
}


@dataclass
class Gap:
    """What one table lacks."""

    values: dict[str, set[object]] = field(default_factory=dict)  # in its faulty rows, by column
    has_lost: set[str] = field(default_factory=set)  # the columns of which it lost a value
    is_unbounded: bool = False  # a whole file, or a row that could not be split into its cells
    cells: set[tuple[str | None, int | None]] = field(default_factory=set)  # by file and line

    def may_hold(self, column: str, value: object) -> bool:
        is_unknown = value is None or column not in self.values or column in self.has_lost
        return self.is_unbounded or is_unknown or value in self.values[column]


def find_gaps(
    sources: Sequence[Source], findings: Iterable[Finding], unread: Collection[str]
) -> dict[str, Gap]:
    gaps = {name: Gap(is_unbounded=True) for name in unread}
    lines: dict[tuple[str, str | None], set[int | None]] = {}
    for finding in findings:
        if finding.severity != "error" or finding.check_name == "repeated_key":
            continue
        if finding.table_name:
            lines.setdefault((finding.table_name, finding.file), set()).add(finding.line)
        elif finding.check_name in ("unreadable_file", "file_too_large"):
            gaps |= {name: Gap(is_unbounded=True) for name in declared_tables()}
    for (name, file), faulty in lines.items():
        gap = gaps.setdefault(name, Gap())
        gap.cells |= {(file, line) for line in faulty}
        for source in sources:
            if (source.table.name, source.file) == (name, file) and source.is_complete():
                rows = np.isin(source.lines, [line for line in faulty if line])
                faulty = faulty - set(source.lines[rows].tolist())
                for column, cells in source.cells.items():
                    values = {cells.values[code] for code in np.unique(cells.codes[rows]).tolist()}
                    gap.values.setdefault(column, set()).update(values)
                    if (rows & cells.has_any_of(cells.rejected)).any():
                        gap.has_lost.add(column)
        gap.is_unbounded |= bool(faulty)
    return gaps


def without_untrue(
    findings: Sequence[Finding], gaps: Mapping[str, Gap], own: Collection[Finding]
) -> list[Finding]:
    """The findings, less those that the gaps may have caused. `own` are the reader's."""
    if not gaps:
        return list(findings)
    kept = {(finding.check_name, finding.file, finding.line) for finding in own}
    return [
        finding
        for finding in findings
        if (finding.check_name, finding.file, finding.line) in kept
        or not _may_be_untrue(finding, gaps)
    ]


def _may_be_untrue(finding: Finding, gaps: Mapping[str, Gap]) -> bool:
    own = gaps.get(finding.table_name or "")
    if own and finding.line and (finding.file, finding.line) in own.cells:
        return True  # the row's bad cell is null by now
    if finding.check_name in LOOK_UPS:
        table, column = LOOK_UPS[finding.check_name]
        return table in gaps and gaps[table].may_hold(column, finding.value)
    tables = NEED_ALL_ROWS.get(finding.check_name, ())
    return any(gaps[table].may_hold("year", finding.year) for table in tables if table in gaps)
