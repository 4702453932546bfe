import numpy as np
import pytest
from scipy import stats

from salmonrun.genetics.assumptions import checks
from salmonrun.genetics.assumptions.checks import Groups
from salmonrun.genetics.assumptions.significance import fisher_exact
from salmonrun.genetics.breeders.relative_success import SpawnerGroup


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def groups(successes, trials, levels=None):
    return Groups.of(levels or [str(i + 1) for i in range(len(trials))], successes, trials)


def test_a_full_table_of_weeks_has_pearsons_test(rng):
    result = checks.marked_share_across_weeks(
        groups([10, 30, 12, 0], [100, 150, 120, 0]), rng
    ).result
    expected = stats.chi2_contingency([[10, 30, 12], [90, 120, 108]])
    assert (result.statistic, result.p_value) == pytest.approx(expected[:2])
    assert result.degrees_of_freedom == 2


def test_a_sparse_table_has_the_exact_p_value(rng):
    result = checks.marked_share_across_weeks(groups([4, 0], [10, 10]), rng).result
    assert result.p_value == pytest.approx(stats.fisher_exact([[4, 0], [6, 10]]).pvalue, abs=0.015)


def test_doubtful_juveniles_of_the_skykomish_raise_no_concern():
    # The report finds P = 0.35 for 2 assigned of 53, and does not print the other counts.
    check = checks.doubtful_age_assignment(groups([2, 24], [53, 1050], ["doubtful", "other"]))
    assert check.outcome == "no_concern"
    assert check.result.p_value == pytest.approx(0.35, abs=0.02)


def doubtful(assigned):
    return groups([assigned, 200], [50, 1000], ["doubtful", "other"])


CASES = {
    "weeks": (
        checks.marked_share_across_weeks,
        [(groups([10, 11], [99, 99]),), (groups([2, 30], [99, 99]),), (groups([0, 0], [9, 9]),)],
        "differs between weeks",
    ),
    "sex": (
        lambda female, male, rng: checks.marked_share_by_sex(female, male),
        [
            (SpawnerGroup(40, 100, 600), SpawnerGroup(40, 70, 400)),
            (SpawnerGroup(90, 200, 900), SpawnerGroup(20, 40, 200)),
            (SpawnerGroup(5, 0, 0), SpawnerGroup(0, 0, 0)),
        ],
        "favour one sex",
    ),
    "genotyping": (
        lambda spawners, rng: checks.genotyping_success("tissue", spawners, rng),
        [(groups([9, 9], [9, 9]),), (groups([163, 1], [217, 111]),), (groups([5], [9]),)],
        '0.9% (1 of 111) for "2"',
    ),
    "outmigration": (
        checks.sampling_follows_outmigration,
        [([10, 50, 20], [1e3, 4e3, 2e3]), ([0, 10, 70], [1e3, 2e3, 1e3]), ([], [])],
        "no sample hold 25%",
    ),
    "doubtful": (
        lambda juveniles, rng: checks.doubtful_age_assignment(juveniles),
        [(doubtful(9),), (doubtful(0),), (groups([5], [50], ["other"]),)],
        "probably yearlings",
    ),
    "families": (
        checks.family_sizes,
        [(groups([30, 10], [300, 100]),), (groups([10, 30], [300, 100]),), (groups([9], [9]),)],
        "binomial estimate too low",
    ),
}


@pytest.mark.parametrize(("check", "cases", "words"), CASES.values(), ids=CASES)
def test_each_check_passes_fires_and_says_when_it_cannot_run(check, cases, words, rng):
    results = [check(*case, rng) for case in cases]
    assert [result.outcome for result in results] == ["no_concern", "concern", "not_testable"]
    assert words in results[1].reading


def test_family_sizes_match_scipys_permutation_test(rng):
    sizes, marked, parents = [1, 2, 5], [3, 2, 2], [10, 4, 2]
    samples = np.repeat(sizes, marked), np.repeat(sizes, np.subtract(parents, marked))
    exact = stats.permutation_test(
        samples, lambda a, b, axis: a.mean(axis) - b.mean(axis), n_resamples=np.inf
    )
    result = checks.family_sizes(groups(marked, parents, ["1", "2", "5"]), rng).result
    assert (result.statistic, result.p_value) == pytest.approx(
        (exact.statistic, exact.pvalue), abs=0.02
    )


def test_offspring_by_reach_allows_for_large_families_and_finds_a_poor_creek():
    rng = np.random.default_rng(1)
    reaches = np.repeat(["Creek", "Mainstem"], 50)

    def concerns(creek_mean):
        means = np.where(reaches == "Creek", creek_mean, 1.5)
        seasons = (rng.poisson(means * rng.gamma(0.5, 2, 100)) for _ in range(100))
        outcomes = (checks.offspring_per_mark_by_reach(reaches, each, rng) for each in seasons)
        return sum(check.outcome == "concern" for check in outcomes)

    assert concerns(1.5) <= 10
    assert concerns(0.3) >= 85


def test_fishers_exact_test_is_scipys():
    rng = np.random.default_rng(1)
    for most in (3, 12, 3000):
        for _ in range(60):
            trials = rng.integers(1, most, 2)
            successes = rng.binomial(trials, rng.random())
            expected = stats.fisher_exact([successes, trials - successes]).pvalue
            assert fisher_exact(successes, trials).p_value == pytest.approx(expected, rel=1e-8)
