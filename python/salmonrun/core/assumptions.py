"""What each method always assumes and its own data cannot test, which is therefore no caution."""

from typing import NamedTuple


class Assumption(NamedTuple):
    assumes: str
    possible_error: str
    tested_by: str


CARCASSES = Assumption(
    "Crews can reach every carcass, a tag makes a carcass no easier to find, tags stay on unless "
    "their loss is given, and old carcasses vanish and are found at the same rates as fresh ones.",
    "In simulation the open model ran 19% low where 30% of carcasses lay in deep pools, 17% low "
    "where tagged ones were easier to find, 11% high where a tenth of tags were lost unnoticed, "
    "and 12% high where old carcasses vanished faster or were harder to see.",
    "An independent count, as at a weir or from genetics, and two tags on each carcass.",
)
LIKE_WEEKLY_YEARS = Assumption(
    "All that the open model assumes, and that carcasses lasted about as long as in the years "
    "with weekly data.",
    "In simulation it ran 10% high where carcasses vanished twice as fast as in the weekly year, "
    "which its limits allowed for.",
    "Recording the week of tagging and of recovery every year.",
)
PARENTAGE = Assumption(
    "The genotyped spawners leave as many offspring, on average, as the others, and the juveniles "
    "are a fair sample of the brood.",
    "In simulation the estimate ran 51% high where two thirds of the marks came from one creek "
    "with poor survival.",
    "Sampling carcasses from every reach in proportion to its spawners, recording the reach, and "
    "trapping throughout the outmigration.",
)
FAMILIES = Assumption(
    "The trap's juveniles are a fair sample of the brood.",
    "Breeders whose offspring all leave outside the trapping season, or below the trap, are missed "
    "one for one.",
    "Genotyping juveniles from every week in proportion to the outmigration.",
)
TRAP = Assumption(
    "Marked fish all survive, keep their marks and are caught as readily as unmarked ones.",
    "The estimate is 11% high if a tenth of the marked fish die or stay upstream.",
    "Holding some marked fish overnight, and releasing trials of wild fish at two distances.",
)
SMOOTHED_TRAP = Assumption(
    f"{TRAP.assumes} Catch and efficiency follow the flow in outages as they do on other days.",
    f"{TRAP.possible_error} In simulation it ran 10% low where the trap was lifted in floods and "
    "no flows were given.",
    f"{TRAP.tested_by} Fishing, with a trial, through some high water.",
)
REDDS = Assumption(
    "Every redd is seen, and the stated spawners per redd hold for this river and year.",
    "It is low by the share of redds that are missed. In the published studies, genetic estimates "
    "were 1.1 to 7 times the redd-based ones.",
    "Years with both a redd count and a weir or mark-recapture estimate, to calibrate on.",
)
CALIBRATION = Assumption(
    "Redds were as easy to see this year as in the years of the calibration.",
    "The limits hold the scatter between those years, but a lasting change in the surveys shifts "
    "the estimate by as much as it shifts the count.",
    "Repeating the mark-recapture study every few years.",
)
PASSAGE = Assumption(
    "Every spawner passes the site, is seen once, and is of the right species. Fish pass on "
    "missed days as they do on the days around them.",
    "It is low by the share that spawn below the site or slip past it, and high by the share that "
    "fall back unseen and climb again. Fish may also rush past a flooded weir.",
    "Surveying below the site, and looking for unmarked fish above a weir that marks every fish.",
)
LIVE_TAGGING = Assumption(
    "Marked fish stay in the river, survive, and are recognised. Within a stratum, at least one of "
    "the two events gives every fish the same chance of capture.",
    "The estimate is 11% high if a tenth of the marked fish die, leave or go unrecognised.",
    "A second mark on every tagged fish, and radio tags on some.",
)
STREAM_COUNTS = Assumption(
    "The surveys cover every reach with spawners, and the stated survey life and observer "
    "efficiency hold for this river and year.",
    "The estimate is 25% high if either factor is stated a fifth too low.",
    "Tagging fish to measure both factors, or years with a weir or mark-recapture estimate.",
)
PEAK_COUNTS = Assumption(
    "The surveys came as near the peak, and saw fish as well, as in the years of the calibration.",
    CALIBRATION.possible_error,
    "Repeating the weir count or the mark-recapture study every few years.",
)
INDICATOR = Assumption(
    "The indicator's tagged fish mature and are caught at the same rates as the whole stock.",
    "An age's run is 25% high if the indicator is a fifth less likely to be caught.",
    "Ages sampled from the terminal run, with their sample size, for the age diagnostic; or a "
    "count at a dam.",
)
FAIR_SAMPLE = Assumption(
    "The fish that were sampled are like the rest of the run.",
    "In simulation, jacks ran 55% low where crews found large carcasses more easily.",
    "Recording length and sex at tagging, or sampling live fish at a weir.",
)
