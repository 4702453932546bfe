"""A folder through reading, checks and dbt, into a new file in a work folder."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from salmonrun.core.errors import SalmonrunError, UsageError
from salmonrun.core.findings import Finding
from salmonrun.core.randomness import DEFAULT_SEED
from salmonrun.jobs.options import JobOptions
from salmonrun.runtime.terminal import say
from salmonrun.warehouse.analysis import write_project
from salmonrun.warehouse.dbt_launch import dbt_process
from salmonrun.warehouse.dbt_request import (
    ANALYSIS_PROJECT,
    DbtFailure,
    DbtRequest,
)
from salmonrun.warehouse.file import WAREHOUSE_FILE, open_for_building, read_findings
from salmonrun.warehouse.provenance import InputFile

ALL_MODELS = ("package:salmonrun",)

_FAILING_ROWS_SHOWN = 5


@dataclass(frozen=True)
class BuildOptions:
    seed: int = DEFAULT_SEED
    inputs: tuple[InputFile, ...] = ()
    jobs: JobOptions = field(default_factory=JobOptions)
    models_dir: Path | None = None
    data_docs_dir: Path | None = None
    meanwhile: Callable[[], None] | None = None  # called while the models run


def run_pipeline(
    folder: Path, work_dir: Path, options: BuildOptions, select: Sequence[str]
) -> list[Finding]:
    """Check the folder and, where it has no errors, build the models that `select` names.

    Leaves the warehouse in `work_dir`, and returns the findings about the inputs.
    """
    path = work_dir / WAREHOUSE_FILE
    if options.models_dir:
        write_project(options.models_dir, work_dir / ANALYSIS_PROJECT)
    cores = options.jobs.processes
    # One more than the cores, as a Python model may be waiting for its turn.
    threads = 1 if cores == 1 else cores + 1
    request = DbtRequest(select=tuple(select), threads=threads, models_dir=options.models_dir)
    with dbt_process(work_dir, request, options.jobs) as run_dbt:
        # These are slow to import, and dbt is starting meanwhile.
        from salmonrun.inputs.gaps import without_untrue
        from salmonrun.warehouse.loading import load_folder

        checked = load_folder(
            folder, path, options.seed, options.inputs, options.data_docs_dir, cores
        )
        gaps, own = checked.gaps, checked.findings
        del checked  # The rows are in the warehouse, and can be many.
        say("Checking the tables against each other" + (", then estimating" if select else ""))
        if failure := run_dbt(options.meanwhile):
            raise _explain(failure, path)
    with open_for_building(path) as connection:
        connection.execute("checkpoint")
        return without_untrue(
            read_findings(connection, "intermediate.int_input_findings"), gaps, own
        )


def _explain(failure: DbtFailure, path: Path) -> Exception:
    lines = [failure.message]
    # The failing rows name the season, which the user can then set aside to get the rest.
    for name, query in failure.failed_test_queries.items():
        with open_for_building(path) as connection:
            rows = connection.sql(query).limit(_FAILING_ROWS_SHOWN)
            shown = [str(dict(zip(rows.columns, row, strict=True))) for row in rows.fetchall()]
        lines += [f"The first rows that fail {name}:", *shown]
    if failure.is_explained:
        is_wrong_call = failure.exit_status == UsageError.exit_status
        return (UsageError if is_wrong_call else SalmonrunError)("\n".join(lines))
    return SalmonrunError(
        "The build failed inside salmonrun, though your data passed its checks. Please report "
        "this, with the text below.\n" + "\n".join(lines)
    )
