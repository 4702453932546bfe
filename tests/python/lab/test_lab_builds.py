"""Simulated seasons and fisheries with a lab's faults, beside the same fish without them."""

import numpy as np
import pandas as pd
import pytest

from genetics.gmr_seasons import simulated, stack
from harness import build_folder, write_folder
from salmonrun.lab.simulate import miscode
from salmonrun.mixed_stock import simulate as mixtures

MODELS = [
    *("+int_genetics_totals", "+int_genetics_effective_breeders", "+spawner_offspring"),
    *("+stock_composition", "+int_input_findings"),
]
PLACEHOLDERS = [("*", "#"), ("*", "*"), ("UNK_sire", "UNK_dam"), ("0", "0"), ("wild", "feral")]
SNPS = [f"Snp{number:03}" for number in range(1, 11)]
SIMS = [f"Sim{number:03}" for number in range(1, 41)]


def fish_of(tables, role):
    return tables["genetic_samples"].query("role == @role").sample_id


def marker_calls(sample_ids, is_male):
    calls = pd.DataFrame({"sample_id": sample_ids, "locus": "SexMark", "allele_1": "X"})
    return calls.assign(allele_2=np.where(is_male, "Y", "X"))


def seasons():
    exchanged = simulated("Exchanged", microsatellites=0, snps=90)
    exchanged["genotypes"] = miscode(exchanged["genotypes"], fish_of(exchanged, "juvenile"), SNPS)
    plate = simulated("Plate")
    loci = set(plate["genotypes"].locus)
    plate["genotypes"] = miscode(plate["genotypes"], fish_of(plate, "spawner")[:24], loci, 2)
    sexed = simulated("Sexed", unknown_sex=0)
    adults = sexed["genetic_samples"].query("role == 'spawner'")
    calls = marker_calls(adults.sample_id, (adults.sex == "male") ^ (adults.index == 0))
    sexed["genotypes"] = pd.concat([sexed["genotypes"], calls])
    sexed["genetic_samples"].loc[10:29, "sex"] = None
    yield from (simulated("Sound"), exchanged, plate, sexed)
    for number, names in enumerate(PLACEHOLDERS):
        tables = simulated(f"Placeholders {number}", microsatellites=0)
        for column, name in zip(("parent_1_id", "parent_2_id"), names, strict=True):
            parents = tables["parentage"][column]
            tables["parentage"][column] = parents.where(
                parents.isin(fish_of(tables, "spawner")), name
            )
        yield tables


def fisheries():
    """One catch five times over. The baseline of North is all female, and of South all male."""
    stocks = mixtures.BaselineDesign(("North", "South"), 1, 100, 40, 2, 0.2, missing_rate=0)
    design = mixtures.MixtureDesign(stocks, (0.7, 0.3), fish=100)
    tables = mixtures.simulate(design, np.random.default_rng(1))
    baseline, calls = tables["baseline_samples"], tables["genotypes"]
    own, caught = (calls[calls.sample_id.isin(baseline.sample_id) == is_own] for is_own in (1, 0))
    ids = tables["fishery_samples"].sample_id
    reruns = own[own.sample_id.isin(baseline.sample_id[:3])].assign(locus=lambda x: x.locus + "b")
    catches = {
        "Sound": caught,
        "Sexed": pd.concat([caught, marker_calls(ids, True)]),
        "Exchanged": miscode(caught, ids, SIMS[:8]),
        "Unlike": miscode(caught, ids, SIMS, 1),
        "Failed": caught[caught.sample_id.isin(ids[:60]) | caught.locus.isin(SIMS[:20])],
    }
    named = [rows.assign(sample_id=name + rows.sample_id) for name, rows in catches.items()]
    marker = marker_calls(baseline.sample_id, baseline.stock == "South")
    samples = [pd.DataFrame({"sample_id": name + ids, "fishery": name}) for name in catches]
    return {
        "baseline_samples": baseline,
        "fishery_samples": pd.concat(samples).assign(year=2024),
        "genotypes": pd.concat([own, reruns, marker, *named]),
    }


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab") / "folder"
    write_folder(folder, settings="[pedigree]\nsweeps = 8", **stack(*seasons(), fisheries()))
    return build_folder(folder, MODELS)


