"""Tables with two columns a locus, as the R package rubias takes them, or with one."""

from collections.abc import Collection
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from salmonrun.formats.genetics.contents import (
    GenotypeFile,
    coded_genotypes,
    file_error,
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
    genotypes = coded_genotypes(samples["sample_id"], loci, *_alleles(path, table.rows, layout))
    genotypes, about_codes = settle_codes(genotypes, settings or InputSettings())
    return GenotypeFile(samples, genotypes, (*notes, *about_codes))


def _alleles(
    path: Path, rows: list[Row], layout: Layout
) -> tuple[NDArray[np.intp], list[str | None]]:
    """Codes by fish, locus and copy, and their labels. Each distinct text is read once."""
    columns = [index for one in layout.loci for index in one[1:]]
    width = max(columns) + 1
    cells = np.array([row.cells[:width] for row in rows], dtype=object)
    codes, distinct = pd.factorize(cells.ravel())
    codes, texts = codes.reshape(cells.shape)[:, columns].reshape(len(rows), -1, 2), list(distinct)
    for place, (_, first, _) in enumerate(layout.loci):
        if form := layout.forms.get(first):
            which, found = pd.factorize(codes[:, place, 0])
            halves = np.full((len(found), 2), -1)
            for index, code in enumerate(found):
                if alleles := split_genotype(texts[code], form):
                    halves[index] = len(texts), len(texts) + 1
                    texts += alleles
            codes[:, place] = halves[which]
    if (codes < 0).any():
        fish, place, _ = np.argwhere(codes < 0)[0]
        locus, first, _ = layout.loci[place]
        text = cells[fish, first]
        cause = f'"{text}" at {locus} is not a genotype like the others of its column.'
        raise file_error(path, rows[fish].line, cause)
    return codes, [clean_allele(text) for text in texts]
