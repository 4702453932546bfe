"""Estimates, and the facts in cax_series, as records of the exchange."""

import math
import re
import uuid
import zlib
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from salmonrun.core.glossary import METHODS
from salmonrun.core.rows import Row, group_rows
from salmonrun.core.spelling import plain, words
from salmonrun.formats.archives.records import LEFT_IN, NUMBERS
from salmonrun.formats.cax.choice import Series, fitting, names_a_series, series_of
from salmonrun.formats.cax.standard import (
    ALPHA,
    CODES,
    OF_AN_ESCAPEMENT,
    OUTMIGRANTS,
    Standard,
    years_to_first_spring,
)

SIMULATED = "SIMULATED DATA, not for submission."

# Changing this would give every record a new ID, and so double it in the exchange.
_NAMESPACE = uuid.UUID("6f1c9a52-8d47-4b0e-9a35-2c7e5d1b8f64")
_OTHER_SPECIES = {"chum", "coho", "pink", "sockeye", "steelhead", "trout"}


class Record(NamedTuple):
    cells: Row
    series: Series


def records_of(
    table: Standard, estimates: Sequence[Row], facts: Sequence[Row], simulated: Collection[str]
) -> Iterator[Record]:
    """`estimates` are for both sexes together. A reported one has its input row's cells too."""
    by_population = group_rows(facts, ["population"])
    for (population, _), season in group_rows(estimates, ("population", "year")).items():
        own = [*by_population[population,], *by_population[None,]]
        for series in series_of(season, table, own):
            yield Record(_cells(series, fitting(own, series), population in simulated), series)


def _cells(series: Series, facts: Sequence[Row], is_simulated: bool) -> Row:
    table, lead = series.table, series.lead
    stated = _stated(series, facts)
    known = _known(series)
    cells = {name: stated.get(plain(name), known.get(name)) for name in table.fields}
    cells |= {name: _coded(name, str(cells[name])) for name in CODES if cells.get(name)}
    cells |= _figures(series)
    cells["Publish"] = _yes_or_no(cells["Publish"] and not is_simulated)
    if is_simulated or (lead.get("is_provisional") and cells["DataStatus"] == "Final"):
        cells["DataStatus"] = "Draft"
    if table is OUTMIGRANTS:
        youngest = lead["year"] + years_to_first_spring(cells["CommonName"])
        left = LEFT_IN.search(lead["caution"] or "")
        cells[table.year] = int(left[1]) if left else youngest + stated.get("smoltage", 0)
        # No field of the standard, and so not written.
        cells["is_year_assumed"] = not left and "smoltage" not in stated
    else:
        is_escapement = cells["EstimateType"] == "Escapement"
        for name in OF_AN_ESCAPEMENT:
            cell = cells[name] if is_escapement else None
            cells[name] = round(cell, 4) if isinstance(cell, float) else cell
    is_null = all(cells[name] is None for name in table.indicators)
    cells["NullRecord"] = _yes_or_no(is_null)
    cells["Comments"] = " ".join([SIMULATED] * is_simulated + list(_comments(series, is_null)))
    cells["ID"] = _stable_id(cells, series)
    return cells


def _stated(series: Series, facts: Sequence[Row]) -> Row:
    """By plain name, which a column of cax_series shares with its field."""
    stated: Row = {}
    for fact in reversed(facts):
        cells = {plain(name): cell for name, cell in fact.items() if cell is not None}
        # The population's own series holds its best figure of each year, and no second one.
        if not series.is_best and not names_a_series(fact):
            cells.pop("timeseriesid", None)
            cells.pop("methodnumber", None)
        stated |= cells
    return stated


def _known(series: Series) -> Row:
    """What the warehouse can tell, or a safe default."""
    lead = series.lead
    from_exchange = re.match(r"nosa (\d+)(\||$)", lead.get("archive_id") or "")
    classed = (lead.get("agency_class") or "").split(", ")
    status = next((it for it in classed if it in CODES["DataStatus"]), "Draft")
    is_escapement = lead["method"] == "passage_count" or "Escapement" in classed
    is_chinook = not _OTHER_SPECIES & {*words(lead["population"])} or "chinook" in words(
        lead["population"]
    )
    is_best_for_want_of_others = lead.get("is_best_value") is False and not any(
        row.get("is_best_value") for row in series.season
    )
    return {
        "CommonName": "Chinook salmon" if is_chinook else None,
        "CommonPopName": lead["population"],
        "PopID": int(from_exchange[1]) if from_exchange else None,
        "PopFit": lead.get("population_fit"),
        "EstimateType": "Escapement" if is_escapement else "NOSA",
        series.table.year: lead["year"],
        "MethodNumber": _method_number(lead),
        "BestValue": _yes_or_no(series.is_best and not is_best_for_want_of_others),
        "ProtMethName": lead.get("agency_method") or _method_label(lead),
        "DataStatus": "Final" if lead.get("is_provisional") is False else status,
    }


def _method_label(lead: Row) -> str:
    if lead["method"] == "reported" and lead["source"] != "input":
        return str(lead["source"])
    return METHODS[lead["method"]].label if lead["method"] in METHODS else lead["method"]


def _method_number(lead: Row) -> int:
    """The agency's, or one from the name, which no later year or method can shift."""
    if lead.get("archive_id") and (own := re.search(r"\bmethod (\d{1,9})\b", lead["source"])):
        return int(own[1])
    return 100 + zlib.crc32(f"{lead['method']} {lead['source']}".encode()) % 9_900


def _coded(name: str, text: str) -> str:
    """The standard's spelling. A word that is not its own stays, for the checks to name."""
    if name == "Run" and plain(text) == "none":
        return "N/A"
    alike = (code for code in CODES[name] if plain(text) in (plain(code), words(code)[0]))
    return min(alike, key=lambda code: plain(code) != plain(text), default=text)


def _yes_or_no(is_so: object) -> str:
    return "Yes" if is_so else "No"


def _figures(series: Series) -> Row:
    measures = [it for it in series.table.measures if it.quantity]
    ages = series.natural_ages([it for it in measures if it.is_age])
    cells: Row = {}
    for measure in measures:
        row = ages.get(measure.name) if measure.is_age else series.figure(measure)
        if not row:
            continue
        for field, name in zip((measure.name, *measure.limits), NUMBERS, strict=False):
            if row[name] is not None and math.isfinite(row[name]):
                value = min(row[name], measure.most)
                cells[field] = round(value, 3) if measure.is_share else math.floor(value + 0.5)
        if measure.alpha and any(name in cells for name in measure.limits):
            cells[measure.alpha] = ALPHA
    return cells


def _comments(series: Series, is_null: bool) -> Iterator[str]:
    brood = f"Brood year {series.lead['year']}."
    if series.table is OUTMIGRANTS and brood not in (series.lead["caution"] or ""):
        yield brood
    if is_null:
        yield "There is no estimate of natural-origin fish."
    # The exchange has no field for a CV, nor for a doubt.
    used = (series.figure(measure) for measure in series.table.measures)
    said = (message for row in (series.lead, *used) if row for message in row["messages"])
    yield from dict.fromkeys(said)


def _stable_id(cells: Row, series: Series) -> str:
    """From the record's key alone, so that a second export updates the record."""
    table, lead = series.table, series.lead
    own = [lead["population"], *([] if series.is_best else [lead["method"], lead["source"]])]
    key = [
        table.name,
        cells[table.year],
        *([cells["TimeSeriesID"]] if cells["TimeSeriesID"] else own),
    ]
    return str(uuid.uuid5(_NAMESPACE, "\n".join(map(str, key))))
