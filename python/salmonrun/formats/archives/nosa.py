"""The NOSA and JuvenileOutmigrants tables of Coordinated Assessments, and files in their layout."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from salmonrun.core.rows import Row
from salmonrun.core.spelling import plain
from salmonrun.formats.archives.limits import limit_cells
from salmonrun.formats.archives.reading import Reader, numbers, texts, year_column
from salmonrun.formats.archives.records import LEFT_IN, Record, sentences, with_species
from salmonrun.formats.cax.standard import (
    NOSA,
    OUTMIGRANTS,
    SMOLT_AGES,
    Measure,
    Standard,
    years_to_first_spring,
)
from salmonrun.inputs.codes import as_boolean
from salmonrun.inputs.declaration import Column

# In the order in which they are taken for the population's name.
_NAMES = ("PopulationName", "CommonPopName", "ESAPopName", "LocationName", "WaterBody")
_LABELS = [
    *texts(*_NAMES, "CommonName", "Run", "PopID", "SASI_STOCK_NUM", "TimeSeriesID"),
    *texts("MethodNumber", "BestValue", "NullRecord", "DataStatus", "SubmitAgency"),
    *texts("ContactAgency", "ProtMethName", "MethodAdjustments", "PopFitNotes", "Comments"),
    *texts("SmoltEqLocation"),
    Column("PopFit", "varchar", "", allowed=("same", "portion", "multiple")),
    Column("EstimateType", "varchar", "", allowed=("nosa", "escapement")),
]
# Rounding each of ten shares to two decimals can lose this much.
_SLACK_OF_AGES = 0.02
_ESCAPEMENT = "It counts the fish that passed a site, some of which may not have spawned."
_BROOD_YEAR = re.compile(r"\bBrood year (\d{4})\b")


def read_nosa(paths: Sequence[Path], reader: Reader, smolt_age: int | None = None) -> list[Record]:
    records: list[Record] = []
    for grid, header in reader.tables(paths, (NOSA.year, OUTMIGRANTS.year), "NOSA"):
        table = NOSA if plain(NOSA.year) in header else OUTMIGRANTS
        columns = [year_column(table.year), *_LABELS, *numbers(*table.figure_fields)]
        rows = reader.rows(grid, columns, "CommonName")
        _fill_from_first_part(rows, table)
        own = [it for row in rows for it in _record(row, table, reader)]
        records += own if table is NOSA else _under_broods(own, smolt_age, reader)
        _flag_limits_without_alpha(rows, table, reader)
    return records


def _fill_from_first_part(rows: Sequence[Row], table: Standard) -> None:
    """Washington splits some records over two rows, and describes only one of them."""
    key = ("PopID", "SASI_STOCK_NUM", "CommonPopName", table.year, "MethodNumber", "TimeSeriesID")
    described = ("PopFit", "EstimateType", "WaterBody")
    known: dict[tuple[object, ...], set[tuple[object, ...]]] = {}
    for row in rows:
        if row["PopFit"]:
            known.setdefault(tuple(map(row.get, key)), set()).add(tuple(map(row.get, described)))
    for row in rows:
        others = known.get(tuple(map(row.get, key)), set())
        if len(others) == 1 and not any(map(row.get, described)):
            row.update(zip(described, next(iter(others)), strict=True))


def _record(row: Row, table: Standard, reader: Reader) -> Iterator[Record]:
    name = next(filter(None, map(row.get, _NAMES)), row["PopID"] and f"PopID {row['PopID']}")
    if not name:
        message = "The row names no population. It needs a PopID or a CommonPopName."
        reader.flag_row("error", "missing_value", message, row)
        return
    name = with_species(name, row["CommonName"])
    stock = row["SASI_STOCK_NUM"] and f"stock {row['SASI_STOCK_NUM']}"
    identity = row["PopID"] or stock or " ".join(filter(None, [name, row["Run"]]))
    status = row["DataStatus"]
    kind = {"nosa": "NOSA", "escapement": "Escapement"}.get(row["EstimateType"])
    labels = {
        "agency_method": row["ProtMethName"]
        or (row["MethodNumber"] and f"method {row['MethodNumber']}"),
        "agency_class": ", ".join(filter(None, [kind, status])) or None,
        "is_provisional": status and status.casefold() != "final",
        "is_best_value": as_boolean(row["BestValue"] or ""),
        "population_fit": row["PopFit"],
    }
    keeper = [_agency(row), "outmigrants" if table is OUTMIGRANTS else None]
    record = Record(
        row,
        f"nosa {identity.replace('|', '/')}",
        name,
        row[table.year],
        _source(row),
        " ".join(filter(None, keeper)),
        labels,
    )
    _add_figures(record, table, _remarks(row), reader)
    record.drop_empty_wholes(reader)
    yield record


def _agency(row: Row) -> str | None:
    return row["SubmitAgency"] or row["ContactAgency"]


def _source(row: Row) -> str:
    """From the row alone, so that a series has one name in every download."""
    fit = {"portion": "part", "multiple": "with others"}.get(row["PopFit"])
    parts = [
        row["TimeSeriesID"] and f"series {row['TimeSeriesID']}",
        row["MethodNumber"] and f"method {row['MethodNumber']}",
        row["EstimateType"] == "escapement" and "escapement",
        fit and ": ".join(filter(None, [fit, row["WaterBody"] or row["SmoltEqLocation"]])),
    ]
    return f"{_agency(row) or 'NOSA'} {', '.join(filter(None, parts))}".rstrip()


def _remarks(row: Row) -> str | None:
    is_escapement = row["EstimateType"] == "escapement" and _ESCAPEMENT not in (
        row["Comments"] or ""
    )
    own = (row[name] for name in ("Comments", "MethodAdjustments", "PopFitNotes"))
    return sentences(*own, _ESCAPEMENT if is_escapement else None)


def _under_broods(
    records: Sequence[Record], smolt_age: int | None, reader: Reader
) -> Iterator[Record]:
    """Outmigrants are filed under the year in which they were spawned.

    A population has one age for all its years, or two of them could fall under one brood.
    """
    ages: defaultdict[str, Counter[int]] = defaultdict(Counter)
    for record in records:
        ages[record.population_id].update(_smolt_ages(record.row))
    for record in records:
        row, left, shares = record.row, record.year, _smolt_ages(record.row)
        youngest = left - years_to_first_spring(row["CommonName"])
        stated = _BROOD_YEAR.search(row["Comments"] or "")
        if shares:
            [(age, _)] = ages[record.population_id].most_common(1)
            listed = ", ".join(f"{share:g} at age {its}" for its, share in shares.items())
            record.year, how = youngest - age, f", and are filed as of age {age}, with {listed}"
        elif stated:
            record.year, how = int(stated[1]), ""
        elif smolt_age is not None:
            record.year, how = youngest - smolt_age, f", and are taken to be of age {smolt_age}"
        else:
            if record.figures:
                message = "Left out: the row has no ages to tell its brood year. Give --smolt-age."
                reader.flag_row("warning", "brood_year_unknown", message, row, "TotalNatural")
            continue
        for figure in record.figures:
            if not LEFT_IN.search(figure["caution"] or ""):
                figure["caution"] = sentences(figure["caution"], f"They left in {left}{how}")
        yield record


def _smolt_ages(row: Row) -> dict[int, float]:
    return {age: row[name] for name, age in SMOLT_AGES.items() if row[name]}


def _add_figures(record: Record, table: Standard, remarks: str | None, reader: Reader) -> None:
    row = record.row
    placeholders = _placeholders(row, table, reader)
    odd_sum = _odd_sum_of_ages(row, table, reader) if not placeholders else None
    for measure in table.measures:
        if measure.quantity is None:
            continue
        value = reader.number(row, measure.name, measure.most)
        if measure in placeholders:
            continue
        limits = limit_cells(row, measure, value, reader)
        own = odd_sum if measure.is_age else None if measure.is_share else remarks
        caution = sentences(own, limits.pop("caution", None))
        labels = {"origin": measure.origin, "age": measure.age, "caution": caution}
        record.add(measure.quantity, value, **labels, **limits)


def _placeholders(row: Row, table: Standard, reader: Reader) -> list[Measure]:
    """NullRecord says that the table's own figure does not exist. Its other figures may."""
    if not as_boolean(row["NullRecord"] or ""):
        return []
    given = [
        it for it in table.measures if it.name in table.indicators and row[it.name] is not None
    ]
    if any(row[it.name] == 0 for it in given):
        given += [it for it in table.measures if row[it.name] == 0 and it not in given]
    for measure in given:
        message = "Left out: NullRecord says that the year has no estimate."
        reader.flag_row("warning", "figure_in_null_record", message, row, measure.name)
    if not given and all(row[it.name] is None for it in table.measures):
        message = sentences("The agency has no estimate for this year", row["Comments"]) or ""
        reader.flag_row("note", "null_record", message, row)
    return given


