"""The result tables as frames, narrowed to one population."""

from dataclasses import dataclass, field, replace
from typing import Self

import duckdb
import pandas as pd

from salmonrun.warehouse.earlier import show_as_judged
from salmonrun.warehouse.file import quote_name

UNSPLIT = "origin = 'all' and sex = 'all' and age = 'all'"


@dataclass(frozen=True)
class Marts:
    """`year` is the last year that the report is to show."""

    connection: duckdb.DuckDBPyConnection
    population: str | None = None
    year: int | None = None
    _labels: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of_any_age(cls, connection: duckdb.DuckDBPyConnection, year: int | None = None) -> Self:
        show_as_judged(connection)
        return cls(connection, year=year)

    def of(self, population: str) -> Self:
        return replace(self, population=population)

    def sql(self, query: str, *parameters: object) -> pd.DataFrame:
        """Whole numbers with nulls come as floats, so that every gap is NaN."""
        frame = self.connection.execute(query, parameters).df()
        return frame.astype({n: float for n, kind in frame.dtypes.items() if str(kind)[0] == "I"})

    def has(self, table: str) -> bool:
        """A warehouse from an earlier version lacks the later tables."""
        return not self.sql("from duckdb_tables() where table_name = ?", table).empty

    def rows(self, table: str, where: str = "true", owner: str = "population") -> pd.DataFrame:
        """`where` is the report's own SQL, never a user's text."""
        return self.sql(
            f"""
            select * from {quote_name(table)}
            where {owner} = ? and coalesce(year <= ?, true) and ({where})
            order by all
            """,
            self.population,
            self.year,
        )

    def season(self, table: str, where: str = "true", owner: str = "population") -> pd.DataFrame:
        """The rows of the latest year that has any."""
        rows = self.rows(table, where, owner)
        return rows[rows.year == rows.year.max()]

    def this_year(self, table: str, where: str = "true") -> pd.DataFrame:
        rows = self.rows(table, where)
        return rows[rows.year == self.year]

    def label(self, name: str) -> str:
        """A method or quantity in plain words."""
        if not self._labels:
            self._labels.update(self.connection.sql("select name, label from glossary").fetchall())
        return self._labels.get(name, name.replace("_", " ").capitalize())

    def method_label(self, method: str, source: str) -> str:
        if source in ("input", "salmonrun"):
            return self.label(method)
        return f"{self.label(method)} ({source})"

    def preferred_source(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Of one season's rows, those of the pedigree on which the preferred estimates rest."""
        preferred = self.rows("estimates", "is_preferred")
        uses = preferred[preferred.year.isin(rows.year)].source.value_counts()
        sources = sorted(set(rows.source), key=lambda source: (-uses.get(source, 0), source))
        return rows[rows.source.isin(sources[:1])]
