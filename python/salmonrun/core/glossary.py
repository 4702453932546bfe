"""The methods and quantities of `estimates` in plain words. The methods' order is their rank."""

from typing import Any

# name: (label, meaning). Where several methods give one figure, the first is preferred.
METHODS = {
    "carcass_cjs": (
        "Open-population carcass model",
        "The superpopulation Cormack-Jolly-Seber model, which lets carcasses arrive and vanish "
        "all season.",
    ),
    "gmr_binomial_family": (
        "Genetic, allowing for families",
        "Bailey's estimate, with an interval that allows for brothers and sisters among the "
        "juveniles.",
    ),
    "carcass_stratified": (
        "Stratified Petersen",
        "A Petersen estimate in which the chance of finding a carcass may change from week to "
        "week.",
    ),
    "carcass_petersen_examined": (
        "Petersen, carcasses examined",
        "Chapman's estimate, with the carcasses that were examined for tags as the second sample.",
    ),
    "gmr_binomial": (
        "Genetic, binomial",
        "Bailey's estimate from every assignment of a juvenile to a genotyped spawner. Its "
        "interval is too narrow when families vary in size.",
    ),
    "gmr_hypergeometric": (
        "Genetic, hypergeometric",
        "Chapman's estimate from distinct parents, sampled or not. It is more precise, but needs "
        "the sibships to be right.",
    ),
    "gmr_binomial_family_by_sex": (
        "Genetic, by sex, allowing for families",
        "Bailey's estimate for each sex, added up, with an interval that allows for brothers and "
        "sisters among the juveniles.",
    ),
    "gmr_binomial_by_sex": (
        "Genetic, by sex",
        "Bailey's estimate for each sex, added up, for when carcass recovery favours one sex.",
    ),
    "carcass_petersen": (
        "Petersen, as on the Klamath",
        "Chapman's estimate, with every carcass at first sight as the second sample (Gough 2014).",
    ),
    "driver_stock_shared_ratio": (
        "Driver stock, shared ratio",
        "The driver-stock run, with a variance that allows for all fisheries sharing one tag "
        "ratio at each age.",
    ),
    "driver_stock": (
        "Driver stock",
        "A stock's ocean catch times its indicator's ratio of terminal to ocean tags, with the "
        "variance of Bernard et al. (2014).",
    ),
    "trap_stratified": (
        "Trap, stratified",
        "Each week's catch, filled for hours not fished, over the efficiency of its own stratum "
        "of weeks.",
    ),
    "trap_pooled": (
        "Trap, pooled",
        "The filled catch over one efficiency for the whole season, as on the Snohomish.",
    ),
    "rarefaction_chao": (
        "Rarefaction, Chao's floor",
        "The level at which distinct parents would stop rising with more juveniles, from the "
        "parents seen once and twice. It runs low when family sizes vary.",
    ),
    "rarefaction_hockey_stick": (
        "Rarefaction, hockey stick",
        "The asymptote of a smooth hockey stick fitted to distinct parents against juveniles "
        "sampled.",
    ),
    "rarefaction_beverton_holt": (
        "Rarefaction, Beverton-Holt",
        "The asymptote of a Beverton-Holt curve fitted to distinct parents against juveniles "
        "sampled.",
    ),
    "cwt_expansion": (
        "Tag expansion",
        "Coded-wire tags in carcasses, expanded for unread tags and for each release's untagged "
        "fish.",
    ),
    "clip_rate": (
        "Clip rate",
        "The share of carcasses with a clipped adipose fin, over the share that the hatchery "
        "clipped.",
    ),
    "kimura_chikuni": (
        "Scales, corrected",
        "Scale ages corrected for misreading, by scales of known age.",
    ),
    "scales_as_read": (
        "Scales, as read",
        "Scale ages without correction.",
    ),
    "carcass_sample": (
        "Carcass sample",
        "The share among the carcasses that were not rotten.",
    ),
    "gmr_composition": (
        "Genetic sample",
        "The share among the genotyped spawners whose origin is known.",
    ),
    "redd_ratio": (
        "Redds, calibrated by ratio",
        "A redd-based estimate times the ratio of genetic to redd-based estimates in years that "
        "have both.",
    ),
    "redd_regression": (
        "Redds, calibrated by regression",
        "A redd-based estimate put through the regression of genetic on redd-based estimates.",
    ),
    "redd_count": (
        "Redd count",
        "Redds times spawners per redd, plus fish passed above barriers; or the agency's own "
        "redd-based figure.",
    ),
    "reported": (
        "Reported",
        "A figure taken as given, not computed here.",
    ),
    "gmr_binomial_all_juveniles": (
        "Genetic, all juveniles",
        "Bailey's estimate with yearlings and hatchery juveniles left in, to show what taking "
        "them out does.",
    ),
    "length_cutoff": (
        "Length cut-off",
        "Jacks and adults told apart by the year's fork-length cut-off.",
    ),
}

QUANTITIES = {
    "spawners": (
        "Spawners",
        "Fish that reached the spawning grounds: the escapement.",
    ),
    "terminal_run": (
        "Terminal run",
        "Mature fish of a stock that reach its terminal area: terminal catch, hatchery returns "
        "and spawners.",
    ),
    "spawners_above_trap": (
        "Spawners above the trap",
        "Fish that spawned upstream of the smolt trap.",
    ),
    "breeders": (
        "Successful breeders",
        "Spawners that left offspring which reached the trap.",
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
    return [
        {
            "kind": kind,
            "name": name,
            "label": label,
            "meaning": meaning,
            "preference_rank": rank if kind == "method" else None,
        }
        for kind, terms in (("method", METHODS), ("quantity", QUANTITIES))
        for rank, (name, (label, meaning)) in enumerate(terms.items(), start=1)
    ]
