"""What a simulated river and its crew do to each carcass.

Carcasses wash out or are eaten, at a rate that may follow size, sex, age and the week. A weekly
crew finds some of those present, tags the sound ones that have an adipose fin, and chops the rest.
Times are in weeks, and survey k is at time k. A mechanism that is switched off draws nothing, so
it leaves the rest of a season as it was.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import expit, gamma, logit

from salmonrun.carcass.weekly import CHOPPED, LEFT, UNSEEN, Floats
from salmonrun.core.errors import UsageError

DEEP_POOL_CAPTURE = 0.15  # as a share of the usual rate
FLOOD_REACH_WEEKS = 3 / 7  # a flood this close to a survey cancels it
WEEKS_TO_DROP_A_TAG = 0.4
SIGHT_SCALE_MM = 70


@dataclass(frozen=True)
class CarcassDesign:
    population: str = "Simulated River"
    year: int = 2024
    spawners: int = 5000
    weeks: int = 13
    capture_rate: float = 0.45  # chance that a survey finds a carcass that is there
    persistence: float = 0.7  # chance that a carcass is still there a week later
    weeks_to_rot: float = 1.0  # mean time from death until it is too rotten to tag
    capture_sd: float = 0.0  # spread of the weekly capture rate, on the logit scale
    size_effect: float = 0.0  # rise in the logit of capture for each 100 mm of length
    missed_week: int | None = None  # counted from 1
    chop_rate: float = 1.0  # chance that a recovered carcass is chopped
    unreadable_rate: float = 0.0  # chance that a recovered tag cannot be read
    hatchery_fraction: float = 0.3
    clip_rate: float = 0.25
    prespawn_mortality: float = 0.08
    misread_rate: float = 0.08  # chance that a scale is read a year out
    jack_share: float = 0.12
    extra_hatchery_jacks: float = 0.0  # added to the hatchery fraction among jacks
    half_seen_mm: float = 0.0  # crews overlook half of the carcasses this short, and few long ones
    female_effect: float = 0.0  # rise in the logit of capture for a female
    fading: float = 0.0  # fall in the logit of capture for each week since death
    tag_effect: float = 0.0  # rise in the logit of capture for a carcass with a tag
    handling_effect: float = 0.0  # likewise, but only at the survey after it was handled
    deep_share: float = 0.0  # share of carcasses that lie in deep pools
    size_loss_effect: float = 0.0  # fall in the log of the rate of loss for each 100 mm
    male_loss_ratio: float = 1.0  # how many times as fast as females the males vanish
    loss_sd: float = 0.0  # spread of the weekly rate of loss, on the log scale
    loss_shape: float = 1.0  # Weibull's shape; above 1, old carcasses vanish faster
    flushed_share: float = 0.0  # share swept out by a flood, which is why the week was missed
    tag_loss_rate: float = 0.0  # chance that a tag is badly fastened, and drops off within days
    double_tag_share: float = 0.0  # share of tagged carcasses that get two tags
    subsampled_weeks: tuple[int, ...] = ()  # counted from 1
    handled_one_in: int = 2  # in those weeks

    def __post_init__(self) -> None:
        if self.spawners < 1 or not 4 <= self.weeks <= 52:
            raise UsageError("A simulated carcass survey needs a spawner and 4 to 52 weeks.")
        if not (0 < self.capture_rate < 1 and 0 < self.persistence < 1):
            raise UsageError("The capture rate and persistence must lie between 0 and 1.")
        if self.missed_week is not None and not 1 <= self.missed_week <= self.weeks:
            raise UsageError(f"The missed week must be from 1 to {self.weeks}.")
        if self.flushed_share and self.missed_week is None:
            raise UsageError("A simulated flood needs the missed week in which it falls.")

    @property
    def surveyed_weeks(self) -> NDArray[np.int64]:
        return np.array([week for week in range(1, self.weeks + 1) if week != self.missed_week])


def draw_losses(design: CarcassDesign, fish: pd.DataFrame, rng: np.random.Generator) -> Floats:
    """When each carcass vanishes, if no crew chops it."""
    died, lengths = fish[["died", "fork_length_mm"]].to_numpy().T
    lasts = rng.exponential(size=len(fish)) ** (1 / design.loss_shape)
    lasts *= -1 / np.log(design.persistence) / gamma(1 + 1 / design.loss_shape)
    lasts *= np.exp(design.size_loss_effect * (lengths - lengths.mean()) / 100)
    lasts /= design.male_loss_ratio ** np.where(fish["is_female"], -0.5, 0.5)
    vanished = died + lasts
    if design.loss_sd:
        # High water speeds the clock on which carcasses are lost.
        times = np.arange(design.weeks + 2)
        clock = np.append(0, np.exp(rng.normal(0, design.loss_sd, len(times) - 1)).cumsum())
        vanished = np.interp(np.interp(died, times, clock) + lasts, clock, times)
    if design.flushed_share and design.missed_week:
        flood = design.missed_week + rng.uniform(-FLOOD_REACH_WEEKS, FLOOD_REACH_WEEKS)
        is_flushed = (died < flood) & (rng.random(len(fish)) < design.flushed_share)
        vanished = np.where(is_flushed, np.minimum(vanished, flood), vanished)
    return vanished


def draw_sightings(
    design: CarcassDesign, fish: pd.DataFrame, rng: np.random.Generator
) -> pd.DataFrame:
    """A row each time that the crew handles a carcass.

    `fish` is the spawner and `record` is who the crew takes it for: a carcass that has dropped
    its tags starts a new record. `survey` counts the surveyed weeks from 0.
    """
    died, rotten, gone = fish[["died", "rotten", "vanished"]].to_numpy(copy=True).T
    lengths, is_clipped = fish["fork_length_mm"].to_numpy(), fish["is_ad_clipped"].to_numpy()
    size = len(fish)
    ease = logit(design.capture_rate) + design.size_effect * (lengths - lengths.mean()) / 100
    ease += design.female_effect * (fish["is_female"].to_numpy() - 0.5)
    reach = np.where(_happens(design.deep_share, size, rng), DEEP_POOL_CAPTURE, 1)
    if design.half_seen_mm:
        reach = reach * expit((lengths - design.half_seen_mm) / SIGHT_SCALE_MM)
    record, records = np.arange(size), size
    last_seen, applied = np.full(size, -2), np.zeros(size, int)
    tags_drop = np.zeros((size, 2))
    sheets = []
    for survey, week in enumerate(design.surveyed_weeks):
        present = np.flatnonzero((died <= week) & (week < gone))
        tags = (tags_drop > week).sum(axis=1)
        boost = design.tag_effect * (tags > 0) + design.handling_effect * (last_seen == survey - 1)
        today = ease + boost - design.fading * (week - died)
        rate = expit(today[present] + rng.normal(0, design.capture_sd)) * reach[present]
        found = present[rng.random(len(present)) < rate]
        if week in design.subsampled_weeks:
            step = design.handled_one_in
            found = found[rng.integers(step) :: step]
        is_first = tags[found] == 0
        can_be_tagged = (week < rotten[found]) & ~is_clipped[found]
        is_spared = rng.random(len(found)) >= design.chop_rate
        is_left = np.where(is_first, can_be_tagged, is_spared)
        mistaken = found[is_first & (last_seen[found] >= 0)]
        record[mistaken] = records + np.arange(len(mistaken))
        records += len(mistaken)
        tagged = found[is_first & is_left]
        applied[tagged] = 1 + _happens(design.double_tag_share, len(tagged), rng)
        tags_drop[tagged] = _draw_drops(design, week, applied[tagged], rng)
        last_seen[found] = survey
        gone[found[~is_left]] = week
        sheets.append(
            {
                "fish": found,
                "record": record[found],
                "survey": np.full(len(found), survey),
                "is_first": is_first,
                "is_left": is_left,
                "tags_applied": applied[found],
                "tags_found": tags[found],
            }
        )
    return pd.DataFrame({name: np.concatenate([it[name] for it in sheets]) for name in sheets[0]})


def histories_of(design: CarcassDesign, spawners: int, sightings: pd.DataFrame) -> NDArray[np.int8]:
    """A row per record and a column per surveyed week: 0 unseen, 1 left tagged, 2 chopped.

    The first rows are the spawners, in order.
    """
    records = sightings["record"].to_numpy()
    shape = max(spawners, records.max(initial=0) + 1), len(design.surveyed_weeks)
    histories = np.full(shape, UNSEEN, np.int8)
    histories[records, sightings["survey"]] = np.where(sightings["is_left"], LEFT, CHOPPED)
    return histories


def _draw_drops(
    design: CarcassDesign, week: int, applied: NDArray[np.int64], rng: np.random.Generator
) -> Floats:
    """When each of two tags drops off. A second tag that was never applied is already gone."""
    is_loose = _happens(design.tag_loss_rate, 2 * len(applied), rng).reshape(-1, 2)
    drops = np.full(is_loose.shape, np.inf)
    drops[is_loose] = week + rng.exponential(WEEKS_TO_DROP_A_TAG, is_loose.sum())
    drops[applied == 1, 1] = 0
    return drops


def _happens(chance: float, size: int, rng: np.random.Generator) -> NDArray[np.bool_]:
    return rng.random(size) < chance if chance else np.zeros(size, bool)
