import pandas as pd
import pytest
from typer.testing import CliRunner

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
        ({"histories": HISTORIES + "9,0,0,0,0\n"}, 4, "never seen"),
        ({"histories": HISTORIES + ",1,0,0,0\n"}, 4, "no tag"),
        ({"histories": HISTORIES + "8,1,0,0,0\n"}, 4, "at line 3"),
        ({"histories": HISTORIES.replace("DiscTag,1,2,3,4", "6,0,1,0,0")}, 1, "needs a header"),
        ({"chops": "Week,1,2,3\n1,5,6,7\n"}, 1, "3 periods"),
        ({"chops": "Week,1,2,3,4\n1,5,-6,7,1\n"}, 2, "not a count"),
        ({"covariates": COVARIATES + "9,F,700\n"}, 4, "no history"),
        ({"covariates": COVARIATES.replace("750", "75")}, 2, "not a length"),
        ({"covariates": COVARIATES.replace("F,", "X,")}, 2, "not F, M"),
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
