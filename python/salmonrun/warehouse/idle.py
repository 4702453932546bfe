"""Spares dbt the models and tests that have nothing to read.

No rows in means no rows out, for every model that reads more than the build's own settings. A test
holds that.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import duckdb
from dbt.task.base import BaseRunner

from salmonrun.runtime.deferring import replaced
from salmonrun.runtime.terminal import Heartbeat

# These always have rows, and never give any to a table that reads them.
_CONTEXT = ("build_info", "build_settings", "glossary")
_TABLES_AND_VIEWS = """
    select schema_name, table_name from duckdb_tables()
    union all
    select schema_name, view_name from duckdb_views() where not internal
"""


@contextmanager
def sparing_idle_nodes(connection: duckdb.DuckDBPyConnection) -> Iterator[list[str]]:
    """Gives a list that fills with the tables that the warehouse did not start with."""
    tables = set(connection.sql(_TABLES_AND_VIEWS).fetchall())
    is_empty: dict[str, bool] = {}
    new_tables: list[str] = []
    heartbeat = Heartbeat()

    def has_no_rows(node: Any) -> bool:
        if node.unique_id not in is_empty:
            rows = connection.cursor().execute(f"select 1 from {node.relation_name} limit 1")
            is_empty[node.unique_id] = not rows.fetchall()
        return is_empty[node.unique_id]

    def is_idle(node: Any, manifest: Any) -> bool:
        parents = [manifest.nodes[key] for key in node.depends_on.nodes]
        read = [parent for parent in parents if parent.name not in _CONTEXT]
        return bool(read) and all(map(has_no_rows, read))

    def run_unless_idle(runner: Any, manifest: Any, context: Any) -> Any:
        node = runner.node
        has_blank = (node.schema, node.alias) in tables
        if (has_blank or node.resource_type == "test") and is_idle(node, manifest):
            is_empty[node.unique_id] = True
            return None  # dbt takes this for a success.
        if has_blank and node.config.materialized == "view":
            return None
        if node.resource_type == "model":
            node.config.meta["has_blank"] = has_blank
            if not has_blank:
                new_tables.append(node.name)
        if node.compiled:  # By an earlier build: our SQL is the same whatever the data.
            runner.compile = lambda _: node
        heartbeat.say(f"Still working, at step {runner.node_index} of {runner.num_nodes}")
        return run(runner, manifest, context)

    # dbt chooses its nodes before it starts, and has no public way to pass one over later.
    run = BaseRunner.compile_and_execute
    with replaced(BaseRunner, "compile_and_execute", run_unless_idle):
        yield new_tables
