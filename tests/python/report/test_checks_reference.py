"""The reference of checks lists what the code can raise, and nothing else."""

import re
import shutil

import pytest

from harness import CHECKOUT
from salmonrun.inputs.gaps import LOOK_UPS, NEED_ALL_ROWS
from salmonrun.report.checks.catalogue import catalogue, joined
from salmonrun.report.checks.in_python import raised_in_python
from salmonrun.report.checks.in_sql import raised_in_sql
from salmonrun.report.checks.raised import Raised, UnreadableName
from salmonrun.verdicts.bearings import BEARINGS

WORDS = {"means": "It is odd.", "do": "Look."}
RECORDS = """
class Finding:
    severity: str
    check_name: str
class CodedCaution:
    code: str
    effect: str
"""


@pytest.fixture(scope="module")
def entries():
    return {entry.name: entry for subject in catalogue().values() for entry in subject}


def test_the_names_that_other_code_refers_to_are_raised(entries):
    assert {*BEARINGS, *LOOK_UPS, *NEED_ALL_ROWS} - set(entries) == set()


def test_what_builds_give_is_listed_with_its_kind(entries, published, simulated):
    for warehouse in (published, simulated):
        rows = warehouse.sql("""
            select check_name, severity from findings
            union select code, 'caution' from estimate_cautions
            union select check_name, '' from assumption_checks
        """)
        assert len(rows) > 15
        for name, kind in rows.itertuples(index=False):
            assert re.search(f"{kind}|finding", " ".join(entries[name].kinds)), name


def test_the_tables_columns_and_settings_that_entries_name_exist(entries):
    def page(name):
        return (CHECKOUT / "docs" / name).read_text("utf-8")

    tables, settings = page("input-tables.md") + page("result-tables.md"), page("settings.md")
    known = {*re.findall(r"\w+", tables + settings + page("choosing.md")), *entries, "try_cast"}
    sections = dict(re.findall(r"## `\[(\w+)\]`(.*?)(?=\n## |\Z)", settings, re.DOTALL))
    text = " ".join(f"{entry.means} {entry.do}" for entry in entries.values())
    assert set(re.findall(r"`([a-z]+(?:_[a-z]+)+)`", text)) - known == set()
    named = set(re.findall(r"`([a-z_]+)\.([a-z_]+)", text)) - {("salmonrun", "toml")}
    assert [pair for pair in named if f"| `{pair[1]}`" not in sections[pair[0]]] == []


def test_a_missing_a_spare_and_a_repeated_entry_are_each_refused():
    raised = [Raised(name, False, "note", "a.sql:3") for name in ("new", "old")]
    with pytest.raises(ValueError, match=r"(?s)add new, from a.sql:3.*remove gone.*keep one old"):
        joined({"Redds": {"old": WORDS, "gone": WORDS}, "Traps": {"old": WORDS}}, raised)


def in_python(folder, code):
    (folder / "module.py").write_text(RECORDS + code, encoding="utf-8")
    return {it[:3] for it in raised_in_python(folder, [folder])}


def in_sql(folder, code):
    shutil.copytree(CHECKOUT / "macros", folder / "macros")
    (folder / "models").mkdir()
    (folder / "models" / "model.sql").write_text(code, encoding="utf-8")
    return {it[:3] for it in raised_in_sql(folder)}


def test_python_names_are_followed_through_helpers_loops_and_branches(tmp_path):
    code = """
def warn(place, check_name="usual"):
    return Finding("warning", check_name)
def run(fault, is_bad):
    warn(1), warn(2, "special"), warn(3, fault.check_name)
    replace(fault, check_name="renamed")
    for place in ("site", "reach"):
        CodedCaution(f"{place}_missed", "may_run_low" if is_bad else "note")
"""
    missed = [(f"{p}_missed", True, e) for p in ("site", "reach") for e in ("may_run_low", "note")]
    expected = {("usual", False, "warning"), ("special", False, "warning"), *missed}
    expected.add(("renamed", False, None))
    assert in_python(tmp_path, code) == expected


def test_sql_names_are_followed_through_macros_loops_and_branches(tmp_path):
    code = """
    {% for level, name in [('note', 'few'), ('warning', 'many')] %}
        {{ file_finding(level, name, 'redds', 'text') }}
    {% endfor %}
    {% if false %}{{ cautions([caution('rough', 'note', 'text')]) }}{% endif %}
    """
    expected = {("few", False, "note"), ("many", False, "warning"), ("rough", True, "note")}
    assert in_sql(tmp_path, code) == expected


@pytest.mark.parametrize(
    ("read", "code"),
    [
        (in_python, "def run(): Finding('note', NAMES[0])"),
        (in_python, "def run():\n for name in NAMES: Finding('note', name)"),
        (in_sql, "{{ finding('note', 'bad_' ~ table, table, 'text') }}"),
    ],
)
def test_a_name_that_cannot_be_read_is_refused_and_not_passed_over(tmp_path, read, code):
    with pytest.raises(UnreadableName, match=r"mod\w+\.\w+:\d"):
        read(tmp_path, code)
