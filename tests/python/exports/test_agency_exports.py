"""Three agencies' exports, untouched, with a salmonrun.toml alone."""

import shutil

import pandas as pd
import pytest

from harness import build_folder, real_path
from salmonrun import stats

SETTINGS = """
[genetics]
infer_pedigree = false

[[input.tables.redds]]
files = ["battle_redd.csv"]
columns = { surveyed_on = "date" }
constants = { population = "Battle Creek" }
year_from = { column = "surveyed_on" }

[[input.tables.trap_periods]]
files = ["lower_feather_trap.csv"]
drop = { visitType = ["Drive-by only"] }
columns = { period_id = "trapVisitID", ended_at = "visitTime", trap = "subSiteName" }
sql.is_used = '''
    "includeCatch" = 'Yes' and "fishProcessed" in ('Processed fish', 'No fish were caught')
'''
constants = { population = "Feather River" }
year_from = { column = "ended_at", season_starts = "09-01" }
ignore_columns = ["trapFunctioning"]

[[input.tables.trap_catches]]
files = ["lower_feather_catch.csv"]
keep = { commonName = ["Chinook salmon"] }
columns = { period_id = "trapVisitID", count = "n", origin = "fishOrigin" }
constants = { population = "Feather River" }
year_from = { column = "visitTime", season_starts = "09-01" }
ignore_columns = ["*Run", "lifeStage", "subSiteName"]

[[input.tables.trap_catches]]
files = ["lower_feather_recapture.csv"]
columns = { period_id = "trapVisitID", count = "n", trial_id = "releaseID" }
constants = { population = "Feather River" }
year_from = { column = "visitTime", season_starts = "09-01" }
ignore_columns = ["subSiteName"]

[[input.tables.trap_trials]]
files = ["lower_feather_release.csv"]
columns.trial_id = "releaseID"
columns.released_on = "releaseTime"
columns.released = "nReleased"
columns.is_used = "includeAnalysis"
constants = { population = "Feather River" }
year_from = { column = "released_on", season_starts = "09-01" }

[[input.tables.genetic_samples]]
files = ["field_records.csv"]
keep = { pass_geno_QA_all = [true] }
columns = { sample_id = "colony_id", role = "lifestage" }
codes.role = { adult = "spawner", parr = "juvenile" }
constants = { population = "Chilkat River", year = 2020 }
ignore_columns = ["pass_geno_QA_event*"]

[[input.tables.parentage]]
files = ["colony.BestConfig"]
columns = { offspring_id = "OffspringID", parent_1_id = "FatherID", parent_2_id = "MotherID" }
constants = { source = "COLONY" }
"""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("agencies") / "in"
    folder.mkdir()
    names = (
        "redds_battle/battle_redd.csv",
        "chilkat/field_records.csv",
        "chilkat/colony.BestConfig",
    )
    for path in [*real_path("trap_feather").glob("*.csv"), *map(real_path, names)]:
        shutil.copyfile(path, folder / path.name)
    (folder / "salmonrun.toml").write_text(SETTINGS, encoding="utf-8")
    return build_folder(folder, ["+trap_counts", "+gmr_counts"])


def test_battle_creek_has_its_published_redds_in_every_year(built):
    published = pd.read_csv(real_path("redds_battle/battle_redd_summary.csv"))
    ours = built.sql(
        "select year, sum(new_redds) from redd_survey_counts group by all order by year"
    )
    assert ours.to_numpy().tolist() == published.iloc[:, :2].to_numpy().tolist()


def test_the_feather_river_has_its_catch_and_trials(built):
    catch = built.sql(
        "select origin, sum(caught + caught_set_aside) as fish, sum(caught_set_aside) as aside"
        " from trap_counts where year = 2021 group by origin"
    ).set_index("origin")
    assert catch.fish[["all", "natural"]].tolist() == pytest.approx([3470, 3077])
    assert catch.aside["all"] == pytest.approx(47)
    trials = built.sql(
        "select recaptured, released from intermediate.int_trap_trials where year = 2021"
        " order by trial_order"
    )
    expected = [[18, 1302], [17, 539], [0, 530], [0, 527], [0, 500], [1, 500]]
    assert trials.to_numpy().tolist() == expected


def test_the_chilkat_has_its_published_estimates(built):
    counts = built.sql(
        "select marks, recaptures, unique_recaptures, unique_parents from gmr_counts"
    )
    assert counts.to_numpy().tolist() == [[583, 237, 148, 745]]
    marks, recaptures, unique_recaptures, parents = counts.iloc[0].tolist()
    juveniles = built.sql("select juveniles from gmr_counts").juveniles.item()
    assert round(stats.gmr_binomial(marks, juveniles, recaptures).estimate) == 3344
    assert round(stats.gmr_hypergeometric(marks, parents, unique_recaptures).estimate) == 2923
