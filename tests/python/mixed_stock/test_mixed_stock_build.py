"""From a folder to the marts and the tallies, on simulated fisheries and the published ones."""

import numpy as np
import pandas as pd
import pytest

from harness import CHECKOUT, build_folder, write_folder
from salmonrun.mixed_stock.baseline import count_alleles
from salmonrun.mixed_stock.simulate import (
    BaselineDesign,
    draw_baseline,
    draw_frequencies,
    draw_genotypes,
)

MODELS = [
    "+int_mixed_stock_result_findings",
    "+stock_catches",
    "+int_mixed_stock_proportion_tallies",
]
DESIGN = BaselineDesign(("A", "B", "C"), 2, 50, loci=15, fst_between_stocks=0.1, missing_rate=0)


def catch(truth, fishery, year, stocks, rng):
    """Each id ends with the fish's true stock."""
    ids = [f"{fishery} {year} {number:03d} {stock}" for number, stock in enumerate(stocks)]
    samples = pd.DataFrame({"sample_id": ids, "fishery": fishery, "year": year})
    return samples, draw_genotypes(truth, ids, stocks, rng)


def spoil(samples, genotypes):
    """Fish 0 misses 20% of its loci, 1 is run twice, 2 is not run, and 3 is of no stock."""
    ids = samples.sample_id
    is_lost = (genotypes.sample_id == ids[0]) & (genotypes.locus <= "Sim003")
    rerun = genotypes[genotypes.sample_id == ids[1]][1:].assign(sample_id="a rerun")
    genotypes = genotypes[~is_lost & (genotypes.sample_id != ids[2])].copy()
    genotypes.loc[genotypes.sample_id == ids[3], ["allele_1", "allele_2"]] = ["997", "999"]
    return pd.concat([samples, samples[1:2].assign(sample_id="a rerun")]), pd.concat(
        [genotypes, rerun]
    )


def with_published(table, *rows):
    return (CHECKOUT / "seeds" / f"{table}.csv").read_text(encoding="utf-8") + "\n".join(rows)


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    rng = np.random.default_rng(1)
    truth = draw_frequencies(DESIGN, rng)
    baseline, baseline_genotypes = draw_baseline(truth, DESIGN, rng).values()
    counts = count_alleles(baseline[baseline.stock == "C"], baseline_genotypes)
    baseline = baseline[baseline.stock != "C"]
    troll, troll_genotypes = catch(truth, "Troll", 2024, list("A" * 54 + "B" * 30 + "C" * 18), rng)
    troll["age"] = pd.array([4] * 44 + [5] * 55 + [None] * 3)
    troll["is_marked"] = pd.array([True] * 14 + [False] * 87 + [None])
    troll.loc[53, "is_marked"] = None
    net, net_genotypes = catch(truth, "Net's", 2024, list("AB" * 20), rng)
    fisheries = [
        spoil(troll, troll_genotypes),
        (net, net_genotypes[net_genotypes.locus <= "Sim002"]),
        catch(truth, "Sport", 2023, list("A" * 30), rng),
        catch(truth, "Sport", 2024, ["B"], rng),
        (catch(truth, "Not run", 2024, ["A"], rng)[0], None),
    ]
    baseline_genotypes = baseline_genotypes[baseline_genotypes.sample_id.isin(baseline.sample_id)]
    folder = write_folder(
        tmp_path_factory.mktemp("mixed_stock") / "folder",
        settings="""
            [mixed_stock]
            methods = ["gsi_full", "gsi_conditional"]
            prior = "previous_year"
        """,
        baseline_samples=baseline,
        baseline_allele_counts=counts.assign(allele="0" + counts.allele),
        fishery_samples=pd.concat(samples for samples, _ in fisheries),
        genotypes=pd.concat([baseline_genotypes, *(genotypes for _, genotypes in fisheries)]),
        fisheries=with_published("fisheries", "Troll,2024,10000,1000000,,", "Sport,2024,0,,,"),
        stock_proportions=with_published(
            "stock_proportions", "Troll,2024,A,0.9,,,,", "Not run,2024,A,0,,0,0,"
        ),
        aged_samples=with_published("aged_samples", "Troll,2024,A,4,1,1", "Net's,2024,A,4,3,2"),
    )
    return build_folder(folder, MODELS)


