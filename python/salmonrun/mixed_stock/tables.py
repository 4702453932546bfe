"""Every fishery of a build: screen for duplicates, assess the baseline, then fit each mixture."""

from dataclasses import dataclass

import pandas as pd

from salmonrun.core.calls import distinct, with_columns_of
from salmonrun.core.randomness import derive_seed
from salmonrun.jobs.job import Job, RunJobs, Tables
from salmonrun.mixed_stock.baseline import COUNT_COLUMNS, count_alleles, gene_copies
from salmonrun.mixed_stock.leave_one_out import assess_baseline
from salmonrun.mixed_stock.misclassification import misclassification_factors
from salmonrun.mixed_stock.mixture import analyse_mixture
from salmonrun.screening.duplicates import find_duplicates
from salmonrun.settings.mixed_stock import MixedStockSettings

Season = tuple[str, int]
Panel = tuple[str, ...]

_FISH_COLUMNS = ["sample_id", "collection", "stock", "fishery", "year"]
_GENOTYPE_COLUMNS = ["sample_id", "locus", "allele_1", "allele_2"]


@dataclass(frozen=True)
class _Screened:
    """The fish that are left after the screens, sorted. `counts` is the whole baseline."""

    counts: pd.DataFrame
    baseline_samples: pd.DataFrame
    baseline_genotypes: pd.DataFrame
    mixtures: dict[Season, pd.DataFrame]
    haploid_loci: list[str]
    new_alleles: pd.DataFrame  # year, locus and allele, of those that the baseline lacks


def analyse_fisheries(
    fish: pd.DataFrame,
    calls: pd.DataFrame,
    given_counts: pd.DataFrame,
    reported: pd.DataFrame,
    confused_stocks: pd.DataFrame,
    settings: MixedStockSettings,
    seed: int,
    run_jobs: RunJobs,
) -> Tables:
    """The frames `duplicates`, `confusion`, `composition` and `assignments`.

    Each has a fishery and a year, which are null for the baseline.
    `fish` gives the collection and stock, or the fishery and year, of each fish in `calls`.
    `reported` is `stock_proportions`, which can give a previous year's prior.
    """
    calls = with_columns_of(fish[_FISH_COLUMNS], calls)
    calls = calls.sort_values(["sample_id", "locus"], ignore_index=True)
    results = dict.fromkeys(("confusion", "composition", "assignments"), pd.DataFrame())
    results["duplicates"] = _duplicates(calls, settings)
    screened = _screen(calls, results["duplicates"], given_counts)
    if screened.counts.empty:
        return results
    assessments = _assess_each_panel(screened, seed, run_jobs)
    results["confusion"] = assessments[_panel(screened.counts)]["confusion"].assign(
        fishery=None, year=None
    )
    confused_with = confused_stocks.groupby("stock")["confused_with"].agg(list).to_dict()
    estimates = {
        season: dict(zip(rows["stock"], rows["proportion"], strict=True))
        for season, rows in reported.groupby(["fishery", "year"])
    }
    compositions, assignments = [], []
    for seasons in _waves(list(screened.mixtures), settings):
        jobs = [_job(one, screened, assessments, estimates, settings, seed) for one in seasons]
        for season, result in zip(seasons, run_jobs(jobs), strict=True):
            labels = {"fishery": season[0], "year": season[1]}
            confusion = assessments[_panel(screened.mixtures[season])]["confusion"]
            composition = _with_factors(result["composition"], confusion, confused_with)
            compositions.append(composition.assign(**labels))
            assignments.append(result["assignments"].assign(**labels))
            preferred = composition[composition["method"] == settings.methods[0]]
            estimates[season] = dict(zip(preferred["stock"], preferred["proportion"], strict=True))
    if compositions:
        results |= {"composition": pd.concat(compositions), "assignments": pd.concat(assignments)}
    return results


def _duplicates(calls: pd.DataFrame, settings: MixedStockSettings) -> pd.DataFrame:
    if not settings.screen_duplicates or calls.empty:
        return pd.DataFrame(columns=["sample_id", "duplicate_of"])
    groups = calls.groupby(["collection", "fishery", "year"], dropna=False)
    return pd.concat(
        find_duplicates(rows, settings.duplicate_share_alike).assign(fishery=fishery, year=year)
        for (_, fishery, year), rows in groups
    )


