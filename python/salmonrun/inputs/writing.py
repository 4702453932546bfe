"""Adding tables to a user's folder, for importers and simulators.

No row that the user has is edited or doubled: new rows go in a file of their own.
"""

import csv
import io
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from salmonrun.core.errors import DataError, SalmonrunError, UsageError
from salmonrun.core.findings import Finding
from salmonrun.core.spelling import listing
from salmonrun.inputs import files, limits
from salmonrun.inputs.declaration import Table, declared_tables
from salmonrun.inputs.delimited import read_delimited
from salmonrun.inputs.discovery import read_sources
from salmonrun.inputs.grid import Mask
from salmonrun.inputs.names import unify_names
from salmonrun.inputs.parquet import plain_text
from salmonrun.inputs.records import Source, arrow_schema, row_ids
from salmonrun.inputs.settings_file import load_settings_file
from salmonrun.inputs.sheets.workbook import cell_text
from salmonrun.inputs.source import read_source
from salmonrun.runtime.saving import save_together
from salmonrun.settings.input import InputSettings

_NOTHING_WRITTEN = "Nothing was written."


@dataclass(frozen=True)
class Added:
    """What became of one table's rows. `file` is None where none were new."""

    table: str
    file: Path | None
    rows_added: int
    rows_present: int
    columns_not_copied: tuple[str, ...] = ()  # empty in rows that were present, and left so

    def __str__(self) -> str:
        added = f"{self.rows_added:,} row{'s' * (self.rows_added != 1)} written to {self.file}"
        present = f" ({self.rows_present:,} already in the folder)" if self.rows_present else ""
        text = f"{self.table}: {added if self.file else 'no new rows'}{present}."
        if self.columns_not_copied:
            text += (
                f" Your rows are not edited, so {listing(self.columns_not_copied)} stayed empty."
            )
        return text


def add_to_folder(
    folder: Path, tables: Mapping[str, pd.DataFrame], label: str = "imported"
) -> list[Added]:
    """Add the rows that the folder lacks, or raise DataError and write nothing.

    A new table becomes <table>.csv, and more rows of one become <table>/<label>.csv.
    """
    added, contents = planned_additions(folder, tables, label, *read_existing(folder, list(tables)))
    save_files(contents)
    return added


def planned_additions(
    folder: Path,
    tables: Mapping[str, pd.DataFrame],
    label: str,
    settings: InputSettings,
    existing: list[Source],
) -> tuple[list[Added], dict[Path, bytes]]:
    """What `add_to_folder` would add beside the `existing` rows, and the files to write."""
    added, contents = [], {}
    for name, frame in tables.items():
        table = declared_tables()[name]
        own = [source for source in existing if source.table is table]
        texts = _as_text(table, frame)
        text = _csv_text(texts)
        is_new, not_copied = _new_rows(_convert(table, texts, text, settings), own)
        path = _free_path(folder, table, own, label, settings) if is_new.any() else None
        added.append(Added(name, path, int(is_new.sum()), int((~is_new).sum()), not_copied))
        if path:
            contents[path] = _encoded(text if is_new.all() else _csv_text(texts.filter(is_new)))
    return added, contents


def save_files(contents: Mapping[Path, bytes]) -> None:
    try:
        save_together(contents)
    except SalmonrunError as error:
        raise SalmonrunError(f"{error} {_NOTHING_WRITTEN}") from error


def read_existing(folder: Path, names: list[str]) -> tuple[InputSettings, list[Source]]:
    if not folder.exists():
        return InputSettings(), []
    loaded = load_settings_file(files.existing_folder(folder))
    sources, about_files = read_sources(folder, loaded.settings.input, names, loaded.unsure_tables)
    findings = [*loaded.findings, *(f for f in about_files if f.table_name in (None, *names))]
    if errors := [finding for finding in findings if finding.severity == "error"]:
        message = f"What {folder} holds cannot be read, so rows might be doubled."
        raise DataError(f"{message} {_NOTHING_WRITTEN}", errors)
    return loaded.settings.input, sources


def _as_text(table: Table, frame: pd.DataFrame) -> pa.Table:
    names = [column.name for column in table.columns if column.name in frame.columns]
    if unknown := [name for name in frame.columns if name not in names]:
        raise ValueError(f"{table.name} has no column {listing(map(str, unknown))}")
    return pa.table({name: _column_as_text(frame[name]) for name in names})


def _column_as_text(column: pd.Series) -> pa.Array:
    try:
        values = pa.chunked_array(pa.table({"values": pa.array(column, from_pandas=True)})[0])
    except (pa.ArrowInvalid, pa.ArrowTypeError):
        values = pa.chunked_array([[None if pd.isna(v) else cell_text(v) for v in column]])
    return plain_text(values)


def _csv_text(texts: pa.Table) -> str:
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(texts.column_names)
    # Arrow is far quicker, but refuses a cell that needs quotes unless it may quote them all.
    if texts.num_columns > 1:
        with suppress(pa.ArrowInvalid):
            rows = io.BytesIO()
            options = pyarrow.csv.WriteOptions(include_header=False, quoting_style="none")
            pyarrow.csv.write_csv(texts, rows, options)
            return stream.getvalue() + rows.getvalue().decode()
    for batch in texts.to_batches(50_000):
        writer.writerows(zip(*(column.to_pylist() for column in batch.columns), strict=True))
    return stream.getvalue()