@pytest.fixture(scope="module")
def unscreened(tmp_path_factory):
    """Alike stocks, the screens off, the factors on and chains that are too short."""
    rng = np.random.default_rng(2)
    design = BaselineDesign(("A", "B", "C"), 2, 50, 15, fst_between_stocks=0.002, missing_rate=0)
    truth = draw_frequencies(design, rng)
    baseline, baseline_genotypes = draw_baseline(truth, design, rng).values()
    samples, genotypes = spoil(*catch(truth, "Troll", 2024, list("A" * 300 + "BC" * 100), rng))
    folder = write_folder(
        tmp_path_factory.mktemp("unscreened") / "folder",
        settings="""
            [mixed_stock]
            screen_missing_loci = false
            screen_duplicates = false
            adjust_for_misclassification = true
            max_sweeps = 100
            max_monte_carlo_error = 0.0001
        """,
        baseline_samples=baseline,
        fishery_samples=samples,
        genotypes=pd.concat([baseline_genotypes, genotypes]),
        confused_stocks="stock,confused_with\nA,B",
    )
    return build_folder(folder, MODELS)


def composition(warehouse, fishery, year=2024, method="gsi_full"):
    query = "from stock_composition where (fishery, year, method) = (?, ?, ?)"
    return warehouse.sql(query, fishery, year, method).set_index("stock")


def findings(warehouse):
    rows = warehouse.sql("from intermediate.int_mixed_stock_result_findings")
    return rows.groupby("check_name").message.agg(" ".join).to_dict()


def tallies(warehouse, kind, fishery):
    query = f"from intermediate.int_mixed_stock_{kind}_tallies where fishery = ? order by all"
    return warehouse.sql(query, fishery).set_index("stock")


@pytest.mark.parametrize("method", ["gsi_conditional", "gsi_full"])
def test_both_models_find_the_samples_stocks(warehouse, method):
    found = composition(warehouse, "Troll", method=method)
    np.testing.assert_allclose(found.proportion, [0.52, 0.3, 0.18], atol=0.015)
    assert found.sd["B"] == pytest.approx(np.sqrt(0.3 * 0.7 / 100), rel=0.1)
    assert found.upper_90["B"] - found.lower_90["B"] == pytest.approx(3.29 * found.sd["B"], rel=0.1)
    assert (found.rhat < 1.2).all()
    assert (found.monte_carlo_error < 0.003).all()
    assert set(found.is_preferred) == {method == "gsi_full"}


def test_each_excluded_fish_keeps_its_reason(warehouse):
    found = warehouse.sql("from mixed_stock_exclusions").set_index("sample_id")
    assert found.exclusion_reason.to_dict() == {
        "Not run 2024 000 A": "not_genotyped",
        "Troll 2024 000 A": "too_few_loci",
        "Troll 2024 002 A": "not_genotyped",
        "a rerun": "duplicate",
    }
    assert found.duplicate_of["a rerun"] == "Troll 2024 001 A"
    assert "1 miss too many loci and 1 are" in findings(warehouse)["mixed_stock_fish_excluded"]
    assert "Not run 2024" in findings(warehouse)["most_fish_excluded"]


def test_the_screens_can_be_turned_off(unscreened):
    assert unscreened.sql("from mixed_stock_exclusions").sample_id.tolist() == ["Troll 2024 002 A"]


def test_fish_go_to_their_stocks_and_a_stranger_is_flagged(warehouse):
    fish = warehouse.sql("from stock_assignments where fishery = 'Troll' and is_preferred")
    assert fish.sample_id[~fish.fits_baseline].tolist() == ["Troll 2024 003 A"]
    fitting = fish[fish.fits_baseline]
    assert fitting.is_assigned.all()
    assert (fitting.stock == fitting.sample_id.str[-1]).all()
    assert "1 of 100 fish" in findings(warehouse)["fish_fit_no_collection"]
    assert "1 of 100 fish" in composition(warehouse, "Troll").caution["A"]


