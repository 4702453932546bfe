"""COLONY's results: the best configuration, and the files of parents with probabilities."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import dropwhile
from pathlib import Path
from typing import Literal, NamedTuple

import pandas as pd

from salmonrun.core.spelling import plain
from salmonrun.formats.genetics.contents import (
    LINK_COLUMNS,
    file_error,
    probability,
    require_distinct,
)
from salmonrun.formats.genetics.delimited import Row, filled_width, read_ragged_rows
from salmonrun.inputs.text import read_text

Kind = Literal["BestConfig", "ParentPair", "Paternity", "Maternity"]

# A candidate is a parent where that is more likely than not.
LEAST_PROBABILITY = 0.5
_HEADER_SEARCH_ROWS = 10
_SEPARATOR = re.compile(r"[^\S\t]*[,;\t][^\S\t]*|\s+")
_INFERRED_PARENT = re.compile(r"[*#][0-9]*")
_KINDS: dict[str, Kind] = {
    "fatherid": "BestConfig",
    "inferreddad": "ParentPair",
    "inferreddad1": "Paternity",
    "inferredmum1": "Maternity",
}


class _Support(NamedTuple):
    """The probability that one file gives to one parent of one offspring."""

    offspring_id: str
    parent_id: str
    is_mother: bool
    probability: float
    line: int


def output_kind(path: Path) -> Kind | None:
    """Which result this is, by its header. None for any other file."""
    for line, cells in _spaced_rows(path)[:_HEADER_SEARCH_ROWS]:
        names = [plain(name) for name in cells]
        if names[0] != "offspringid":
            continue
        if len(names) < 3 or names[1] not in _KINDS:
            cause = "this result is not a BestConfig, ParentPair, Paternity or Maternity file."
            raise file_error(path, line, cause)
        return _KINDS[names[1]]
    return None


def read_colony_output(path: Path) -> pd.DataFrame:
    """One row per offspring. Parent 1 is COLONY's father, and inferred parents are as written."""
    return _merge([path], should_name_by_run=False)


def read_colony_outputs(paths: Sequence[Path]) -> pd.DataFrame:
    """One pedigree from several result files, with inferred parents named apart for each run.

    A best configuration gives its offspring's parents, and the other files add probabilities.
    Without one, ParentPair is used, and Paternity with Maternity for offspring that it lacks.
    """
    return _merge(paths, should_name_by_run=True)


def is_inferred(parent_id: str) -> bool:
    return _INFERRED_PARENT.fullmatch(parent_id.rpartition(":")[2]) is not None


def _merge(paths: Sequence[Path], should_name_by_run: bool) -> pd.DataFrame:
    best: dict[str, tuple[str, str, int]] = {}
    pairs: dict[str, list[_Support]] = defaultdict(list)
    singles: dict[str, list[_Support]] = defaultdict(list)
    files_by_offspring: dict[tuple[Kind, str], Path] = {}
    for path in paths:
        kind = output_kind(path)
        if kind is None:
            raise file_error(path, 1, "a COLONY result begins with the header OffspringID.")
        rows = _rows(path, kind)
        _require_one_run(path, kind, rows, files_by_offspring)
        if kind == "BestConfig":
            best |= _best_configuration(path, rows, should_name_by_run)
        else:
            for support in _supports(path, kind, rows):
                (pairs if kind == "ParentPair" else singles)[support.offspring_id].append(support)
    supports = singles | pairs
    links = [
        _link(offspring_id, best.get(offspring_id), supports.get(offspring_id, []))
        for offspring_id in best | supports
    ]
    types = dict(zip(LINK_COLUMNS, ["str"] * 3 + ["float64"] * 2 + ["int64"], strict=True))
    return pd.DataFrame(links, columns=LINK_COLUMNS).astype(types)


def _spaced_rows(path: Path) -> list[Row]:
    """COLONY pads a best configuration with spaces, and a spreadsheet may have saved it again."""
    return [
        Row(number, [cell.strip('"') for cell in _SEPARATOR.split(text.strip())])
        for number, text in enumerate(read_text(path).split("\n"), start=1)
        if text.strip(" \t,;")
    ]


