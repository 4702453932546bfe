"""The screens on simulated fish, each with one known fault or with a look-alike that is none."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2_contingency

from salmonrun.genetics import simulate as seasons
from salmonrun.lab.dosages import Alleles
from salmonrun.lab.recodings import TAIL_DEGREES, Recodings
from salmonrun.lab.simulate import miscode, screen_inputs
from salmonrun.mixed_stock import simulate as mixtures
from salmonrun.screening.duplicates import find_duplicates


def season(**options):
    design = seasons.GeneticDesign(**{"spawners": 200, "marks": 80, "juveniles": 200} | options)
    return seasons.simulate(design, np.random.default_rng(1))


def mixture(**options):
    design = mixtures.BaselineDesign(collections_per_stock=2, **options)
    return mixtures.simulate(mixtures.MixtureDesign(design, fish=200), np.random.default_rng(1))


SETS = {
    "sizes": season(),
    "snps": season(microsatellites=0, snps=80),
    "mixed sizes": mixture(),
    "mixed snps": mixture(loci=60, alleles=2, fst_between_stocks=0.1),
}


def ids(tables, who):
    if who in ("fishery", "baseline"):
        return tables[f"{who}_samples"].sample_id.to_numpy()
    return tables["genetic_samples"].query("role == @who").sample_id.to_numpy()


def screened(name, fish, loci, shift_bp):
    tables = SETS[name]
    names = sorted(set(tables["genotypes"].locus))[:loci]
    genotypes = miscode(tables["genotypes"], fish, names, shift_bp)
    return screen_inputs(tables | {"genotypes": genotypes}), names


def with_locus(tables, locus, calls):
    rows = pd.DataFrame(calls, columns=["sample_id", "allele_1", "allele_2"]).assign(locus=locus)
    return tables | {"genotypes": pd.concat([tables["genotypes"], rows])}


def test_the_evidence_follows_from_scipys_g_tests():
    counts = np.array([[80.0, 20, 50, 50, 30, 70], [25, 95, 61, 59, 36, 84]])
    labels = pd.DataFrame({"locus": list("abc"), "allele_1": "A", "allele_2": "G"})
    alleles = Alleles.of(labels, pd.DataFrame(columns=["locus", "allele"]))
    found = Recodings.of(alleles, counts.sum(axis=0)).compare(*counts)
    as_given, exchanged = (
        chi2_contingency([[80, 20], row], correction=False, lambda_="log-likelihood").statistic
        for row in ([25, 95], [95, 25])
    )
    ratio = (TAIL_DEGREES + as_given) / (TAIL_DEGREES + exchanged)
    assert found.evidence[0] == pytest.approx((TAIL_DEGREES + 1) / 2 * np.log(ratio))
    assert (found.evidence[1:] <= 0).all()


@pytest.mark.parametrize(
    "tables",
    [
        *SETS.values(),
        season(spawners=6, marks=4, microsatellites=0, snps=150),
        season(spawners=6, marks=4),
        mixture(loci=60, alleles=2, fst_between_stocks=0.4),
    ],
)
def test_families_and_distinct_stocks_are_no_fault(tables):
    assert not any(screen_inputs(tables).values())


@pytest.mark.parametrize(
    ("name", "who", "loci", "shift_bp"),
    [
        ("sizes", "juvenile", 2, 4),
        ("sizes", "juvenile", 1, -1),
        ("snps", "spawner", 10, 0),
        ("mixed sizes", "fishery", 3, 4),
    ],
)
def test_a_whole_batchs_loci_are_named(name, who, loci, shift_bp):
    found, names = screened(name, ids(SETS[name], who), loci, shift_bp)
    assert [(row["locus"], row["shift_bp"]) for row in found["loci"]] == [
        (locus, shift_bp or None) for locus in names
    ]
    assert found["fish"] == []


def test_labels_exchanged_in_a_fishery_are_named():
    found, names = screened("mixed snps", ids(SETS["mixed snps"], "fishery"), 10, 0)
    assert len(found["loci"]) >= 8
    assert {row["locus"] for row in found["loci"]} <= set(names)


def test_a_baseline_stock_with_shifted_sizes_loses_those_loci():
    found, names = screened("mixed sizes", ids(SETS["mixed sizes"], "baseline")[:120], 2, 1)
    assert {(row["locus"], row["left_out"]) for row in found["loci"]} == {
        (locus, "loci") for locus in names
    }


@pytest.mark.parametrize(
    ("name", "who", "plate", "loci", "shift_bp", "left_out"),
    [
        ("sizes", "juvenile", np.s_[50:90], 1, 2, "calls"),
        ("sizes", "juvenile", np.s_[::8], 14, 4, "fish"),
        ("sizes", "spawner", np.s_[:50], 14, 1, "fish"),
        ("sizes", "spawner", np.s_[:30], 3, 1, "loci"),
        ("snps", "juvenile", np.s_[::5], 30, 0, "fish"),
        ("mixed sizes", "fishery", np.s_[::6], 13, 2, "fish"),
        ("mixed snps", "fishery", np.s_[100:150], 30, 0, "fish"),
        ("mixed sizes", "baseline", np.s_[:30], 13, 4, "fish"),
    ],
)
def test_a_plates_fish_are_named(name, who, plate, loci, shift_bp, left_out):
    fish = ids(SETS[name], who)[plate]
    found, names = screened(name, fish, loci, shift_bp)
    assert len({row["sample_id"] for row in found["fish"]} ^ set(fish)) <= 1
    assert {row["left_out"] for row in found["fish"]} == {left_out}
    assert {row["locus"] for row in found["loci"]} <= set(names)


def test_snps_of_one_gene_are_not_taken_for_a_plate():
    tables, rng = SETS["snps"], np.random.default_rng(1)
    fish = tables["genetic_samples"].sample_id
    genes = rng.random((len(fish), 2)) < np.where(np.arange(len(fish)) % 4, 0.1, 0.9)[:, None]
    for number in range(12):
        labels = np.sort(np.where(genes ^ (rng.random(genes.shape) < 0.01), "A", "G"))
        tables = with_locus(tables, f"Run{number}", np.column_stack([fish, labels]))
    assert screen_inputs(tables)["loci"] == []


@pytest.mark.parametrize(
    ("locus", "female", "male", "is_recorded", "gives_sex"),
    [
        ("L1", "XX", "XY", False, True),
        ("L1", "FF", "MM", False, True),
        ("Ots_SEXY3-1", "11", "12", False, True),
        ("L1", "CC", "TT", True, True),
        ("L1", "AG", "AA", True, True),
        ("L1", "11", "12", False, False),
    ],
)
def test_a_sex_marker_is_known_by_its_alleles_name_or_genotypes(
    locus, female, male, is_recorded, gives_sex
):
    tables = season(spawners=400, marks=300, juveniles=100, microsatellites=3, unknown_sex=0)
    samples = tables["genetic_samples"]
    sexes = dict(zip(samples.sample_id, samples.sex.fillna("female"), strict=True))
    calls = [(name, *(male if sex == "male" else female)) for name, sex in sexes.items()]
    tables["genetic_samples"] = samples.assign(sex=samples.sex.where(lambda _: [is_recorded] * 400))
    found = screen_inputs(with_locus(tables, locus, calls))
    assert [row["locus"] for row in found["sex_markers"]] == [locus]
    assert {row["sample_id"]: row["sex"] for row in found["sexes"]} == (sexes if gives_sex else {})


def test_an_inbred_stocks_chance_matches_are_no_duplicates_but_a_true_one_is():
    rng = np.random.default_rng(1)
    frequencies = np.repeat([0.04, 0.5], 200)[:, None, None]
    genes = np.where(rng.random((400, 40, 2)) < frequencies, "A", "G")
    genes[399] = genes[398]
    fish, locus = np.indices((400, 40)).reshape(2, -1)
    calls = pd.DataFrame(genes.reshape(-1, 2), columns=["allele_1", "allele_2"])
    found = find_duplicates(calls.assign(sample_id=fish, locus=locus))
    assert found[["sample_id", "duplicate_of"]].to_numpy().tolist() == [[399, 398]]
    dosages = (genes[:200] == "A").sum(axis=2)
    alike = np.tril((dosages[:, None] == dosages).mean(axis=2) >= 0.95, -1).any(axis=1).sum()
    assert alike > 80


def test_every_duplicate_is_found_among_a_few_large_families():
    calls = season(spawners=12, marks=10)["genotypes"]
    twice = calls.sample_id.unique()[::4]
    copies = calls[calls.sample_id.isin(twice)].assign(sample_id=lambda x: x.sample_id + "b")
    assert set(find_duplicates(pd.concat([calls, copies])).duplicate_of) == set(twice)
