"""One column of one file, from text to values.

A column has far fewer distinct texts than rows, so each text is converted and checked once.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from salmonrun.inputs.alleles import clean_allele
from salmonrun.inputs.codes import (
    code_key,
    convert_allowed,
    convert_booleans,
    is_missing,
    without_point,
)
from salmonrun.inputs.conversion import Conversion, Fault, Remark
from salmonrun.inputs.dates import convert_dates
from salmonrun.inputs.declaration import Column
from salmonrun.inputs.grid import SPREADSHEET_ERROR, UNCALCULATED, Grid, Mask
from salmonrun.inputs.numbers import NumberClues, convert_numbers
from salmonrun.inputs.units import factors
from salmonrun.settings.input import InputSettings
from salmonrun.settings.mapping import Value

ARROW_TYPES = {
    "varchar": pa.string(),
    "integer": pa.int32(),
    "bigint": pa.int64(),
    "double": pa.float64(),
    "boolean": pa.bool_(),
    "date": pa.date32(),
    "timestamp": pa.timestamp("us"),
}
ALLELE_COLUMNS = ("allele_1", "allele_2")

_NUMBERS = ("integer", "bigint", "double")
_DATES = ("date", "timestamp")
_DECIMAL = re.compile(r"\d+[.,]\d+")
_MONTH = "(?:Jan|Feb|Ma[ry]|Apr|Ju[nl]|Aug|Sep|Oct|Nov|Dec)"
_SPOILED_ID = re.compile(rf"\d(?:[.,]\d+)?[Ee]\+\d+|\d{{4}}-\d\d-\d\d|\d\d?-{_MONTH}|{_MONTH}-\d\d")


@dataclass
class Cells:
    """Row i holds `texts[codes[i]]`, whose value is `values[codes[i]]`."""

    column: Column
    codes: NDArray[np.int32]
    texts: list[str]
    unit: str | None = None  # of the texts, where it is not the column's
    is_in_file: bool = True
    values: list[Any] = field(default_factory=list)
    faults: dict[int, Fault] = field(default_factory=dict)  # why a text has no value
    remarks: list[Remark] = field(default_factory=list)
    rejected: list[int] = field(default_factory=list)  # the texts that failed a check
    empty: list[int] = field(default_factory=list)  # the texts that gave no value, or the default
    is_quiet: Mask | None = None  # rows whose fault is another column's, and is reported there

    @classmethod
    def of_array(cls, column: Column, texts: pa.Array, unit: str | None = None) -> "Cells":
        encoded = texts.dictionary_encode()
        return cls(column, encoded.indices.to_numpy(), encoded.dictionary.to_pylist(), unit)

    @classmethod
    def of_constant(cls, column: Column, value: Value | None, rows: int) -> "Cells":
        text = "" if value is None else setting_text(value)
        return cls(column, np.zeros(rows, dtype=np.int32), [text][:rows], is_in_file=False)

    def has_any_of(self, texts: Sequence[int]) -> Mask:
        is_chosen = np.zeros(len(self.texts), dtype=bool)
        is_chosen[list(texts)] = True
        return is_chosen[self.codes]

    def reject(self, texts: Sequence[int]) -> None:
        self.rejected += texts
        for index in texts:
            self.values[index] = None

    def refuse_rows(self, rows: Mask, fault: Fault) -> None:
        """Give some rows a fault that others with the same text do not have."""
        codes = self.codes.copy()
        for code in np.unique(self.codes[rows]).tolist():
            codes[rows & (self.codes == code)] = len(self.texts)
            self.faults[len(self.texts)] = fault
            self.texts, self.values = [*self.texts, self.texts[code]], [*self.values, None]
        self.codes = codes
        vars(self).update(vars(self.take(np.ones(len(codes), dtype=bool))))

    def take(self, rows: Mask) -> "Cells":
        """Some rows of converted cells, with only the texts that they hold."""
        codes = self.codes[rows]
        is_held = np.bincount(codes, minlength=len(self.texts)) > 0
        held, new = np.flatnonzero(is_held).tolist(), (np.cumsum(is_held) - 1).astype(np.int32)

        def moved(texts: Iterable[int]) -> list[int]:
            return [int(new[index]) for index in texts if is_held[index]]

        remarks = (remark._replace(texts=moved(remark.texts)) for remark in self.remarks)
        return replace(
            self,
            codes=new[codes],
            texts=[self.texts[index] for index in held],
            values=[self.values[index] for index in held],
            faults={int(new[i]): fault for i, fault in self.faults.items() if is_held[i]},
            remarks=[remark for remark in remarks if remark.texts],
            rejected=moved(self.rejected),
            empty=moved(self.empty),
            is_quiet=None if self.is_quiet is None else self.is_quiet[rows],
        )

    def has_value(self) -> Mask:
        """The rows whose own cell says something, rightly or not."""
        return ~self.has_any_of(self.empty) & self.is_in_file

    def to_arrow(self) -> pa.Array:
        return pa.array(self.values, ARROW_TYPES[self.column.data_type]).take(self.codes)


def setting_text(value: Value) -> str:
    """A value from the settings as a text that reads one way only."""
    text = str(value).strip()
    return text + "0" if isinstance(value, float) and re.search(r"\.\d{3}$", text) else text


def convert_file(
    columns: Sequence[Cells],
    codes: Mapping[str, Mapping[str, Value]],
    settings: InputSettings,
    grid: Grid,
) -> None:
    """Fill in the values of one file's columns, which settle each other's doubts."""
    meant = {c.column.name: _meanings(c, codes.get(c.column.name, {})) for c in columns}
    in_file = [cells.column for cells in columns if cells.is_in_file]
    numbers = [meant[column.name] for column in in_file if column.data_type in _NUMBERS]
    dates = [meant[column.name] for column in in_file if column.data_type in _DATES]
    clues = NumberClues(settings.decimal_mark, grid.delimiter, numbers)
    for cells in columns:
        column, texts = cells.column, meant[cells.column.name]
        if column.data_type in _NUMBERS:
            factor = factors(column.unit).get(cells.unit or "")
            conversion = convert_numbers(texts, column, clues, factor)
        elif column.data_type in _DATES:
            has_time = column.data_type == "timestamp"
            conversion = convert_dates(texts, has_time, settings.date_order, dates, grid.is_1904)
        elif column.data_type == "boolean":
            conversion = convert_booleans(texts)
        else:
            conversion = _convert_text(texts, column)
        _keep(cells, texts, conversion)


def _meanings(cells: Cells, codes: Mapping[str, Value]) -> list[str | None]:
    """The texts after the user's codes, with None for each way to write that there is none."""
    texts = cells.texts
    # A code for "" is about cells left empty, and says nothing of a column that was never kept.
    if codes and (cells.is_in_file or any(texts)):
        exact = {code.strip(): setting_text(value) for code, value in codes.items()}
        loose = {code_key(code): value for code, value in exact.items()}
        texts = [exact[t] if t in exact else loose.get(code_key(t), t) for t in texts]
    column = cells.column
    is_name = column.data_type == "varchar" and bool(column.required or column.names)
    return [None if is_missing(text, is_name) else text for text in texts]


