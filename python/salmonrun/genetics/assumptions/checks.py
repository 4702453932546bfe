"""Checks of what genetic mark-recapture assumes, each with a reading in plain words."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from salmonrun.genetics.assumptions import significance
from salmonrun.genetics.assumptions.significance import Counts, Significance
from salmonrun.genetics.breeders.relative_success import SpawnerGroup

ALPHA = 0.05
# Weekly outmigrants are estimates too, so a small mismatch is no concern however large the sample.
MAX_DISSIMILARITY = 0.2


@dataclass(frozen=True)
class Check:
    outcome: Literal["no_concern", "concern", "not_testable"]
    reading: str
    result: Significance | None = None

    @classmethod
    def not_testable(cls, reason: str) -> Self:
        return cls("not_testable", reason)

    @classmethod
    def judged(cls, result: Significance, facts: str, if_concern: str, if_not: str) -> Self:
        if result.p_value < ALPHA:
            return cls("concern", f"{facts} {if_concern}", result)
        return cls("no_concern", f"{facts} {if_not}", result)


@dataclass(frozen=True)
class Groups:
    """Successes among trials in each level, such as recaptures among captures in each week."""

    levels: list[str]
    successes: Counts
    trials: Counts

    @classmethod
    def of(cls, levels: Sequence[str], successes: ArrayLike, trials: ArrayLike) -> Self:
        """Levels without trials are left out."""
        has_trials = np.asarray(trials) > 0
        return cls(
            [level for level, is_kept in zip(levels, has_trials, strict=True) if is_kept],
            np.asarray(successes, np.int64)[has_trials],
            np.asarray(trials, np.int64)[has_trials],
        )

    @property
    def is_mixed(self) -> bool:
        return bool(0 < self.successes.sum() < self.trials.sum())

    def describe(self, index: int) -> str:
        successes, trials = self.successes[index], self.trials[index]
        return f"{successes / trials:.1%} ({successes:,} of {trials:,})"


def marked_share_across_weeks(weeks: Groups, rng: np.random.Generator) -> Check:
    if len(weeks.levels) < 2:
        return Check.not_testable("It takes captures and recaptures from two or more weeks.")
    if not weeks.is_mixed:
        return Check.not_testable("The weeks hold no recaptures, or nothing but recaptures.")
    share = weeks.successes.sum() / weeks.trials.sum()
    return Check.judged(
        significance.equal_shares(weeks.successes, weeks.trials, rng),
        f"Over {len(weeks.levels)} weeks, {share:.1%} of the juveniles' parents were marks.",
        "That share differs between weeks by more than chance, as it will if families migrate "
        "together. Pooling the weeks is then safe only if sampling followed the outmigration.",
        "The weeks differ no more than chance allows, which supports pooling them.",
    )


def marked_share_by_sex(female: SpawnerGroup, male: SpawnerGroup) -> Check:
    """Each juvenile has one parent of each sex, so if marks are fair, R_f and R_m are alike.

    var(R_f − R_m) is about Σk² over the marks, or R_f + R_m if family sizes are unknown.
    """
    if not female.offspring + male.offspring:
        return Check.not_testable("No offspring are known for marks of known sex.")
    facts = f"Marked females have {female.offspring:,} offspring, and males {male.offspring:,}."
    if female.squared_offspring is None or male.squared_offspring is None:
        variance: float = female.offspring + male.offspring
        facts += " Family sizes are unknown, so the test finds a difference too readily."
    else:
        variance = female.squared_offspring + male.squared_offspring
    return Check.judged(
        significance.equal_totals(female.offspring, male.offspring, variance),
        facts,
        "Carcass recovery seems to favour one sex, which the total by sex allows for and the "
        "pooled one does not.",
        "There is no sign that carcass recovery favours one sex.",
    )


def offspring_per_mark_by_reach(
    reaches: Sequence[str], offspring: Sequence[int], rng: np.random.Generator
) -> Check:
    """Each list has an item for each mark whose reach is known."""
    names, groups = np.unique(reaches, return_inverse=True)
    counts = np.asarray(offspring, np.int64)
    if len(names) < 2 or not counts.any():
        return Check.not_testable("It takes offspring, and marks from two or more named reaches.")
    marks, totals = np.bincount(groups), np.bincount(groups, counts)
    order = np.argsort((totals - marks * counts.mean()) / np.sqrt(marks), kind="stable")
    low, high = (
        f'{totals[i] / marks[i]:.2f} in "{names[i]}" ({marks[i]:,} marks)' for i in order[[0, -1]]
    )
    return Check.judged(
        significance.equal_rates(groups, counts, rng),
        f"Offspring per mark average {low} and {high}.",
        "The reaches differ, so the total is biased unless carcasses were sampled from each in "
        "proportion to its spawners.",
        "There is no sign that the reaches differ.",
    )


def genotyping_success(factor: str, spawners: Groups, rng: np.random.Generator) -> Check:
    if len(spawners.levels) < 2:
        return Check.not_testable(
            f"It takes the spawners analysed and genotyped for more than one {factor}."
        )
    if not spawners.successes.any():
        return Check.not_testable("No spawner was genotyped.")
    if not spawners.is_mixed:
        return Check("no_concern", f"Every spawner of known {factor} was genotyped.")
    # The two groups that stand out most, which need not be those with the extreme shares.
    expected = spawners.trials * spawners.successes.sum() / spawners.trials.sum()
    order = np.argsort((spawners.successes - expected) / np.sqrt(expected), kind="stable")
    worst, best = int(order[0]), int(order[-1])
    return Check.judged(
        significance.equal_shares(spawners.successes, spawners.trials, rng),
        f"By {factor}, the share of spawners genotyped is {spawners.describe(worst)} for "
        f'"{spawners.levels[worst]}" and {spawners.describe(best)} for "{spawners.levels[best]}".',
        f"Success differs by {factor}, so the marks are not a fair sample of the carcasses. That "
        "biases the total if the groups differ in offspring, and a split if in make-up.",
        f"There is no sign that success differs by {factor}.",
    )


def sampling_follows_outmigration(
    sampled: ArrayLike, outmigrants: ArrayLike, rng: np.random.Generator
) -> Check:
    """Both are by week."""
    counts, passed = np.asarray(sampled, np.int64), np.asarray(outmigrants, float)
    if not counts.any() or not passed.any():
        return Check.not_testable("It takes both genotyped juveniles and outmigrants by week.")
    shares = passed / passed.sum()
    result = significance.proportional_sampling(counts, shares, rng)
    facts = (
        f"To match the outmigration, {result.statistic:.0%} of the sample would have to come from "
        f"other weeks. Weeks with no sample hold {shares[counts == 0].sum():.0%} of the run."
    )
    if (result.statistic or 0) <= MAX_DISSIMILARITY:
        return Check("no_concern", f"{facts} Sampling followed the run fairly well.", result)
    return Check.judged(
        result,
        facts,
        "Sampling did not follow the run, which matters if the marked share differs between weeks.",
        "A sample this small can be as far off by chance.",
    )


def doubtful_age_assignment(juveniles: Groups) -> Check:
    """The levels are doubtful and other, in that order. A success has a marked parent."""
    if "doubtful" not in juveniles.levels:
        return Check.not_testable("No juvenile of the pedigree is classed as of doubtful age.")
    if len(juveniles.levels) < 2 or not juveniles.successes.any():
        return Check.not_testable("It takes some recaptures, and juveniles not of doubtful age.")
    doubtful, other = juveniles.successes / juveniles.trials
    return Check.judged(
        significance.fisher_exact(juveniles.successes, juveniles.trials),
        f"A marked parent was found for {juveniles.describe(0)} of the juveniles of doubtful age, "
        f"and {juveniles.describe(1)} of the others.",
        "Some of the doubtful ones are probably yearlings, which make the estimate too high."
        if doubtful < other
        else "Yearlings would lower the first share, so look for large families among them.",
        "There is no sign that the doubtful ones belong to another brood.",
    )


def family_sizes(parents: Groups, rng: np.random.Generator) -> Check:
    """Each level is a number of offspring. Its trials are parents, and its successes marks."""
    marked, inferred = parents.successes, parents.trials - parents.successes
    if min(marked.sum(), inferred.sum()) < 2:
        return Check.not_testable("It takes a pedigree with both marked and inferred parents.")
    sizes = np.array([int(level) for level in parents.levels])
    marked_mean, inferred_mean = sizes @ marked / marked.sum(), sizes @ inferred / inferred.sum()
    return Check.judged(
        significance.equal_means(sizes, marked, parents.trials, rng),
        f"Among parents of the sample, {marked.sum():,} marks average {marked_mean:.2f} offspring "
        f"and {inferred.sum():,} inferred parents {inferred_mean:.2f}.",
        "Either the marks are the more fertile spawners, which makes the binomial estimate too "
        "low, or inferred families were split, which makes the hypergeometric one too high."
        if marked_mean > inferred_mean
        else "Either the marks are the less fertile spawners, which makes the binomial estimate "
        "too high, or inferred families were merged, which makes the hypergeometric one too low.",
        "The two kinds of parent have families of like size.",
    )
