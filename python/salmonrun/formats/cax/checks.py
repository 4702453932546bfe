"""What the records lack, or have wrong, by the standard."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from salmonrun.core.findings import Finding
from salmonrun.core.rows import Row
from salmonrun.core.spelling import listing, plain
from salmonrun.formats.archives.records import spans
from salmonrun.formats.cax.records import Record
from salmonrun.formats.cax.standard import (
    CODES,
    LONGEST,
    OF_AN_ESCAPEMENT,
    OUTMIGRANTS,
    REQUIRED,
    Standard,
)
from salmonrun.inputs.declaration import declared_tables

FACTS = "cax_series"

_MONTH = "(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"


def check_records(table: Standard, records: Sequence[Record]) -> list[Finding]:
    """A finding for each field that is missing, and for each fault of a population."""
    found: defaultdict[Finding, list[Record]] = defaultdict(list)
    for record, fault in (*_own_faults(table, records), *_shared_faults(table, records)):
        found[replace(fault, table_name=table.name)].append(record)
    findings: list[Finding] = []
    for fault, own in found.items():
        if fault.check_name == "cax_rule_broken":
            years = defaultdict(set)
            for record in own:
                years[record.series.lead["population"]].add(record.cells[table.year])
            findings += (
                replace(fault, message=f"{fault.message} Years: {spans(its)}.", population=name)
                for name, its in years.items()
            )
            continue
        names = sorted({_name(record, fault) for record in own})
        if fault.severity == "note":
            whose = f"{len(own):,} of the records, of {listing(names, most=5)}"
        else:
            is_of_all = len(own) == len(records) and fault.column_name != "TimeSeriesID"
            whose = "every record" if is_of_all else listing(names, most=len(names))
        findings.append(replace(fault, message=f"{fault.message} This is for {whose}."))
    return findings


def _name(record: Record, fault: Finding) -> str:
    lead = record.series.lead
    if fault.column_name != "TimeSeriesID" or record.series.is_best:
        return str(lead["population"])
    naming = "source" if lead["method"] == "reported" else "method"
    return f'{lead["population"]} (on a second row, with the {naming} "{lead[naming]}")'


def _own_faults(table: Standard, records: Sequence[Record]) -> Iterator[tuple[Record, Finding]]:
    columns = {plain(name): name for name in declared_tables()[FACTS].names}
    columns |= {name: columns[plain(name)] for name in table.fields if plain(name) in columns}
    for record in records:
        for names in _missing(record.cells):
            message = f"Supply it as {listing((columns[name] for name in names), 'or')} in {FACTS}."
            yield record, Finding("warning", "cax_field_missing", message, column_name=names[0])
        if record.cells.get("is_year_assumed"):
            message = f"The age is taken to be 0. Supply it as smolt_age in {FACTS}."
            yield record, Finding("warning", "cax_field_missing", message, column_name=table.year)
        for message in _broken_rules(table, record.cells):
            yield record, Finding("warning", "cax_rule_broken", message)
        for message in _remarks(table, record):
            yield record, Finding("note", "cax_remark", message)


def _missing(cells: Row) -> Iterator[list[str]]:
    """Each set of fields of which one is needed, and none is given."""
    needed = [[name] for name in REQUIRED if name in cells]
    needed += [["PopFitNotes"]] * (cells["PopFit"] in ("Portion", "Multiple"))
    if cells.get("EstimateType") == "Escapement":
        needed += [[name] for name in OF_AN_ESCAPEMENT]
    needed.append(["ProtMethURL", "ProtMethDocumentation"])
    return (names for names in needed if all(cells[name] is None for name in names))


def _broken_rules(table: Standard, cells: Row) -> Iterator[str]:
    for name, codes in CODES.items():
        if cells.get(name) not in (None, *codes):
            yield f'{name} is "{cells[name]}", and must be {listing(codes, "or")}.'
    for name, longest in LONGEST.items():
        if len(cells.get(name) or "") > longest:
            yield f"{name} is longer than the {longest} characters that it may have."
    timing = cells.get("EscapementTiming")
    if timing and not re.fullmatch(f"{_MONTH}-{_MONTH}", timing):
        yield f'EscapementTiming is "{timing}", and must be two months, such as Mar-Jun.'
    is_within = (cells.get("SmoltEqLocationCategory") or "").startswith("Within")
    if is_within and cells["PopFit"] == "Multiple":
        yield "A site within the population's boundary cannot have the PopFit Multiple."
    ages = [cells[it.name] for it in table.measures if it.is_age and cells[it.name] is not None]
    if ages and abs(sum(ages) - 1) > table.slack_of_ages + 1e-9:
        yield f"The age shares must add up to 1, within {table.slack_of_ages}."


def _remarks(table: Standard, record: Record) -> Iterator[str]:
    cells = record.cells
    if cells["NullRecord"] == "Yes":
        yield "NullRecord is Yes, as there is no estimate of natural-origin fish alone."
    elif table is OUTMIGRANTS and (cells["Run"] or "").startswith("Spring"):
        yield (
            "TotalNatural is the fish that passed the trap. For a run that leaves as yearlings, "
            "the exchange expects smolt equivalents."
        )


def _shared_faults(table: Standard, records: Sequence[Record]) -> Iterator[tuple[Record, Finding]]:
    numbered = [it for it in records if it.cells["TimeSeriesID"]]
    in_series = Counter((it.cells["TimeSeriesID"], it.cells[table.year]) for it in numbered)
    populations = defaultdict(set)
    for record in numbered:
        populations[record.cells["TimeSeriesID"]].add(record.cells["PopID"])
    for record in numbered:
        number = record.cells["TimeSeriesID"]
        if in_series[number, record.cells[table.year]] > 1 or len(populations[number]) > 1:
            message = f"TimeSeriesID {number} is on another series too. Give each its own."
            yield record, Finding("warning", "cax_rule_broken", message)
    key = ("ContactAgency", "PopID", "PopFit", table.year)
    best = [it for it in records if it.cells["BestValue"] == "Yes" and it.cells["PopID"]]
    bests = Counter(tuple(map(it.cells.get, key)) for it in best)
    for record in best:
        if bests[tuple(map(record.cells.get, key))] > 1:
            message = "Another population has the same PopID and PopFit, and only one may be best."
            yield record, Finding("warning", "cax_rule_broken", message)


def shared_series_ids(tables: Sequence[Sequence[Record]]) -> Iterator[Finding]:
    """Spawners and outmigrants are different series."""
    own = ({record.cells["TimeSeriesID"] for record in records} - {None} for records in tables)
    for number in sorted(set.intersection(*own)):
        message = f"TimeSeriesID {number} is in both tables. Give each quantity a row of its own."
        yield Finding("warning", "cax_rule_broken", message, FACTS)
