"""Loading `salmonrun.toml`. Its faults are findings, like those of any other file."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from salmonrun.core.errors import DataError
from salmonrun.core.findings import Finding, Severity
from salmonrun.core.spelling import closest, did_you_mean, listing
from salmonrun.inputs import limits
from salmonrun.inputs.declaration import declared_tables
from salmonrun.inputs.mapping.faults import Fault, Place, mapping_faults
from salmonrun.inputs.text import decode, read_bytes, too_large, unreadable
from salmonrun.settings import Settings
from salmonrun.settings.mapping import TableMapping

SETTINGS_FILE = "salmonrun.toml"
# Notepad adds .txt, and Windows then hides it.
_NAMES = (SETTINGS_FILE, f"{SETTINGS_FILE}.txt")
GUESS_MARK = "# CONFIRM"  # on each line that `salmonrun map` guessed
_TOML_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)")
_KEY_PART = re.compile(r'"([^"]*)"|\'([^\']*)\'|([\w-]+)')


def settings_files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.name.lower() in _NAMES)


@dataclass(frozen=True)
class SettingsFile:
    """A faulty setting gives an error and keeps its default."""

    settings: Settings = field(default_factory=Settings)
    findings: tuple[Finding, ...] = ()
    name: str = SETTINGS_FILE
    text: str = ""
    unsure_tables: frozenset[str] = frozenset()  # whose mappings have faults

    def about(self, severity: Severity, faults: Iterable[Fault]) -> list[Finding]:
        return [
            Finding(
                severity, f.check_name, f.message, None, self.name, _line_of(f.place, self.text)
            )
            for f in faults
        ]


def load_settings(folder: Path) -> tuple[Settings, list[Finding]]:
    loaded = load_settings_file(folder)
    return loaded.settings, list(loaded.findings)


def load_settings_file(folder: Path) -> SettingsFile:
    paths = settings_files(folder)
    if not paths:
        return SettingsFile()
    text = ""
    try:
        text = _read(paths)
        values = _parse(text, paths[0].name)
    except DataError as error:
        unsure = declared_tables() if re.search(r"(?m)^\s*\[*\s*input\.tables", text) else ()
        return SettingsFile(
            Settings(), tuple(error.findings), paths[0].name, text, frozenset(unsure)
        )
    settings, faults = _validate(values)
    faults += mapping_faults(settings.input)
    places = (place for _, place, _ in faults if place[:2] == ("input", "tables"))
    tables = frozenset(name for place in places for name in place[2:3])
    loaded = SettingsFile(settings, (), paths[0].name, text, tables)
    findings = [*loaded.about("error", faults), *_guesses(loaded)]
    return replace(loaded, findings=tuple(sorted(findings, key=lambda f: f.line or 0)))


def _guesses(loaded: SettingsFile) -> list[Finding]:
    lines = [
        number
        for number, line in enumerate(loaded.text.split("\n"), start=1)
        if GUESS_MARK in line and not line.lstrip().startswith("#")
    ]
    if not lines:
        return []
    message = (
        f"`salmonrun map` guessed this line{f' and {len(lines) - 1:,} more' if lines[1:] else ''}. "
        f'A guess is used as it stands. Correct it if need be, and then delete its "{GUESS_MARK}".'
    )
    return [Finding("warning", "unconfirmed_setting", message, file=loaded.name, line=lines[0])]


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


def _validate(values: dict[str, Any]) -> tuple[Settings, list[Fault]]:
    """Take faulty settings out until the rest pass, so that the tables can still be checked."""
    faults: dict[Place, Fault] = {}
    while True:
        try:
            return Settings(**values), list(faults.values())
        except ValidationError as failure:
            errors = {_given_place(values, error["loc"]): error for error in failure.errors()}
        for place, error in errors.items():
            faults.setdefault(place, _describe(place, error))
            _remove(values, place)


def _given_place(values: Any, location: Sequence[str | int]) -> Place:
    """The part of pydantic's location that the user wrote. #0 is the first section of a list."""
    place = []
    for part in location:
        if part in ("<one>", "<list>"):
            continue
        if isinstance(values, list) and isinstance(part, int) and isinstance(values[part], dict):
            place.append(f"#{part}")
        elif isinstance(values, dict) and part in values:
            place.append(str(part))
        else:
            break
        values = values[part]
    return tuple(place)


def _remove(values: Any, place: Place) -> None:
    for part in place[:-1]:
        values = values[int(part[1:])] if isinstance(values, list) else values.get(part, {})
    if not place:
        values.clear()
    elif isinstance(values, list):
        values[int(place[-1][1:])] = {}  # emptied, so that the others keep their numbers
    else:
        values.pop(place[-1], None)


def _describe(place: Place, error: Any) -> Fault:
    name = ".".join(part for part in place if not re.fullmatch(r"#\d+", part))
    if error["type"] == "extra_forbidden":
        return Fault("unknown_setting", place, f"There is no setting {name}.{_suggestion(place)}")
    if error["type"] in ("model_type", "dict_type"):
        return Fault(
            "invalid_setting", place, f"{name} is a section: write [{name}] above its settings."
        )
    cause = re.sub("^Value error, ", "", error["msg"]).replace("Input should be", "Expected")
    cause = cause.replace("a valid tuple", "a list in [brackets]").rstrip(".")
    given = "" if isinstance(error["input"], dict) else f" cannot be {error['input']!r}"
    return Fault("invalid_setting", place, f"{name}{given or ' is not valid'}. {cause}.")


def _suggestion(place: Place) -> str:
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


def _section_at(place: Place) -> type[BaseModel]:
    section: type[BaseModel] = Settings
    for part in place:
        if known := section.model_fields.get(part):
            section = _model_in(known.annotation) or section
    return section


def _model_in(kind: Any) -> type[BaseModel] | None:
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        return kind
    return next(filter(None, map(_model_in, get_args(kind))), None)


def _line_of(place: Place, text: str) -> int | None:
    """The line that spells out most of a setting's path. tomllib keeps no line numbers."""
    best, best_depth = None, 0
    section: Place = ()
    listed: Counter[Place] = Counter()
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        if line.startswith("["):
            section = _key_parts(line.partition("]")[0])
            listed[section] += line.startswith("[[")
            if count := listed[section[:3]]:
                section = (*section[:3], f"#{count - 1}", *section[3:])
            path = section
        elif "=" in line and not line.startswith("#"):
            path = section + _key_parts(line.partition("=")[0])
        else:
            continue
        depth = min(len(path), len(place))
        if path[:depth] == place[:depth] and depth > best_depth:
            best, best_depth = number, depth
    return best


def _key_parts(key: str) -> Place:
    return tuple("".join(groups) for groups in _KEY_PART.findall(key))
