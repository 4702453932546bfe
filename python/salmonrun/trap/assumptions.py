"""Where the clock, the trials and the flows show that a method's assumptions fail."""

from collections.abc import Iterator

import numpy as np

from salmonrun.core.cautions import Cautions, caution
from salmonrun.trap.calendar import Calendar
from salmonrun.trap.catch import Floats
from salmonrun.trap.efficiency import rates_differ, weekly_variation
from salmonrun.trap.effort import IS_DARK, Effort, clock_spans
from salmonrun.trap.smoothed import Smoothed

P_VALUE = 0.01
Z_ONE_SIDED = 2.33  # at that p-value
MIN_TRIAL_CV = 0.1
MAX_SHARE_IN_OUTAGES = 0.03
HIGH_FLOW_RATIO = 1.3
MAX_TILT_TO_NIGHT = 0.1


def clock_cautions(
    calendar: Calendar, is_smoothed: bool, has_diel: bool = False
) -> Iterator[Cautions]:
    """The weekly methods fill every hour of a week alike, unless its periods have `diel`."""
    effort = calendar.effort
    never = effort.never_fished
    if never.any():
        which = "A" if effort.cell_trap.any() else "The"
        fact = f"{which} trap never fished from {clock_spans(never)}"
        if is_smoothed:
            yield caution(
                "hours_never_fished",
                "may_run_low",
                f"{fact}, so fish that passed in those hours are left out.",
            )
        else:
            is_by_day = IS_DARK[never].mean() < 0.5
            yield caution(
                "hours_never_fished",
                "may_run_high" if is_by_day and not has_diel else "may_be_biased",
                f"{fact}, and those hours are filled at the rate of the others.",
            )
    elif not is_smoothed and not has_diel and abs(_tilt(effort)) > MAX_TILT_TO_NIGHT:
        more, less = ("night", "day") if _tilt(effort) > 0 else ("day", "night")
        yield caution(
            "hours_unevenly_fished",
            "may_run_high" if more == "night" else "may_run_low",
            f"The trap fished far more by {more} than by {less}, and all hours are filled at one "
            "rate; the diel column keeps them apart.",
        )


def spread_cautions(calendar: Calendar, is_smoothed: bool) -> Iterator[Cautions]:
    trials = calendar.trials
    if not _trials_differ(calendar):
        return
    cv = weekly_variation(trials.released, trials.recaptured) ** 0.5
    fact = f"Efficiency differs between trials (CV {cv:.0%})"
    if not is_smoothed:
        yield caution(
            "trials_vary",
            "interval_too_narrow",
            f"{fact}, and the interval leaves out how it differs between the nights of one week.",
        )
        return
    if calendar.effort.step_days.max() > 1:
        yield caution(
            "trials_vary",
            "interval_too_narrow",
            f"{fact}, and a trial with no date stands for its whole week. If each lasted one "
            "night, the interval is too narrow; give released_on.",
        )
    is_zero = trials.recaptured == 0
    rate = trials.recaptured.sum() / trials.released[~is_zero].sum()
    if failed := np.sum(is_zero & ((1 - rate) ** trials.released < P_VALUE)):
        yield caution(
            "failed_trials_kept",
            "may_run_high",
            f"Trials that recaptured nothing ({failed} of {len(trials.step)}) are taken to show a "
            "very low efficiency. If the trials failed, set their is_used to false.",
        )