def findings(built, check_name, population=None):
    query = "from intermediate.int_input_findings where check_name = ? order by value"
    found = built.sql(query, check_name)
    return found[found.population == population] if population else found[found.population.isna()]


def total(built, population, source="salmonrun", method="gmr_binomial_family"):
    query = """
        from intermediate.int_genetics_totals
        where (population, source, method, quantity) = (?, ?, ?, 'spawners')
    """
    return built.sql(query, population, source, method).iloc[0]


def south(built, fishery):
    return built.sql("from stock_composition where stock = 'South' and fishery = ?", fishery).iloc[
        0
    ]


def test_sound_data_have_no_finding_of_the_lab(built):
    assert built.sql("from intermediate.int_lab_findings where population = 'Sound'").empty
    assert pd.isna(total(built, "Sound", "simulated_truth").caution)
    assert pd.isna(south(built, "Sound").caution)


def test_exchanged_labels_are_named_left_out_and_cautioned(built):
    assert findings(built, "allele_labels_exchanged", "Exchanged").value.tolist() == SNPS
    ours, true = total(built, "Exchanged"), total(built, "Exchanged", "simulated_truth")
    assert ours.estimate == pytest.approx(true.estimate, rel=0.1)
    assert "Snp010" in ours.caution


def test_a_miscoded_plate_of_marks_is_left_out(built):
    query = (
        "select count(*) from excluded_samples where (population, reason) = ('Plate', 'miscoded')"
    )
    assert built.sql(query).iloc[0, 0] == 24
    assert "Msat14 (+2 bp)" in findings(built, "plate_miscoded", "Plate").message.item()
    ours, true = total(built, "Plate"), total(built, "Plate", "simulated_truth")
    assert ours.estimate == pytest.approx(true.estimate, rel=0.05)
    assert "coded differently" in ours.caution
    assert "left out 24 of the 60 genotyped spawners" in ours.caution


def test_a_sex_marker_fills_and_checks_sex_and_is_no_locus(built):
    query = "select sex from spawner_offspring where (population, source) = (?, 'salmonrun')"
    true = simulated("Sexed", unknown_sex=0)["genetic_samples"].sex.dropna()
    assert built.sql(query, "Sexed").sex.tolist() == true.tolist()
    assert "1 of 40 fish" in findings(built, "sex_differs_from_marker", "Sexed").message.item()
    assert "sex of 20 fish" in findings(built, "sex_marker", "Sexed").message.item()
    assert built.sql("from intermediate.int_lab_calls where locus = 'SexMark'").empty


@pytest.mark.parametrize("number", range(len(PLACEHOLDERS)))
def test_a_placeholder_is_an_unknown_parent(built, number):
    season = (built, f"Placeholders {number}", "simulated_truth")
    distinct = total(*season, "gmr_hypergeometric")
    assert pd.isna(distinct.estimate)
    assert PLACEHOLDERS[number][1] in distinct.caution
    assert total(*season).estimate == total(built, "Sound", "simulated_truth").estimate
    assert len(findings(built, "placeholder_parent", season[1])) == 1


def test_effective_breeders_come_from_each_pedigree_and_from_the_genotypes(built):
    query = "from intermediate.int_genetics_effective_breeders where population = 'Sound'"
    found = built.sql(query).set_index("source")
    assert found.method["input"] == "linkage_disequilibrium"
    assert found.estimate.tolist() == pytest.approx(
        [found.estimate["simulated_truth"]] * 3, rel=0.4
    )


@pytest.mark.parametrize("fishery", ["Sexed", "Exchanged"])
def test_a_fishery_keeps_its_shares_through_a_fault(built, fishery):
    assert south(built, "Sound").proportion == pytest.approx(0.3, abs=0.1)
    expected = pytest.approx(south(built, "Sound").proportion, abs=0.02)
    assert south(built, fishery).proportion == expected


def test_a_fisherys_faults_caution_its_shares(built):
    assert "Exchanged 2024 and the baseline at Sim001" in south(built, "Exchanged").caution
    assert "left out 40 of the 100 fish" in south(built, "Failed").caution
    assert pd.isna(south(built, "Unlike").proportion)
    assert "coded differently" in south(built, "Unlike").caution


def test_a_few_reruns_do_not_set_the_baselines_panel(built):
    assert built.sql("from mixed_stock_exclusions where role = 'baseline'").empty
