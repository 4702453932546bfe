"""Finished jobs on disk: a zip of Arrow tables each, so that reading one runs no code."""

import io
import os
import zipfile
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

import pandas as pd
import pyarrow as pa

from salmonrun.core.rows import Row
from salmonrun.runtime.saving import keep_in_cache, prune_cache

Form = TypeVar("Form")

_NAME_LENGTH = 16
_BYTES_WORTH_COMPRESSING = 20_000


def as_frame(table: pa.Table) -> pd.DataFrame:
    return table.to_pandas(use_threads=False)


def as_rows(table: pa.Table) -> list[Row]:
    """For thousands of small tables, whose frames would take seconds to make."""
    return table.to_pylist()


def pack(key: str, tables: Mapping[str, pd.DataFrame | pa.Table]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.comment = _label(key, list(tables))
        for name, rows in tables.items():
            archive.writestr(f"{name}.arrows", _as_stream(rows))
    return packed.getvalue()


def _as_stream(rows: pd.DataFrame | pa.Table) -> bytes:
    if isinstance(rows, pd.DataFrame):
        rows = pa.Table.from_pandas(rows, preserve_index=False, nthreads=1)
    compression = "zstd" if rows.nbytes > _BYTES_WORTH_COMPRESSING else None
    options = pa.ipc.IpcWriteOptions(compression=compression, use_threads=False)
    stream = pa.BufferOutputStream()
    with pa.ipc.new_stream(stream, rows.schema, options=options) as writer:
        writer.write_table(rows.combine_chunks())
    return stream.getvalue().to_pybytes()


def unpack(key: str, packed: bytes, form: Callable[[pa.Table], Form]) -> dict[str, Form]:
    """The zip's checksums catch damaged data, and its label a damaged list of contents."""
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        names = [member.removesuffix(".arrows") for member in archive.namelist()]
        if archive.comment != _label(key, names):
            raise ValueError("The entry is not this job's whole result")
        streams = {name: archive.read(f"{name}.arrows") for name in names}
    options = pa.ipc.IpcReadOptions(use_threads=False)
    return {
        name: form(pa.ipc.open_stream(stream, options=options).read_all())
        for name, stream in streams.items()
    }


def _label(key: str, names: list[str]) -> bytes:
    return " ".join([key, *names]).encode()


def load(cache_dir: Path, key: str, form: Callable[[pa.Table], Form]) -> dict[str, Form] | None:
    """The cached result, or None where it is absent or damaged."""
    try:
        tables = unpack(key, _entry(cache_dir, key).read_bytes(), form)
    except Exception:  # Damage can surface as any error of zipfile or Arrow.
        return None
    touch(cache_dir, [key])
    return tables


def touch(cache_dir: Path, keys: Iterable[str]) -> None:
    """Mark entries as still in use."""
    for key in keys:
        with suppress(OSError):
            os.utime(_entry(cache_dir, key))


def store(cache_dir: Path, key: str, packed: bytes) -> None:
    keep_in_cache(_entry(cache_dir, key), packed)


def _entry(cache_dir: Path, key: str) -> Path:
    """A short name, for Windows. The label inside has the whole key."""
    return cache_dir / f"{key[:_NAME_LENGTH]}.zip"


def prune(cache_dir: Path) -> None:
    """After a build, which touched all that it used, drop what no build has used for a month."""
    prune_cache(cache_dir, ".zip")
