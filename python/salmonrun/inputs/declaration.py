"""The input tables, as the YAML in seeds/ declares them."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import yaml

from salmonrun.runtime.project import SEEDS_DIR


@dataclass(frozen=True)
class Column:
    """One column. All but the first three fields come from its `config.meta`."""

    name: str
    data_type: str  # varchar, integer, bigint, double, boolean, date or timestamp
    description: str
    required: bool = False
    default: Any = None  # stands in for an empty cell or an absent column
    min: float | None = None
    max: float | None = None
    allowed: tuple[str, ...] = ()
    unit: str | None = None  # those in units.py can be converted
    aliases: tuple[str, ...] = ()  # other headers that mean this column
    names: str | None = None  # columns that share this label share one spelling of each name
    codes: tuple[tuple[str, str], ...] = ()  # other spellings of the allowed values

    @property
    def range_text(self) -> str:
        """Such as "from 0 to 1", or nothing where there are no bounds."""
        if self.min is not None and self.max is not None:
            return f"from {self.min:.15g} to {self.max:.15g}"
        if self.min is not None:
            return f"of at least {self.min:.15g}"
        return "" if self.max is None else f"of at most {self.max:.15g}"


@dataclass(frozen=True)
class Table:
    """One input table. No two rows may have the same `key`, where there is one."""

    name: str
    description: str
    columns: tuple[Column, ...]
    subject: str
    key: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()  # other names of its file, sheet or subfolder

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)


@cache
def declared_tables() -> dict[str, Table]:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    tables = {}
    for path in sorted(SEEDS_DIR.glob("*.yml")):
        for seed in yaml.load(path.read_text(encoding="utf-8"), loader)["seeds"]:
            columns = tuple(
                Column(entry["name"], entry["data_type"], _description(entry), **_meta(entry))
                for entry in seed["columns"]
            )
            tables[seed["name"]] = Table(seed["name"], _description(seed), columns, **_meta(seed))
    return tables


def _description(entry: dict[str, Any]) -> str:
    return " ".join(entry["description"].split())


def _meta(entry: dict[str, Any]) -> dict[str, Any]:
    meta = entry.get("config", {}).get("meta", {})
    return {key: _frozen(value) for key, value in meta.items()}


def _frozen(value: Any) -> Any:
    if isinstance(value, dict):
        return tuple((str(code), str(meaning)) for code, meaning in value.items())
    return tuple(str(item) for item in value) if isinstance(value, list) else value
