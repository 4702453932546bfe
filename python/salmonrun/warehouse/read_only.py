"""Users' own SQL, which may read any file and write none.

A read-only connection protects only the warehouse. DuckDB has no setting that allows the reading of
other files and forbids the writing, so each way of writing is closed here:

- Statements such as COPY, EXPORT and ATTACH: only queries are run.
- Logs and profiles that a table function turns on: the configuration is locked.
- A COPY inside WITH, which DuckDB allows only at a query's top level: its words are looked for.
- SQL that is put together as the query runs, whose words cannot be seen: it is refused. A
  constant text in query() can be seen, and is checked like any other.
"""

import re
from itertools import pairwise
from typing import NamedTuple

import duckdb

from salmonrun.core.errors import UsageError
from salmonrun.warehouse.file import ANALYSIS_SCHEMA

_EXPLAIN = re.compile(r"\A\s*explain(\s+analy[sz]e)?\s", re.IGNORECASE)
# DuckDB's parser takes these for spaces, and its tokenizer does not.
_ODD_SPACES = re.compile("[\u00a0\u2000-\u200f\u202f\u205f\u2060\u3000\ufeff]")
_WORD = re.compile(rb'"?\w+|.', re.DOTALL)
_RUNS_TEXT = re.compile(r"query|json_execute_serialized_sql|\w+_external_resource(_type)?")
_TAKES_A_NAME = re.compile("query_table|histogram")
_STORED_SQL = """
    select view_name, sql from duckdb_views() where not internal
    union all
    select function_name, macro_definition from duckdb_functions() where not internal
"""

Stored = list[tuple[str, str]]  # the name and SQL of each view and macro


class _Token(NamedTuple):
    """`word` is how it begins, in lower case. A quoted name keeps its first quote."""

    word: str
    text: str
    is_string: bool


def run_read_only(connection: duckdb.DuckDBPyConnection, sql: str) -> duckdb.DuckDBPyConnection:
    """Run queries, and leave the last one's rows to be fetched."""
    if connection.execute(
        "from duckdb_schemas() where schema_name = ?", [ANALYSIS_SCHEMA]
    ).fetchall():
        connection.execute(f"set search_path = 'main,{ANALYSIS_SCHEMA}'")
    connection.execute("set lock_configuration = true")
    _refuse_writing(connection, sql, connection.sql(_STORED_SQL).fetchall())
    return connection.execute(sql)


def _refuse_writing(connection: duckdb.DuckDBPyConnection, sql: str, stored: Stored) -> None:
    statements = connection.extract_statements(_EXPLAIN.sub("", sql))
    if not statements:
        raise UsageError("The query is empty.")
    words = [token.word for token in _tokens(sql)]
    is_copy = "copy" in words and "to" in words[words.index("copy") :]
    if is_copy or not all(_is_query(connection, statement) for statement in statements):
        raise UsageError(
            "The query command is read-only. To save rows, use --format csv or `salmonrun export`."
        )
    _refuse_running_text(connection, sql, stored)


def _is_query(connection: duckdb.DuckDBPyConnection, statement: duckdb.Statement) -> bool:
    if statement.type.name == "SELECT":
        return True
    # DuckDB gives PIVOT another type. What can stand in a FROM clause is a query all the same.
    try:
        connection.extract_statements(f"select * from ({statement.query.rstrip().rstrip(';')}\n)")
    except duckdb.ParserException:
        return False
    return "pivot" in statement.query.lower()


def _refuse_running_text(connection: duckdb.DuckDBPyConnection, sql: str, stored: Stored) -> None:
    """In the query, and in the views and macros that it may reach."""
    tokens = _tokens(sql)
    for place, (token, following) in enumerate(pairwise(tokens)):
        if following.word != "(" or not _RUNS_TEXT.fullmatch(name := token.word.lstrip('"')):
            continue
        rest = tokens[place + 2 : place + 4]
        if name != "query" or len(rest) < 2 or not rest[0].is_string or rest[1].word != ")":
            raise UsageError(
                f"The query command is read-only, and cannot tell what {name}() would run. "
                "Write that SQL out in full."
            )
        # DuckDB undoes its own quotes and escapes.
        [(constant,)] = connection.execute(f"select {rest[0].text}").fetchall()
        _refuse_writing(connection, str(constant), stored)
    text = sql.lower()
    named = [pair for pair in stored if pair[0].lower() in text or _TAKES_A_NAME.search(text)]
    for _, definition in named:
        _refuse_running_text(connection, definition, [pair for pair in stored if pair not in named])


def _tokens(sql: str) -> list[_Token]:
    """All but comments."""
    text = _ODD_SPACES.sub(" ", sql)
    encoded = text.encode()
    marks = [*duckdb.tokenize(text), (len(encoded), None)]
    return [
        _Token(
            word[0].lower().decode(errors="replace"),
            encoded[start:end].decode(errors="replace"),
            kind.name == "string_const",
        )
        for (start, kind), (end, _) in pairwise(marks)
        if kind and kind.name != "comment" and (word := _WORD.match(encoded, start))
    ]
