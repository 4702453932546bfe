"""What passes between a build and its dbt process, as files in the work folder."""

from pathlib import Path

from pydantic import BaseModel

REQUEST_FILE = "request.json"
LOADED_FILE = "loaded"  # says that the raw tables are in the warehouse
DONE_FILE = "done"
FAILURE_FILE = "failure.json"
PARENT_LOCK_FILE = "parent.lock"
ANALYSIS_PROJECT = "analysis"

# Where jobs run changes no result, so it is kept out of the warehouse.
JOB_OPTIONS_VARIABLE = "SALMONRUN_JOB_OPTIONS"

# The exit status of a dbt process that had no room to write its failure.
NO_ROOM_STATUS = 28


class DbtRequest(BaseModel):
    """The checks of the inputs always run. `select` names what follows where they pass."""

    select: tuple[str, ...]
    threads: int = 1
    models_dir: Path | None = None  # the analyst's, as they named it


class DbtFailure(BaseModel):
    """`is_explained` says that the message was written for the user.

    `failed_test_queries` has the query of each failed test, by the test's name.
    """

    message: str
    is_explained: bool = False
    exit_status: int = 1
    failed_test_queries: dict[str, str] = {}
