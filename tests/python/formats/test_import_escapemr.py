import pandas as pd
import pytest
from typer.testing import CliRunner

from harness import real_path
from salmonrun.cli.import_escapemr import import_escapemr
from salmonrun.cli.importing import app
from salmonrun.core.errors import DataError, UsageError

HISTORIES = "DiscTag,1,2,3,4\n007,1,1,0,2\n8,0,2,0,0\n"
CHOPS = "Week,1,2,3,4\n1,5.00,6,0,7\n"
COVARIATES = "DiscTag,sex,length\n007,F,750\n8,NA,NA\n"


def files(folder, histories=HISTORIES, chops=CHOPS, covariates=COVARIATES, stem="Mill_2020"):
    texts = {"Covars": covariates, "CH": histories, "Chops": chops}
    for name, text in texts.items():
        (folder / f"{stem}_{name}.csv").write_text(text, encoding="utf-8")
    return [folder / f"{stem}_{name}.csv" for name in texts]


def table(folder, name):
    return pd.read_csv(folder / f"{name}.csv", dtype={"tag_id": str})


def test_histories_become_carcasses_and_recoveries(tmp_path):
    into = tmp_path / "river"
    options = ["--first-survey", "2020-12-22", "--missed", "3", "--into", str(into)]
    result = CliRunner().invoke(app, ["escapemr", *map(str, files(tmp_path)), *options])
    assert result.exit_code == 0, result.output
    carcasses, recoveries = table(into, "carcasses"), table(into, "carcass_recoveries")
    first = carcasses.iloc[0]
    assert (first.population, first.year, first.tag_id) == ("Mill", 2020, "007")
    assert (first.sex, first.fork_length_mm) == ("female", 750)
    assert carcasses.is_chopped.tolist() == [False, True, True, True, True]
    assert carcasses["count"].tolist() == [1, 1, 5, 6, 7]
    assert recoveries.surveyed_on.tolist() == ["2020-12-29", "2021-01-12"]
    assert recoveries.is_chopped.tolist() == [False, True]


def test_what_is_assumed_is_said_and_a_second_import_adds_nothing(tmp_path, capsys):
    for _ in range(2):
        import_escapemr(files(tmp_path), tmp_path / "river")
    said = capsys.readouterr()
    assert "hold no dates" in said.err
    assert "Nothing was found in period 3" in said.err
    assert "carcasses: no new rows" in said.out


@pytest.mark.parametrize(
    ("bad", "line", "cause"),
    [
        ({"histories": HISTORIES + "9,0,3,0,0\n"}, 4, 'Period 2 has "3"'),
        ({"histories": HISTORIES + "9,0,1\n"}, 4, 'Period 3 has ""'),
        ({"histories": HISTORIES + "9,0,1,0,0,1\n"}, 4, "more cells"),
        ({"histories": HISTORIES + ",1,0,0,0\n"}, 4, "no tag"),
        ({"histories": HISTORIES + "8,1,0,0,0\n"}, 4, "at line 3"),
        ({"histories": HISTORIES.replace("DiscTag,1,2,3,4", "6,0,1,0,0")}, 1, "needs a header"),
        ({"chops": "Week,1,2,3\n1,5,6,7\n"}, 1, "3 periods"),
        ({"chops": "Week,1,2,3,4\n1,5,-6,7,1\n"}, 2, "not a count"),
    ],
)
def test_a_bad_file_is_named_with_its_line(tmp_path, bad, line, cause):
    with pytest.raises(DataError) as raised:
        import_escapemr(files(tmp_path, **bad), tmp_path / "river")
    (finding,) = raised.value.findings
    assert finding.line == line
    assert cause in finding.message
    assert not (tmp_path / "river").exists()


def test_wrong_calls(tmp_path):
    covariates, histories, chops = files(tmp_path)
    for paths, options, cause in [
        ([chops, covariates], {}, "None of the files"),
        ([histories, histories], {}, "one season at a time"),
        ([histories, chops], {"missed": [2]}, "not missed"),
        ([histories, chops], {"missed": [9]}, "no period 9"),
        (files(tmp_path, stem="data"), {}, "--population and --year"),
    ]:
        with pytest.raises(UsageError, match=cause):
            import_escapemr(paths, tmp_path / "river", **options)


