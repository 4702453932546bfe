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
    default: Any = None  # for an absent column; blanks.py says when it fills an empty cell
    min: float | None = None
    max: float | None = None
    allowed: tuple[str, ...] = ()
    unit: str | None = None  # those in units.py can be converted
    aliases: tuple[str, ...] = ()  # other headers that mean this column
    names: str | None = None  # columns that share this label share one spelling of each name
    codes: tuple[tuple[str, str], ...] = ()  # other spellings of the allowed values
    matters_with: str | None = None  # it says nothing of a row in which that column is empty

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
    counted: str | None = None  # the column of fish or redds that is added up over rows
    counted_by: str | None = None  # the week or date that a sheet may have across its columns
    split_by: tuple[str, ...] = ()  # a row in which these are empty may be the total of others
    split_within: tuple[str, ...] = ()  # what a total shares with its parts, besides the season
    one_if_given: tuple[str, ...] = ()  # a row with any of these is one fish or one redd
    one_or_group: tuple[str, ...] = ()  # these describe one fish, or a group of like fish
    excluded_by: str | None = None  # a row in which this column is false need not be valid
    belongs_to: str | None = None  # the table whose key each row holds

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def date_columns(self) -> list[str]:
        return [c.name for c in self.columns if c.data_type in ("date", "timestamp")]

    @property
    def year_column(self) -> str | None:
        years = ("year", "run_year", "catch_year", "brood_year")
        return next((name for name in years if name in self.names), None)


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
