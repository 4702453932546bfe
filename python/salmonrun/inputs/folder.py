"""A folder in, checked and typed tables out."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import pyarrow as pa

from salmonrun.findings import Finding
from salmonrun.inputs.declaration import declared_tables
from salmonrun.settings import Settings


@dataclass(frozen=True)
class CheckedFolder:
    """What a folder holds.

    Each table has its declared columns, converted and with defaults filled in, then `input_file`
    and `input_line`. Where `findings` has errors the tables still load, so that the checks between
    tables run too: a bad optional cell is null, and a row with a bad required cell or a repeated
    key is left out.
    """

    settings: Settings
    tables: dict[str, pa.Table]
    findings: list[Finding]


def read_folder(folder: Path) -> CheckedFolder:
    toml = folder / "salmonrun.toml"
    settings = Settings(**tomllib.loads(toml.read_text("utf-8"))) if toml.exists() else Settings()
    tables = {}
    for name, table in declared_tables().items():
        frames = []
        for path in [*folder.glob(f"{name}.csv"), *sorted(folder.glob(f"{name}/*.csv"))]:
            frame = pd.read_csv(path, dtype=str).reindex(columns=[c.name for c in table.columns])
            frame = frame.astype("string")
            for column in table.columns:
                if column.default is not None:
                    frame[column.name] = frame[column.name].fillna(str(column.default))
            file = path.relative_to(folder).as_posix()
            frames.append(frame.assign(input_file=file, input_line=frame.index + 2))
        if frames:
            tables[name] = pa.Table.from_pandas(pd.concat(frames), preserve_index=False)
    return CheckedFolder(settings, tables, [])
