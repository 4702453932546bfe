"""A warehouse with described tables and no rows, which a build starts from.

A model with nothing to read can then be left out, for its empty table is there already.
"""

from contextlib import suppress
from pathlib import Path

import duckdb

from salmonrun.runtime.version import code_hash
from salmonrun.warehouse.file import quote_text
from salmonrun.warehouse.kept import KeptFile


def start_from_blank(path: Path) -> bool:
    """False where none is kept, or it is damaged. Every model then runs, and makes its table."""
    if blank := _kept().read():
        path.write_bytes(blank)
    return bool(blank)


def keep_blank(connection: duckdb.DuckDBPyConnection, work_dir: Path) -> None:
    """Keep the tables and views of the warehouse being built, without any of its rows."""
    path = work_dir / "blank.duckdb"
    with suppress(OSError, duckdb.IOException):
        connection.execute(
            f"attach {quote_text(str(path))} as blank; "
            "copy from database warehouse to blank (schema); detach blank"
        )
        _kept().keep(path.read_bytes())


def _kept() -> KeptFile:
    return KeptFile("blank", code_hash())
