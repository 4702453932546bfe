"""The files that no mapping reads yet, and the text to add to salmonrun.toml for them."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from salmonrun.core.errors import DataError, SalmonrunError
from salmonrun.core.findings import Finding
from salmonrun.core.spelling import listing, plain
from salmonrun.inputs import files
from salmonrun.inputs.declaration import declared_tables
from salmonrun.inputs.discovery import read_sources
from salmonrun.inputs.drafting.guess import Guess, guess_as, guesses, recoveries_beside
from salmonrun.inputs.drafting.profile import Profile, profiles_of
from salmonrun.inputs.drafting.section import section_lines
from salmonrun.inputs.formats import read_grids
from salmonrun.inputs.grid import Grid
from salmonrun.inputs.settings_file import SettingsFile, load_settings_file
from salmonrun.inputs.text import wide_encoding
from salmonrun.runtime.saving import patiently
from salmonrun.settings.input import InputSettings
from salmonrun.settings.template import as_toml

_NOT_READ = ("unknown_file", "unknown_sheet", "ambiguous_sheet", "missing_header", "missing_column")
_CLOSE_SECOND = 1.0


@dataclass
class _Export:
    """Files with the same headers, which one mapping can read."""

    files: list[str]
    profiles: list[Profile]
    table: str | None  # where the files' names say so


def draft_mappings(folder: Path) -> str:
    """TOML that can follow the folder's settings, or nothing where there is nothing to map."""
    loaded = load_settings_file(files.existing_folder(folder))
    if errors := [finding for finding in loaded.findings if finding.severity == "error"]:
        raise DataError(f"Correct {loaded.name} first. Nothing was written.", errors)
    exports: dict[tuple[str | None, ...], _Export] = {}
    for grid, table in _unread(folder, loaded.settings.input):
        if f"# Drafted for {as_toml(grid.file)}" in loaded.text or not (found := profiles_of(grid)):
            continue
        named = re.sub(r"\d+", "", grid.file.lower())
        key = table, named, *(plain(profile.header) for profile in found)
        export = exports.setdefault(key, _Export([], found, table))
        for known, profile in zip(export.profiles, found, strict=True) if export.files else ():
            for text, count in profile.counts.items():
                known.counts[text] = known.counts.get(text, 0) + count
        export.files.append(grid.file)
    river = folder.resolve().name.encode("utf-8", "replace").decode()
    return "\n".join(_section(export, loaded, river) for export in exports.values())


def _unread(folder: Path, settings: InputSettings) -> Iterator[tuple[Grid, str | None]]:
    findings: list[Finding] = read_sources(folder, settings)[1]
    unread = {f.file: f.table_name for f in findings if f.check_name in _NOT_READ}
    paths = dict.fromkeys(files.data_files(folder, settings), False)
    # A build passes over a subfolder that is named after no table or season.
    for path in sorted(folder.glob("*/*")):
        names = [*files.names_of(path, folder), path.parent.name]
        is_hidden = any(name.startswith((".", "~$", "__")) or ".duckdb" in name for name in names)
        is_table = path.suffix.lower() in {*files.TABLE_SUFFIXES} - {".txt"} and path.is_file()
        if is_table and not is_hidden and not files.matches(names, settings.ignore):
            paths.setdefault(path, True)
    for path, is_passed_over in paths.items():
        file = path.relative_to(folder).as_posix()
        is_named = any(name and f"{name}/".startswith(f"{file}/") for name in unread)
        if not (is_named or is_passed_over) or files.may_be_settings(path) or file.count("/") > 1:
            continue
        try:
            grids = read_grids(path, (), file, settings.encoding)
        except DataError:
            continue  # `check` says why
        for grid in grids:
            is_unread = is_passed_over or file in unread or grid.file in unread
            if (
                is_unread
                and not grid.is_hidden
                and not files.matches([grid.sheet or "", grid.file], settings.ignore)
            ):
                named = file if len(grids) == 1 and "/" not in file else grid.file
                yield replace(grid, file=named), unread.get(grid.file) or unread.get(file)


def _section(export: _Export, loaded: SettingsFile, river: str) -> str:
    lines = [f"# Drafted for {as_toml(file)}" for file in export.files]
    if export.table:
        found = [guess_as(declared_tables()[export.table], export.files[0], export.profiles)]
    else:
        found = guesses(export.files[0], export.profiles)
    if not found:
        headers = ", ".join(as_toml(profile.header) for profile in export.profiles)
        lines += [
            f"# No table seems to fit its columns: {headers}",
            "# Map it yourself or, if it is no input, list it in ignore under [input].",
        ]
        return "\n".join(lines) + "\n"
    best = found[0]
    rivals = [other.table.name for other in found[1:4] if other.score > best.score - _CLOSE_SECOND]
    section = section_lines(best, rivals, export.files, export.profiles, river)
    if second := recoveries_beside(best, export.profiles):
        section += section_lines(second, [], export.files, export.profiles, river)
    if reason := _why_not_live(section, best, export, loaded):
        section = [f"# {reason}", *(line if line[0] == "#" else f"# {line}" for line in section)]
    return "\n".join([*lines, *section]) + "\n"


def _why_not_live(
    section: list[str], guess: Guess, export: _Export, loaded: SettingsFile
) -> str | None:
    """A draft is left as comments wherever it would change what the settings already do."""
    settings = loaded.settings.input
    names = [name for file in export.files for name in (file, *file.split("/"))]
    names += [files.stem(Path(name)) for name in names]
    has_mapping = export.table and any(
        reading.table == export.table and (not reading.mapping.files or reading.number is None)
        for reading in settings.readings()
    )
    if has_mapping or files.table_mapped(names, settings):
        return "A mapping above already covers this, but cannot read it. Take what helps from here."
    if lacking := [c.name for c in guess.missing if c.name not in ("population", "year")]:
        return f'No header seems to give {listing(lacking)}. Fill that in, and remove the "# ".'
    try:
        tomllib.loads("\n".join([loaded.text, *section]))
    except tomllib.TOMLDecodeError:
        return (
            'To use this, put the table\'s heading above in double brackets, and remove the "# ".'
        )
    return None


def add_draft(folder: Path, draft: str) -> Path:
    """Append the draft in the file's own encoding and line ends, leaving its bytes as they are."""
    path = folder / load_settings_file(folder).name
    try:
        old = path.read_bytes() if path.exists() else b""
        encoding = wide_encoding(old) or "utf-8"
        newline = "\r\n" if "\r\n".encode(encoding) in old else "\n"
        gap = "" if not old else "\n" if old.endswith("\n".encode(encoding)) else "\n\n"
        with patiently(lambda: path.open("ab")) as stream:
            stream.write((gap + draft).replace("\n", newline).encode(encoding))
    except OSError as error:
        raise SalmonrunError(f"{path} cannot be written: {error.strerror}.") from None
    return path