def _convert_text(texts: list[str | None], column: Column) -> Conversion:
    if column.allowed:
        return convert_allowed(texts, column)
    if column.name in ALLELE_COLUMNS:
        return Conversion([text and clean_allele(text) for text in texts])
    values = [t if t is None or t.isascii() else unicodedata.normalize("NFC", t) for t in texts]
    remarks = list(_spoiled_ids(texts, column))
    whole = [value and without_point(value) for value in values]
    # Among reaches such as 1.5, the name 2.0 is as it was typed.
    if whole == values or (column.names and any(_DECIMAL.fullmatch(v or "") for v in whole)):
        return Conversion(list(values), remarks)
    changed = [index for index, value in enumerate(values) if value != whole[index]]
    message = "This and others like it are read without the .0, which pandas adds to whole numbers."
    remarks.append(Remark("note", "point_zero_removed", message, changed, is_said_once=True))
    return Conversion(list(whole), remarks)


def _spoiled_ids(texts: list[str | None], column: Column) -> Iterator[Remark]:
    # A trap period or a trial may well be named by its date.
    is_id = column.name.endswith(("_id", "_code")) and column.name not in ("period_id", "trial_id")
    if not is_id and column.name != "age":
        return
    if spoiled := [i for i, text in enumerate(texts) if text and _SPOILED_ID.fullmatch(text)]:
        message = (
            "A spreadsheet seems to have turned this into a date or a rounded number. Format the "
            "column as text and enter it again."
        )
        yield Remark("warning", "spoiled_by_spreadsheet", message, spoiled)


def _keep(cells: Cells, texts: list[str | None], conversion: Conversion) -> None:
    values, cells.remarks = conversion.values, conversion.remarks
    for index in (
        index for index, text in enumerate(cells.texts) if text.startswith(("#", "Err:"))
    ):
        if fault := spreadsheet_fault(texts[index] or ""):
            values[index] = fault
        elif cells.texts[index].upper() == "#N/A" and texts[index] is None:
            message = "A lookup in the spreadsheet found nothing, so the cell is read as empty."
            cells.remarks.append(Remark("warning", "failed_lookup", message, [index]))
    cells.faults = {i: value for i, value in enumerate(values) if isinstance(value, Fault)}
    cells.empty = [index for index, value in enumerate(values) if value is None]
    if cells.column.default is not None:
        default = _default(cells.column)
        values = [default if value is None else value for value in values]
    for index in cells.faults:
        values[index] = None
    cells.values = values


def _default(column: Column) -> Any:
    return pa.scalar(str(column.default)).cast(ARROW_TYPES[column.data_type]).as_py()


def spreadsheet_fault(text: str) -> Fault | None:
    if text == UNCALCULATED:
        message = "The formula here has no saved result. Open the workbook in Excel and save it."
        return Fault("spreadsheet_error", message)
    if SPREADSHEET_ERROR.fullmatch(text):
        return Fault(
            "spreadsheet_error", "The spreadsheet shows an error here in place of a value."
        )
    return None
