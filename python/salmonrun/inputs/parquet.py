"""Parquet files. The header counts as line 1, as it would in a CSV file of the same rows."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from salmonrun.inputs import limits
from salmonrun.inputs.grid import Grid, trimmed
from salmonrun.inputs.text import too_large, unreadable


def read_parquet(data: bytes, file: str) -> Grid:
    try:
        parquet = pq.ParquetFile(pa.BufferReader(data))
        _refuse_vast_file(parquet.metadata, file)
        table = parquet.read()
        columns = [
            trimmed(pa.concat_arrays([trimmed([name]), column_text(column)]))
            for name, column in zip(table.column_names, table.columns, strict=True)
        ]
    except (pa.ArrowException, OSError, ValueError):
        raise unreadable(file, "The file is damaged, or is not Parquet.") from None
    height = table.num_rows + 1
    rows = np.arange(height, dtype=np.int64)
    cells = pa.concat_arrays(columns or [trimmed([])])
    widths = np.full(height, len(columns), dtype=np.int64)
    return Grid(file, cells, rows, widths, rows + 1, stride=height).without_empty_rows()


def column_text(column: pa.ChunkedArray) -> pa.Array:
    if pa.types.is_timestamp(column.type) and column.type.tz:
        column = pc.local_timestamp(column)
    if pa.types.is_floating(column.type):
        return _float_text(column.combine_chunks())
    try:
        text = column.cast(pa.large_string()).combine_chunks()
    except (pa.ArrowNotImplementedError, pa.ArrowInvalid):
        values = [None if value is None else str(value) for value in column.to_pylist()]
        text = pa.array(values, pa.large_string())
    return text.fill_null("") if text.null_count else text


def plain_text(values: pa.ChunkedArray) -> pa.Array:
    """Computed values as text that reads one way only, whatever the settings."""
    texts = column_text(values)
    if pa.types.is_timestamp(values.type):
        return pc.replace_substring_regex(texts, r"( 00:00:00)?(\.\d+)?$", "")
    if pa.types.is_floating(values.type) or pa.types.is_decimal(values.type):
        # Under decimal_mark = ",", 1.234 would be over a thousand. 1.2340 cannot be.
        return pc.replace_substring_regex(texts, r"^-?[1-9]\d?\d?\.\d{3}$", r"\00")
    return texts


def _float_text(numbers: pa.Array) -> pa.Array:
    """Whole numbers in full, because R and pandas store ids as floats."""
    wide = numbers.cast(pa.float64())
    is_whole = pc.and_(pc.equal(pc.floor(wide), wide), pc.less(pc.abs(wide), 1e15))
    whole = pc.if_else(is_whole, wide, None).cast(pa.int64()).cast(pa.large_string())
    other = pc.if_else(pc.is_nan(wide), None, numbers.cast(pa.large_string()))
    return pc.coalesce(whole, other).fill_null("")


def _refuse_vast_file(metadata: pq.FileMetaData, file: str) -> None:
    if metadata.num_columns > limits.MAX_COLUMNS:
        raise too_large(file, "columns", limits.MAX_COLUMNS)
    if metadata.num_rows * metadata.num_columns > limits.MAX_CELLS:
        raise too_large(file, "cells", limits.MAX_CELLS)
    groups = (metadata.row_group(index) for index in range(metadata.num_row_groups))
    if sum(group.total_byte_size for group in groups) > limits.MAX_FILE_BYTES:
        raise too_large(file, "bytes when unpacked", limits.MAX_FILE_BYTES)
