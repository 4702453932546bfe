"""Which findings and checks bear on which estimates, and to what effect.

A check whose result a fit already gives as a caution is not here.
"""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from salmonrun.core.cautions import Effect, caution, items_of
from salmonrun.core.glossary import METHODS, is_share
from salmonrun.core.rows import Row, group_rows
from salmonrun.verdicts.figure import Figure

Reach = Literal["abundance", "origin", "sex", "age"]

_OF_TRAIT = {
    "origin": ("hatchery_fraction",),
    "sex": ("female_fraction", "eggs", "fully_spawned_females", "partly_spawned_females"),
    "age": ("age_fraction",),
}
_BY_SEX = ("gmr_binomial_by_sex", "gmr_binomial_family_by_sex")
_OPEN = ("carcass_open",)
_ALL_BUT_OPEN = tuple(name for name in METHODS if name not in _OPEN)
# These count the juveniles' parents, however the marks were sampled.
_OF_BREEDERS = (
    *(name for name in METHODS if name.startswith("rarefaction")),
    *("sibship_frequency", "linkage_disequilibrium"),
)


class Bearing(NamedTuple):
    """It reaches a survey's numbers of fish, or else its splits and shares of one trait.

    With no `survey`, it is that of the finding's table, and only a warning counts. `spares` are the
    methods that allow for it. It is not added to a figure that has the caution `said_by`.
    """

    effect: Effect
    survey: str | None = None
    reach: Reach = "abundance"
    spares: tuple[str, ...] = ()
    said_by: str | None = None

    def reaches(self, figure: Figure, survey: str) -> bool:
        # A passage count from barrier_counts rests on a table of the redd survey.
        own = "redd" if figure.source == "barrier_counts" else figure.survey
        if own != (self.survey or survey) or figure.named_method in ("reported", *self.spares):
            return False
        if any(item.code == self.said_by for item in items_of(figure.value.caution)):
            return False
        quantity = figure.subject.quantity
        if self.reach == "abundance":
            return not is_share(quantity)
        return getattr(figure.subject, self.reach) != "all" or quantity in _OF_TRAIT[self.reach]


def _notes(survey: str, *check_names: str) -> dict[str, list[Bearing]]:
    return {name: [Bearing("note", survey)] for name in check_names}


