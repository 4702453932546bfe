"""Jolly-Seber statistics, whose R and r differ only in case."""

import pandas as pd
import pytest

from harness import invoke
from salmonrun.core.errors import DataError

HEADER = "year,group,period,date,n,m,R,r,z,u\n"
ROWS = """2020,female,1,2020-10-01,10,0,8,3,0,10
2020,female,2,2020-10-08,22,2,9,4,1,20
2020,female,3,2020-10-15,15,4,5,1,1,11
2020,female,4,2020-10-29,6,2,0,0,0,4
2020,Jack,1,2020-10-01,1,0,1,0,0,1
"""


def imported(tmp_path, text, *options):
    (path := tmp_path / "statistics.csv").write_text(text)
    into = tmp_path / "in"
    result = invoke("import", "jolly-seber", path, "--into", into, "--population", "Elk", *options)
    return pd.read_csv(into / "carcass_jolly_seber.csv"), result.stderr


def test_groups_become_sexes_and_size_classes_and_a_long_gap_is_named(tmp_path):
    table, notice = imported(tmp_path, HEADER + ROWS)
    counts = table[["week", "handled", "resighted", "released", "seen_later", "missed"]]
    assert counts.iloc[1].tolist() == [2, 22, 2, 9, 4, 1]
    assert table.fillna("")[["sex", "size_class"]].iloc[-2:].to_numpy().tolist() == [
        ["female", "adult"],
        ["", "jack"],
    ]
    assert "before period 4 of 2020." in notice


def test_the_bare_statistics_need_only_a_year(tmp_path):
    table, notice = imported(
        tmp_path, 'Elk\nPeriod,N,M,R,r\n1,"5,000",0,4,1\n2,3,1,0,0\n', "--year", 2019
    )
    assert table[["year", "handled", "released"]].iloc[0].tolist() == [2019, 5000, 4]
    assert not notice


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (HEADER.lower() + ROWS, None, "one column each for R, r"),
        (HEADER + ROWS.replace("22,2", "22.5,2"), 3, 'n is "22.5"'),
        (HEADER + ROWS.replace("1,11", "1,12"), 4, "u is 12, but n − m is 11"),
        (HEADER + ROWS.replace("Jack", "coho"), 6, '"coho"'),
        (HEADER + ROWS.replace("Jack", "Total"), None, "count them twice"),
        (HEADER.replace("R,r", "r,R") + ROWS.split("\n")[0], 2, "r (8) cannot exceed R (3)"),
        (HEADER.replace("group", "kind") + ROWS, None, "period 1 of 2020 twice"),
    ],
)
def test_a_bad_file_is_refused(tmp_path, text, line, words):
    with pytest.raises(DataError) as refusal:
        imported(tmp_path, text)
    findings = refusal.value.findings
    assert words in (findings[0].message if line else str(refusal.value))
    assert [finding.line for finding in findings] == [line] * bool(line)
