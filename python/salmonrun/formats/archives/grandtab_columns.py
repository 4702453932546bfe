"""What each column of one of GrandTab's printed tables counts, and where."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from salmonrun.core.errors import UsageError
from salmonrun.core.findings import Finding
from salmonrun.core.spelling import listing, plain
from salmonrun.formats.archives.reading import Reader
from salmonrun.inputs.grid import Grid

# Such as "1/", "a/" and "*", and the "...4" that R adds to a repeated header.
FOOTNOTE = re.compile(r"(?:^|\s)(?:\d{1,2}|[a-z])/(?=[\s,]|$)|\*+|\.\.\.\d+$")

_RUN = re.compile(r"(?i)(?<![a-z])(late[-_ ]?fall|fall|winter|spring)(?![a-z]| (?:ck|creek|gulch))")
# The first that fits the plain header decides.
_KINDS = (
    ("total", "river_returns", "Total"),
    ("transfer", "broodstock_removed", "Transfer"),
    ("angler|harvest", "other_removals", "Angler Harvest"),
    ("inriver|upstream|downstream|above|below", "spawners", "In-River Count"),
    ("hatcher|nfh|tcff|facility", "hatchery_returns", "Hatchery"),
    ("", "spawners", "In-River Count"),
)
_OF_NO_PLACE = re.compile(
    r"(?i)\b(total|in-? ?river|hatch-? ?er(y|ies)|transfers?|angler|harvest|run|other|count"
    r"|main ?stem|tributaries|(up|down)stream|spawners|escapement|snorkel|carcass)\b"
)
_NOT_FISH = re.compile(r"(?i)%|percent|proportion|\bnotes?\b|comment")
# The fall run's summary is known by its headers, which name no basin.
_FALL_SUMMARY = (
    ("hatcheries", "Sacramento River system"),
    ("mainstem", "Sacramento River main stem"),
    ("tributaries", "Sacramento River tributaries"),
    ("total", "Sacramento River system"),
    ("hatcheries", "San Joaquin River system"),
    ("tributaries", "San Joaquin River system"),
    ("total", "San Joaquin River system"),
    ("hatcheries", "Central Valley"),
    ("inriver", "Central Valley"),
    ("total", "Central Valley"),
)


class PlaceColumn(NamedTuple):
    population: str
    quantity: str
    kind: str


def is_year_header(cell: str) -> bool:
    return bool(re.fullmatch(r"(\w*run)?year(range)?|\w*period|season", plain(_bare(cell))))


def name_of(river: str, run: str, where: str | None = None) -> str:
    """A stream has a population for each run, and for each stretch that is counted apart."""
    run = re.sub(r"late[-_ ]?fall", "late-fall", run.casefold())
    return f"{river} {run} Chinook" + (f" ({where})" if where else "")


def _bare(cell: str) -> str:
    return " ".join(FOOTNOTE.sub(" ", cell).split())


def read_columns(
    grid: Grid, top: int, year: int, run: str | None, places: Mapping[int, str], reader: Reader
) -> dict[int, PlaceColumn]:
    """The columns to read, by their index. `places` are the user's, by a number from 1."""
    cells = grid.row(top)
    headers = {i: _bare(cell) for i, cell in enumerate(cells) if i != year and plain(_bare(cell))}
    if stray := [str(number) for number in places if number - 1 not in headers]:
        raise UsageError(f"--place: {grid.file} has no figures in column {listing(stray)}.")
    named = {number - 1: place for number, place in places.items()}
    headers = {i: it for i, it in headers.items() if i in named or not _NOT_FISH.search(it)}
    if [plain(it) for it in headers.values()] == [header for header, _ in _FALL_SUMMARY]:
        named = dict(zip(headers, (place for _, place in _FALL_SUMMARY), strict=True)) | named
        run = run or "fall"
    run = run or _run_in(cells[year])
    read, unplaced = {}, []
    for index, header in headers.items():
        quantity, kind = next(it[1:] for it in _KINDS if re.search(it[0], plain(header)))
        is_placed = plain(_OF_NO_PLACE.sub("", _RUN.sub("", header))) and kind != "Total"
        place = named.get(index, header if is_placed else None)
        if place is None and kind != "Total":
            unplaced.append(f'{index + 1} ("{header}")')
        elif place:
            if not (own_run := _run_in(header) or run):
                raise UsageError(f"{grid.file} does not name its run. Give --run, such as fall.")
            read[index] = PlaceColumn(name_of(place, own_run), quantity, kind)
    if unplaced:
        raise UsageError(
            f"In {grid.file}, the header of column {listing(unplaced, most=50)} names no place. "
            'Name each as in --place 2="Upper Sacramento", or leave it out with --place 2=.'
        )
    said = (f"{i + 1} is {it.quantity} of {it.population}" for i, it in read.items())
    message = f"Column {'; '.join(said)}."
    reader.findings.append(Finding("note", "columns_read", message, file=grid.file))
    return read


def _run_in(header: str) -> str | None:
    found = _RUN.search(header)
    return found[1] if found else None