def test_assigned_fish_replace_the_reported_tallies(warehouse):
    ages = tallies(warehouse, "age", "Troll")[["age", "marked", "unmarked", "mark_unknown"]]
    assert list(ages.itertuples(name=None)) == [
        ("A", 4, 11, 30, 0),
        ("A", 5, 0, 9, 1),
        ("B", 5, 0, 30, 0),
        ("C", 5, 0, 15, 0),
    ]
    shares = tallies(warehouse, "proportion", "Troll")
    assert shares.proportion.equals(composition(warehouse, "Troll").proportion)
    assert set(shares.sample_size) == {100}
    assert set(shares.misclassification_factor) == {1}
    assert {"reported_proportion_differs", "reported_ages_differ"} <= set(findings(warehouse))


def test_reported_rows_stand_where_the_fish_say_nothing(warehouse):
    assert tallies(warehouse, "age", "Net's").marked.to_dict() == {"A": 3}
    assert tallies(warehouse, "proportion", "Not run").method.to_dict() == {"A": "reported"}
    not_run = composition(warehouse, "Not run")
    assert not_run.proportion.isna().all()
    assert not_run.caution.str.contains("No fish").tolist() == [True] * 3


def test_the_published_fisheries_pass_through(warehouse):
    columbia = tallies(warehouse, "proportion", "NO-1").loc["UCF"]
    assert (columbia.proportion, columbia.misclassification_factor) == (0.242, 1.278)
    assert (columbia.sample_size, columbia.harvest) == (1360, 79826)
    found = warehouse.sql("from stock_catches where fishery = 'NO-1' and stock = 'UCF'").iloc[0]
    numbers = found[["catch", "se", "lower_90", "upper_90"]].astype(float)
    np.testing.assert_allclose(numbers, 79826 * np.array([0.242, 0.013, 0.221, 0.263]))


def test_an_estimated_harvest_widens_the_catch_as_a_simulation_does(warehouse):
    share, rng = composition(warehouse, "Troll").loc["B"], np.random.default_rng(1)
    weight = share.proportion * (1 - share.proportion) / share.sd**2 - 1
    draws = rng.beta(weight * share.proportion, weight * (1 - share.proportion), 200_000)
    draws *= rng.gamma(100, 100, len(draws))
    found = warehouse.sql(
        "from stock_catches where (fishery, stock, is_preferred) = ('Troll', 'B', true)"
    )
    assert found.se.item() == pytest.approx(draws.std(), rel=0.01)
    limits = found[["lower_90", "upper_90"]].iloc[0]
    np.testing.assert_allclose(limits, np.quantile(draws, [0.05, 0.95]), rtol=0.025)


def test_last_years_estimate_is_the_prior(warehouse):
    # One fish of B, and a prior worth one fish that is nearly all A.
    found = composition(warehouse, "Sport").proportion
    np.testing.assert_allclose(found, [0.485, 0.507, 0.007], atol=0.012)
    note = findings(warehouse)["no_previous_year_for_prior"]
    assert "Sport has no estimate for 2022" in note
    assert "Sport has no estimate for 2023" not in note


def test_a_fishery_at_two_loci_is_judged_at_those_loci(warehouse):
    confusion = warehouse.sql("from baseline_confusion where stock = assigned_stock")
    assert confusion.fish.tolist() == [100, 100, 100]
    assert confusion.dealt_fish.tolist() == [0, 0, 100]
    assert composition(warehouse, "Net's").self_assignment_rate.max() < 0.97
    assert not warehouse.sql("from stock_assignments where loci_typed = 2").is_assigned.all()


def test_weak_and_unconverged_results_carry_cautions_into_the_tallies(unscreened):
    tally = tallies(unscreened, "proportion", "Troll").loc["A"]
    for words in ("not converged after 100 sweeps", "Leave-one-out places only", "overcorrect"):
        assert words in " ".join(item["message"] for item in tally.cautions)
    assert "A, B, C" in findings(unscreened)["mixture_not_converged"]


def test_named_stocks_limit_the_factor(unscreened):
    rates = unscreened.sql("from baseline_confusion").mean_probability.to_numpy().reshape(3, 3)
    seen = composition(unscreened, "Troll", method="gsi_conditional").proportion.to_numpy()
    solved = np.linalg.solve(rates[:2, :2].T, seen[:2])
    assert solved.min() > 0
    factor = tallies(unscreened, "proportion", "Troll").misclassification_factor["A"]
    assert factor == pytest.approx(solved[0] / seen[0])
