import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from salmonrun.core.cautions import caution, caution_cells
from salmonrun.genetics.breeders.chao import chao_breeders
from salmonrun.genetics.breeders.curves import beverton_holt, fit_curves, hockey_stick
from salmonrun.genetics.breeders.rarefaction import rarefy, resample_parents, subsample_sizes
from salmonrun.genetics.breeders.relative_success import SpawnerGroup, relative_success
from salmonrun.genetics.breeders.success_model import success_effects
from salmonrun.genetics.breeders.tables import with_season_cautions


def draw_parents(rng, each_sex, juveniles, shape=1.0):
    weights = rng.dirichlet(np.full(each_sex, shape), 2)
    drawn = [rng.choice(each_sex, juveniles, p=weights[sex]) + sex * each_sex for sex in (0, 1)]
    return pd.factorize(np.column_stack(drawn).ravel())[0].reshape(-1, 2)


def as_pedigree(parents):
    return pd.DataFrame(np.asarray(parents).astype(str), columns=["parent_1_id", "parent_2_id"])


def test_sizes_are_one_juvenile_and_each_percent():
    assert subsample_sizes(1000).tolist() == [1, *range(10, 1001, 10)]
    assert subsample_sizes(12).tolist() == list(range(1, 13))


def test_the_mean_curve_equals_its_closed_form():
    parents = draw_parents(np.random.default_rng(1), 200, 400)
    points = rarefy(as_pedigree(parents), 10_000, seed=1)["points"].dropna()
    offspring = np.bincount(parents.ravel())
    exact = [(1 - stats.hypergeom.pmf(0, 400, offspring, x)).sum() for x in points.juveniles]
    assert len(points) == 101
    assert points.mean_parents.tolist() == pytest.approx(exact, abs=0.25)


def test_a_resample_draws_each_size_afresh():
    rng = np.random.default_rng(2)
    counts = resample_parents(draw_parents(rng, 200, 400), subsample_sizes(400), 2_000, rng)
    assert abs(np.corrcoef(counts[:, 50], counts[:, 51])[0, 1]) < 0.1


@pytest.mark.parametrize("each_sex", [8, 200, 5_000])
@pytest.mark.parametrize(
    ("shape", "curve"),
    [
        (beverton_holt, lambda x, top, slope: top * x / (top / slope + x)),
        (hockey_stick, lambda x, top, slope: top * (1 - np.exp(-slope * x / top))),
    ],
)
def test_fits_equal_scipys_least_squares(shape, curve, each_sex):
    rng = np.random.default_rng(3)
    sizes = subsample_sizes(400)
    counts = resample_parents(draw_parents(rng, each_sex, 400), sizes, 200, rng)
    fits = fit_curves(shape, sizes.astype(float), counts)
    for row in range(3):
        best, _ = optimize.curve_fit(curve, sizes, counts[row], [each_sex, 2], xtol=1e-12)
        residuals = counts[row] - curve(sizes, *best)
        log_likelihood = stats.norm.logpdf(residuals, scale=np.sqrt(np.mean(residuals**2))).sum()
        assert [fits.asymptote[row], fits.initial_slope[row]] == pytest.approx(best, rel=1e-3)
        assert fits.aicc[row] == pytest.approx(-2 * log_likelihood + 6 + 24 / 97, abs=0.01)


def test_equal_families_give_the_true_number_of_breeders():
    parents = draw_parents(np.random.default_rng(4), 400, 1_000, shape=1e6)
    fits = rarefy(as_pedigree(parents), 500, seed=1)["fits"].set_index("method")
    assert fits.estimate["rarefaction_hockey_stick"] == pytest.approx(800, rel=0.04)
    assert fits.lower_95["rarefaction_chao"] < 800 < fits.upper_95["rarefaction_chao"]
    assert fits.mean_aicc.idxmin() == "rarefaction_hockey_stick"
    assert "resampling noise" in fits.caution["rarefaction_hockey_stick"]


def test_chao_is_given_as_a_floor_without_a_cv():
    parents = draw_parents(np.random.default_rng(4), 500, 600, shape=0.7)
    chao = rarefy(as_pedigree(parents), 100, seed=1)["fits"].set_index("method").iloc[-1]
    assert chao.upper_95 < 1000
    assert pd.isna(chao.se)
    assert chao.caution.startswith("This is a floor")


def test_doubts_about_a_pedigree_reach_its_breeders():
    season = {
        "population": "A",
        "year": 2020,
        **caution_cells(caution("weak_panel", "note", "The panel is weak.")),
    }
    counts = [
        season | {"source": "salmonrun", "unmarked_hatchery_juveniles": None},
        season | {"source": "COLONY", "unmarked_hatchery_juveniles": 3.5},
    ]
    fits = pd.DataFrame(
        [
            counts[0] | caution_cells(caution("low", "may_run_low", "It runs low.")),
            counts[1] | caution_cells(None),
        ]
    )
    assert with_season_cautions({"fits": fits}, counts)["fits"].caution.tolist() == [
        "It runs low. The panel is weak.",
        "The parents of unmarked hatchery juveniles are counted too.",
    ]


def test_chao_counts_a_faithful_couple_as_one_observation():
    mothers = np.array([0, 1, 2, 3, 4, 4, 5, 5])
    faithful = chao_breeders(np.column_stack([mothers, mothers + 6]))
    mixed = chao_breeders(np.column_stack([mothers, mothers[::-1] + 6]))
    assert faithful.estimate == mixed.estimate == pytest.approx(12 + 7 / 8 * 8 * 7 / 10)
    assert faithful.variance == pytest.approx(2 * mixed.variance)


