"""The columns of a lab's table that say which fish a row is, and what is known of it."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from salmonrun.core.spelling import plain
from salmonrun.formats.genetics.contents import file_error, require_distinct, some_of
from salmonrun.formats.genetics.delimited import Row, read_rows
from salmonrun.inputs.codes import convert_allowed, is_missing
from salmonrun.inputs.declaration import declared_tables
from salmonrun.inputs.files import matches
from salmonrun.inputs.locus_layout import Texts

ID_HEADERS = (
    *("indiv", "sample_id", "individual name", "individual id", "individual", "sample name"),
    *("sample", "fish id", "id"),
)
GROUP_FIELDS = ("sample_type", "repunit", "collection")
_FISH_FIELDS = ("year", "role", "sampled_on", "sex", "origin", "age", "fork_length_mm", "reach")
_FIELDS = {plain(name): name for name in (*GROUP_FIELDS, *_FISH_FIELDS, "is_marked")}


@dataclass(frozen=True)
class FishTable:
    """`fields` are the columns that a table of samples has. The `rest` may be loci."""

    path: Path
    header: Row
    rows: list[Row]
    id_column: int | None
    fields: dict[str, int]
    rest: dict[int, Texts]

    def samples(self, rows: list[Row], others: Iterable[int]) -> tuple[pd.DataFrame, list[str]]:
        """Some rows' fish, and notes. `others` are the columns that proved to be no locus."""
        names, others, notes = self.header.cells, list(others), []
        if (id_column := self.id_column) is None:
            id_column = self._only_distinct_column(others)
            notes.append(f'Took the ids from column {id_column + 1}, "{names[id_column]}".')
        if unused := [names[index] for index in others if index != id_column and names[index]]:
            notes.append(f"Left out columns that are no locus: {some_of(unused, 20)}.")
        ids = [(row.cells[id_column], row.line) for row in rows]
        samples = pd.DataFrame(ids, columns=["sample_id", "line"])
        for name, index in self.fields.items():
            cells = pd.Series([row.cells[index] for row in rows], dtype="str")
            samples[name] = cells.mask(cells.isin(["", "NA"]))
        kind = "sample" if plain(names[id_column]) == "sample" else "id"
        require_distinct(self.path, kind, samples["sample_id"], samples["line"])
        return samples, notes

    def _only_distinct_column(self, others: list[int]) -> int:
        distinct = [i for i in others if len(self.rest[i].keys() - {""}) == len(self.rows)]
        named = [i for i in distinct if not all(map(str.isdecimal, self.rest[i]))]
        if len(choices := named or [i for i in distinct if i == 0]) != 1:
            cause = 'there is no column "indiv" with the fish\'s ids. Name it with --id-column.'
            raise file_error(self.path, self.header.line, cause)
        return choices[0]


def read_fish_table(
    path: Path, headers: Collection[str], id_header: str | None, ignored: Collection[str]
) -> FishTable:
    """`headers` are the format's own, and `ignored` are patterns of headers to leave unread."""
    id_headers = [id_header] if id_header else ID_HEADERS
    header, rows = read_rows(path, [*headers, *id_headers])
    names = [plain(name) for name in header.cells]
    read = [index for index, name in enumerate(header.cells) if not matches([name], ignored)]
    ids = [index for name in id_headers for index in read if names[index] == plain(name)]
    if id_header and not ids:
        raise file_error(path, header.line, f'there is no column "{id_header}".')
    columns = list(zip(*(row.cells for row in rows), strict=False))
    rest = {index: Counter(columns[index]) for index in read if index not in ids[:1]}
    fields = {_FIELDS[names[index]]: index for index in rest if names[index] in _FIELDS}
    # A column called Sex may hold a sex marker's calls, or half of them.
    if "sex" in fields and not _names_sexes(rest[fields["sex"]], should_be_all=False):
        del fields["sex"]
    for index in rest:
        if names[index] == "gender" and _names_sexes(rest[index], should_be_all=True):
            fields.setdefault("sex", index)
    rest = {index: texts for index, texts in rest.items() if index not in fields.values()}
    return FishTable(path, header, rows, ids[0] if ids else None, fields, rest)


def _names_sexes(texts: Texts, should_be_all: bool) -> bool:
    words = [text for text in texts if not is_missing(text)]
    if not should_be_all:
        return not words or bool(set("".join(words).upper()) - set("XY0/:"))
    column = declared_tables()["genetic_samples"].column("sex")
    return set(convert_allowed(words, column).values) <= {*column.allowed, None}
