"""Terminal runs of Bernard et al. (2014), worked from the report's tables with none of our code.

The equations are the report's 1 to 7 and Appendix C. The harvests have no printed variance.
"""

import numpy as np
import pandas as pd

from harness import CHECKOUT

YEAR, AGES = 2011, [3, 4, 5, 6]
TERMINAL_SAMPLING_FRACTION = 0.1
DRAWS = 40_000


def table(name, stock=None):
    rows = pd.read_csv(CHECKOUT / "seeds" / f"{name}.csv")
    return rows if stock is None else rows[rows.stock == stock]


def tag_ratios(stock):
    """Terminal tags for each ocean tag, by age, with the variance of equation C2."""
    tags = table("indicator_tallies", stock)
    sampled = tags.fishery.map(table("fisheries").set_index("fishery").cwt_sampling_fraction)

    def by_age(values):
        return values.groupby(tags.age).sum().reindex(AGES, fill_value=0)

    ocean = by_age(tags.expanded_tags.where(tags.fishery.notna()))
    terminal = by_age(tags.expanded_tags.where(tags.fishery.isna()))
    ratio = terminal / ocean
    variance = ratio**4 / terminal**2 * by_age(tags.expanded_tags / sampled)
    variance += ratio**2 / (TERMINAL_SAMPLING_FRACTION * terminal)
    has_tags = (ocean > 0) & (terminal > 0)
    return ratio.where(has_tags, 0).to_numpy(), variance.where(has_tags, 0).to_numpy()


def catches(stock, origin, without):
    """For each fishery: the catch by age, draws of it, and the number of aged fish."""
    rng = np.random.default_rng(1)
    releases = table("hatchery_releases", stock).set_index("brood_year")
    mark_rate = (releases.marked / releases.released).reindex([YEAR - age for age in AGES])

    def by_origin(counts):
        marked, unmarked = counts[..., :4], counts[..., 4:]
        hatchery = marked / mark_rate.to_numpy()
        fish = {"all": marked + unmarked, "hatchery": hatchery}
        fish["natural"] = fish["all"] - hatchery
        return fish[origin] / counts.sum(axis=-1, keepdims=True)

    fisheries = table("fisheries").merge(table("stock_proportions", stock), on="fishery")
    for row in fisheries[~fisheries.fishery.isin(without)].itertuples():
        aged = table("aged_samples", stock).query("fishery == @row.fishery").set_index("age")
        counts = np.concatenate([aged.marked[AGES], aged.unmarked[AGES]])
        if not (fish := counts.sum()):
            continue
        size = row.proportion * (1 - row.proportion) / row.sd**2 - 1
        shares = rng.beta(row.proportion * size, (1 - row.proportion) * size, DRAWS)
        sampled = rng.binomial(row.genetic_sample_size, fish / row.genetic_sample_size, DRAWS)
        drawn = rng.multinomial(np.maximum(sampled, 1), counts / fish)
        scale = row.harvest * row.misclassification_factor
        catch = scale * row.proportion * by_origin(counts)
        yield catch, scale * shares[:, None] * by_origin(drawn), fish


def terminal_run(stock, origin, ages, without=()):
    """The run, and its standard errors by the report's formula and with one ratio for each age.

    The catches of the fisheries in `without` are left out, and their tags kept.
    """
    ratio, ratio_variance = (part * np.isin(AGES, ages) for part in tag_ratios(stock))
    fisheries = list(catches(stock, origin, without))
    by_report = 0.0
    for catch, draws, fish in fisheries:
        variance, runs = draws.var(axis=0), ratio * catch
        by_report += np.sum(ratio_variance * (catch**2 - variance) + ratio**2 * variance)
        by_report -= (runs.sum() ** 2 - np.sum(runs**2)) / fish  # equation C4
    catch, draws = (sum(parts) for parts in list(zip(*fisheries, strict=True))[:2])
    shared = (draws @ ratio).var() + ratio_variance @ (catch**2 - draws.var(axis=0))
    return {
        "estimate": ratio @ catch,
        "se_report_formula": by_report**0.5,
        "se_shared_ratio": shared**0.5,
    }