def imported(tmp_path, capsys, others=(), **texts):
    paths = files(tmp_path, **texts)
    for name, text in dict(others).items():
        paths.append(tmp_path / f"Mill_2020_{name}.csv")
        paths[-1].write_text(text, encoding="utf-8")
    import_escapemr(paths, tmp_path / "river")
    return table(tmp_path / "river", "carcasses"), capsys.readouterr().out


@pytest.mark.parametrize(
    ("quirk", "said"),
    [
        ({"histories": HISTORIES + "9,0,0,0,0\n"}, "line 4: Tag 9 is never seen"),
        ({"histories": "Mill Creek,2020\n\n" + HISTORIES}, ""),
        ({"histories": "DiscTag,,1,2,3,4,Notes\n007,,1,1,0,2,x\n8.0,,0,2,0,0,\n"}, "read: Notes"),
        ({"histories": ",DiscTag,X1,X2,X3,X4\n1,007,1,1,0,2\n2,8,0,2,0,0\n"}, ""),
        ({"histories": "DiscTag,1,2,3,4\n007,1,1,,2\n8,0,2,NA,0\n"}, "Period 3 is empty"),
        ({"chops": "Chops of 2020\nS1,S2,S3,S4\n5,6,0,7\n"}, ""),
        ({"chops": "Reach,1,2,3,4,Total\nA,5,1,0,7,13\nB,0,5,0,0,5\nTotal,5,6,0,7,18"}, "totals"),
        ({"covariates": COVARIATES + "9,F,700\n"}, 'line 4: Tag "9" has no history'),
        ({"covariates": COVARIATES.replace("NA,NA", "N/R,75")}, "not a length"),
        ({"covariates": COVARIATES + "8,M,700\n"}, "another sex or length at line 3"),
        ({"covariates": "Lengths\n" + COVARIATES.replace("NA,", "X,")}, "not F or M"),
    ],
)
def test_a_quirk_changes_no_count(tmp_path, capsys, quirk, said):
    carcasses, out = imported(tmp_path, capsys, **quirk)
    assert carcasses.groupby("survey_period")["count"].sum()[[1, 2, 4]].tolist() == [6, 7, 7]
    assert carcasses.tag_id.dropna().tolist() == ["007", "8"]
    assert carcasses[["sex", "fork_length_mm"]].dropna(how="all").to_numpy().tolist() == [
        ["female", 750]
    ]
    assert said in out
    assert said or "warning" not in out


def test_covariates_that_cannot_be_read_at_all_are_left_out(tmp_path, capsys):
    carcasses, out = imported(tmp_path, capsys, covariates="")
    assert (carcasses["count"].sum(), "It is left out" in out) == (20, True)


@pytest.mark.parametrize("intervals", ["1,2,3\n1,2,1", "S1,S2,S3,S4\n7,7,14,7"])
def test_intervals_space_the_periods_and_subsampling_follows_them(tmp_path, capsys, intervals):
    others = {"Intervals": intervals, "Subsampling": "1,2,3,4\n1,1,1,3"}
    carcasses, out = imported(tmp_path, capsys, others)
    assert carcasses.survey_period.tolist() == [1, 2, 1, 2, 4, 5]
    assert table(tmp_path / "river", "carcass_subsampling").iloc[:, 2:].to_numpy().tolist() == [
        [5, 3]
    ]
    assert "Only some carcasses were handled in period 4" in out


@pytest.mark.parametrize("bad", [{"Intervals": "1,2\n1,1"}, {"Subsampling": "1,2,3,4\n1,0,1,1"}])
def test_a_fault_that_would_change_the_estimate_stops_the_import(tmp_path, capsys, bad):
    with pytest.raises(DataError) as raised:
        imported(tmp_path, capsys, bad)
    assert [finding.line for finding in raised.value.findings] == [2]


def test_the_american_river_keeps_its_subsampled_weeks(tmp_path):
    import_escapemr(sorted(real_path("carcass_covariates").glob("LAR_2025_*")), tmp_path)
    assert table(tmp_path, "carcass_subsampling").week.tolist() == [6, 7, 8]
