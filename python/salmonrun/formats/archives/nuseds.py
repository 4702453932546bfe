"""NuSEDS, the escapement database of Fisheries and Oceans Canada."""

import re
from collections.abc import Sequence
from pathlib import Path

from salmonrun.core.errors import DataError
from salmonrun.core.rows import Row
from salmonrun.core.spelling import listing, plain, words
from salmonrun.formats.archives.reading import Reader, numbers, texts, year_column
from salmonrun.formats.archives.records import Record, sentences, with_species
from salmonrun.inputs.declaration import Column

# Each column's quantity, sex and age. "Natural" means spawning in the river, whatever the origin.
_FIGURES = {
    "NATURAL_SPAWNERS_TOTAL": ("spawners", "all", "all"),
    "NATURAL_ADULT_SPAWNERS": ("spawners", "all", "adult"),
    "NATURAL_JACK_SPAWNERS": ("spawners", "all", "jack"),
    "NATURAL_ADULT_FEMALES": ("spawners", "female", "adult"),
    "NATURAL_ADULT_MALES": ("spawners", "male", "adult"),
    "TOTAL_BROODSTOCK_REMOVALS": ("broodstock_removed", "all", "all"),
    "ADULT_BROODSTOCK_REMOVALS": ("broodstock_removed", "all", "adult"),
    "JACK_BROODSTOCK_REMOVALS": ("broodstock_removed", "all", "jack"),
    "OTHER_REMOVALS": ("other_removals", "all", "all"),
    "TOTAL_RETURN_TO_RIVER": ("river_returns", "all", "all"),
}
_COLUMNS = [
    Column("POP_ID", "bigint", "", required=True),
    year_column("ANALYSIS_YR"),
    *texts("POPULATION", "WATERBODY", "SPECIES", "RUN_TYPE", "ADULT_PRESENCE", "JACK_PRESENCE"),
    *texts("ESTIMATE_METHOD", "ENUMERATION_METHODS", "ESTIMATE_CLASSIFICATION", "ESTIMATE_STAGE"),
    *numbers(*_FIGURES),
]
_OF_THE_SURVEY = ("spawners", "river_returns")
# Beside one of these, a zero stands for no number.
_NOT_COUNTED = ("notinspected", "present", "unknown")


def read_nuseds(paths: Sequence[Path], reader: Reader) -> list[Record]:
    records = []
    for grid, header in reader.tables(paths, ("ANALYSIS_YR",), "NuSEDS"):
        if not header & set(map(plain, _FIGURES)):
            raise DataError(f"{grid.file} has none of the columns {listing(_FIGURES)}.")
        rows = reader.rows(grid, _COLUMNS, "SPECIES")
        own = [_record(row, reader) for row in rows]
        reader.flag_rows(
            "note",
            "no_figure",
            "The row has no number, so its year stays empty. A blank is not read as zero.",
            [row for row in rows if all(row[name] is None for name in _FIGURES)],
        )
        reader.flag_rows(
            "note",
            "kept_as_index",
            "The figure is not classed as a true abundance (type 1 or 2), so it is kept as a "
            "spawner_index.",
            [it.row for it in own if any(f["quantity"] == "spawner_index" for f in it.figures)],
        )
        records += own
    return records


def _record(row: Row, reader: Reader) -> Record:
    method, stage = row["ESTIMATE_METHOD"], row["ESTIMATE_STAGE"]
    classed = row["ESTIMATE_CLASSIFICATION"]
    is_true = bool(re.search(r"type ?[12]\b|true abundance", " ".join(words(classed or ""))))
    surveys = row["ENUMERATION_METHODS"]
    labels = {
        "agency_method": "; ".join(filter(None, [method, surveys])) or None,
        "agency_class": classed,
        "is_provisional": stage and stage.casefold() != "final",
    }
    # One method is one series, since a peak count and an area under the curve differ in scale.
    source = f"NuSEDS {'abundance' if is_true else 'index'}, {method or 'no method given'}"
    record = Record(
        row, f"nuseds {row['POP_ID']}", _name(row), row["ANALYSIS_YR"], source, labels=labels
    )
    for column, (quantity, sex, age) in _FIGURES.items():
        value = reader.number(row, column)
        if value is None:
            continue
        caution = None
        if quantity in _OF_THE_SURVEY and (doubt := _why_no_count(row, value, sex, age)):
            reader.flag_row("note", "not_a_count", f"Left out: {doubt}.", row, column)
            continue
        if quantity == "spawners" and not is_true:
            quantity = "spawner_index"
        elif quantity == "river_returns" and not is_true:
            caution = "It rests on an index, and is no true abundance."
        record.add(quantity, value, sex=sex, age=age, caution=sentences(caution))
    record.drop_empty_wholes(reader)
    return record


def _name(row: Row) -> str:
    made = (row[name] for name in ("WATERBODY", "RUN_TYPE", "SPECIES"))
    name = row["POPULATION"] or (row["WATERBODY"] and " ".join(filter(None, made)).title())
    return with_species(name or f"POP_ID {row['POP_ID']}", row["SPECIES"])


def _why_no_count(row: Row, value: float, sex: str, age: str) -> str | None:
    classed = row["ESTIMATE_CLASSIFICATION"] or ""
    if re.search("nosurvey|presence|type6", plain(classed)):
        return f"the year is classed as {classed}"
    is_sexed = row["NATURAL_ADULT_FEMALES"] or row["NATURAL_ADULT_MALES"]
    if sex != "all" and row["NATURAL_ADULT_SPAWNERS"] and not is_sexed:
        return "there are adults, but none of either sex, so this zero is no count"
    column = "JACK_PRESENCE" if age == "jack" else "ADULT_PRESENCE"
    if value == 0 and plain(row[column] or "") in _NOT_COUNTED:
        is_total_counted = age != "jack" and row["NATURAL_ADULT_SPAWNERS"]
        return None if is_total_counted else f"{column} is {row[column]}, so this zero is no count"
    return None
