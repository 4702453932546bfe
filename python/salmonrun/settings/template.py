"""Every setting with its description, for the commented `salmonrun.toml` and the reference page."""

import json
import re
import textwrap
from collections.abc import Iterator, Mapping
from typing import Any, Literal, NamedTuple, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from salmonrun.core.spelling import listing
from salmonrun.settings import Settings
from salmonrun.settings.mapping import TableMapping

MAPPING_SECTION = "input.tables.carcasses"

_PREAMBLE = """\
## Settings for this folder. All are optional: to change one, remove the "# " before it.
## Each shows its default, or an example where it has none.
"""
_BOUNDS = {"ge": "at least", "gt": "above", "le": "at most", "lt": "below"}


class Setting(NamedTuple):
    name: str
    description: str
    allowed: str  # such as "at least 0 and below 1"
    default: str | None  # as TOML
    example: str


class SettingsSection(NamedTuple):
    name: str
    description: str
    settings: list[Setting]


def sections() -> Iterator[SettingsSection]:
    for name in Settings.model_fields:
        model = type(getattr(Settings(), name))
        if model.model_fields:
            yield _section(name, model)
        if name == "input":
            yield _section(MAPPING_SECTION, TableMapping)


def settings_template() -> str:
    blocks = [_PREAMBLE]
    for section in sections():
        heading = f"{'# ' * (section.name == MAPPING_SECTION)}[{section.name}]"
        blocks.append(f"{heading}\n{_comment(section.description)}\n")
        for setting in section.settings:
            allowed = f" Allowed: {setting.allowed}." if setting.allowed else ""
            example = " For example:" if setting.default is None else ""
            line = f"# {setting.name} = {setting.default or setting.example}"
            blocks.append(f"{_comment(setting.description + allowed + example)}\n{line}\n")
    return "\n".join(blocks)


def _comment(text: str) -> str:
    return textwrap.fill(text, 96, initial_indent="## ", subsequent_indent="## ")


def _section(name: str, model: type[BaseModel]) -> SettingsSection:
    fields = {n: f for n, f in model.model_fields.items() if (name, n) != ("input", "tables")}
    description = " ".join((model.__doc__ or "").split())
    return SettingsSection(name, description, [_setting(*item) for item in fields.items()])


def _setting(name: str, field: FieldInfo) -> Setting:
    value = field.get_default(call_default_factory=True)
    default = None if value is None or value in ((), [], {}) else as_toml(value)
    description = " ".join((field.description or "").split())
    return Setting(name, description, _allowed(field), default, as_toml(_example(field, value)))


def _choices(field: FieldInfo) -> list[Any]:
    kinds = (field.annotation, *get_args(field.annotation))
    return [choice for kind in kinds if get_origin(kind) is Literal for choice in get_args(kind)]


def _bounds(field: FieldInfo) -> dict[str, Any]:
    return {n: getattr(rule, n) for n in _BOUNDS for rule in field.metadata if hasattr(rule, n)}


def _allowed(field: FieldInfo) -> str:
    if choices := _choices(field):
        return listing(map(as_toml, choices), "or", most=len(choices))
    return listing(f"{_BOUNDS[name]} {bound:.15g}" for name, bound in _bounds(field).items())


def _example(field: FieldInfo, default: Any) -> Any:
    """The field's own example, or else some value that it accepts."""
    if field.examples:
        return field.examples[0]
    if default is not None:
        return default
    if choices := _choices(field):
        return choices[0]
    if str in get_args(field.annotation):
        return ""
    bounds = _bounds(field)
    low, high = bounds.get("ge", bounds.get("gt", 0)), bounds.get("le", bounds.get("lt"))
    value = low + 1 if high is None else (low + high) / 2
    return int(value) if int in get_args(field.annotation) else value


def as_toml(value: Any) -> str:
    if isinstance(value, BaseModel):
        value = value.model_dump(exclude_none=True)
    if isinstance(value, Mapping):
        pairs = (f"{toml_key(str(name))} = {as_toml(item)}" for name, item in value.items())
        return f"{{ {', '.join(pairs)} }}" if value else "{}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(as_toml, value))}]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def toml_key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z_][\w-]*", name, re.ASCII) else as_toml(name)