def _odd_sum_of_ages(row: Row, table: Standard, reader: Reader) -> str | None:
    ages = [it.name for it in table.measures if it.is_age and it.quantity]
    shares = [row[name] for name in ages if row[name] is not None]
    if not shares or abs(sum(shares) - 1) <= _SLACK_OF_AGES + 1e-9:
        return None
    if not any(shares):
        message = "The age shares are all 0, which means that no fish were aged. They are left out."
        reader.flag_row("note", "ages_all_zero", message, row)
        row.update(dict.fromkeys(ages))
        return None
    said = f"The year's age shares add up to {sum(shares):.3g}, and not to 1."
    reader.flag_row("warning", "ages_do_not_add_up", f"{said} They are kept as given.", row)
    return said


def _flag_limits_without_alpha(rows: Sequence[Row], table: Standard, reader: Reader) -> None:
    for alpha in dict.fromkeys(it.alpha for it in table.measures if it.alpha and it.quantity):
        limits = [name for it in table.measures if it.alpha == alpha for name in it.limits]
        unsure = [r for r in rows if r[alpha] is None and any(r[n] is not None for n in limits)]
        message = f"{alpha} is empty, so the limits are taken to be 95% limits."
        reader.flag_rows("warning", "limits_without_alpha", message, unsure)
