import os

import pandas as pd
import pytest
from filelock import FileLock
from hypothesis import settings

from harness import AWKWARD_NAME, Warehouse, salmonrun, write_folder
from salmonrun.warehouse.build import build

pytest_plugins = ["peer_skips"]

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")

SETTINGS = "[carcass]\nbootstrap_replicates = 300\n[breeders]\nresamples = 500"


@pytest.fixture(scope="session")
def run_dir(tmp_path_factory):
    """A folder that all of this run's test processes share."""
    own = tmp_path_factory.getbasetemp()
    return own.parent if "PYTEST_XDIST_WORKER" in os.environ else own


@pytest.fixture(scope="session")
def published(run_dir):
    """The warehouse of the published studies, built once."""
    path = run_dir / "published.duckdb"
    with FileLock(run_dir / "published.lock"):
        if not path.exists():
            build(db=path)
    return Warehouse(path)


@pytest.fixture(scope="session")
def simulated(run_dir):
    """A small simulated river with every kind of field record, and a name that is trouble."""
    path = run_dir / "simulated.duckdb"
    with FileLock(run_dir / "simulated.lock"):
        if not path.exists():
            folder = run_dir / "simulated"
            result = salmonrun(
                *("simulate", folder, "--population", AWKWARD_NAME, "--spawners", 600),
                *("--marks", 120, "--juveniles", 150, "--yearlings", 4, "--seasons", 2),
            )
            assert result.returncode == 0, result.stderr
            goals = {"population": AWKWARD_NAME, "first_year": [2000, 2024], "goal": [50, 5000]}
            write_folder(folder, escapement_goals=pd.DataFrame(goals), settings=SETTINGS)
            result = salmonrun("build", folder, "--db", path, "--seed", 7)
            assert result.returncode == 0, result.stdout + result.stderr
    return Warehouse(path)


@pytest.fixture(scope="module")
def browser():
    from browsing import chromium_browser

    with chromium_browser() as launched:
        yield launched
