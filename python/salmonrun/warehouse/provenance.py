"""The record of how a warehouse was made."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from salmonrun import __version__
from salmonrun.inputs.files import input_files
from salmonrun.version import code_hash
from salmonrun.warehouse.file import FORMAT_VERSION, PRODUCT

if TYPE_CHECKING:
    from salmonrun.settings import Settings


@dataclass(frozen=True)
class InputFile:
    file: str
    size_bytes: int
    sha256: str


def hash_inputs(folder: Path) -> tuple[InputFile, ...]:
    hashed = []
    for path in sorted(input_files(folder), key=Path.as_posix):
        with path.open("rb") as stream:
            digest = hashlib.file_digest(stream, "sha256").hexdigest()
        hashed.append(InputFile(path.relative_to(folder).as_posix(), path.stat().st_size, digest))
    return tuple(hashed)


def build_hash(inputs: Sequence[InputFile], seed: int) -> str:
    """The settings file is one of the inputs, so this covers the settings too."""
    content = [code_hash(), seed, [(file.file, file.sha256) for file in inputs]]
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()


def build_row(inputs: Sequence[InputFile], seed: int) -> dict[str, Any]:
    return {
        "product": PRODUCT,
        "product_version": __version__,
        "format_version": FORMAT_VERSION,
        "built_at_utc": datetime.now(UTC).replace(tzinfo=None, microsecond=0),
        "seed": seed,
        "code_hash": code_hash(),
        "build_hash": build_hash(inputs, seed),
    }


def setting_rows(settings: "Settings") -> list[dict[str, Any]]:
    defaults = type(settings)().model_dump(mode="json")
    return [
        {
            "name": f"{section}.{name}",
            "value": value if value is None or isinstance(value, str) else _as_json(value),
            "is_default": value == defaults[section][name],
        }
        for section, values in settings.model_dump(mode="json").items()
        for name, value in values.items()
    ]


def _as_json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
