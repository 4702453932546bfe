"""A dbt project, parsed as seldom as can be."""

from importlib import metadata
from pathlib import Path
from typing import Any

from dbt.cli.main import dbtRunner
from dbt.contracts.graph.manifest import Manifest
from dbt.contracts.graph.nodes import ParsedNode
from dbt_common.behavior_flags import BehaviorFlagRendered

from salmonrun.runtime.project import PROJECT_DIR
from salmonrun.runtime.version import code_hash
from salmonrun.warehouse.analysis import model_files
from salmonrun.warehouse.dbt_request import ANALYSIS_PROJECT
from salmonrun.warehouse.kept import KeptFile

_DBT_LIBRARIES = ("dbt-core", "dbt-adapters", "dbt-duckdb")

# dbt reads the source of its whole call stack to label its own flags, which is slow.
BehaviorFlagRendered._default_source = staticmethod(lambda: "dbt")
# Nothing reads the two copies that it saves of each model, whose paths are long for Windows.
ParsedNode.write_node = lambda *_: None


class Project:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._kind = "own" if folder == PROJECT_DIR else ANALYSIS_PROJECT
        self._target = Path(f"target-{self._kind}").resolve()
        self._manifest: Any = None

    def invoke(self, *arguments: str) -> Any:
        return dbtRunner(self._manifest).invoke(
            [
                *arguments,
                *("--project-dir", str(self._folder), "--profiles-dir", str(self._folder)),
                *("--target-path", str(self._target), "--log-path", str(Path.cwd())),
                *("--log-level", "none", "--log-level-file", "none"),
                *("--no-write-json", "--no-populate-cache", "--no-send-anonymous-usage-stats"),
            ]
        )

    def parse(self) -> Any:
        """Parse the project, from this install's last parse where there is one."""
        # dbt's partial parse does not always recover from a model that has come or gone.
        files = [] if self._kind == "own" else model_files(self._folder)
        names = sorted(file.relative_to(self._folder) for file in files)
        kept = KeptFile(f"parse-{self._kind}", str(names))
        parse_file = self._target / "partial_parse.msgpack"
        self._target.mkdir()
        if earlier := kept.read():
            parse_file.write_bytes(earlier)
        parsed = self.invoke("parse")
        if not parsed.success:
            parsed = self.invoke("parse", "--no-partial-parse")
        if parsed.success:
            self._manifest = parsed.result
            kept.keep(parse_file.read_bytes())
        return parsed

    def prepare(self) -> Any:
        """Get the part of salmonrun's own project that a build runs. Returns a failed parse."""
        kept = KeptFile("manifest", _project_state())
        if manifest := kept.read():
            self._manifest = Manifest.from_msgpack(manifest)
            return None
        parsed = self.parse()
        if not parsed.success:
            return parsed
        _trim(self._manifest)
        kept.keep(self._manifest.to_msgpack())
        return None


def _project_state() -> str:
    files = [*PROJECT_DIR.glob("*.yml"), *(PROJECT_DIR / "tests" / "dbt").rglob("*.sql")]
    texts = [(file.name, file.read_bytes()) for file in sorted(files)]
    return str([code_hash(), texts, *map(metadata.version, _DBT_LIBRARIES)])


def _trim(manifest: Any) -> None:
    """Unit tests and generic tests check our SQL, not the data, so plain dbt alone runs them."""
    manifest.unit_tests.clear()
    manifest.files.clear()
    for key, node in list(manifest.nodes.items()):
        if hasattr(node, "test_metadata"):
            del manifest.nodes[key]
        elif node.resource_type == "seed":
            node.columns.clear()  # The build has loaded these.
        elif node.config.materialized == "table":
            node.config.materialized = "lean_table"  # dbt_project.yml cannot say so for Python.
    manifest.build_flat_graph()
