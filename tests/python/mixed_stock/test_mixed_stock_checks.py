"""Each check of the mixed stock inputs fires on a bad row, and names it."""

import pytest

from harness import check_folder, write_folder

HOMOZYGOTES = [f"m{number}" for number in range(24)]
TABLES = {
    "baseline_samples": """
        sample_id,collection,stock
        b1,Upper,North
        b2,Upper,South
        twice,Lower,North
    """,
    "baseline_allele_counts": """
        collection,stock,locus,allele,count
        Upper,North,L1,100,5
        Far,South,L1,100,5
        Far,South,L1,0,2
        Far,South,Mito,A,5
        Far,South,Mito,G,5
    """,
    "fishery_samples": """
        sample_id,fishery,year
        f1,Other panel,2024
        f2,Shifted,2024
        f3,Troll,2024
        twice,Troll,2024
    """
    + "\n".join(f"{fish},Net,2024" for fish in HOMOZYGOTES),
    "genotypes": """
        sample_id,locus,allele_1,allele_2
        b1,L1,100,104
        b1,L2,200,204
        f1,X9,1,2
        f2,L1,101,105
        f2,L2,200,
        f3,L1,100,108
        f3,X8,1,2
    """
    + "\n".join(f"{fish},Mito,{'AG'[n % 2]},{'AG'[n % 2]}" for n, fish in enumerate(HOMOZYGOTES)),
    "fisheries": """
        fishery,year,harvest,genetic_sample_size
        Troll,2024,1,
        Old,2011,1000,10
        Shifted,2024,50,
        Other panel,2024,50,
    """,
    "stock_proportions": """
        fishery,year,stock,proportion,sd,lower_90,upper_90,misclassification_factor
        Old,2011,North,0.9,0.01,,,1.2
        Old,2011,South,0.2,0.01,0.3,0.1,
        Old,2011,East,0.01,0.3,,,
    """,
    "aged_samples": """
        fishery,year,stock,age,marked,unmarked
        Old,2011,North,4,5,5
        Old,2011,West,4,1,0
    """,
    "confused_stocks": "stock,confused_with\nNorth,Suoth",
}


@pytest.fixture(scope="module")
def findings(tmp_path_factory):
    return check_folder(write_folder(tmp_path_factory.mktemp("checks") / "folder", **TABLES))


@pytest.mark.parametrize(
    ("check_name", "severity", "file", "line", "words"),
    [
        ("no_loci_in_baseline", "error", "genotypes", 4, "Other panel 2024 is in the baseline: X9"),
        ("no_alleles_in_baseline", "error", "genotypes", 5, "L1, Shifted 2024 shares no allele"),
        ("alleles_not_in_baseline", "warning", "genotypes", 7, "the baseline lacks: 108."),
        ("loci_not_in_baseline", "note", "genotypes", 8, "X8"),
        ("collection_in_two_stocks", "error", "baseline_samples", 3, "North and South"),
        ("sample_in_baseline_and_fishery", "error", "fishery_samples", 5, "twice"),
        ("collection_given_twice", "warning", "baseline_allele_counts", 2, "Upper"),
        ("missing_calls_counted", "warning", "baseline_allele_counts", 4, "missing"),
        ("confused_stock_not_in_baseline", "error", "confused_stocks", 2, "Suoth"),
        ("proportions_exceed_one", "error", "stock_proportions", 2, "1.110"),
        ("adjusted_proportion_exceeds_one", "error", "stock_proportions", 2, "0.9"),
        ("proportion_limits_reversed", "error", "stock_proportions", 3, "0.1"),
        ("impossible_proportion_sd", "error", "stock_proportions", 4, "0.01"),
        ("more_aged_than_sampled", "error", "aged_samples", 2, "11 aged"),
        ("aged_fish_without_proportion", "warning", "aged_samples", 3, "West"),
        ("fishery_without_harvest", "warning", "fishery_samples", 6, "Net 2024"),
        ("sample_exceeds_harvest", "warning", "fisheries", 2, "Troll 2024"),
    ],
)
def test_a_bad_row_is_named(findings, check_name, severity, file, line, words):
    (found,) = findings[findings.check_name == check_name].itertuples()
    assert (found.severity, found.file, found.line) == (severity, f"{file}.csv", line)
    assert words in found.message


@pytest.mark.parametrize(
    ("check_name", "values"),
    [
        ("collection_lacks_loci", {"Far", "Upper"}),
        ("lone_alleles", {"L2"}),
        ("locus_looks_haploid", {"Mito"}),
    ],
)
def test_a_doubtful_locus_is_named(findings, check_name, values):
    assert set(findings.value[findings.check_name == check_name]) == values
