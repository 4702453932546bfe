"""The methods and quantities of `estimates` in plain words. The methods' order is their rank."""

from typing import Any, Literal, NamedTuple

from salmonrun.core import assumptions
from salmonrun.core.assumptions import Assumption


class Method(NamedTuple):
    """Estimates of one `survey` rest on the same fish, and so are not independent."""

    label: str
    meaning: str
    survey: str
    assumption: Assumption | None = None
    kind: Literal["estimate", "census", "calibrated", "index"] = "estimate"


# The source of an area under the curve that is calibrated on other years.
CALIBRATED_SOURCE = "calibrated"

# Where nothing in the data separates several methods, the first is preferred.
METHODS = {
    "passage_count": Method(
        "Passage count",
        "Fish counted past a weir, ladder, camera, sonar or tower, with missed days filled in, "
        "less brood and harvest above it.",
        "passage",
        assumptions.PASSAGE,
        kind="census",
    ),
    "live_stratified": Method(
        "Live tagging, stratified",
        "Two-event mark-recapture of live fish, in strata of size, sex or time where the data call "
        "for them, less brood and harvest.",
        "live_tagging",
        assumptions.LIVE_TAGGING,
    ),
    "live_petersen": Method(
        "Live tagging, pooled",
        "Chapman's estimate from fish marked alive and examined later, less brood and harvest.",
        "live_tagging",
        assumptions.LIVE_TAGGING,
    ),
    "carcass_open": Method(
        "Open carcass model",
        "An open model in which the chance of finding a carcass, and how long it lasts, may depend "
        "on its length, its sex and the week. Its splits and shares allow for that too.",
        "carcass",
        assumptions.CARCASSES,
    ),
    "carcass_cjs": Method(
        "Open carcass model, constant rates",
        "The superpopulation Cormack-Jolly-Seber model, which lets carcasses arrive and vanish "
        "all season.",
        "carcass",
        assumptions.CARCASSES,
    ),
    "gmr_binomial_family": Method(
        "Genetic, allowing for families",
        "Bailey's estimate, with an interval that allows for brothers and sisters among the "
        "juveniles.",
        "genetics",
        assumptions.PARENTAGE,
    ),
    "carcass_stratified": Method(
        "Stratified Petersen",
        "A Petersen estimate in which the chance of finding a carcass may change from week to "
        "week.",
        "carcass",
        assumptions.CARCASSES,
    ),
    "carcass_petersen_corrected": Method(
        "Petersen, corrected",
        "The Klamath form of the Petersen estimate, less the excess that it had over the open "
        "model in the population's years with weekly data.",
        "carcass",
        assumptions.LIKE_WEEKLY_YEARS,
    ),
    "carcass_petersen_examined": Method(
        "Petersen, carcasses examined",
        "Chapman's estimate, with the carcasses that were examined for tags as the second sample.",
        "carcass",
        assumptions.CARCASSES,
    ),
    "gmr_binomial": Method(
        "Genetic, binomial",
        "Bailey's estimate from every assignment of a juvenile to a genotyped spawner. Its "
        "interval is too narrow when families vary in size.",
        "genetics",
        assumptions.PARENTAGE,
    ),
    "gmr_hypergeometric": Method(
        "Genetic, hypergeometric",
        "Chapman's estimate from distinct parents, sampled or not. It is more precise, but needs "
        "the sibships to be right.",
        "genetics",
        assumptions.PARENTAGE,
    ),
    "gmr_binomial_family_by_sex": Method(
        "Genetic, by sex, allowing for families",
        "Bailey's estimate for each sex, added up, with an interval that allows for brothers and "
        "sisters among the juveniles.",
        "genetics",
        assumptions.PARENTAGE,
    ),
    "gmr_binomial_by_sex": Method(
        "Genetic, by sex",
        "Bailey's estimate for each sex, added up, for when carcass recovery favours one sex.",
        "genetics",
        assumptions.PARENTAGE,
    ),
    "carcass_petersen": Method(
        "Petersen, as on the Klamath",
        "Chapman's estimate, with every carcass at first sight as the second sample (Gough 2014).",
        "carcass",
        assumptions.CARCASSES,
    ),
    "driver_stock_shared_ratio": Method(
        "Driver stock, shared ratio",
        "The driver-stock run, with a variance that allows for all fisheries sharing one tag "
        "ratio at each age.",
        "tags",
        assumptions.INDICATOR,
    ),
    "driver_stock": Method(
        "Driver stock",
        "A stock's ocean catch times its indicator's ratio of terminal to ocean tags, with the "
        "variance of Bernard et al. (2014).",
        "tags",
        assumptions.INDICATOR,
    ),
    "trap_smoothed": Method(
        "Trap, smoothed",
        "Each day's catch, with outages filled from a run curve and the flow, over an efficiency "
        "that varies by day and with flow.",
        "trap",
        assumptions.SMOOTHED_TRAP,
    ),
    "trap_stratified": Method(
        "Trap, stratified",
        "Each week's catch, filled for hours not fished, over the efficiency of its own stratum "
        "of weeks.",
        "trap",
        assumptions.TRAP,
    ),
    "trap_pooled": Method(
        "Trap, pooled",
        "The filled catch over one efficiency for the whole season, as on the Snohomish.",
        "trap",
        assumptions.TRAP,
    ),
    "rarefaction_chao": Method(
        "Rarefaction, Chao's floor",
        "The level at which distinct parents would stop rising with more juveniles, from the "
        "parents seen once and twice. It runs low when family sizes vary.",
        "genetics",
        assumptions.FAMILIES,
    ),
    "rarefaction_hockey_stick": Method(
        "Rarefaction, hockey stick",
        "The asymptote of a smooth hockey stick fitted to distinct parents against juveniles "
        "sampled.",
        "genetics",
        assumptions.FAMILIES,
    ),
    "rarefaction_beverton_holt": Method(
        "Rarefaction, Beverton-Holt",
        "The asymptote of a Beverton-Holt curve fitted to distinct parents against juveniles "
        "sampled.",
        "genetics",
        assumptions.FAMILIES,
    ),
    "sibship_frequency": Method(
        "Sibling pairs",
        "Four over the sum of two shares of all pairs of juveniles: those with the same father, "
        "and those with the same mother. It takes the pedigree's sibships as right.",
        "genetics",
    ),
    "linkage_disequilibrium": Method(
        "Linkage disequilibrium",
        "From how far the juveniles' alleles at different loci go together, as in NeEstimator. It "
        "needs no pedigree, and takes the loci to be unlinked and mating to be random.",
        "genetics",
    ),
    "cwt_expansion": Method(
        "Tag expansion",
        "Coded-wire tags in carcasses, expanded for unread tags and for each release's untagged "
        "fish.",
        "carcass",
        assumptions.FAIR_SAMPLE,
    ),
    "clip_rate": Method(
        "Clip rate",
        "The share of carcasses with a clipped adipose fin, over the share that the hatchery "
        "clipped.",
        "carcass",
        assumptions.FAIR_SAMPLE,
    ),
    "kimura_chikuni": Method(
        "Scales, corrected",
        "Scale ages corrected for misreading, by scales of known age.",
        "carcass",
        assumptions.FAIR_SAMPLE,
    ),
    "scales_as_read": Method(
        "Scales, as read",
        "Scale ages without correction.",
        "carcass",
        assumptions.FAIR_SAMPLE,
    ),
    "carcass_sample": Method(
        "Carcass sample",
        "The share among the carcasses that were not rotten.",
        "carcass",
        assumptions.FAIR_SAMPLE,
    ),
    "gmr_composition": Method(
        "Genetic sample",
        "The share among the genotyped spawners whose origin is known.",
        "genetics",
        assumptions.FAIR_SAMPLE,
    ),
    "auc_trapezoid": Method(
        "Stream counts, trapezoid",
        "Fish-days under straight lines between counts of live fish, over survey life and observer "
        "efficiency.",
        "stream_counts",
        assumptions.STREAM_COUNTS,
    ),
    "auc_gaussian": Method(
        "Stream counts, Gaussian curve",
        "Fish-days under a bell curve fitted to counts of live fish (Millar et al. 2012), over "
        "survey life and observer efficiency.",
        "stream_counts",
        assumptions.STREAM_COUNTS,
    ),
    "peak_count_ratio": Method(
        "Peak count, calibrated",
        "The peak count times the ratio of spawners to peak counts in years with a sound estimate.",
        "stream_counts",
        assumptions.PEAK_COUNTS,
        kind="calibrated",
    ),
    "redd_ratio": Method(
        "Redds, calibrated by ratio",
        "A redd-based estimate times the ratio of better to redd-based estimates in years that "
        "have both.",
        "redd",
        assumptions.CALIBRATION,
        kind="calibrated",
    ),
    "redd_regression": Method(
        "Redds, calibrated by regression",
        "A redd-based estimate put through the regression of better on redd-based estimates.",
        "redd",
        assumptions.CALIBRATION,
        kind="calibrated",
    ),
    "redd_count": Method(
        "Redd count",
        "Redds times spawners per redd, plus fish passed above barriers; or the agency's own "
        "redd-based figure.",
        "redd",
        assumptions.REDDS,
        kind="index",
    ),
    "reported": Method(
        "Reported",
        "A figure taken as given, not computed here.",
        "reported",
    ),
    "gmr_binomial_all_juveniles": Method(
        "Genetic, all juveniles",
        "Bailey's estimate with yearlings and hatchery juveniles left in, to show what taking "
        "them out does.",
        "genetics",
        assumptions.PARENTAGE,
    ),
    "length_cutoff": Method(
        "Length cut-off",
        "Jacks and adults told apart by the year's fork-length cut-off.",
        "carcass",
        assumptions.FAIR_SAMPLE,
    ),
}

