"""Each check of the genetic inputs, made to fire by one row of one folder."""

import pytest

from harness import check_folder, write_folder

RELABELLED = [
    (f"{role[0]}{number}", role) for role in ("spawner", "juvenile") for number in range(9)
]

TABLES = {
    "genetic_samples": """
        sample_id,population,year,role,sex,sampled_on,fork_length_mm
        A-1,Elk,2020,spawner,female,2020-10-01,80
        A-2,Elk,2020,spawner,female,2019-10-01,800
        A-3,Elk,2019,spawner,male,,
        J1,Elk,2020,juvenile,,,
        J2,Elk,2020,juvenile,,,
        J3,Elk,2020,juvenile,,,
    """
    + "\n".join(f"{name},Relabelled,2020,{role},,," for name, role in RELABELLED),
    "genotypes": """
        sample_id,locus,allele_1,allele_2
        A-1,L1,98,102
        A-1,L1,102,098
        A-1,L1,102,
        A-2,L1,98,102
        A-2,L1,98,106
        J1,L1,98,98
        J1,L2,98,98
        J2,L1,98,
        GHOST,L1,98,98
        BASE,L1,98,98
        CATCH,L1,98,98
    """
    + "\n".join(f"{name},L1,{'A,G' if role == 'spawner' else 'T,C'}" for name, role in RELABELLED),
    "baseline_samples": "sample_id,collection,stock\nBASE,c,Elk",
    "fishery_samples": "sample_id,fishery,year\nCATCH,Troll,2020",
    "loci": "locus,min_size_bp,max_size_bp\nL1,200,100\nL-2,1,500",
    "parentage": """
        offspring_id,source,parent_1_id,parent_2_id
        J1,salmonrun,,
        J9,COLONY,,
        J1,COLONY,*1,*1
        J2,COLONY,A-1,A-2
        J3,COLONY,A-3,a_1
    """,
    "gmr_tallies": """
        population,year,marks,juveniles,recaptures,unique_parents,unique_recaptures
        Elk,2001,10,5,11,,
        Elk,2002,0,5,1,,
        Elk,2003,10,5,2,11,1
        Elk,2004,2,5,4,8,3
        Elk,2005,10,5,2,8,3
        Elk,2006,10,5,4,2,3
        Elk,2007,10,5,4,8,0
        Elk,2008,10,5,4,8,
        Elk,2009,10,2000000000,4,8,2
    """,
    "gmr_weekly_tallies": """
        population,year,week,collected,juveniles,recaptures,source
        Elk,2001,1,9,2,5,
        Elk,2001,2,1,2,0,
        Elk,2002,1,2,2,0,salmonrun
    """,
    "gmr_collections": "population,year,role,collection,analysed,genotyped\nElk,2001,spawner,a,5,6",
    "hatchery_mark_checks": """
        population,year,marked_in_check,unmarked_in_check,marked_caught,unmarked_caught,\
unmarked_hatchery_juveniles
        Elk,2001,100,1,,,
        Elk,2002,,,10,10,
        Elk,2003,100,1,10,10,3
    """,
}

# For each table and check: its severity, the lines that it names, and words of its message.
EXPECTED = {
    ("genotypes", "genotype_of_unknown_sample"): ("warning", [10], "GHOST"),
    ("genotypes", "conflicting_genotypes"): ("error", [5], "106/98 (genotypes.csv line 6)"),
    ("genotypes", "half_called_genotypes"): ("note", [], "1 in this season"),
    ("genotypes", "loci_not_shared"): ("warning", [], "L2"),
    ("genotypes", "allele_names_differ"): ("warning", [], "L1"),
    ("loci", "size_range_reversed"): ("error", [2], "L1"),
    ("loci", "size_range_unused"): ("warning", [3], "L-2"),
    ("genetic_samples", "length_unlike_role"): ("warning", [2], "80 mm"),
    ("genetic_samples", "sampled_outside_season"): ("warning", [3], "2019-10-01"),
    ("parentage", "reserved_source"): ("error", [2], "salmonrun"),
    ("parentage", "offspring_is_no_juvenile"): ("warning", [3], "J9"),
    ("parentage", "same_parent_twice"): ("error", [4], "J1"),
    ("parentage", "parents_of_one_sex"): ("warning", [5], "female"),
    ("parentage", "parent_is_no_adult_of_season"): ("warning", [6], "A-3"),
    ("parentage", "parent_id_resembles_sample"): ("warning", [6], "Did you mean A-1"),
    ("gmr_tallies", "impossible_gmr_count"): ("error", [2, 3, 4, 5, 6, 7, 8], "twice juveniles"),
    ("gmr_tallies", "unique_recaptures_missing"): ("warning", [9], "hypergeometric"),
    ("gmr_weekly_tallies", "impossible_gmr_count"): ("error", [2], "Week 1"),
    ("gmr_weekly_tallies", "more_juveniles_than_collected"): ("warning", [3], "Week 2"),
    ("gmr_weekly_tallies", "reserved_source"): ("error", [4], "salmonrun"),
    ("gmr_collections", "more_genotyped_than_collected"): ("warning", [2], "only 5"),
    ("hatchery_mark_checks", "incomplete_mark_check"): ("error", [2, 3], "Give all"),
    ("hatchery_mark_checks", "stated_hatchery_juveniles_unused"): ("warning", [4], "not used"),
}


@pytest.fixture(scope="module")
def findings(tmp_path_factory):
    return check_folder(write_folder(tmp_path_factory.mktemp("gmr") / "folder", **TABLES))


@pytest.mark.parametrize(("table_name", "check_name"), EXPECTED)
def test_the_check_names_its_rows_and_no_others(findings, table_name, check_name):
    severity, lines, words = EXPECTED[table_name, check_name]
    found = findings[(findings.table_name == table_name) & (findings.check_name == check_name)]
    assert set(found.severity) == {severity}
    assert sorted(found.line.dropna()) == lines
    assert found.message.str.contains(words, regex=False).any()