@pytest.mark.parametrize(
    ("pedigree", "reason"),
    [
        (as_pedigree(np.arange(80).reshape(-1, 2)), "did not converge|No two juveniles"),
        (as_pedigree([[0, 1]] * 9), "needs 10 juveniles"),
        (as_pedigree([[0, 1]] * 40).assign(parent_2_id=None), "names both for 0 of 40"),
    ],
)
def test_a_pedigree_without_a_curve_gives_nulls_with_reasons(pedigree, reason):
    fits = rarefy(pedigree, 200, seed=1)["fits"]
    assert fits.estimate.isna().all()
    assert fits.caution.str.contains(reason).all()


def test_one_family_has_two_breeders_and_no_curve():
    fits = rarefy(as_pedigree([[0, 1]] * 40), 200, seed=1)["fits"].set_index("method")
    assert fits.estimate["rarefaction_chao"] == 2
    assert fits.estimate.dropna().tolist() == pytest.approx([2] * fits.estimate.count(), rel=0.05)


def test_relative_success_widens_with_the_spread_of_families():
    from_totals = relative_success(SpawnerGroup(68, 83), SpawnerGroup(96, 124))
    from_fish = relative_success(SpawnerGroup(68, 83, 400), SpawnerGroup(96, 124, 600))
    assert from_totals.estimate == from_fish.estimate == pytest.approx(83 / 68 / (124 / 96))
    exact = stats.binomtest(83, 207).proportion_ci(method="wilson")
    expected = [share / (1 - share) * 96 / 68 for share in exact]
    assert [from_totals.lower_95, from_totals.upper_95] == pytest.approx(expected, rel=0.01)
    assert from_fish.lower_95 < from_totals.lower_95 < from_totals.upper_95 < from_fish.upper_95
    assert "too narrow" in from_totals.caution


def test_relative_success_without_offspring():
    barren, fertile = SpawnerGroup(10, 0, 0), SpawnerGroup(20, 30, 90)
    zero = relative_success(barren, fertile)
    assert zero.estimate == zero.lower_95 == 0 < zero.upper_95
    assert relative_success(fertile, barren).estimate is None


TRUE_EFFECTS = {"origin": -0.5, "sex": -0.3, "fork_length": 0.004, "date": 0.01, "age": 0.0}


def draw_spawners(rng, marks, theta=1.0):
    x = pd.DataFrame(
        {
            "origin": rng.integers(2, size=marks),
            "sex": rng.integers(2, size=marks),
            "fork_length": rng.normal(0, 90, marks),
            "date": rng.integers(40, size=marks),
            "age": rng.integers(3, 6, marks),
        }
    )
    mean = np.exp(0.5 + x @ pd.Series(TRUE_EFFECTS))
    return pd.DataFrame(
        {
            "offspring": rng.negative_binomial(theta, theta / (theta + mean)),
            "origin": np.where(x.origin, "hatchery", "natural"),
            "sex": np.where(x.sex, "male", "female"),
            "fork_length_mm": 800 + x.fork_length,
            "sampled_on": pd.Timestamp("2024-09-10") + pd.to_timedelta(x.date, "D"),
            "age": x.age,
        }
    )


def effects_of(spawners):
    return success_effects(spawners)["effects"].set_index("term")


def test_the_model_recovers_simulated_effects():
    effects = effects_of(draw_spawners(np.random.default_rng(5), 5_000))
    assert ((effects.coefficient - pd.Series(TRUE_EFFECTS)).abs() < 3 * effects.se).all()
    assert (effects.p_value.drop("age") < 1e-4).all()
    assert effects.theta.iloc[0] == pytest.approx(1, rel=0.1)


@pytest.mark.parametrize(
    ("change", "term", "reason"),
    [
        (lambda s: {"age": None}, "age", "not recorded"),
        (lambda s: {"sampled_on": None}, "date", "not recorded"),
        (lambda s: {"age": s.age.where(s.index < 50)}, "age", "only 50 of 200"),
        (lambda s: {"origin": "natural"}, "origin", "same for every mark"),
        (lambda s: {"age": s.fork_length_mm // 10}, "age", "repeats the other terms"),
        (lambda s: {"offspring": s.offspring * (s.sex == "male")}, "sex", "no bound"),
    ],
)
def test_an_unsupported_term_is_dropped_with_a_note(change, term, reason):
    spawners = draw_spawners(np.random.default_rng(6), 200)
    effects = effects_of(spawners.assign(**change(spawners)))
    assert effects.index[effects.coefficient.isna()].tolist() == [term]
    assert reason in effects.caution[term]


def test_few_parents_support_few_terms_and_none_support_none():
    spawners = draw_spawners(np.random.default_rng(7), 200)
    few = spawners.offspring.where((spawners.offspring > 0).cumsum() <= 12, 0)
    assert effects_of(spawners.assign(offspring=few)).coefficient.count() == 2
    assert effects_of(spawners.assign(offspring=0)).caution.str.contains("no juvenile").all()


def test_even_families_are_fitted_as_poisson():
    spawners = draw_spawners(np.random.default_rng(8), 100)
    effects = effects_of(spawners.assign(offspring=np.where(spawners.sex == "male", 1, 2)))
    assert effects.rate_ratio["sex"] == pytest.approx(0.5)
    assert "Poisson" in effects.caution["sex"]
