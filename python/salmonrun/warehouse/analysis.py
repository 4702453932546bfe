"""An analyst's own models, as a dbt project that has salmonrun for a package."""

import shutil
from pathlib import Path

import yaml

from salmonrun.core.errors import UsageError
from salmonrun.runtime.project import PROJECT_DIR
from salmonrun.warehouse.file import ANALYSIS_SCHEMA

_FOLDERS = ("models", "tests", "macros")
_SUFFIXES = (".sql", ".py", ".yml", ".yaml", ".md")
_PACKAGES = "lib"
_PROJECT = {
    "name": ANALYSIS_SCHEMA,
    "config-version": 2,
    "profile": "salmonrun",
    "packages-install-path": _PACKAGES,
    "macro-paths": ["macros", "salmonrun_macros"],
    "models": {
        ANALYSIS_SCHEMA: {
            "+materialized": "table",
            "+persist_docs": {"relation": True, "columns": True},
        }
    },
}
# The warehouse is built under another name, so a view that named its database would break.
_PORTABLE_NAMES = "".join(
    f"{{% macro {name}() %}}"
    f"{{{{ return(builtins.{name}(*varargs, **kwargs).include(database=false)) }}}}"
    "{% endmacro %}\n"
    for name in ("ref", "source")
)


def model_files(folder: Path) -> list[Path]:
    """What dbt reads of the folder that `--models` names."""
    if not folder.is_dir():
        raise UsageError(f"The folder for --models, {folder}, does not exist.")
    files = [
        path
        for name in _FOLDERS
        for path in (folder / name).rglob("*")
        if path.suffix in _SUFFIXES
        and path.is_file()
        and not any(part.startswith(".") for part in path.relative_to(folder).parts)
    ]
    if not any(path.suffix in (".sql", ".py") for path in files):
        raise UsageError(
            f"{folder} has no models or tests. Put them in {folder / 'models'} and "
            f"{folder / 'tests'}, as .sql files."
        )
    return files


def write_project(folder: Path, project_dir: Path) -> None:
    """dbt gets copies, for it writes over a source file that it is given by an absolute path."""
    from salmonrun.inputs.text import decode, read_bytes

    for path in model_files(folder):
        copy = project_dir / path.relative_to(folder)
        copy.parent.mkdir(parents=True, exist_ok=True)
        text, _ = decode(read_bytes(path, str(path)), str(path))
        copy.write_text(text, encoding="utf-8")
    _copy_our_project(project_dir / _PACKAGES / "salmonrun")
    profiles = yaml.safe_load((PROJECT_DIR / "profiles.yml").read_text(encoding="utf-8"))
    profiles["salmonrun"]["outputs"]["local"]["schema"] = ANALYSIS_SCHEMA
    (project_dir / "salmonrun_macros").mkdir()
    for name, text in {
        "profiles.yml": yaml.safe_dump(profiles),
        "dbt_project.yml": yaml.safe_dump(_PROJECT),
        "salmonrun_macros/portable_names.sql": _PORTABLE_NAMES,
    }.items():
        (project_dir / name).write_text(text, encoding="utf-8")


def _copy_our_project(package: Path) -> None:
    """Without the subjects' folders, which would take a path past Windows' limit sooner."""
    for name in ("macros", "seeds"):
        shutil.copytree(PROJECT_DIR / name, package / name, copy_function=shutil.copyfile)
    shutil.copyfile(PROJECT_DIR / "dbt_project.yml", package / "dbt_project.yml")
    (package / "models" / "inputs").mkdir(parents=True)  # dbt_project.yml gives these a schema.
    for path in (PROJECT_DIR / "models").rglob("*"):
        if path.suffix in _SUFFIXES and path.name != "_unit_tests.yml":
            folder = "inputs" if path.parent.name == "inputs" else ""
            shutil.copyfile(path, package / "models" / folder / path.name)