def _rows(path: Path, kind: Kind) -> list[Row]:
    if kind == "BestConfig":
        rows = _spaced_rows(path)
        header, *rows = dropwhile(lambda row: plain(row.cells[0]) != "offspringid", rows)
    else:
        header, rows = read_ragged_rows(path, ["OffspringID"], kind)
        rows = [Row(line, cells[: filled_width(cells)]) for line, cells in rows]
    if not rows and kind in ("BestConfig", "ParentPair"):
        raise file_error(path, header.line, "no offspring follow the header.")
    if kind != "ParentPair":
        ids, lines = [row.cells[0] for row in rows], [row.line for row in rows]
        require_distinct(path, "offspring", ids, lines)
    return rows


def _require_one_run(
    path: Path, kind: Kind, rows: list[Row], files: dict[tuple[Kind, str], Path]
) -> None:
    for offspring_id, line in {row.cells[0]: row.line for row in rows}.items():
        if other := files.get((kind, offspring_id)):
            cause = f'"{offspring_id}" is also in {other}. Import one run of each season.'
            raise file_error(path, line, cause)
        files[kind, offspring_id] = path


def _best_configuration(
    path: Path, rows: list[Row], should_name_by_run: bool
) -> dict[str, tuple[str, str, int]]:
    for line, cells in rows:
        if len(cells) < 3 or not all(cells[:3]):
            raise file_error(path, line, "the row needs an offspring, a father and a mother.")
    # Every run numbers its inferred parents from 1, so each takes a mark of its run's content.
    digest = hashlib.sha256(repr(sorted(row.cells[:3] for row in rows)).encode()).hexdigest()
    prefix = f"COLONY-{digest[:8]}:" if should_name_by_run else ""

    def named(parent_id: str) -> str:
        return prefix + parent_id if is_inferred(parent_id) else parent_id

    return {cells[0]: (named(cells[1]), named(cells[2]), line) for line, cells in rows}


def _supports(path: Path, kind: Kind, rows: list[Row]) -> Iterator[_Support]:
    for line, (offspring_id, *cells) in rows:
        if kind == "ParentPair":
            if len(cells) != 3:
                cause = "the row needs an offspring, a father, a mother and a probability."
                raise file_error(path, line, cause)
            chance = probability(path, line, cells[2])
            yield _Support(offspring_id, cells[0], False, chance, line)
            yield _Support(offspring_id, cells[1], True, chance, line)
            continue
        if len(cells) % 2:
            raise file_error(path, line, "each parent must be followed by its probability.")
        for parent_id, text in zip(cells[::2], cells[1::2], strict=True):
            chance = probability(path, line, text)
            yield _Support(offspring_id, parent_id, kind == "Maternity", chance, line)


def _link(
    offspring_id: str, best: tuple[str, str, int] | None, supports: list[_Support]
) -> tuple[str, str | None, str | None, float | None, float | None, int]:
    # An adult of unknown sex has part of its probability as father and part as mother.
    totals: dict[str, float] = defaultdict(float)
    as_mother: dict[str, float] = defaultdict(float)
    for support in supports:
        if support.parent_id and not is_inferred(support.parent_id):
            totals[support.parent_id] += support.probability
            as_mother[support.parent_id] += support.probability * support.is_mother
    father, mother, line = best or (*_likely_parents(totals, as_mother), supports[0].line)
    # Printed probabilities are rounded, so their sum can pass 1.
    chances = [min(totals[one], 1.0) if one in totals else None for one in (father, mother)]
    return offspring_id, father, mother, chances[0], chances[1], line


def _likely_parents(
    totals: dict[str, float], as_mother: dict[str, float]
) -> tuple[str | None, str | None]:
    likely = [parent for parent in totals if totals[parent] > LEAST_PROBABILITY]
    likely = sorted(likely, key=lambda parent: -totals[parent])[:2]
    likely.sort(key=lambda parent: as_mother[parent] / totals[parent])
    if len(likely) == 2:
        return likely[0], likely[1]
    if not likely:
        return None, None
    is_mother = as_mother[likely[0]] > totals[likely[0]] / 2
    return (None, likely[0]) if is_mother else (likely[0], None)