def _convert(table: Table, texts: pa.Table, text: str, settings: InputSettings) -> Source:
    """The new rows as a build will read them."""
    grid = read_delimited(text, f"the new rows of {table.name}", texts.column_names)
    source, findings = read_source(table, grid, InputSettings())
    for cells in source.cells.values():
        for index, fault in list(cells.faults.items())[: limits.MAX_FINDINGS_OF_A_KIND]:
            findings += source.findings(cells, "error", fault.check_name, {index: fault.message})
    errors = [finding for finding in findings if finding.severity == "error"]
    if errors or len(source.lines) != len(texts):
        message = f"The new rows do not fit the table {table.name}. {_NOTHING_WRITTEN}"
        raise DataError(message, errors or findings)
    if table.name in settings.tables:
        mapped = [
            read_source(table, grid, settings, r)[0] for r in settings.readings_by_name(table.name)
        ]
        _refuse_remapping(source, mapped, texts.column_names)
    return source


def _refuse_remapping(plain: Source, mapped: list[Source], names: list[str]) -> None:
    rows, mapped_rows = plain.to_arrow(), pa.concat_tables(source.to_arrow() for source in mapped)
    if changed := [name for name in names if not rows[name].equals(mapped_rows[name])]:
        raise DataError(
            f"[input.tables.{plain.table.name}] in salmonrun.toml would change {listing(changed)} "
            "in the new rows. With its heading in double brackets, it holds only for its own "
            f"files. {_NOTHING_WRITTEN}"
        )
    plain.cells = mapped[0].cells  # with the user's constants


def _new_rows(new: Source, existing: list[Source]) -> tuple[Mask, tuple[str, ...]]:
    """Which rows the folder lacks, and the columns in which the others would have said more."""
    table = new.table
    if not table.key and not existing:
        return np.ones(len(new.lines), dtype=bool), ()
    unify_names([*existing, new])
    old = pa.concat_tables([arrow_schema(table).empty_table(), *(s.to_arrow() for s in existing)])
    rows = pa.concat_tables([old, new.to_arrow()])
    ids = row_ids(rows, table.key or [column.name for column in table.columns])
    old_ids, new_ids = ids[: len(old)], ids[len(old) :]
    if not table.key:
        # Two untagged carcasses can be alike in every column, so equal rows are counted.
        rank = pd.Series(new_ids).groupby(new_ids).cumcount().to_numpy()
        return rank >= np.bincount(old_ids, minlength=len(rows))[new_ids], ()
    firsts = np.unique(ids, return_index=True)[1][new_ids]
    places = np.arange(len(old), len(rows))
    is_new = firsts == places
    kept, skipped = rows.take(firsts[~is_new]), rows.take(places[~is_new])
    given = [name for name, cells in new.cells.items() if cells.is_in_file]
    if conflicts := list(_conflicts(table, given, kept, skipped)):
        message = (
            f"Some new rows of {table.name} contradict rows with the same {listing(table.key)}."
        )
        raise DataError(f"{message} {_NOTHING_WRITTEN}", conflicts)
    return is_new, tuple(
        name for name in given if skipped[name].filter(kept[name].is_null()).drop_null().length()
    )


def _conflicts(
    table: Table, names: list[str], kept: pa.Table, skipped: pa.Table
) -> Iterator[Finding]:
    for name in names:
        rows = np.flatnonzero(pc.not_equal(kept[name], skipped[name]).fill_null(False).to_numpy())
        for index in rows[: limits.MAX_FINDINGS_OF_A_KIND].tolist():
            row = kept.slice(index, 1).to_pylist()[0]
            key = ", ".join(str(row[part]) for part in table.key)
            message = f'The new row for {key} has "{skipped[name][index].as_py()}" here.'
            finding = Finding("error", "conflicting_row", message, table.name, column_name=name)
            value = str(row[name])
            yield replace(finding, file=row["input_file"], line=row["input_line"], value=value)


def _free_path(
    folder: Path, table: Table, existing: list[Source], label: str, settings: InputSettings
) -> Path:
    path = folder / f"{table.name}.csv"
    is_alone = all(source.file == path.name and not len(source.lines) for source in existing)
    if not is_alone or (path.exists() and not _is_template(path, table)):
        name = re.sub(r"[^\w-]+", "_", label).strip("_")[:80] or "imported"
        taken = {files.stem(other).casefold() for other in (folder / table.name).glob("*")}
        if files.table_named(name) not in (None, table.name):
            name = f"from_{name}"
        stems = (f"{name}-{number}" if number > 1 else name for number in count(1))
        stem = next(stem for stem in stems if stem.casefold() not in {*taken, "readme"})
        path = folder / table.name / f"{stem}.csv"
    for entry in {path, path.parent} - {folder}:
        if files.matches(files.names_of(entry, folder), settings.ignore):
            raise UsageError(f"ignore in salmonrun.toml would hide {path}. {_NOTHING_WRITTEN}")
    return path


def _is_template(path: Path, table: Table) -> bool:
    """The header that `salmonrun init` writes and nothing else, which it is no loss to replace."""
    header = ",".join(column.name for column in table.columns).encode()
    return (
        path.is_file()
        and path.stat().st_size < len(header) + 6
        and (path.read_bytes().removeprefix(b"\xef\xbb\xbf").strip() == header)
    )


def _encoded(text: str) -> bytes:
    """Excel needs the mark to know UTF-8, and R's read.csv is happier without it."""
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")
