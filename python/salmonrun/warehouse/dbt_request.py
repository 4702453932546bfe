"""What passes between a build and its dbt process, as files in the work folder."""

from pydantic import BaseModel

from salmonrun.warehouse.context import BuildContext

REQUEST_FILE = "request.json"
FAILURE_FILE = "failure.json"
PARENT_LOCK_FILE = "parent.lock"
WAREHOUSE_FILE = "warehouse.duckdb"  # as in profiles.yml

# The exit status of a dbt process that had no room to write its failure.
NO_ROOM_STATUS = 28

INPUT_CHECKS = "+int_input_findings"


class DbtRequest(BaseModel):
    """The checks of the inputs always run. `select` names what follows where they pass."""

    context: BuildContext
    select: tuple[str, ...]


class DbtFailure(BaseModel):
    """`is_explained` says that the message was written for the user."""

    message: str
    is_explained: bool = False
    exit_status: int = 1
    failed_test_queries: tuple[str, ...] = ()
