"""An archive's records, and how they become rows with one name a population and one key a row."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count

from salmonrun.core.errors import UsageError
from salmonrun.core.glossary import is_share
from salmonrun.core.rows import Row
from salmonrun.core.spelling import did_you_mean, plain, words
from salmonrun.formats.archives.reading import CHINOOK, Reader
from salmonrun.inputs.declaration import declared_tables

TABLE = "reported_estimates"
KEY = ("population", "year", "quantity", "source", "origin", "sex", "age")
NUMBERS = ("estimate", "lower_95", "upper_95")
# Outmigrants are filed by brood. Their caution keeps the year in which they left.
LEFT_IN = re.compile(r"\bThey left in (\d{4})\b")
_PARTING = "|"
_SPLITS = ("origin", "sex", "age")


@dataclass
class Record:
    """One population, year and series of an archive. It may have no figure."""

    row: Row  # as it was read
    population_id: str  # such as "nosa 213"
    name: str
    year: int
    source: str
    # Whose records these are. A download replaces only those of its own keeper.
    keeper: str = ""
    labels: Row = field(default_factory=dict)  # cells that all of its figures share
    figures: list[Row] = field(default_factory=list)

    @property
    def archive_id(self) -> str:
        return _PARTING.join(filter(None, [self.population_id, self.keeper]))

    def add(self, quantity: str, estimate: float | None, **cells: object) -> None:
        """A blank is no figure."""
        if estimate is not None:
            unsplit = {"origin": "all", "sex": "all", "age": "all"}
            self.figures.append({"quantity": quantity, "estimate": estimate} | unsplit | cells)

    def drop_empty_wholes(self, reader: Reader) -> None:
        """A total of 0 beside 500 adults stands for a blank."""
        for whole in [it for it in self.figures if it["estimate"] == 0]:
            if any(part["estimate"] and _is_part(part, whole) for part in self.figures):
                self.figures.remove(whole)
                what = ", ".join(f"{name} {whole[name]}" for name in _SPLITS)
                message = f"Left out: {whole['quantity']} ({what}) is 0, but a part of it is not."
                reader.flag_row("warning", "zero_for_blank", message, self.row)


def _is_part(part: Row, whole: Row) -> bool:
    is_count = part["quantity"] == whole["quantity"] and not is_share(whole["quantity"])
    return is_count and all(whole[name] in ("all", part[name]) for name in _SPLITS)


def population_id_of(archive_id: str) -> str:
    return archive_id.partition(_PARTING)[0]


def sentences(*parts: str | None) -> str | None:
    return " ".join(it if it.endswith((".", "?", "!")) else f"{it}." for it in parts if it) or None


def spans(years: set[int]) -> str:
    """Such as 1990-1994, 2001."""
    firsts = sorted(year for year in years if year - 1 not in years)
    lasts = sorted(year for year in years if year + 1 not in years)
    return ", ".join(f"{a}-{b}" if a < b else str(a) for a, b in zip(firsts, lasts, strict=True))


def with_species(name: str, species: str | None) -> str:
    """A name that cannot be taken for that of the same river's Chinook."""
    own = {*words(species or CHINOOK)} - {"salmon"}
    return (
        name
        if CHINOOK in plain(species or CHINOOK) or own <= {*words(name)}
        else f"{name} {species}"
    )


def population_names(
    records: Sequence[Record], in_folder: Mapping[str, str], renamed: Mapping[str, str]
) -> dict[str, str]:
    """By population id: the user's name, else that of an earlier import, else the archive's."""
    spellings: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for record in records:
        # A portion often bears the name of its own creek.
        is_whole = record.labels.get("population_fit") in (None, "same")
        spellings[record.population_id][record.name] += len(records) if is_whole else 1
    own = {key: min(seen, key=lambda it: (-seen[it], it)) for key, seen in spellings.items()}
    new = {key: name for key, name in own.items() if key not in in_folder}
    # The same name in another archive is the same river. In the same archive it is another.
    uses = Counter((key.split()[0], plain(name)) for key, name in (new | dict(in_folder)).items())
    names = {
        key: in_folder.get(key) or (f"{it} ({key})" if uses[key.split()[0], plain(it)] > 1 else it)
        for key, it in own.items()
    }
    chosen = dict(names)
    for old, name in renamed.items():
        keys = [key for key in names if plain(old) == plain(names[key])]
        keys = keys or [key for key in names if plain(old) == plain(own[key])]
        if not keys:
            raise UsageError(
                f'--rename: the download has no population "{old}".'
                + did_you_mean(old, names.values())
            )
        chosen |= dict.fromkeys(keys, name)
    return chosen


def table_rows(records: Sequence[Record], names: Mapping[str, str], reader: Reader) -> list[Row]:
    """Records of one series and year are merged. One that contradicts another is kept apart."""
    blank = dict.fromkeys(declared_tables()[TABLE].names)
    kept: dict[tuple[object, ...], Row] = {}
    for record in sorted(records, key=lambda it: not it.labels.get("is_best_value")):
        shared = blank | record.labels | {"archive_id": record.archive_id, "year": record.year}
        shared["population"] = names[record.population_id]
        for source in _sources(record):
            rows = [_tidy(shared | figure | {"source": source}) for figure in record.figures]
            if not any(_contradict(row, kept.get(key_of(row), row)) for row in rows):
                break
        if source != record.source:
            message = (
                f"Another row gives other figures for {shared['population']} in {record.year} in "
                f'the same series. This one is kept apart, with the source "{source}".'
            )
            reader.flag_row("warning", "series_repeated", message, record.row)
        for row in rows:
            first = kept.setdefault(key_of(row), row)
            first |= {name: cell for name, cell in row.items() if first[name] is None}
    return sorted(kept.values(), key=lambda row: [row[name] for name in KEY])


def key_of(row: Row) -> tuple[object, ...]:
    """The reader takes names that differ only in case or spaces for one."""
    return tuple(str(row[name]).casefold().replace(" ", "") for name in KEY)


def _sources(record: Record) -> Iterator[str]:
    yield record.source
    yield from (f"{record.source} ({number})" for number in count(2))


def _tidy(row: Row) -> Row:
    """Each row takes one line of its file, so that it can be taken out again by that line."""
    return {
        name: re.sub(r"\s+", " ", it) if isinstance(it, str) else it for name, it in row.items()
    }


def _contradict(row: Row, other: Row) -> bool:
    pairs = ((row[name], other[name]) for name in (*NUMBERS, "is_best_value"))
    return any(None not in pair and pair[0] != pair[1] for pair in pairs)
