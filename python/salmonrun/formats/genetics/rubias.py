"""Tables with two columns a locus, as the R package rubias takes them, or with one."""

from collections.abc import Collection
from pathlib import Path

from salmonrun.formats.genetics.contents import (
    Call,
    GenotypeFile,
    file_error,
    long_genotypes,
    require_distinct,
)
from salmonrun.formats.genetics.delimited import Row
from salmonrun.formats.genetics.fish_table import GROUP_FIELDS, read_fish_table
from salmonrun.formats.genetics.lab_codes import settle_codes
from salmonrun.inputs.alleles import clean_allele, split_genotype
from salmonrun.inputs.locus_layout import Layout, find_layout
from salmonrun.settings.input import InputSettings


def read_rubias(
    path: Path,
    id_column: str | None = None,
    ignored: Collection[str] = (),
    settings: InputSettings | None = None,
) -> GenotypeFile:
    """Samples keep sample_type, repunit, collection, and fields that an input table has."""
    table = read_fish_table(path, GROUP_FIELDS, id_column, ignored)
    header = table.header
    layout = find_layout(header.cells, table.rest)
    if not layout.loci:
        cause = (
            "no two columns make a locus, and none holds genotypes such as AG or 180/184. Name a "
            "locus's columns alike, such as Ots1 and Ots1.1."
        )
        raise file_error(path, header.line, cause)
    if layout.refusal:
        cause = f"{layout.refusal} Leave out any that is no locus with --ignore-column."
        raise file_error(path, header.line, cause)
    loci = [one.locus for one in layout.loci]
    require_distinct(path, "locus", loci, [header.line] * len(loci))
    used = {index for one in layout.loci for index in one[1:]}
    samples, notes = table.samples(table.rows, [i for i in table.rest if i not in used])
    if layout.forms:
        notes.append(f"{len(layout.forms)} of the {len(loci)} loci have one column each.")
    calls = (_calls(path, row, layout) for row in table.rows)
    genotypes = long_genotypes(samples["sample_id"], loci, calls, should_keep_blanks=True)
    genotypes, about_codes = settle_codes(genotypes, settings or InputSettings())
    return GenotypeFile(samples, genotypes, (*notes, *about_codes))


def _calls(path: Path, row: Row, layout: Layout) -> list[Call]:
    calls = []
    for locus, first, second in layout.loci:
        text = row.cells[first]
        form = layout.forms.get(first)
        alleles = split_genotype(text, form) if form else (text, row.cells[second])
        if alleles is None:
            cause = f'"{text}" at {locus} is not a genotype like the others of its column.'
            raise file_error(path, row.line, cause)
        calls.append((clean_allele(alleles[0]), clean_allele(alleles[1])))
    return calls
