"""Data and imports move one way."""

import ast
import re
from graphlib import TopologicalSorter

from harness import CHECKOUT
from salmonrun.runtime.project import PACKAGE_DIR, SUBJECTS

STATISTICS = [name for name in SUBJECTS if name != "inputs" and (PACKAGE_DIR / name).is_dir()]
# A package may import only those before it.
ORDER = [
    *("core", "runtime", "settings", "jobs", "verdicts", *STATISTICS, "stats"),
    *("inputs", "formats", "studies", "warehouse", "report", "cli"),
]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def modules():
    """Each module's dotted name within salmonrun, and what it imports."""
    return {
        ".".join(path.relative_to(PACKAGE_DIR).with_suffix("").parts): list(imports(path))
        for path in PACKAGE_DIR.rglob("*.py")
        if path.parent != PACKAGE_DIR or not path.name.startswith("__")
    }


def own(names):
    return [name.removeprefix("salmonrun.") for name in names if re.match(r"salmonrun\.[^_]", name)]


def test_a_package_imports_only_earlier_ones():
    def place(name):
        return ORDER.index(name.partition(".")[0])

    backwards = [
        (module, name)
        for module, names in modules().items()
        for name in own(names)
        if place(name) > place(module)
    ]
    assert backwards == []


def test_the_statistics_load_no_warehouse_reader_or_command_line():
    imported = modules()
    reached = {
        name for name in imported if name.partition(".")[0] in ("core", "verdicts", *STATISTICS)
    }
    graph = {
        module: {part for n in own(names) for part in (n, n.rpartition(".")[0])} & set(imported)
        for module, names in imported.items()
    }
    for module in reversed(list(TopologicalSorter(graph).static_order())):
        if module in reached:
            reached |= graph[module]
    libraries = {name.partition(".")[0] for module in reached for name in imported[module]}
    assert libraries & {"dbt", "duckdb", "great_expectations", "typer"} == set()


def test_a_fit_reaches_the_statistics_through_an_adapter_named_tables():
    fits = list((CHECKOUT / "models").glob("*/fits/*.py"))
    used = {name.rpartition(".")[0] for path in fits for name in own(imports(path))}
    plumbing = {"warehouse.models", "warehouse.carrying"}
    assert {name for name in used if not name.endswith(".tables")} == plumbing
