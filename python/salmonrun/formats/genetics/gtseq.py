"""GT-seq genotype tables: read counts, then one column a locus with calls such as AG or 12."""

import re
from collections import Counter
from collections.abc import Collection
from pathlib import Path

from salmonrun.core.spelling import plain
from salmonrun.formats.genetics.contents import (
    Call,
    GenotypeFile,
    file_error,
    long_genotypes,
    require_distinct,
    some_of,
)
from salmonrun.formats.genetics.delimited import Row
from salmonrun.formats.genetics.fish_table import FishTable, read_fish_table
from salmonrun.inputs.alleles import says_nothing, split_genotype
from salmonrun.inputs.locus_layout import Texts, is_one_word
from salmonrun.lab.sex_markers import lettered_markers, sex_of

_READ_COLUMNS = ("Raw Reads", "On-Target Reads", "%On-Target", "%GT", "IFI")
_CONTROL = re.compile(r"(?<![a-z])(negative|neg|ntc|blank)(?![a-z])", re.IGNORECASE)
# Numbers that a lab adds, which could pass for the calls 11 and 12.
_PLACE = re.compile(r"(plate|well|tray|run|lane|library|batch|box|week)(id|no|number)?")
_FORMS = ("letters", "two_digits", "parted")
_MISSING: Call = (None, None)
# A control that is called at more of its loci than this holds fish DNA.
_CLEAN_CONTROL_SHARE = 0.1


def read_gtseq(
    path: Path, id_column: str | None = None, ignored: Collection[str] = ()
) -> GenotypeFile:
    """Negative controls are left out. A sex marker gives `sex`, and is no locus."""
    table = read_fish_table(path, ("Sample", *_READ_COLUMNS), id_column, ignored)
    header, ids = table.header, table.id_column
    if ids is None:
        cause = 'there is no column "Sample". Name the ids\' column with --id-column.'
        raise file_error(path, header.line, cause)
    read_counts = {plain(name) for name in _READ_COLUMNS}
    rest = [index for index in table.rest if plain(header.cells[index]) not in read_counts]
    form, columns = _locus_columns(table, rest)
    loci = [header.cells[index] for index in columns]
    require_distinct(path, "locus", loci, [header.line] * len(loci))
    controls = {
        row.cells[ids]: _calls(table, row, columns, form)
        for row in table.rows
        if _CONTROL.search(row.cells[ids])
    }
    fish = [row for row in table.rows if row.cells[ids] not in controls]
    if not fish:
        raise file_error(path, None, "every sample is a negative control.")
    samples, notes = table.samples(fish, [index for index in rest if index not in columns])
    calls = [_calls(table, row, columns, form) for row in fish]
    genotypes = long_genotypes(samples["sample_id"], loci, calls)
    file = GenotypeFile(samples, genotypes, (*notes, *_control_notes(controls)))
    return _take_out_sex_markers(file)


def _locus_columns(table: FishTable, rest: list[int]) -> tuple[str, list[int]]:
    """How the file writes its calls, and the columns that are mostly written so."""
    rest = [index for index in rest if not _PLACE.fullmatch(plain(table.header.cells[index]))]
    called: Texts = Counter()
    for index in rest:
        called.update({text: n for text, n in table.rest[index].items() if not says_nothing(text)})
    form = max(_FORMS, key=lambda form: _calls_among(called, form))
    columns: list[int] = []
    for index in rest:
        filled = Counter({text: n for text, n in table.rest[index].items() if text})
        is_field = not columns and is_one_word(filled, form)
        if 2 * _calls_among(filled, form) >= max(filled.total(), 1) and not is_field:
            columns.append(index)
    if not columns or len(rest) > 2 * len(columns) + 20:
        cause = "no loci follow the read counts. Compile the genotypes, and not counts of reads."
        raise file_error(table.path, table.header.line, cause)
    return form, columns


def _split(text: str, form: str) -> tuple[str, str] | None:
    """The sex marker has letters even where the other calls are numbers."""
    is_sex = set(text.upper()) <= set("XY")
    return split_genotype(text, "letters" if is_sex else form) or (
        split_genotype(text, "parted" if form == "letters" else "letters")
        if len(text) < 4
        else None
    )


def _calls_among(texts: Texts, form: str) -> int:
    return sum(
        count
        for text, count in texts.items()
        if split_genotype(text, form) or text.upper() in ("XX", "XY")
    )


def _calls(table: FishTable, row: Row, columns: list[int], form: str) -> list[Call]:
    if not any(row.cells[index] for index in columns):
        cause = "the row has no calls, not even 00. Is it a note or total?"
        raise file_error(table.path, row.line, cause)
    calls: list[Call] = []
    for index in columns:
        text = row.cells[index].upper()
        if (alleles := _split(text, form)) is None:
            locus = table.header.cells[index]
            cause = (
                f'"{text}" at {locus} is not a genotype such as AG, A-, 12 or 00. If the column '
                "is no locus, leave it out with --ignore-column."
            )
            raise file_error(table.path, row.line, cause)
        first, second = (allele if allele.strip("0") else None for allele in alleles)
        calls.append((first, second))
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
    """The marker fills in `sex` where the file has none."""
    if not (markers := lettered_markers(file.genotypes)):
        return file
    is_marker = file.genotypes["locus"].isin(markers)
    calls = file.genotypes[is_marker].dropna()
    calls = calls.assign(sex=list(map(sex_of, calls["allele_1"], calls["allele_2"])))
    by_fish = calls.groupby("sample_id")["sex"]
    sexes = file.samples["sample_id"].map(by_fish.first()[by_fish.nunique() == 1]).astype("str")
    return GenotypeFile(
        file.samples.assign(sex=file.samples.get("sex", sexes).fillna(sexes)),
        file.genotypes[~is_marker].reset_index(drop=True),
        (*file.notes, f"{some_of(markers)} is a sex marker, so it gives sex and is no locus."),
        sex_calls=calls,
    )
