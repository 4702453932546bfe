"""The hatchery share of a run, from the carcasses that were examined for an adipose clip."""

from dataclasses import replace

from salmonrun.carcass.shares import NO_SHARE_VARIANCE, sampled_share, scaled
from salmonrun.core.cautions import caution
from salmonrun.core.estimate import Estimate
from salmonrun.core.rows import Row


def by_clip_rate(examined: float, clipped: float, clip_rate: float) -> Estimate:
    """The clipped share of the carcasses, over the clipped share of hatchery fish."""
    return _at_most_one(scaled(sampled_share(clipped / examined, examined), 1 / clip_rate))


def by_tag_expansion(examined: float, hatchery: float, variance: float | None) -> Estimate:
    """Σ tags × expansion × production multiplier, over the carcasses examined.

    `variance` is that of the sum, given the carcasses. Its skew is that of a count of tags, each
    of which stands for 1 + variance/sum fish.
    """
    if variance is None:
        return _at_most_one(Estimate(hatchery / examined, caution=NO_SHARE_VARIANCE))
    fish_per_tag = 1 + variance / hatchery if hatchery else 1
    return by_clip_rate(examined, min(hatchery / fish_per_tag, examined), 1 / fish_per_tag)


def by_stated_expansion(examined: float, hatchery: float, clipped: float | None) -> Estimate:
    """The same from a stated sum, whose variance is had by giving each clip the mean multiplier."""
    if not clipped or hatchery < clipped:
        return by_tag_expansion(examined, hatchery, None)
    return by_clip_rate(examined, clipped, clipped / hatchery).with_caution(
        caution(
            "expansion_taken_as_given",
            "note",
            "The expanded sum of tags is taken as given, and its variance assumes equal "
            "multipliers.",
        )
    )


def scaled_expansion(expansion: Row, factor: float) -> Row:
    """A row of `int_carcass_hatchery_fish`, with each tag standing for `factor` times as many."""
    powers = {"hatchery_carcasses": 1, "variance": 2}
    known = {name: power for name, power in powers.items() if expansion[name] is not None}
    return expansion | {name: expansion[name] * factor**power for name, power in known.items()}


def _at_most_one(share: Estimate) -> Estimate:
    def held(value: float | None) -> float | None:
        return None if value is None else min(value, 1.0)

    if share.estimate is not None and share.estimate > 1 + 1e-9:
        share = share.with_caution(
            caution(
                "share_above_one",
                "may_be_biased",
                f"The clips expand to {share.estimate:.0%} of the carcasses, which is given as "
                "100%.",
            )
        )
    return replace(
        share,
        estimate=held(share.estimate),
        lower_95=held(share.lower_95),
        upper_95=held(share.upper_95),
    )
