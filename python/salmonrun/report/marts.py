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
    _owners: dict[tuple[str, str], tuple[set[str], pd.DataFrame]] = field(default_factory=dict)
    _answers: dict[tuple[object, ...], pd.DataFrame] = field(default_factory=dict)
    _tables: set[str] = field(default_factory=set)

    @classmethod
    def of_any_age(cls, connection: duckdb.DuckDBPyConnection, year: int | None = None) -> Self:
        show_as_judged(connection)
        # It is a view, and slow to plan for each of the many queries.
        connection.execute("create temp table if not exists history as from history")
        return cls(connection, year=year)

    def of(self, population: str) -> Self:
        return replace(self, population=population, _answers={})

    def sql(self, query: str, *parameters: object) -> pd.DataFrame:
        """Whole numbers with nulls come as floats, so that every gap is NaN."""
        frame = self.connection.execute(query, parameters).df()
        floats = {name: float for name, kind in frame.dtypes.items() if str(kind)[0] == "I"}
        return frame.astype(floats) if floats else frame

    def has(self, table: str) -> bool:
        """A warehouse from an earlier version lacks the later tables."""
        if not self._tables:
            self._tables.update(self.sql("select table_name from duckdb_tables()").table_name)
        return table in self._tables

    def rows(self, table: str, where: str = "true", owner: str = "population") -> pd.DataFrame:
        """`where` is the report's own SQL, never a user's text."""
        if (table, owner) not in self._owners:
            names = self.connection.sql(f"select distinct {owner} from {quote_name(table)}")
            no_rows = self.sql(f"from {quote_name(table)} limit 0")
            self._owners[table, owner] = {name for (name,) in names.fetchall()}, no_rows
        owners, no_rows = self._owners[table, owner]
        # Most populations have no rows in most tables, and a query costs milliseconds.
        if self.population not in owners:
            return no_rows.copy(deep=False)
        asked = table, where, owner, self.year
        if asked not in self._answers:
            query = f"""
                select * from {quote_name(table)}
                where {owner} = ? and coalesce(year <= ?, true) and ({where})
                order by all
            """
            self._answers[asked] = self.sql(query, self.population, self.year)
        return self._answers[asked].copy(deep=False)

    def season(self, table: str, where: str = "true", owner: str = "population") -> pd.DataFrame:
        """The rows of the latest year that has any."""
        rows = self.rows(table, where, owner)
        return rows if rows.empty else rows[rows.year == rows.year.max()]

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
