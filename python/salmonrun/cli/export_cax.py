"""`salmonrun export --format cax`: the tables of Coordinated Assessments, as files."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import duckdb
import pyarrow as pa

from salmonrun.cli.findings_view import print_findings
from salmonrun.core.errors import UsageError
from salmonrun.core.findings import Finding
from salmonrun.core.rows import Row
from salmonrun.core.spelling import did_you_mean, listing
from salmonrun.formats.archives.records import KEY
from salmonrun.formats.cax.checks import FACTS, check_records, shared_series_ids
from salmonrun.formats.cax.records import Record, records_of
from salmonrun.formats.cax.standard import NOSA, OUTMIGRANTS, Standard
from salmonrun.runtime.terminal import say
from salmonrun.warehouse.exporting import save_tables
from salmonrun.warehouse.file import has_table, open_warehouse

_OF_THE_AGENCY = (
    *("agency_method", "agency_class", "is_provisional", "is_best_value", "population_fit"),
    "archive_id",
)
_SAID_BY_FIELDS = (
    *("provisional", "part_of_population", "several_populations", "share_of_other_area"),
    "not_best_value",
)


def export_cax(db: Path, out: Path, population: str | None, year: int | None) -> None:
    """`out` is a workbook, or a folder for two CSV files. Nothing is sent anywhere."""
    if out.suffix.lower() == ".csv":
        raise UsageError("There are two tables, so --out must be a .xlsx file or a folder.")
    with open_warehouse(db) as connection:
        estimates = _estimates(connection)
        facts = _rows(connection, f"raw.{FACTS}")
        simulated = {row["population"] for row in _rows(connection, "raw.simulated_truth")}
        idle = list(_idle_facts(facts, estimates))
        estimates = _chosen(estimates, population, year)
        tables = {
            it: list(records_of(it, estimates, facts, simulated)) for it in (NOSA, OUTMIGRANTS)
        }
        if not any(tables.values()):
            raise UsageError("The warehouse has no such spawners or outmigrants to export.")
        save_tables({it.name: _relation(connection, it, own) for it, own in tables.items()}, out)
    findings = [it for table, records in tables.items() for it in check_records(table, records)]
    findings += [*shared_series_ids(list(tables.values())), *idle]
    findings += _about_populations(
        estimates, [it for own in tables.values() for it in own], simulated
    )
    print_findings(findings)
    counts = listing(f"{len(records):,} of {table.name}" for table, records in tables.items())
    say(f"Wrote {out}. Records: {counts}. Nothing was uploaded.")
    if any(finding.severity == "warning" for finding in findings):
        say(f"It is not ready to submit. Mend the warnings in {FACTS}.csv, build and export again.")


def _rows(connection: duckdb.DuckDBPyConnection, table: str) -> list[Row]:
    """An older warehouse lacks some tables."""
    return (
        connection.table(table).to_arrow_table().to_pylist() if has_table(connection, table) else []
    )


def _estimates(connection: duckdb.DuckDBPyConnection) -> list[Row]:
    def key(row: Row) -> tuple[str, ...]:
        return tuple(str(row[name]).lower() for name in KEY)

    given = {key(row): row for row in _rows(connection, "raw.reported_estimates")}
    rows = [row for row in _rows(connection, "main.estimates") if row["sex"] == "all"]
    messages: dict[tuple[str, ...], list[str]] = {}
    for it in _rows(connection, "main.estimate_cautions"):
        if it["code"] not in _SAID_BY_FIELDS:
            messages.setdefault((*key(it), it["method"]), []).append(it["message"])
    has_codes = has_table(connection, "main.estimate_cautions")
    for row in rows:
        whole = [] if has_codes or not row["caution"] else [row["caution"]]
        row["messages"] = messages.get((*key(row), row["method"]), whole)
        if row["method"] == "reported" and (own := given.get(key(row))):
            row |= {name: own.get(name) for name in _OF_THE_AGENCY}
    return rows


def _chosen(estimates: list[Row], population: str | None, year: int | None) -> list[Row]:
    names = {row["population"].casefold(): row["population"] for row in estimates}
    if population and population.casefold() not in names:
        hint = did_you_mean(population, names.values())
        raise UsageError(f'The warehouse has no estimates for "{population}".{hint}')
    name = population and names[population.casefold()]
    return [r for r in estimates if name in (None, r["population"]) and year in (None, r["year"])]


def _relation(
    connection: duckdb.DuckDBPyConnection, table: Standard, records: Sequence[Record]
) -> duckdb.DuckDBPyRelation:
    columns = {name: [record.cells[name] for record in records] for name in table.fields}
    return connection.from_arrow(pa.table(columns))


def _idle_facts(facts: Sequence[Row], estimates: Sequence[Row]) -> Iterator[Finding]:
    names = ("population", "method", "source")
    series = {tuple(row[name].lower() for name in names) for row in estimates}
    for fact in facts:
        named = [(place, fact[name].lower()) for place, name in enumerate(names) if fact[name]]
        if not any(all(own[place] == cell for place, cell in named) for own in series):
            message = "No estimate has this row's population, method and source."
            place = fact["input_file"], fact["input_line"]
            yield Finding("warning", "cax_row_fits_nothing", message, FACTS, *place)


def _about_populations(
    estimates: Sequence[Row], records: Sequence[Record], simulated: set[str]
) -> Iterator[Finding]:
    exported = {record.series.lead["population"] for record in records}
    if made_up := sorted(exported & simulated):
        message = (
            f"The data of {listing(made_up)} are simulated. Their records say so in Comments, and "
            "have Publish set to No. Do not submit them."
        )
        yield Finding("warning", "simulated_data", message)
    if others := sorted({row["population"] for row in estimates} - exported):
        message = f"These have no estimate of spawners or outmigrants: {listing(others)}."
        yield Finding("note", "not_exported", message)
