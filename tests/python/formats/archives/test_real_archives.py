"""The agencies' own files, read plainly here, against the warehouse that is built from them."""

import csv
import re
from collections import Counter

import pandas as pd
import pytest

from harness import build_folder, invoke, real_path, write_folder

WASHINGTON = "history_files/wdfw_spi_columbia_chinook.csv"
NEZ_PERCE = "cax/npt_nosa_draft_rows.csv"
NUSEDS = "history_files/nuseds_fraser_coho_sample.csv"
LONG = "history_files/grandtab_long_1975_2015.csv"
PRINTED = "history_files/grandtab_table5.csv"
FIELDS = {
    "NOSAIJ": ("spawners", "natural", "all"),
    "NOSAEJ": ("spawners", "natural", "adult"),
    "TSAIJ": ("spawners", "all", "all"),
    "TSAEJ": ("spawners", "all", "adult"),
    "PHOSIJ": ("hatchery_fraction", "all", "all"),
    "PHOSEJ": ("hatchery_fraction", "all", "adult"),
    **{f"AGE{age}PROP": ("age_fraction", "natural", str(age)) for age in range(2, 11)},
}
ESTIMATES = """
    select e.*, archive_id, is_best_value, is_provisional, input_file
    from estimates e left join raw.reported_estimates
        using (population, year, quantity, source, origin, sex, age)
"""


def plainly(name):
    with real_path(name).open(encoding="utf-8") as stream:
        return [{k.upper(): v for k, v in row.items()} for row in csv.DictReader(stream)]


@pytest.fixture(scope="module")
def archives(tmp_path_factory):
    """The warehouse of all five files, its estimates, and what the imports printed."""
    folder = tmp_path_factory.mktemp("archives") / "rivers"
    said = ""
    for kind, name, *options in (
        ("nosa", WASHINGTON),
        ("nosa", NEZ_PERCE),
        ("nuseds", NUSEDS, "--species", "coho"),
        ("grandtab", LONG),
        ("grandtab", PRINTED),
    ):
        said += invoke("import", kind, real_path(name), "--into", folder, *options).stdout
    write_folder(
        folder,
        cax_series="""population,quantity,source,time_series_id,run,pop_fit,water_body,prot_meth_url,contact_agency,submit_agency,contact_person_first,contact_person_last,contact_phone,contact_email
        ,,,,,,,https://example.org/1,An agency,AA,First,Last,555,someone@example.org
        Kalama Spring Chinook,spawners,,1,spring,same,Kalama River,,,,,,,
        Kalama Spring Chinook,spawners,NOSA method 1,2,,,,,,,,,,""",
    )
    warehouse = build_folder(folder)
    return warehouse, warehouse.sql(ESTIMATES), said


def test_every_nosa_figure_is_in_the_warehouse_or_named(archives):
    _, estimates, said = archives
    found = {}
    for it in estimates[estimates["archive_id"].str.startswith("nosa")].itertuples():
        key = (
            re.match(r"nosa (\d+)", it.archive_id)[1],
            str(it.year),
            it.quantity,
            it.origin,
            it.age,
        )
        found.setdefault(key, []).append(it)
    seen, named = set(), 0
    for name in (WASHINGTON, NEZ_PERCE):
        for line, row in enumerate(plainly(name), start=2):
            for field, split in FIELDS.items():
                if not row.get(field):
                    continue
                [own] = [
                    it
                    for it in found[row["POPID"], row["SPAWNINGYEAR"], *split]
                    if ("part" in it.source) == (row["POPFIT"] == "Portion")
                    and ("method 2" in it.source) == (row.get("METHODNUMBER") == "2")
                ]
                seen.add(own.Index)
                assert own.estimate == float(row[field])
                assert ("provisional" in str(own.caution)) == (row["DATASTATUS"] != "Final")
                assert own.is_preferred or row["BESTVALUE"] != "Yes"
                lower, upper = (row.get(f"{field}{side}LIMIT") for side in ("LOWER", "UPPER"))
                if lower and (own.lower_95, own.upper_95) != (float(lower), float(upper)):
                    assert re.search(f"line {line}, column {field}.*{lower} and {upper}", said)
                    named += 1
    assert len(seen) == sum(map(len, found.values()))
    assert named == 1


def test_an_index_of_nuseds_is_kept_and_is_no_spawners(archives):
    warehouse, estimates, _ = archives
    given = {
        (row["POPULATION"], int(row["ANALYSIS_YR"]), float(row["NATURAL_SPAWNERS_TOTAL"]))
        for row in plainly(NUSEDS)
        if row["NATURAL_SPAWNERS_TOTAL"]
    }
    own = estimates[estimates["source"].str.startswith("NuSEDS")]
    assert set(zip(own["population"], own["year"], own["estimate"], strict=True)) == given
    assert set(own["quantity"]) == {"spawner_index"}
    assert warehouse.sql("from history where population like '%Coho' and estimate > 0").empty


