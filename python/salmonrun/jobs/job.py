"""One slow computation, and the key that its result is cached under."""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from pydantic import BaseModel

from salmonrun.core.rows import Row
from salmonrun.runtime.version import code_hash

Tables = dict[str, pd.DataFrame]
RowTables = dict[str, list[Row]]


@dataclass(frozen=True)
class Job:
    """A call of `function(**tables, **options)`, which returns named frames.

    The function stands at a module's top level and depends on its arguments alone. `options` holds
    JSON values or sections of the settings, and the seed.
    """

    label: str
    function: Callable[..., Tables]
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    options: Mapping[str, Any] = field(default_factory=dict)

    def key(self) -> str:
        header = [code_hash(), self.function.__module__, self.function.__qualname__, self.options]
        digest = hashlib.sha256(json.dumps(header, default=as_json, sort_keys=True).encode())
        for name, frame in sorted(self.tables.items()):
            digest.update(json.dumps([name, len(frame), list(frame.columns)]).encode())
            for _, column in frame.items():
                digest.update(hashlib.sha256(_content(column)).digest())
        return digest.hexdigest()


# Gives each job's result, in order.
RunJobs = Callable[[Sequence[Job]], list[Tables]]
RunJobsAsRows = Callable[[Sequence[Job]], list[RowTables]]


def stacked(
    labels: Sequence[Mapping[str, Any]], results: Sequence[Tables], names: Sequence[str]
) -> Tables:
    """Several jobs' frames of each name as one, with each job's labels as columns."""
    tables = {}
    for name in names:
        frames = [
            result[name].assign(**label)
            for label, result in zip(labels, results, strict=True)
            if name in result
        ]
        tables[name] = pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()
    return tables


def as_json(value: object) -> object:
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json")
    if isinstance(value, np.generic):
        return value.item()
    raise TypeError(f"A job's option cannot be a {type(value).__name__}")


def _content(column: pd.Series) -> bytes:
    """The values without their dtype, which a null in some other season can change."""
    cells = column.array
    if pd.api.types.is_numeric_dtype(cells.dtype):
        numbers = cells.to_numpy(dtype=float, na_value=np.nan)
        return b"" if np.isnan(numbers).all() else numbers.tobytes()
    if cells.isna().all():
        return b""
    values = pa.array(column, from_pandas=True)
    if values.type in (pa.string(), pa.large_string()) or pa.types.is_dictionary(values.type):
        codes, labels = cells.factorize()
        return codes.astype(np.int64).tobytes() + json.dumps(labels.tolist()).encode()
    return json.dumps(values.to_pylist(), default=str).encode()
