import io
from dataclasses import replace

from salmonrun.cli.findings_view import print_findings
from salmonrun.core.findings import Finding

BAD = Finding("error", "not_a_number", "Expected a number.", "redds", "redds.csv", 7, "count", "x")


def test_a_finding_is_one_line_with_errors_first(capsys):
    season = Finding("warning", "few", "Too few.", "redds", population="Elk", year=2012)
    print_findings([season, BAD])
    printed = capsys.readouterr()
    assert "docs/checks.md" in printed.err
    assert printed.out.splitlines() == [
        'error: redds.csv, line 7, column count, value "x": Expected a number. [not_a_number]',
        "warning: redds, Elk 2012: Too few. [few]",
    ]


def test_many_of_one_kind_are_summarised_without_hiding_another_kind(capsys):
    many = [replace(BAD, line=line, value="xy"[line % 2]) for line in [*range(2, 502), 900]]
    print_findings([*many, replace(BAD, line=950, column_name="year")])
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) == 7
    assert lines[5].endswith('496 more of that kind, on lines 7-501, 900, with "y", "x".')
    assert "line 950, column year" in lines[6]


def test_users_text_is_neither_obeyed_nor_wrapped(capsys):
    print_findings([replace(BAD, value="[bold]\x1b[2J\na", message="long " * 100)])
    (line,) = capsys.readouterr().out.splitlines()
    assert r'"[bold]\x1b[2J\na"' in line
    assert line.count("long") == 100


def test_a_letter_that_a_windows_pipe_lacks_is_spelled_out():
    stream = io.TextIOWrapper(io.BytesIO(), encoding="cp1252")
    print_findings([replace(BAD, value="Snúneymuxʷ")], stream)
    assert "Snúneymux\\u02b7" in stream.buffer.getvalue().decode("cp1252")
