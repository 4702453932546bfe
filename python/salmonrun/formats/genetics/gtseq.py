"""GT-seq genotype tables: read counts, then one column a locus with calls such as AG."""

import re
from pathlib import Path

import pandas as pd

from salmonrun.core.spelling import plain
from salmonrun.formats.genetics.contents import (
    Call,
    GenotypeFile,
    file_error,
    long_genotypes,
    require_distinct,
    some_of,
)
from salmonrun.formats.genetics.delimited import Row, read_rows

_READ_COLUMNS = ("Sample", "Raw Reads", "On-Target Reads", "%On-Target", "%GT", "IFI")
_CONTROL = re.compile(r"(?<![a-z])(negative|neg|ntc|blank)(?![a-z])", re.IGNORECASE)
_CALL = re.compile(r"([ACGTXY0-])[:/]?([ACGTXY0-])")
_SEXES: dict[Call, str] = {("X", "X"): "female", ("X", "Y"): "male", ("Y", "X"): "male"}
_MISSING: Call = (None, None)
# A control that is called at more of its loci than this holds fish DNA.
_CLEAN_CONTROL_SHARE = 0.1


def read_gtseq(path: Path) -> GenotypeFile:
    """Negative controls are left out. A sex marker gives `sex`, and is no locus."""
    header, rows = read_rows(path, _READ_COLUMNS, "GT-seq")
    names = [plain(name) for name in header.cells]
    if "sample" not in names:
        raise file_error(path, header.line, 'there is no column "Sample".')
    id_column = names.index("sample")
    skipped = {plain(name) for name in _READ_COLUMNS}
    columns = [index for index, name in enumerate(names) if name not in skipped]
    loci = [header.cells[index] for index in columns]
    if not loci:
        raise file_error(path, header.line, "no loci follow the read counts.")
    require_distinct(path, "locus", loci, [header.line] * len(loci))
    controls = {
        row.cells[id_column]: _calls(path, header, row, columns)
        for row in rows
        if _CONTROL.search(row.cells[id_column])
    }
    fish = [row for row in rows if row.cells[id_column] not in controls]
    if not fish:
        raise file_error(path, None, "every sample is a negative control.")
    samples = pd.DataFrame(
        [(row.cells[id_column], row.line) for row in fish], columns=["sample_id", "line"]
    )
    require_distinct(path, "sample", samples["sample_id"], samples["line"])
    calls = [_calls(path, header, row, columns) for row in fish]
    genotypes = long_genotypes(samples["sample_id"], loci, calls)
    return _take_out_sex_markers(GenotypeFile(samples, genotypes, _control_notes(controls)))


def _calls(path: Path, header: Row, row: Row, columns: list[int]) -> list[Call]:
    if not any(row.cells[index] for index in columns):
        raise file_error(
            path, row.line, "the row has no calls, not even 00. Is it a note or total?"
        )
    calls = []
    for index in columns:
        text = row.cells[index].upper()
        if text in ("", "0", "NA"):
            calls.append(_MISSING)
        elif match := _CALL.fullmatch(text):
            calls.append((match[1].strip("0") or None, match[2].strip("0") or None))
        else:
            cause = f'"{text}" at {header.cells[index]} is not a genotype such as AG, A- or 00.'
            raise file_error(path, row.line, cause)
    return calls


def _control_notes(controls: dict[str, list[Call]]) -> tuple[str, ...]:
    if not controls:
        return ()
    notes = [f"Left out {len(controls)} negative controls: {some_of(list(controls))}."]
    for name, calls in controls.items():
        called = sum(call != _MISSING for call in calls)
        if called > _CLEAN_CONTROL_SHARE * len(calls):
            notes.append(
                f"The control {name} is called at {called} of {len(calls)} loci: its plate may be "
                "contaminated or turned round."
            )
    return tuple(notes)


def _take_out_sex_markers(file: GenotypeFile) -> GenotypeFile:
    """XX and XY are not inherited as the other loci are, so they must not pass for one."""
    genotypes = file.genotypes
    markers = genotypes.loc[genotypes["allele_1"].isin(["X", "Y"]), "locus"].unique().tolist()
    if not markers:
        return file
    first = genotypes[genotypes["locus"] == markers[0]]
    sexes = {fish: _SEXES.get((one, other)) for fish, _, one, other in first.to_numpy()}
    return GenotypeFile(
        file.samples.assign(sex=file.samples["sample_id"].map(sexes)),
        genotypes[~genotypes["locus"].isin(markers)].reset_index(drop=True),
        (*file.notes, f"Left out the sex marker {some_of(markers)}, and took sex from it."),
    )
