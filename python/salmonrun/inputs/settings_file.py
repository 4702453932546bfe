"""Loading `salmonrun.toml`. Its faults are findings, like those of any other file."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from salmonrun.core.errors import DataError
from salmonrun.core.findings import Finding
from salmonrun.core.spelling import closest, did_you_mean, listing, plain
from salmonrun.inputs import limits
from salmonrun.inputs.declaration import Table, declared_tables
from salmonrun.inputs.text import decode, read_bytes, too_large, unreadable
from salmonrun.inputs.units import factors
from salmonrun.settings import Settings
from salmonrun.settings.input import TableMapping

SETTINGS_FILE = "salmonrun.toml"
# Notepad adds .txt, and Windows then hides it.
_NAMES = (SETTINGS_FILE, f"{SETTINGS_FILE}.txt")
_TOML_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)")
_KEY_PART = re.compile(r'"([^"]*)"|\'([^\']*)\'|([\w-]+)')

_Place = tuple[str, ...]
_Fault = tuple[str, _Place, str]  # the check's name, the setting and the message


def settings_files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.name.lower() in _NAMES)


def load_settings(folder: Path) -> tuple[Settings, list[Finding]]:
    """The folder's settings. A faulty one gives an error and keeps its default."""
    paths = settings_files(folder)
    if not paths:
        return Settings(), []
    try:
        text = _read(paths)
        values = _parse(text, paths[0].name)
    except DataError as error:
        return Settings(), list(error.findings)
    settings, faults = _validate(values)
    findings = [
        Finding("error", check, message, file=paths[0].name, line=_line_of(place, text))
        for check, place, message in [*faults, *_mapping_faults(settings)]
    ]
    return settings, sorted(findings, key=lambda finding: finding.line or 0)


def _read(paths: list[Path]) -> str:
    file = paths[0].name
    if len(paths) > 1:
        raise unreadable(file, f"{paths[1].name} holds settings too. Keep one of the two.")
    data = read_bytes(paths[0], file)
    if len(data) > limits.MAX_SETTINGS_BYTES:
        raise too_large(file, "bytes", limits.MAX_SETTINGS_BYTES)
    # Text copied from a web page has no-break spaces.
    return decode(data, file)[0].replace("\u00a0", " ")