def outage_cautions(calendar: Calendar, fit: Smoothed, is_smoothed: bool) -> Iterator[Cautions]:
    """Outages that hold many fish matter where the data show that they were no ordinary days."""
    effort, flows = calendar.effort, calendar.flows
    fish = fit.outmigrants_by_step() / fit.outmigrants_by_step().sum()
    unplanned = _share_unplanned(effort)
    is_out = unplanned > 0.25
    if fish @ unplanned < MAX_SHARE_IN_OUTAGES or not is_out.any() or is_out.all():
        return
    river_matters = (
        _trials_differ(calendar)
        or fit.flow_z > Z_ONE_SIDED
        or _surplus_beside(is_out, fit.surplus, fish * effort.share_fished) > Z_ONE_SIDED
    )
    if not river_matters:
        return
    is_gauged = flows.is_used & ~np.isnan(flows.measured)
    if (share := fish @ (unplanned * ~is_gauged)) >= MAX_SHARE_IN_OUTAGES:
        yield caution(
            "outages_without_flows",
            "may_run_low",
            f"Outages that hold about {share:.0%} of the run were filled as ordinary days. If the "
            "trap was lifted for high water, more fish passed; give river_flows for those days.",
        )
    elif not is_smoothed:
        lost, fished = (
            np.average(flows.level, weights=fish * hours + 1e-12)
            for hours in (unplanned, effort.share_fished)
        )
        if (ratio := np.exp(lost - fished)) > HIGH_FLOW_RATIO:
            yield caution(
                "outages_on_high_flows",
                "may_run_low",
                f"The flow in outages was {ratio:.1f} times that while the trap fished, and they "
                "were filled as ordinary days.",
            )


def jump_cautions(fit: Smoothed, origin: str) -> Iterator[Cautions]:
    """A release can pass almost whole in a few days, so no method can tell how much it missed."""
    fish = fit.outmigrants_by_step(origin)
    is_in_gap = np.zeros(len(fish), dtype=bool)
    for jump in fit.jumps(origin):
        is_in_gap[jump.before + 1 : jump.after] = True
    if fish @ is_in_gap > MAX_SHARE_IN_OUTAGES * fish.sum():
        yield caution(
            "jump_in_outage",
            "may_be_biased",
            "The catch leapt during an outage, as at a hatchery release, so the peak of that wave "
            "may have been missed.",
        )


def flow_notes(calendar: Calendar) -> Iterator[Cautions]:
    """For the smoothed estimate, where the population has rows in river_flows."""
    flows = calendar.flows
    missing, steps = np.isnan(flows.measured).sum(), len(flows.measured)
    unit = "weeks" if calendar.effort.step_days.max() > 1 else "days"
    fact = f"river_flows has no flow above zero for {missing} of the {steps} {unit} of trapping"
    if not missing:
        return
    if calendar.first_day is None:
        message = "Flows are not used, since the weeks have no dates; give statistical_weeks."
        yield caution("flows_not_used", "note", message)
    elif not flows.is_used:
        yield caution("flows_not_used", "note", f"Flows are not used, since {fact}.")
    else:
        yield caution("flows_filled", "note", f"Some flows are interpolated, since {fact}.")


def _trials_differ(calendar: Calendar) -> bool:
    released, recaptured = calendar.trials.released, calendar.trials.recaptured
    is_large = weekly_variation(released, recaptured) > MIN_TRIAL_CV**2
    return is_large and rates_differ(released, recaptured)


def _tilt(effort: Effort) -> float:
    """The night's share of the hours fished, less its share of all hours."""
    fished = effort.hours_fished
    every = fished + effort.hours_to_fill
    return float((fished / fished.sum() - every / every.sum()) @ effort.cell_is_night)


def _share_unplanned(effort: Effort) -> Floats:
    """By step: the share of its hours lost, less those that a good week loses to the schedule."""
    week = effort.step_week - effort.step_week[0]
    lost = 1 - effort.share_fished
    in_week = np.bincount(week, lost) / np.bincount(week)
    beyond = np.maximum(in_week - np.quantile(in_week, 0.25), 0) / np.maximum(in_week, 1e-9)
    return lost * beyond[week]


def _surplus_beside(is_out: np.ndarray, surplus: Floats, weights: Floats) -> float:
    """A z-score of how far the catches just before and after outages stand above the curve."""
    is_beside = (np.convolve(is_out, [1, 0, 1], "same") > 0) & ~is_out
    weights = np.sqrt(weights) * is_beside
    return float(weights @ surplus / np.linalg.norm(weights)) if weights.any() else 0.0
