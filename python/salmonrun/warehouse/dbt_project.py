"""A dbt project, parsed as seldom as can be."""

import re
from importlib import metadata
from pathlib import Path
from typing import Any

from dbt.cli.main import dbtRunner
from dbt.contracts.graph.manifest import Manifest

from salmonrun.runtime.project import PROJECT_DIR
from salmonrun.runtime.version import code_hash
from salmonrun.warehouse.analysis import model_files
from salmonrun.warehouse.dbt_request import ANALYSIS_PROJECT
from salmonrun.warehouse.dbt_shortcuts import shortcuts
from salmonrun.warehouse.kept import KeptFile

_DBT_LIBRARIES = ("dbt-core", "dbt-adapters", "dbt-duckdb")
# For each model dbt wraps every macro anew. Our project uses none from these of dbt's own files.
_UNUSED_MACROS = re.compile(
    r"utils|snapshot|incremental|functions|clone|materialized_view|seed|generic|unit|flights|"
    r"catalog|external|freshness|table_function"
)
_USED_ALL_THE_SAME = "macro.dbt.is_incremental"  # by the code that dbt adds to a Python model


class Project:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._kind = "own" if folder == PROJECT_DIR else ANALYSIS_PROJECT
        self._target = Path(f"target-{self._kind}").resolve()
        self._manifest: Any = None
        self._compiled_at_first = 0

    def invoke(self, *arguments: str) -> Any:
        options = [
            *("--project-dir", str(self._folder), "--profiles-dir", str(self._folder)),
            *("--target-path", str(self._target), "--log-path", str(Path.cwd())),
            *("--log-level", "none", "--log-level-file", "none"),
            *("--no-write-json", "--no-populate-cache", "--no-send-anonymous-usage-stats"),
        ]
        with shortcuts(is_our_project=self._kind == "own"):
            return dbtRunner(self._manifest).invoke([*arguments, *options])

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
        if manifest := _kept_manifest().read():
            self._manifest = Manifest.from_msgpack(manifest)
            self._compiled_at_first = _count_compiled(self._manifest)
            return None
        parsed = self.parse()
        if not parsed.success:
            return parsed
        _trim(self._manifest)
        return None

    def keep(self) -> None:
        """Keep the manifest if dbt has compiled more of it, which later builds are then spared."""
        if _count_compiled(self._manifest) > self._compiled_at_first:
            _kept_manifest().keep(self._manifest.to_msgpack())


def _count_compiled(manifest: Any) -> int:
    return sum(getattr(node, "compiled", False) for node in manifest.nodes.values())


def _kept_manifest() -> KeptFile:
    files = [*PROJECT_DIR.glob("*.yml"), *(PROJECT_DIR / "tests" / "dbt").rglob("*.sql")]
    texts = [(file.name, file.read_bytes()) for file in sorted(files)]
    return KeptFile("manifest", str([code_hash(), texts, *map(metadata.version, _DBT_LIBRARIES)]))


def _trim(manifest: Any) -> None:
    manifest.files.clear()
    for key, macro in list(manifest.macros.items()):
        is_needed = macro.package_name == "salmonrun" or key == _USED_ALL_THE_SAME
        if not is_needed and _UNUSED_MACROS.search(macro.path):
            del manifest.macros[key]
    # Or a macro that is wanted would be missed only by a later build.
    manifest._macros_by_name = manifest._macros_by_package = None
    for node in manifest.nodes.values():
        if node.resource_type == "seed":
            node.columns.clear()  # The build has loaded these.
        elif node.config.materialized == "table":
            node.config.materialized = "lean_table"  # dbt_project.yml cannot say so for Python.
    manifest.build_flat_graph()