def _parse(text: str, file: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        place = _TOML_PLACE.search(str(error))
        lines = text.rstrip("\n").split("\n")
        line = min(int(place[1]), len(lines)) if place and place[1] else len(lines)
        cause = _TOML_PLACE.sub("", str(error))
        message = f"This is not valid TOML: {cause}.{_syntax_advice(cause, lines[line - 1])}"
        raise unreadable(file, message, line, "settings_syntax") from None


def _syntax_advice(cause: str, line: str) -> str:
    if re.search("[“”‘’]", line):
        return ' Use straight quotation marks ("), not curly ones.'
    if "\\" in line:
        return " Write / in place of \\."
    if cause.startswith("Invalid value"):
        return ' Text goes in quotation marks, as in name = "text"; true and false are lower case.'
    if cause.startswith("Cannot"):
        return " A section or a setting may be given only once."
    return ' A line is a [section] or name = value; a name with spaces goes in "quotation marks".'


def _validate(values: dict[str, Any]) -> tuple[Settings, list[_Fault]]:
    """Take faulty settings out until the rest pass, so that the tables can still be checked."""
    faults: dict[_Place, _Fault] = {}
    while True:
        try:
            return Settings(**values), list(faults.values())
        except ValidationError as failure:
            errors = {_given_place(values, error["loc"]): error for error in failure.errors()}
        for place, error in errors.items():
            faults.setdefault(place, _describe(place, error))
            _remove(values, place)


def _given_place(values: Any, location: Sequence[str | int]) -> _Place:
    """The part of pydantic's location that the user wrote."""
    place = []
    for part in map(str, location):
        if not isinstance(values, dict) or part not in values:
            break
        place.append(part)
        values = values[part]
    return tuple(place)


def _remove(values: dict[str, Any], place: _Place) -> None:
    for part in place[:-1]:
        values = values.get(part, {})
    if place:
        values.pop(place[-1], None)
    else:
        values.clear()


def _describe(place: _Place, error: Any) -> _Fault:
    name = ".".join(place)
    if error["type"] == "extra_forbidden":
        return "unknown_setting", place, f"There is no setting {name}.{_suggestion(place)}"
    if error["type"] in ("model_type", "dict_type"):
        return "invalid_setting", place, f"{name} is a section: write [{name}] above its settings."
    cause = re.sub("^Value error, ", "", error["msg"]).replace("Input should be", "Expected")
    cause = cause.replace("a valid tuple", "a list in [brackets]").rstrip(".")
    given = "" if isinstance(error["input"], dict) else f" cannot be {error['input']!r}"
    return "invalid_setting", place, f"{name}{given or ' is not valid'}. {cause}."


def _suggestion(place: _Place) -> str:
    siblings = _section_at(place[:-1]).model_fields
    homes = {
        name: section
        for section in Settings.model_fields
        for name in _section_at((section,)).model_fields
    } | dict.fromkeys(TableMapping.model_fields, "input.tables.<table>")
    if place[-1] in declared_tables() and place[-1] not in homes and len(place) == 2:
        return f" Did you mean [input.tables.{place[-1]}]?"
    if place[-1] not in homes and (hint := did_you_mean(place[-1], siblings)):
        return hint
    if name := closest(place[-1], homes):
        return f' Did you mean "{name}" under [{homes[name]}]?'
    return f" Expected {listing(siblings, 'or', most=30)}." if siblings else ""


def _section_at(place: _Place) -> type[BaseModel]:
    section: type[BaseModel] = Settings
    for part in place:
        if field := section.model_fields.get(part):
            kinds = (field.annotation, *get_args(field.annotation))
            models = [k for k in kinds if isinstance(k, type) and issubclass(k, BaseModel)]
            section = models[0] if models else section
    return section


def _mapping_faults(settings: Settings) -> Iterator[_Fault]:
    for name, mapping in settings.input.tables.items():
        tables = declared_tables()
        place = ("input", "tables", name)
        if name in tables:
            yield from _column_faults(tables[name], mapping, place)
            yield from _unit_faults(tables[name], mapping, place)
        else:
            message = f"There is no input table {name}.{did_you_mean(name, tables)}"
            yield "unknown_setting", place, message


def _column_faults(table: Table, mapping: TableMapping, place: _Place) -> Iterator[_Fault]:
    names = [column.name for column in table.columns]
    for setting in ("columns", "units", "codes", "constants"):
        for name, value in getattr(mapping, setting).items():
            if name in names:
                continue
            advice = did_you_mean(name, names) or f" Expected {listing(names, 'or', most=30)}."
            if setting == "columns" and value in names:
                advice = f' The column goes first, then your header: {value} = "{name}".'
            message = f"{table.name} has no column {name}.{advice}"
            yield "unknown_setting", (*place, setting, name), message
    for name, header in mapping.columns.items():
        if not plain(header):
            message = f"The header for {name} needs a letter or a digit."
            yield "invalid_setting", (*place, "columns", name), message


def _unit_faults(table: Table, mapping: TableMapping, place: _Place) -> Iterator[_Fault]:
    for column in table.columns:
        unit, known = mapping.units.get(column.name), factors(column.unit)
        if unit is not None and unit not in known:
            expected = f"Expected {listing(known, 'or')}." if known else "It has no unit."
            message = f'{column.name} cannot be converted from "{unit}". {expected}'
            yield "invalid_setting", (*place, "units", column.name), message


def _line_of(place: _Place, text: str) -> int | None:
    """The line that spells out most of a setting's path. tomllib keeps no line numbers."""
    best, best_depth = None, 0
    section: _Place = ()
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        if line.startswith("["):
            path = section = _key_parts(line.partition("]")[0])
        elif "=" in line and not line.startswith("#"):
            path = section + _key_parts(line.partition("=")[0])
        else:
            continue
        depth = min(len(path), len(place))
        if path[:depth] == place[:depth] and depth > best_depth:
            best, best_depth = number, depth
    return best


def _key_parts(key: str) -> _Place:
    return tuple("".join(groups) for groups in _KEY_PART.findall(key))
