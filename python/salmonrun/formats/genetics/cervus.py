"""Cervus's parentage results: the likeliest candidates of each offspring, with confidence marks."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from salmonrun.core.errors import UsageError
from salmonrun.core.spelling import plain
from salmonrun.formats.genetics.contents import LINK_COLUMNS, file_error
from salmonrun.formats.genetics.delimited import Row, read_ragged_rows

# The marks that each choice of confidence accepts. A likeliest candidate below both levels has `-`.
MARKS = {"strict": {"*"}, "relaxed": {"*", "+"}, "any": {"*", "+", "-", ""}}
_PARENT = re.compile(r"(candidate)?(mother|father|parent)id|(first|second)?(candidate)(parent)?id")


class _Parent(NamedTuple):
    """The columns of one parent. A parent that Cervus was told of has no confidence."""

    kind: str
    column: int
    confidence: int | None


def read_cervus(
    paths: Sequence[Path], confidence: str = "strict"
) -> tuple[pd.DataFrame, list[str]]:
    """One row per offspring, and notes. Mothers and fathers may come from separate files."""
    found: dict[str, dict[str, str | None]] = {}
    places: dict[str, tuple[Path, int]] = {}
    doubtful = 0
    for path in paths:
        for row, offspring_id, parents, passed_over in _assignments(path, MARKS[confidence]):
            places.setdefault(offspring_id, (path, row.line))
            known = found.setdefault(offspring_id, {})
            if any(known.get(kind) not in (None, one) for kind, one in parents.items() if one):
                cause = f'"{offspring_id}" has another parent in {places[offspring_id][0]}.'
                raise file_error(path, row.line, cause)
            known |= {kind: one or known.get(kind) for kind, one in parents.items()}
            doubtful += passed_over
    rows = [(name, *_two_parents(name, parents, places)) for name, parents in found.items()]
    links = pd.DataFrame(rows, columns=LINK_COLUMNS[:3], dtype="str")
    links[["file", "line"]] = pd.DataFrame(places.values())
    note = (
        f"Likeliest candidates left out for lack of {confidence} confidence: {doubtful:,}. Each "
        "one that is a true parent raises the estimate; --confidence changes the level."
    )
    return links, [note] if doubtful else []


def _two_parents(
    offspring_id: str, parents: dict[str, str | None], places: dict[str, tuple[Path, int]]
) -> tuple[str | None, str | None]:
    if len(parents) < 2:
        raise UsageError(
            f"{places[offspring_id][0]} gives {offspring_id} one parent only. Give the maternity "
            "and paternity results together, or a parent pair analysis. One alone has half of "
            "the recaptures, which would double the estimate."
        )
    if len(parents) > 2:
        raise file_error(*places[offspring_id], f'"{offspring_id}" is in two kinds of analysis.')
    first, second = parents.values()
    # An adult of unknown sex may be the likeliest mother and the likeliest father.
    return first, None if second == first else second


def _assignments(path: Path, marks: set[str]) -> list[tuple[Row, str, dict[str, str | None], int]]:
    """Of each offspring's first row, which is its likeliest: its parents, and those passed over."""
    header, rows = read_ragged_rows(path, ["Offspring ID"], "Cervus parentage")
    names = [plain(name) for name in header.cells]
    parents = _parent_columns(path, header, names)
    trio = next((i for i, name in enumerate(names) if name.startswith("trioconfidence")), None)
    if not rows:
        raise file_error(path, header.line, "no offspring follow the header.")
    firsts: dict[str, Row] = {}
    previous = ""
    for line, cells in rows:
        if len(cells) == 1 or plain(cells[0]) in ("total", "totals", "sum"):
            raise file_error(path, line, "the row is no offspring. Is it a note or total?")
        cells = ["" if cell == "NA" else cell for cell in cells] + [""] * len(names)
        if not (name := cells[names.index("offspringid")]):
            raise file_error(path, line, "the offspring is empty.")
        if name in firsts and name != previous:
            raise file_error(
                path, line, f'the offspring "{name}" is already on line {firsts[name].line}.'
            )
        firsts.setdefault(previous := name, Row(line, cells))
    return [_assignment(path, row, name, parents, trio, marks) for name, row in firsts.items()]


def _parent_columns(path: Path, header: Row, names: list[str]) -> list[_Parent]:
    matches = {i: match for i, name in enumerate(names) if (match := _PARENT.fullmatch(name))}
    if not any("candidate" in names[index] for index in matches):
        raise file_error(path, header.line, 'there is no column such as "Candidate mother ID".')
    has_trio = any(name.startswith("trioconfidence") for name in names)
    parents = []
    for (index, match), end in zip(matches.items(), [*list(matches)[1:], len(names)], strict=True):
        own = [i for i in range(index, end) if names[i].startswith("pairconfidence")]
        is_candidate = "candidate" in names[index]
        if is_candidate and not own and not has_trio:
            cause = f'no confidence column follows "{header.cells[index]}".'
            raise file_error(path, header.line, cause)
        # Past the header, a row is padded with empty cells.
        confidence = (own or [len(names)])[0] if is_candidate else None
        parents.append(_Parent(match[2] or match[3] or "candidate", index, confidence))
    return parents


def _assignment(
    path: Path, row: Row, name: str, parents: list[_Parent], trio: int | None, marks: set[str]
) -> tuple[Row, str, dict[str, str | None], int]:
    def is_confident(column: int) -> bool:
        if row.cells[column] not in MARKS["any"]:
            cause = f'"{row.cells[column]}" is not a confidence mark: *, +, - or empty.'
            raise file_error(path, row.line, cause)
        return row.cells[column] in marks

    # Where one parent is known, the trio tests the candidate better than the pair does.
    has_known = any(one.confidence is None and row.cells[one.column] for one in parents)
    is_trio_sure = trio is not None and is_confident(trio)
    chosen, passed_over = {}, 0
    for kind, column, confidence in parents:
        is_kept = confidence is None or is_trio_sure
        if confidence is not None and not (has_known and trio is not None):
            is_kept |= is_confident(confidence)
        chosen[kind] = (row.cells[column] or None) if is_kept else None
        passed_over += bool(row.cells[column]) and not is_kept
    return row, name, chosen, passed_over