def test_every_figure_of_grandtab_is_there_and_only_river_counts_are_spawners(archives):
    _, estimates, _ = archives
    own = estimates[estimates["input_file"] == "reported_estimates/grandtab.csv"]
    found = Counter(
        (
            re.sub(" Chinook.*", "", it.population).lower(),
            it.year,
            it.estimate,
            it.quantity == "spawners",
        )
        for it in own.itertuples()
    )
    assert found == Counter(
        (
            f"{row['RIVER'].strip()} {row['RUN']}".lower(),
            int(row["YEAR"]),
            float(row["ESTIMATE"].replace(",", "")),
            row["DATA_COLLECTION_TYPE"] in ("In-River Count", "Carcass", "Snorkel"),
        )
        for row in plainly(LONG)
    )
    assert own[own["quantity"] == "spawners"]["is_preferred"].all()

    own = estimates[estimates["input_file"] == "reported_estimates/grandtab-2.csv"]
    found = Counter(
        (it.year, it.estimate, "provisional" in str(it.caution), it.quantity == "spawners")
        for it in own.itertuples()
    )
    assert found == Counter(
        (int(row["YEAR"].strip("[]")), float(cell), "[" in row["YEAR"], name[:3] not in "HAT TOT")
        for row in plainly(PRINTED)
        for name, cell in row.items()
        if cell and name != "YEAR"
    )


def test_the_build_invents_no_figure_and_doubts_no_sound_archive(archives):
    warehouse, estimates, _ = archives
    assert estimates["archive_id"].notna().all()
    checks = warehouse.sql("select distinct check_name from findings where severity = 'warning'")
    assert set(checks["check_name"]) <= {"history_changes_scale"}
    toutle = estimates.query("population.str.startswith('Toutle') and quantity == 'spawners'")
    assert toutle["caution"].str.contains("only a part").all()


def test_history_and_explain_show_the_best_adults_before_another_series_with_jacks(archives):
    warehouse, name = archives[0], "Lower Cowlitz Fall (Tule) Chinook"
    shown = warehouse.sql("from history where population = ? and year = 2011", name)
    assert shown[["estimate", "age"]].to_numpy().tolist() == [[7448, "adult"]]
    said = invoke("explain", name, 2011, "--db", warehouse.path).stdout
    assert "adult spawners: 7,448" in said
    assert "It is the figure on line" in said


def test_the_archives_come_back_from_an_export_unchanged(archives, tmp_path):
    warehouse, estimates, _ = archives
    invoke("export", "--format", "cax", "--db", warehouse.path, "--out", tmp_path / "cax")
    tables = sorted((tmp_path / "cax").glob("*.csv"))
    invoke("import", "nosa", *tables, "--into", tmp_path / "again")
    again = pd.read_csv(tmp_path / "again/reported_estimates.csv", dtype={"age": str})

    def cells(rows):
        names = [
            "population",
            "year",
            "quantity",
            "origin",
            "age",
            "estimate",
            "lower_95",
            "upper_95",
        ]
        return Counter(map(tuple, rows[names].round(3).fillna(-1).to_numpy().tolist()))

    exported = estimates[estimates["quantity"].str.fullmatch("spawners|.*_fraction")]
    assert cells(again) == cells(exported)


def test_a_population_with_its_facts_meets_the_standard(archives, tmp_path):
    out = tmp_path / "cax.xlsx"
    options = "--db", archives[0].path, "--out", out, "--population", "kalama spring chinook"
    assert "warning" not in invoke("export", "--format", "cax", *options).stdout
    sheets = pd.read_excel(out, sheet_name=None, engine="openpyxl")
    standard = pd.read_csv(real_path("cax/des_20240517_fields.csv"))
    for table, fields in standard.groupby("table"):
        assert list(sheets[table]) == fields["field"].tolist()
    for field in standard[standard["table"] == "NOSA"].itertuples():
        cells = sheets["NOSA"][field.field]
        assert field.required != "yes" or cells.notna().all()
        if isinstance(field.allowed_values, str):
            assert set(cells.dropna()) <= set(field.allowed_values.split("|"))
        if field.type == "Integer":
            assert (cells.dropna() % 1 == 0).all()
    records = sheets["NOSA"]
    assert len(records) == 52
    assert records["ID"].is_unique
    assert records[records["BestValue"] == "Yes"]["SpawningYear"].is_unique
