"""The record of how a warehouse was made."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from salmonrun import __version__
from salmonrun.inputs.files import input_files
from salmonrun.runtime.version import code_hash, library_versions
from salmonrun.warehouse.file import FORMAT_VERSION, PRODUCT


@dataclass(frozen=True)
class InputFile:
    file: str
    size_bytes: int
    sha256: str


def hash_inputs(folder: Path) -> tuple[InputFile, ...]:
    return hash_files(input_files(folder), folder)


def hash_files(paths: Iterable[Path], folder: Path) -> tuple[InputFile, ...]:
    hashed = []
    for path in sorted(paths, key=Path.as_posix):
        with path.open("rb") as stream:
            digest = hashlib.file_digest(stream, "sha256").hexdigest()
        hashed.append(InputFile(path.relative_to(folder).as_posix(), path.stat().st_size, digest))
    return tuple(hashed)


def build_hash(inputs: Sequence[InputFile], seed: int, models: Sequence[InputFile]) -> str:
    """The settings file is one of the inputs, so this covers the settings too."""
    files = ([(file.file, file.sha256) for file in of] for of in (inputs, models))
    content = [code_hash(), library_versions(), seed, *files]
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()


def build_row(seed: int) -> dict[str, Any]:
    """`salmonrun build` fills in the hash last. Plain dbt may run only some of the models."""
    return {
        "product": PRODUCT,
        "product_version": __version__,
        "format_version": FORMAT_VERSION,
        "built_at_utc": datetime.now(UTC).replace(tzinfo=None, microsecond=0),
        "seed": seed,
        "code_hash": code_hash(),
        "build_hash": None,
        "library_versions": ", ".join(map(" ".join, library_versions().items())),
    }
