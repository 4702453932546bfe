import os

import pytest
from filelock import FileLock
from hypothesis import settings

from harness import Warehouse
from salmonrun.warehouse.build import build

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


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