QUANTITIES = {
    "spawners": (
        "Spawners",
        "Fish that reached the spawning grounds: the escapement.",
    ),
    "spawner_index": (
        "Spawner index",
        "A figure that rises and falls with the spawners but is not their number, such as a peak "
        "count. Each source is a series on a scale of its own.",
    ),
    "terminal_run": (
        "Terminal run",
        "Mature fish of a stock that reach its terminal area: terminal catch, hatchery returns "
        "and spawners.",
    ),
    "river_returns": (
        "Returns to the river",
        "An archive's total of spawners and the fish that hatcheries or others took.",
    ),
    "hatchery_returns": (
        "Hatchery returns",
        "Fish that entered a hatchery, and so are not among the river's spawners.",
    ),
    "broodstock_removed": (
        "Broodstock removed",
        "Fish taken from the river to a hatchery, and so not among its spawners.",
    ),
    "other_removals": (
        "Other removals",
        "Fish taken from the river before spawning, as by anglers, other than for a hatchery.",
    ),
    "spawners_above_trap": (
        "Spawners above the trap",
        "Fish that spawned upstream of the smolt trap.",
    ),
    "breeders": (
        "Successful breeders",
        "Spawners that left offspring which reached the trap.",
    ),
    "effective_breeders": (
        "Effective breeders",
        "The number of equally successful parents that would give the juveniles' genetic variety. "
        "It is below the number of breeders wherever family sizes vary.",
    ),
    "outmigrants": (
        "Outmigrants",
        "Juveniles that passed the trap, by brood year.",
    ),
    "eggs": (
        "Eggs",
        "Eggs laid by the season's females.",
    ),
    "hatchery_fraction": (
        "Hatchery share",
        "The share of spawners that came from a hatchery.",
    ),
    "age_fraction": (
        "Age share",
        "The share of spawners of an age, or of jacks or adults.",
    ),
    "female_fraction": (
        "Female share",
        "The share of females among adults, or among all fish where there is no jack cut-off.",
    ),
    "prespawn_mortality": (
        "Pre-spawn mortality",
        "The share of females that died without spawning.",
    ),
    "fully_spawned_fraction": (
        "Fully spawned share",
        "The share of females that laid all of their eggs.",
    ),
    "partly_spawned_fraction": (
        "Partly spawned share",
        "The share of females that laid some of their eggs.",
    ),
    "fully_spawned_females": (
        "Fully spawned females",
        "Females in the whole run that laid all of their eggs.",
    ),
    "partly_spawned_females": (
        "Partly spawned females",
        "Females in the whole run that laid some of their eggs.",
    ),
}


def is_share(quantity: str) -> bool:
    return quantity.endswith(("_fraction", "_mortality"))


def glossary_rows() -> list[dict[str, Any]]:
    unassumed = dict.fromkeys(Assumption._fields)
    methods = [
        method._asdict()
        | {"kind": "method", "name": name, "preference_rank": rank}
        | (method.assumption._asdict() if method.assumption else unassumed)
        for rank, (name, method) in enumerate(METHODS.items(), start=1)
    ]
    no_method = unassumed | {"preference_rank": None, "survey": None}
    return methods + [
        {"kind": "quantity", "name": name, "label": label, "meaning": meaning} | no_method
        for name, (label, meaning) in QUANTITIES.items()
    ]
