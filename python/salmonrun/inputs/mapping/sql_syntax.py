"""Which SQL a mapping may hold. People send each other folders, so it may only read its own row."""

import json
from collections.abc import Iterator
from functools import cache
from typing import Any

from salmonrun.core.spelling import did_you_mean

_PARTS = {
    *("BETWEEN", "CASE", "CAST", "COLUMN_REF", "COMPARISON", "CONJUNCTION", "CONSTANT"),
    *("FUNCTION", "OPERATOR", "TYPE"),
}
# None of these reads a file, a setting, the clock or another row.
FUNCTIONS = frozenset(
    """
    + - * / // % ** ^ || ~~ !~~ ~~* !~~* abs ceil ceiling exp floor greatest least ln log log10 pow
    power round sign sqrt trunc coalesce if ifnull nullif concat concat_ws contains ends_with instr
    lcase left len length like_escape ilike_escape lower lpad ltrim position prefix regexp_extract
    regexp_full_match regexp_matches regexp_replace replace reverse right rpad rtrim split_part
    starts_with string_split strip_accents strpos substr substring suffix translate trim ucase upper
    list_value list_contains date_add date_diff date_part date_sub date_trunc datediff datepart day
    dayofweek dayofyear epoch hour isodow isoyear last_day make_date make_time make_timestamp minute
    month second strftime strptime try_strptime week year to_days to_hours to_minutes to_months
    to_seconds to_weeks to_years
    """.split()  # noqa: SIM905
)
_LONGEST = 10_000
_ONE_EXPRESSION = "Expected one expression over the row's own cells, with no query inside it."


class BadExpression(ValueError):
    """Its message says why."""


def sealed_connection() -> Any:
    """A database in memory that reaches no file, extension or Python variable."""
    import duckdb

    connection = duckdb.connect(
        config={
            "autoinstall_known_extensions": False,
            "autoload_known_extensions": False,
            "python_enable_replacements": False,
            "memory_limit": "2GB",
            "temp_directory": "",
            "threads": 1,
        }
    )
    connection.execute("set enable_external_access = false; set lock_configuration = true")
    return connection


@cache
def headers_in(expression: str) -> tuple[str, ...]:
    """The headers that an expression reads. Raises BadExpression unless it is allowed."""
    if len(expression) > _LONGEST:
        raise BadExpression(f"It has over {_LONGEST:,} characters.")
    # What parses both bare and in brackets cannot close a bracket that it did not open.
    _only_column(f"select {expression}")
    try:
        headers = list(_headers(_only_column(f"select ({expression}\n)")))
    except RecursionError:
        raise BadExpression("It is nested too deeply.") from None
    return tuple({header.lower(): header for header in headers}.values())


def _only_column(query: str) -> dict[str, Any]:
    with sealed_connection() as connection:
        [(text,)] = connection.execute("select json_serialize_sql(?)", [query]).fetchall()
    try:
        parsed = json.loads(text)
    except RecursionError:
        raise BadExpression("It is nested too deeply.") from None
    if parsed["error"] and parsed.get("error_type") == "parser":
        raise BadExpression(f"It is not valid SQL: {parsed['error_message'].splitlines()[0]}.")
    statements = parsed.get("statements", [])
    columns = statements[0]["node"].get("select_list", []) if len(statements) == 1 else []
    if len(columns) != 1:
        raise BadExpression(_ONE_EXPRESSION)
    return columns[0]


def _headers(node: Any) -> Iterator[str]:
    if isinstance(node, list):
        for child in node:
            yield from _headers(child)
    if not isinstance(node, dict):
        return
    kind = node.get("class")
    if kind is not None and kind not in _PARTS:
        raise BadExpression(_ONE_EXPRESSION)
    if kind == "FUNCTION" and (name := node["function_name"].lower()) not in FUNCTIONS:
        hint = did_you_mean(name, sorted(FUNCTIONS))
        raise BadExpression(f"The function {name} is not one that a mapping may use.{hint}")
    if kind == "COLUMN_REF":
        if len(node["column_names"]) > 1:
            raise BadExpression('Put a header that has a dot in "quotation marks".')
        yield node["column_names"][0]
    yield from _headers(list(node.values()))
