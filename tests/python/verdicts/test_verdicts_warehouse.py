"""Verdicts from a build: the published studies, and simulated rivers with one fault each."""

import re
from collections import defaultdict

import numpy as np
import openpyxl
import pandas as pd
import pytest

from harness import CHECKOUT, Warehouse, invoke, write_folder
from salmonrun.carcass import simulate as carcass
from salmonrun.cli.summary import print_summary
from salmonrun.core.errors import UsageError
from salmonrun.core.glossary import METHODS
from salmonrun.genetics import simulate as genetics
from salmonrun.report.formulas.figures import figure
from salmonrun.report.formulas.workings import FORMULAS, workings
from salmonrun.report.marts import UNSPLIT, Marts
from salmonrun.verdicts.bearings import BEARINGS
from salmonrun.warehouse.build import build
from salmonrun.warehouse.file import open_warehouse

CARCASSES = {
    "Sound": {},
    "Unread": {"unreadable_rate": 0.3},
    "Mostly unread": {"unreadable_rate": 0.8},
    "Large fish": {"size_effect": 0.8},
    "Out of reach": {"spawners": 550},
}
GENETICS = {
    "Out of reach": {},
    "One sex": {"female_share": 0.25, "male_recovery": 0.2},
    "Poor creek": {"creek_share": 0.3, "creek_recovery": 5.0, "creek_success": 0.2},
}
# A count of 1,000 with limits of 900 and 1,100, and by year a goal and its verdict.
GOALS = {2001: (850, "met"), 2002: (950, "too_close"), 2003: (1150, "missed")}


@pytest.fixture(scope="module")
def rivers(tmp_path_factory):
    parts = defaultdict(list)
    for module, design, cases in (
        (carcass, carcass.CarcassDesign, CARCASSES),
        (genetics, genetics.GeneticDesign, GENETICS),
    ):
        for name, options in cases.items():
            extra = {"microsatellites": 0} if module is genetics else {}
            season = design(**{"population": name, "spawners": 1750} | options | extra)
            for table, rows in module.simulate(season, np.random.default_rng(1)).items():
                parts[table].append(rows)
    del parts["simulated_truth"]
    goals = [("Counted", year, goal) for year, (goal, _) in GOALS.items()]
    goals += [("Large fish", 2000, 2200), ("Bailey", 2001, 1400), ("Bailey", 2002, 5000)]
    folder = write_folder(
        tmp_path_factory.mktemp("verdicts") / "in",
        **{name: pd.concat(frames) for name, frames in parts.items()},
        settings="[breeders]\nresamples = 200",
        redd_seasons="population,year,spawners\nOut of reach,2024,1750",
        reported_estimates=pd.DataFrame({"year": list(GOALS)}).assign(
            population="Counted", quantity="spawners", estimate=1000, lower_95=900, upper_95=1100
        ),
        redds="population,year,surveyed_on,count,Species\nMixed,2024,2024-10-01,5,Chinook\n"
        "Mixed,2024,2024-10-08,9,Coho",
        gmr_tallies="population,year,marks,juveniles,recaptures\n"
        "Bailey,2001,164,1109,207\nBailey,2002,164,1109,207",
        escapement_goals=pd.DataFrame(goals, columns=["population", "first_year", "goal"]),
    )
    return Warehouse(build(folder, folder.parent / "rivers.duckdb"))


def run(warehouse, population, year=2024):
    return warehouse.sql("from history where population = ? and year = ?", population, year).iloc[0]


def total(warehouse, population, method):
    where = f"population = ? and method = ? and quantity = 'spawners' and {UNSPLIT}"
    return warehouse.sql(f"from estimates where {where}", population, method).iloc[0]


def codes(warehouse, population, method, age="all"):
    rows = warehouse.sql(
        "from estimate_cautions where (population, method, origin, sex, age) = (?, ?, 'all', "
        "'all', ?)",
        *(population, method, age),
    )
    return dict(zip(rows.code, rows.effect, strict=True))


def test_a_sound_survey_has_no_caution_and_is_met(rivers):
    sound = run(rivers, "Sound")
    assert (sound.cv_verdict, sound.caution, sound.goal_verdict) == ("met", None, None)


def test_guessed_weeks_of_tagging_widen_the_interval_or_withhold_it(rivers):
    known, guessed = (total(rivers, name, "carcass_cjs") for name in ("Sound", "Unread"))
    assert guessed.cv > 1.1 * known.cv
    assert "would rest on guesses" in total(rivers, "Mostly unread", "carcass_cjs").caution
    assert run(rivers, "Mostly unread").method == "carcass_petersen_examined"


def test_a_warning_reaches_the_total_and_its_parts(rivers):
    name = "recovery_depends_on_length"
    assert codes(rivers, "Large fish", "carcass_cjs")[name] == "may_run_low"
    assert codes(rivers, "Large fish", "carcass_cjs", "jack")[name] == "may_be_biased"
    assert total(rivers, "Large fish", "carcass_cjs").cv_verdict == "cannot_judge"


def test_a_warning_about_a_whole_file_reaches_its_seasons_and_no_others(rivers):
    assert codes(rivers, "Mixed", "redd_count")["mixed_rows"] == "may_run_high"
    assert "mixed_rows" not in codes(rivers, "Out of reach", "redd_count")


