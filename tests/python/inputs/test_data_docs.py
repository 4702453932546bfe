import json

import pytest

from harness import write_folder
from salmonrun.core.errors import UsageError
from salmonrun.inputs.folder import read_folder

SCRIPT = "<script>alert(1)</script>"


def test_each_table_gets_a_suite_and_a_page_that_shows_what_failed(tmp_path):
    folder = write_folder(
        tmp_path / "in",
        carcass_tallies="population,year,tagged,captured,recovered\nElk,2020,10,50,4",
        genetic_samples=f"sample_id,population,year,role\nA,Elk,2020,spawner\nB,Elk,x,{SCRIPT}",
    )
    out = tmp_path / "docs"
    for _ in range(2):
        findings = read_folder(folder, out).findings
        with (out / "expectations" / "mine.json").open("a") as mine:
            mine.write("kept ")
    assert (out / "expectations" / "mine.json").read_text() == "kept kept "
    assert findings == read_folder(folder).findings
    suite = json.loads((out / "expectations" / "genetic_samples.json").read_text("utf-8"))
    kinds = {(each["type"], each["kwargs"].get("column")) for each in suite["expectations"]}
    assert ("expect_column_values_to_be_in_set", "role") in kinds
    assert ("expect_column_values_to_be_unique", "sample_id") in kinds
    assert (out / "data_docs" / "index.html").exists()
    [sound], [faulty] = (
        [path.read_text("utf-8") for path in out.glob(f"data_docs/validations/{name}/**/*.html")]
        for name in ("carcass_tallies", "genetic_samples")
    )
    assert "unexpected values found" not in sound
    assert faulty.count("1 unexpected values found") == 2
    assert "alert(1)" in faulty
    assert SCRIPT not in faulty


def test_another_projects_suites_are_not_replaced(tmp_path):
    (tmp_path / "gx" / "expectations").mkdir(parents=True)
    with pytest.raises(UsageError, match="did not write it"):
        read_folder(write_folder(tmp_path / "in"), tmp_path / "gx")
