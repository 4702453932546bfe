"""Ways for tests to write a folder, build it and query the result."""

import lzma
import os
import subprocess
import sys
import tempfile
from dataclasses import asdict, dataclass, fields
from pathlib import Path

import duckdb
import pandas as pd
import pytest
from typer.testing import CliRunner

from salmonrun.cli.app import app
from salmonrun.core.errors import DataError
from salmonrun.core.findings import Finding
from salmonrun.warehouse.build import check
from salmonrun.warehouse.file import WAREHOUSE_FILE
from salmonrun.warehouse.pipeline import ALL_MODELS, BuildOptions, run_pipeline

CHECKOUT = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("SALMONRUN_SHARED", CHECKOUT.parent / "shared"))
RELEASE_FOLDER = Path(__file__).parent / "release" / "folder"
# A formula, markup for HTML, Rich, Jinja and matplotlib, and a quote for SQL.
AWKWARD_NAME = "=Río <script>alert(1)</script> [red]O'Neil {{ 1 }} $x^$"


def real_path(name):
    """A folder or file of other agencies' data, which is not ours to distribute."""
    path = SHARED / "real" / name
    if not path.exists():
        pytest.skip(f"needs the reference data {name}, which is not part of the repository")
    return path


def release_warehouse(folder):
    """A copy of the warehouse that the first release built from RELEASE_FOLDER."""
    path = folder / "release.duckdb"
    path.write_bytes(lzma.decompress(RELEASE_FOLDER.with_name("warehouse.xz").read_bytes()))
    return path


@dataclass(frozen=True)
class Warehouse:
    path: Path

    def sql(self, text, *parameters):
        config = {"autoinstall_known_extensions": False}
        with duckdb.connect(str(self.path), read_only=True, config=config) as connection:
            return connection.execute(text, parameters).df()


def write_folder(folder, **tables):
    """Write each frame or CSV text as a table. `settings` is the text of salmonrun.toml."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in tables.items():
        path = folder / ("salmonrun.toml" if name == "settings" else f"{name}.csv")
        if isinstance(table, str):
            lines = [line.strip() for line in table.strip().splitlines()]
            path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        else:
            table.to_csv(path, index=False)
    return folder


def build_folder(folder, select=ALL_MODELS, seed=1):
    """Build the selected dbt models, beside the folder. Errors in the data raise DataError."""
    work_dir = Path(tempfile.mkdtemp(prefix="built-", dir=folder.parent))
    findings = run_pipeline(folder, work_dir, BuildOptions(seed=seed), select)
    if errors := [finding for finding in findings if finding.severity == "error"]:
        raise DataError("\n".join(map(str, errors[:20])), findings)
    return Warehouse(work_dir / WAREHOUSE_FILE)


def check_folder(folder):
    rows = [asdict(finding) for finding in check(folder)]
    return pd.DataFrame(rows, columns=[field.name for field in fields(Finding)])


def salmonrun(*arguments, **options):
    """Run the command as a user would."""
    command = [sys.executable, "-m", "salmonrun", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)


def invoke(*arguments):
    """Run the command in this process, which is quicker. A refusal is raised, not printed."""
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
