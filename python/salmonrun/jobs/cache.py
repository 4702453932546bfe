"""Finished jobs on disk: a zip of Parquet files each, so that reading one runs no code."""

import io
import zipfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from salmonrun.core.rows import Row
from salmonrun.jobs.job import Tables
from salmonrun.runtime.saving import keep_in_cache, prune_cache

Form = TypeVar("Form")

_NAME_LENGTH = 16


def as_frame(table: pa.Table) -> pd.DataFrame:
    return table.to_pandas(use_threads=False)


def as_rows(table: pa.Table) -> list[Row]:
    """For thousands of small tables, whose frames would take seconds to make."""
    return table.to_pylist()


def pack(key: str, tables: Tables) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.comment = _label(key, list(tables))
        for name, frame in tables.items():
            archive.writestr(f"{name}.parquet", frame.to_parquet(index=False))
    return packed.getvalue()


def unpack(key: str, packed: bytes, form: Callable[[pa.Table], Form]) -> dict[str, Form]:
    """The zip's checksums catch damaged data, and its label a damaged list of contents."""
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        names = [member.removesuffix(".parquet") for member in archive.namelist()]
        if archive.comment != _label(key, names):
            raise ValueError("The entry is not this job's whole result")
        files = {name: pa.BufferReader(archive.read(f"{name}.parquet")) for name in names}
    return {
        name: form(pq.ParquetFile(file).read(use_threads=False)) for name, file in files.items()
    }


def _label(key: str, names: list[str]) -> bytes:
    return " ".join([key, *names]).encode()


def load(cache_dir: Path, key: str, form: Callable[[pa.Table], Form]) -> dict[str, Form] | None:
    """The cached result, or None where it is absent or damaged."""
    path = _entry(cache_dir, key)
    try:
        tables = unpack(key, path.read_bytes(), form)
    except Exception:  # Damage can surface as any error of zipfile or Arrow.
        return None
    with suppress(OSError):
        path.touch()
    return tables


def store(cache_dir: Path, key: str, packed: bytes) -> None:
    keep_in_cache(_entry(cache_dir, key), packed)


def _entry(cache_dir: Path, key: str) -> Path:
    """A short name, for Windows. The label inside has the whole key."""
    return cache_dir / f"{key[:_NAME_LENGTH]}.zip"


def prune(cache_dir: Path) -> None:
    """After a build, which touched all that it used, drop what no build has used for a month."""
    prune_cache(cache_dir, ".zip")