def _screen(calls: pd.DataFrame, duplicates: pd.DataFrame, given_counts: pd.DataFrame) -> _Screened:
    calls = calls[~calls["sample_id"].isin(duplicates["sample_id"])]
    baseline = calls[calls["collection"].notna()]
    samples = distinct(baseline, ["sample_id", "collection", "stock"])[0]
    counts = pd.concat([count_alleles(samples, baseline), given_counts[COUNT_COLUMNS]])
    counts = counts[counts["count"] > 0].sort_values(COUNT_COLUMNS)
    calls = calls[calls["locus"].isin(counts["locus"].unique())]
    mixtures = {
        (fishery, int(year)): rows[_GENOTYPE_COLUMNS]
        for (fishery, year), rows in calls.groupby(["fishery", "year"])
    }
    second_copies = calls.groupby("locus")["allele_2"].count()
    haploid_loci = second_copies.index[second_copies == 0].tolist()
    genotypes, new_alleles = baseline[_GENOTYPE_COLUMNS], _new_alleles(calls, counts)
    return _Screened(counts, samples, genotypes, mixtures, haploid_loci, new_alleles)


def _new_alleles(calls: pd.DataFrame, counts: pd.DataFrame) -> pd.DataFrame:
    """By year, so that a year's fisheries share an allele prior and later years leave it alone."""
    alleles = gene_copies(calls[calls["fishery"].notna()], ["year"]).drop(columns="count")
    known = counts[["locus", "allele"]].drop_duplicates()
    return alleles.merge(known, how="left_anti").sort_values(["year", "locus", "allele"])


def _panel(rows: pd.DataFrame) -> Panel:
    return tuple(sorted(rows["locus"].unique()))


def _assess_each_panel(screened: _Screened, seed: int, run_jobs: RunJobs) -> dict[Panel, Tables]:
    """A mixture typed at only some of the loci is misclassified at that panel's rates."""
    panels = sorted({_panel(rows) for rows in (screened.counts, *screened.mixtures.values())})
    jobs = [
        Job(
            f"the baseline's leave-one-out at {len(panel)} loci",
            assess_baseline,
            {
                "counts": screened.counts[screened.counts["locus"].isin(panel)],
                "samples": screened.baseline_samples,
                "genotypes": screened.baseline_genotypes,
            },
            {"haploid_loci": screened.haploid_loci, "seed": derive_seed(seed, "baseline")},
        )
        for panel in panels
    ]
    return dict(zip(panels, run_jobs(jobs), strict=True))


def _waves(seasons: list[Season], settings: MixedStockSettings) -> list[list[Season]]:
    """Seasons that can run together: all of them, unless each needs the year before."""
    if settings.prior != "previous_year":
        return [seasons]
    years = sorted({year for _, year in seasons})
    return [[season for season in seasons if season[1] == year] for year in years]


def _job(
    season: Season,
    screened: _Screened,
    assessments: dict[Panel, Tables],
    estimates: dict[Season, dict[str, float]],
    settings: MixedStockSettings,
    seed: int,
) -> Job:
    fishery, year = season
    genotypes = screened.mixtures[season]
    typical_fit = assessments[_panel(genotypes)]["typical_fit"]
    previous = estimates.get((fishery, year - 1), {}) if settings.prior == "previous_year" else {}
    new_alleles = screened.new_alleles[screened.new_alleles["year"] == year]
    return Job(
        f"the stock composition of {fishery} {year}",
        analyse_mixture,
        {
            "counts": screened.counts,
            "typical_fit": typical_fit,
            "genotypes": genotypes,
            "other_alleles": new_alleles[["locus", "allele"]],
        },
        {
            "settings": settings,
            "previous_proportions": previous,
            "seed": derive_seed(seed, "mixture", fishery, year),
        },
    )


def _with_factors(
    composition: pd.DataFrame, confusion: pd.DataFrame, confused_with: dict[str, list[str]]
) -> pd.DataFrame:
    """Add each stock's misclassification factor, and the share of its own fish placed in it."""
    own = confusion[confusion["stock"] == confusion["assigned_stock"]].set_index("stock")
    composition = composition.assign(
        self_assignment_rate=composition["stock"].map(own["fish"] / own["stock_fish"])
    )
    adjusted = []
    for _, rows in composition.groupby("method", sort=False):
        proportions = rows.set_index("stock")["proportion"]
        factors = misclassification_factors(proportions, confusion, confused_with)
        adjusted.append(rows.assign(misclassification_factor=factors.to_numpy()))
    return pd.concat(adjusted)
