"""`salmonrun init`, and the pages that are generated from the declarations."""

import re
import tomllib

import openpyxl
import pytest
import typer
from typer.testing import CliRunner

from salmonrun.cli.init import init
from salmonrun.core.errors import UsageError
from salmonrun.inputs.declaration import declared_tables
from salmonrun.inputs.folder import read_folder
from salmonrun.inputs.templates import subjects
from salmonrun.runtime.project import SEEDS_DIR
from salmonrun.settings import Settings
from salmonrun.settings.template import sections, settings_template

app = typer.Typer()
app.command()(init)


def run_init(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def rows_of(folder):
    tables = read_folder(folder).tables
    return {n: t.drop_columns(["input_file", "input_line"]).to_pylist() for n, t in tables.items()}


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_templates_read_as_empty_tables(tmp_path, file_format):
    run_init(tmp_path / "new", "--format", file_format)
    checked = read_folder(tmp_path / "new")
    assert (checked.findings, checked.settings) == ([], Settings())
    assert set(checked.tables) == set(declared_tables()) - {"printed_figures", "simulated_truth"}
    assert not any(map(len, checked.tables.values()))


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_the_example_holds_the_published_rows(tmp_path, file_format):
    run_init(tmp_path, "--example", "--format", file_format)
    assert rows_of(tmp_path) | {"simulated_truth": []} == rows_of(SEEDS_DIR)


def test_subjects_choose_the_tables_with_those_that_they_borrow(tmp_path):
    run_init(tmp_path, "--subject", "mixed-stock, redd", "--subject", "trap")
    names = {path.stem for path in tmp_path.glob("*.csv")}
    assert names >= {"redds", "fishery_samples", "genotypes", "trap_trials"}
    assert "carcasses" not in names
    with pytest.raises(UsageError, match='Did you mean "carcass"'):
        run_init(tmp_path, "--subject", "carcasses")


def test_the_help_names_every_subject():
    assert set(subjects()) <= set(re.findall(r"\w+", run_init("--help").output))


def test_nothing_is_overwritten_or_mixed_with_the_example(make_folder):
    own = {"redds.csv": "mine", "salmonrun.toml.txt": "# mine"}
    folder = make_folder(own)
    assert "redds.csv is already there" in run_init(folder).stderr
    assert {name: (folder / name).read_text(encoding="utf-8") for name in own} == own
    assert not (folder / "salmonrun.toml").exists()
    with pytest.raises(UsageError, match="already holds inputs"):
        run_init(folder, "--example")


def test_the_workbook_keeps_ids_as_text_and_explains_its_columns(tmp_path):
    run_init(tmp_path, "--subject", "carcass", "--format", "xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "inputs.xlsx")["carcasses"]
    cell = next(cell for cell in sheet[1] if cell.value == "tag_id")
    assert sheet.column_dimensions[cell.column_letter].number_format == "@"
    assert cell.comment.text == declared_tables()["carcasses"].column("tag_id").description


def test_every_commented_setting_is_valid_once_switched_on():
    values = tomllib.loads(re.sub(r"(?m)^# ", "", settings_template()))
    assert Settings(**values).input.tables["carcasses"].units == {"fork_length_mm": "cm"}
    for name in Settings.model_fields:
        assert set(values.get(name, ())) == set(type(getattr(Settings(), name)).model_fields)
    assert all(setting.description for section in sections() for setting in section.settings)


def test_the_example_cannot_pass_for_a_simulated_folder(tmp_path):
    run_init(tmp_path, "--example")
    assert list(tmp_path.glob("printed_figures*"))
    assert not list(tmp_path.glob("simulated_truth*"))