BEARINGS: dict[str, Sequence[Bearing]] = {
    # Any table, as the reader finds it
    **dict.fromkeys(("total_counted_as_fish", "mixed_rows"), (Bearing("may_run_high"),)),
    **dict.fromkeys(
        (
            *("season_split_at_new_year", "placeholder_zero", "time_not_read"),
            *("rows_of_another_table", "hidden_sheet"),
        ),
        (Bearing("may_be_biased"),),
    ),
    **dict.fromkeys(("empty_count", "default_used"), (Bearing("note"),)),
    # Carcass surveys
    "survey_periods_restart": [Bearing("may_be_biased", "carcass")],
    "weeks_restart": [Bearing("may_be_biased", "carcass")],
    **{
        name: [
            Bearing("may_run_low", "carcass", spares=_OPEN),
            Bearing("may_be_biased", "carcass", "age", spares=_OPEN),
            Bearing("may_be_biased", "carcass", "sex", spares=_OPEN),
        ]
        for name in ("recovery_depends_on_length", "recovery_depends_on_class")
    },
    "tags_were_lost": [Bearing("may_run_high", "carcass", spares=_OPEN)],
    "unsexed_adults_taken_as_rotten": [Bearing("note", "carcass", spares=_ALL_BUT_OPEN)],
    "carcasses_subsampled": [Bearing("may_run_low", "carcass", spares=_OPEN)],
    "tagged_found_more_easily": [Bearing("may_run_low", "carcass")],
    "subsampled_week_not_surveyed": [Bearing("may_be_biased", "carcass")],
    **_notes("carcass", "double_tags_not_counted"),
    "reach_without_carcasses": [Bearing("may_run_low", "carcass")],
    "only_clipped_carcasses": [Bearing("may_be_biased", "carcass", "origin")],
    **_notes("carcass", "unknown_tag", "sighting_after_chop", "date_far_from_survey"),
    "carcass_totals_disagree": [Bearing("note", "carcass", said_by="weekly_rows_differ")],
    # Genetic mark-recapture
    "recovery_favours_one_sex": [
        Bearing("may_be_biased", "genetics", spares=(*_BY_SEX, *_OF_BREEDERS)),
        Bearing("may_be_biased", "carcass", "sex", spares=_OPEN),
    ],
    **{
        name: [Bearing(effect, "genetics", spares=_OF_BREEDERS)]
        for name, effect in dict[str, Effect](
            offspring_per_mark_by_reach="may_be_biased",
            marked_share_across_weeks="may_be_biased",
            family_sizes="may_be_biased",
            doubtful_age_assignment="may_be_biased",
            more_marks_than_collected="may_run_high",
            more_genotyped_than_caught="may_run_low",
            parent_id_resembles_sample="may_run_high",
            juveniles_not_aged="note",
            yearlings_with_marked_parents="may_be_biased",
            genotyping_success_by_reach="note",
            genotyping_success_by_tissue="note",
        ).items()
    },
    "genotyping_success_by_origin": [Bearing("may_be_biased", "genetics", "origin")],
    "genotyping_success_by_sex": [Bearing("may_be_biased", "genetics", "sex", spares=_BY_SEX)],
    "parents_of_one_sex": [Bearing("note", "genetics", "sex")],
    **_notes("genetics", "gmr_tallies_disagree", "spawner_tallies_disagree"),
    **_notes("genetics", "more_juveniles_than_collected", "more_genotyped_than_collected"),
    **_notes("genetics", "duplicate_across_roles", "sampled_outside_season", "length_unlike_role"),
    **_notes("genetics", "offspring_is_no_juvenile", "parent_is_no_adult_of_season"),
    **_notes("genetics", "loci_not_shared", "allele_sizes_shifted", "allele_names_differ"),
    **_notes("genetics", "most_samples_excluded"),
    # Redds
    "redd_ids_restart": [Bearing("may_run_low", "redd")],
    "undated_barrier_count": [Bearing("may_run_high", "redd")],
    "reach_not_placed": [Bearing("note", "redd"), Bearing("note", "genetics")],
    **_notes("redd", "redd_in_several_reaches", "reach_counted_twice", "redd_total_disagrees"),
    # Live fish
    "zero_counts_left_out": [Bearing("may_run_high", "passage")],
    "sites_take_turns": [Bearing("may_run_high", "passage")],
    "many_tags_put_on_twice": [Bearing("may_run_high", "live_tagging")],
    "many_live_tags_unknown": [Bearing("may_run_low", "live_tagging")],
    **_notes("live_tagging", "tag_put_on_twice", "live_tag_unknown", "marked_without_tag"),
    # Smolt traps
    "recapture_of_unknown_trial": [Bearing("may_run_high", "trap")],
    "flow_far_from_neighbours": [
        Bearing("may_be_biased", "trap", spares=("trap_stratified", "trap_pooled"))
    ],
    "long_period": [Bearing("may_run_low", "trap")],
    "empty_recaptures": [Bearing("may_run_high", "trap")],
    "empty_hours_fished": [Bearing("may_run_low", "trap")],
    "period_without_start": [Bearing("may_run_low", "trap")],
    **_notes("trap", "trapping_outside_brood_year", "day_and_night_pooled", "tail_too_long"),
    **_notes("trap", "outlying_trial_kept", "trial_week_disagrees", "trial_outside_trapping"),
    **_notes("trap", "catch_tallies_disagree", "recaptures_disagree"),
    **_notes("trap", "more_recaptures_than_releases"),
    # Driver stocks
    "indicator_ages_differ": [Bearing("may_be_biased", "tags")],
    "marked_beyond_release_rate": [Bearing("may_be_biased", "tags")],
    "escapement_in_doubt": [Bearing("may_be_biased", "tags")],
    "indicator_not_clipped": [Bearing("may_be_biased", "tags")],
    "terminal_tags_from_both": [Bearing("may_run_high", "tags")],
    "hatchery_without_release": [Bearing("may_be_biased", "tags", "origin")],
    "release_totals_disagree": [Bearing("note", "tags", "origin")],
    **_notes("tags", "indicator_recovery_unmapped", "indicator_without_release"),
    **_notes("tags", "tag_tallies_disagree", "recovery_id_repeated", "tag_code_damaged"),
}


def casts_doubt(check_name: str) -> bool:
    effects = {bearing.effect for bearing in BEARINGS.get(check_name, [])}
    return check_name == "methods_disagree" or bool(effects - {"note"})


def add_cautions(figures: Sequence[Figure], findings: Iterable[Row]) -> None:
    """Each finding has a check_name, a message, its table's survey, and a source or None."""
    bearing_ones = (row for row in findings if row["check_name"] in BEARINGS)
    for (name, survey, source), rows in group_rows(
        bearing_ones, ("check_name", "survey", "source")
    ).items():
        others = f" The findings have {len(rows) - 1:,} more like it." if rows[1:] else ""
        for bearing in BEARINGS[name]:
            doubt = caution(name, bearing.effect, rows[0]["message"] + others)
            for figure in figures:
                is_of_source = source in (None, figure.source) or figure.survey != "genetics"
                is_of_source |= figure.method == "reported"
                if is_of_source and bearing.reaches(figure, survey):
                    figure.caution(doubt)
