import csv
import io
import json
import re
import shutil

import duckdb
import pytest
from typer.testing import CliRunner

from harness import AWKWARD_NAME, CHECKOUT, invoke, salmonrun
from salmonrun.cli.app import app
from salmonrun.core.errors import UsageError

QUESTIONS = re.findall(
    r"```sql\n(.*?)```", (CHECKOUT / "docs" / "queries.md").read_text("utf-8"), re.DOTALL
)
RUNS_A_COPY = """
    "json_execute_serialized_sql"
    (json_serialize_sql('with x as (copy glossary to ''{out}'') from x'))
"""


def query(warehouse, sql, *options):
    return invoke("query", sql, "--db", warehouse.path, *options).stdout


def test_csv_prints_null_as_empty_and_keeps_every_digit(published):
    sql = "select null as a, 0.1::double + 0.2 as b, 'x,\"y\"' as c, true as d, '052888' as e"
    assert query(published, sql, "--format", "csv") == (
        'a,b,c,d,e\n,0.30000000000000004,"x,""y""",true,052888\n'
    )


def test_a_query_can_be_piped_in_as_windows_saved_it(published):
    arguments = ["query", "-", "--db", str(published.path), "--format", "csv"]
    result = CliRunner().invoke(app, arguments, input="select null as río".encode("utf-16"))
    assert result.stdout == "río\n\n"


def test_json_keeps_types_and_columns_of_one_name(published):
    sql = "select 1 as a, null as a, 1.5 as b, date '2012-03-10' as c, ['nan'::double] as d"
    assert json.loads(query(published, sql, "--format", "json")) == [
        {"a": 1, "a_2": None, "b": 1.5, "c": "2012-03-10", "d": ["nan"]}
    ]


def test_a_piped_table_is_never_wrapped_or_cut(published):
    lines = query(published, "select repeat('long text ', 90) || '.' from range(500)").splitlines()
    assert lines[2:] == ["long text " * 90 + "."] * 500


def test_users_text_stays_text(simulated):
    assert AWKWARD_NAME in query(simulated, "select population from history")
    assert "\\x1b[31m" in query(simulated, "select chr(27) || '[31m' as name")


@pytest.mark.parametrize(
    "sql",
    [
        "delete from estimates",
        "create table mine as select 1; select 1",
        "copy estimates to '{out}'",
        "explain analyze copy estimates to '{out}'",
        "copy estimates to '{out}'; select 1",
        "copy (pivot history on quantity) to '{out}'",
        "attach '{out}' (read_write)",
        "export database '{out}'",
        "with x as (copy estimates to '{out}') from x",
        "with x as (/* é */ COPY\u00a0estimates\u00a0TO '{out}') pivot history on quantity",
        "explain analyze with x as materialized (copy (select 1) to '{out}') select 1",
        "from enable_profiling(save_location = '{out}.json', format = 'json'); select 1",
        "from enable_logging(storage = 'file', storage_path = '{out}'); select 1",
        "from query('from ' || 'history')",
        f"from {RUNS_A_COPY}",
        "from query('with x as (copy estimates to ''{out}'') from x')",
        "from query(e'with x as (\\x63opy estimates to ''{out}'') from x')",
        "from query('with x as (co'\n'py estimates to ''{out}'') from x')",
        f"from query($$from {RUNS_A_COPY}$$)",
        "",
    ],
)
def test_nothing_can_be_written(published, tmp_path, sql):
    with pytest.raises(UsageError, match=r"read-only|empty|is locked|been locked"):
        query(published, sql.format(out=tmp_path / "out"))
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "sql", ["describe history", "explain from history", "pivot history on quantity", "show tables"]
)
def test_other_kinds_of_reading_work(published, sql):
    assert len(query(published, sql).splitlines()) > 2


@pytest.mark.parametrize("text", ["'select ''é'' as a' /* mine */", "$$select 'é' as a$$"])
def test_a_constant_text_can_be_run(published, text):
    assert query(published, f"from query({text})", "--format", "csv") == "a\né\n"


def test_a_view_in_the_file_cannot_write_either(published, tmp_path):
    db, out = shutil.copy(published.path, tmp_path), tmp_path / "out"
    with duckdb.connect(db) as connection:
        connection.execute(f"create view writes as from {RUNS_A_COPY.format(out=out)}")
        connection.execute("create macro indirect() as table from writes")
    out.unlink(missing_ok=True)
    for sql in ("from indirect()", "from query_table('wri' || 'tes')", "from query('from writes')"):
        with pytest.raises(UsageError, match="read-only"):
            invoke("query", sql, "--db", db)
    assert not out.exists()
    assert invoke("query", "from history", "--db", db).exit_code == 0


def test_the_users_own_files_can_be_read(published, tmp_path):
    (tmp_path / "copy to.csv").write_text("query,copy,year\nmine,1,2011\n")
    for source in ("'{}/copy to.csv'", "read_csv('{}/*.csv')"):
        sql = f"""
            select distinct query, copy  -- not a copy to anywhere
            from {source.format(tmp_path)} join history using (year)
        """
        assert query(published, sql, "--format", "csv") == "query,copy\nmine,1\n"


def test_tables_and_columns_are_listed_with_descriptions(published):
    assert re.search(r"estimates +[\d,]+ +One row per population", query(published, "--tables"))
    columns = invoke("query", "--columns", "estimates", "--db", published.path).stdout
    assert re.search(r"lower_95 +double +Lower 95% limit", columns)
    with pytest.raises(UsageError, match='Did you mean "estimates"'):
        invoke("query", "--columns", "estimats", "--db", published.path)


def test_a_wrong_call_exits_with_2_and_a_message(published, tmp_path):
    for arguments, message in (
        (["select 1", "--db", tmp_path / "none.duckdb"], "There is no warehouse"),
        (["select 1", "--db", __file__], "not a salmonrun warehouse"),
        (["select estimat from history", "--db", published.path], "estimat"),
    ):
        result = salmonrun("query", *arguments)
        assert (result.returncode, result.stdout) == (2, "")
        assert message in result.stderr
        assert "Traceback" not in result.stderr
    assert not list(tmp_path.iterdir())


def test_the_manual_has_a_dozen_questions():
    assert len(QUESTIONS) >= 12


@pytest.mark.parametrize("sql", QUESTIONS, ids=range(1, len(QUESTIONS) + 1))
def test_each_question_in_the_manual_has_an_answer(published, sql):
    assert list(csv.DictReader(io.StringIO(query(published, sql, "--format", "csv"))))


def test_the_file_works_alone_when_renamed_and_attached(published, tmp_path):
    copy = shutil.copy(published.path, tmp_path / "from a colleague.db")
    with duckdb.connect() as connection:
        connection.execute(f"attach '{copy}' as theirs (read_only)")
        history = connection.sql("from theirs.history").fetchall()
        assert len(history) == len(published.sql("from history"))
        [(tags,)] = connection.sql("select tags from duckdb_databases() where readonly").fetchall()
        assert tags["storage_version"].startswith("v1.2.0")
        stored = connection.sql("""
            select theirs.bailey(164, 2218, 207), theirs.bailey_variance(164, 2218, 207),
                theirs.chapman(736, 2403, 362),
                1.96 * sqrt(theirs.chapman_variance(736, 2403, 362)),
                theirs.product_variance(10, 4, 3, 1), theirs.chapman(100000, 100000, 0) > 1e10
        """).fetchall()[0]
    assert [round(value) for value in stored] == [1750, 13273, 4880, 329, 132, 1]
