"""The fixed cost: building the published studies, and the commands that follow a build.

Usage: python benchmarks/published_build.py
"""

import os
import tempfile
from pathlib import Path

from measure import measure


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        db = folder / "warehouse.duckdb"
        # On Linux this empties the caches of dbt's parse and of matplotlib's fonts.
        env = os.environ | {"XDG_CACHE_HOME": str(folder / "cache")}
        steps = {
            "first build after installing": ("build", "--db", folder / "first.duckdb"),
            "build": ("build", "--db", db),
            "build without the report": ("build", "--db", folder / "bare.duckdb", "--no-report"),
            "build with nothing changed": ("build", "--db", db),
            "report": ("report", "--db", db),
            "query": ("query", "select * from history", "--db", db),
            "plan": ("plan", "--run-size", 100_000),
        }
        for step, arguments in steps.items():
            print(f"{step:30}{measure(*arguments, env=env)}", flush=True)


if __name__ == "__main__":
    main()