def test_a_survey_that_misses_most_fish_is_outvoted_and_its_parts_follow(rivers):
    season = run(rivers, "Out of reach")
    assert (season.method, season.cv_verdict) == ("gmr_binomial_family", "cannot_judge")
    warned = rivers.sql("from findings where check_name = 'methods_disagree'")
    assert set(zip(warned.population, warned.severity, strict=True)) == {
        ("Out of reach", "warning")
    }
    parts = rivers.sql("from estimates where population = 'Out of reach' and is_preferred")
    spawners = parts[parts.quantity == "spawners"]
    assert set(spawners.method) == set(parts[parts.quantity == "eggs"].method) == {season.method}
    by_size = spawners[(spawners.sex == "all") & spawners.age.isin(["jack", "adult"])]
    assert by_size.estimate.sum() == pytest.approx(season.estimate)


def test_the_genetic_checks_change_the_method_or_withhold_the_verdict(rivers):
    by_sex = run(rivers, "One sex")
    assert by_sex.method == "gmr_binomial_family_by_sex"
    assert by_sex.lower_95 < 1750 < by_sex.upper_95
    assert "offspring_per_mark_by_reach" in codes(rivers, "Poor creek", "gmr_binomial_family")


def test_goals_are_judged_by_the_whole_interval_and_by_what_could_move_it(rivers):
    for year, (_, verdict) in GOALS.items():
        assert run(rivers, "Counted", year).goal_verdict == verdict
    near, far = (run(rivers, "Bailey", year) for year in (2001, 2002))
    assert (near.meets_goal, near.goal_verdict, far.goal_verdict) == (
        True,
        "cannot_judge",
        "missed",
    )
    assert "too narrow" in near.goal_verdict_reason


def test_the_coded_cautions_are_the_text(rivers, published):
    for warehouse in (rivers, published):
        assert warehouse.sql("""
            select caution from estimates
            left join estimate_cautions
                using (population, year, quantity, method, source, origin, sex, age)
            group by caution, population, year, quantity, method, source, origin, sex, age
            having coalesce(sum(length(message) + 1), 0) != coalesce(length(caution) + 1, 0)
        """).empty


def test_the_published_studies(published):
    coast, by_sex = run(published, "WAC", 2011), run(published, "Stillaguamish", 2011)
    assert (coast.meets_cv_standard, coast.cv_verdict) == (True, "cannot_judge")
    assert "may not stand for the stock" in coast.caution
    assert "publish age 4 apart" in run(published, "WCVI", 2011).caution
    assert (round(by_sex.estimate), by_sex.goal_verdict) == (2004, "cannot_judge")
    assert "1,180" in run(published, "Skykomish", 2011).cv_verdict_reason
    breeders = published.sql("from estimates where quantity = 'breeders' and is_preferred")
    assert set(breeders.source) == {"rarefaction_hockey_stick"}


def test_the_workings_of_every_method_end_in_its_estimate(published, simulated):
    for warehouse in (published, simulated):
        with open_warehouse(warehouse.path) as connection:
            runs = "quantity in ('spawners', 'terminal_run', 'outmigrants')"
            rows = connection.sql(f"""
                from estimates where {runs} and {UNSPLIT} and estimate is not null
                qualify row_number() over (partition by population, method order by year) = 1
            """).df()
            for row in rows.itertuples():
                lines = workings(Marts(connection, row.population, row.year), row)
                shown = " ".join(line for line in lines if isinstance(line, str))
                is_averaged = "mean of N" in shown
                assert figure(row.estimate) in shown or is_averaged or "on line" in shown, row


def test_every_method_of_a_run_has_its_workings():
    of_shares = ("cwt_expansion", "clip_rate", "kimura_chikuni", "scales_as_read", "length_cutoff")
    of_shares += ("carcass_sample", "gmr_composition")
    of_breeders = {name for name in METHODS if name.startswith("rarefaction")}
    of_breeders |= {"sibship_frequency", "linkage_disequilibrium"}
    assert METHODS.keys() - FORMULAS.keys() - of_breeders <= set(of_shares)


def test_explain_shows_the_verdict_counts_rivals_and_cautions(published):
    printed = invoke("explain", "stillaguamish", 2011, "--db", published.path).stdout
    printed = " ".join(printed.split())
    for words in (
        "Goal of 2,000 cannot be judged",
        "69 × (1,435 + 1)/(198 + 1)",
        "it allows for a check that failed",
        "redd_count input 1,017",
        "Interval too narrow: Bailey's",
        "What would test it",
    ):
        assert words in printed


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["Klamth", 2011], 'Did you mean "Klamath"'),
        (["Klamath", 1990], "It has one for 2001"),
        (["Klamath", 2011, "--quantity", "smolts"], "has no smolts"),
    ],
)
def test_explain_says_what_there_is_to_explain(published, arguments, words):
    with pytest.raises(UsageError, match=words):
        invoke("explain", *arguments, "--db", published.path)


def test_the_summary_and_the_workbook_lead_with_the_verdicts(published, tmp_path, capsys):
    print_summary(published.path, published.path)
    printed = capsys.readouterr()
    assert printed.out.split()[:6] == ["Spawners", "population", "year", "CV", "standard", "goal"]
    warnings = [line for line in printed.err.splitlines() if line.startswith("warning")]
    assert 5 < len(warnings) <= 10
    assert "disagree" in warnings[0]
    assert 'query "from findings"' in printed.err
    invoke("export", "--db", published.path, "--out", tmp_path / "out.xlsx")
    first = openpyxl.load_workbook(tmp_path / "out.xlsx").worksheets[0]
    assert [cell.value for cell in first[1]][2:4] == ["cv_verdict", "goal_verdict"]


def test_every_bearing_names_a_check_that_exists():
    sources = [*(CHECKOUT / "models").rglob("*.sql"), *(CHECKOUT / "python").rglob("*.py")]
    text = " ".join(path.read_text("utf-8") for path in sources if path.stem != "bearings")
    names = set(re.findall(r"""['"](\w+)['"]""", text))
    assert {name for name in BEARINGS if "genotyping_success" not in name} - names == set()
