"""What a build hands to its Python models."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from pydantic import BaseModel, ConfigDict

from salmonrun.findings import Finding
from salmonrun.jobs.options import JobOptions
from salmonrun.project import SEEDS_DIR
from salmonrun.randomness import DEFAULT_SEED
from salmonrun.settings import Settings
from salmonrun.warehouse.provenance import InputFile, hash_inputs

if TYPE_CHECKING:
    from salmonrun.jobs.job import Job, Tables


class BuildContext(BaseModel):
    """It crosses to dbt's process as JSON: dbt's own variables would force a new parse."""

    model_config = ConfigDict(frozen=True)

    settings: Settings = Settings()
    seed: int = DEFAULT_SEED
    inputs: tuple[InputFile, ...] = ()
    reader_findings: tuple[Finding, ...] = ()
    job_options: JobOptions = JobOptions()

    def run_jobs(self, jobs: Sequence["Job"]) -> list["Tables"]:
        """Each job's result, in order, from the cache where it is there."""
        from salmonrun.jobs.runner import run_jobs

        return run_jobs(jobs, self.job_options)


_current: BuildContext | None = None


def set_build_context(context: BuildContext) -> None:
    global _current
    _current = context


def build_context() -> BuildContext:
    """The running build's context. Under plain `dbt build`, that of the published studies."""
    global _current
    if _current is None:
        _current = BuildContext(inputs=hash_inputs(SEEDS_DIR))
    return _current
