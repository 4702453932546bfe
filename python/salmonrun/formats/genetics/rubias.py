"""Tables with two columns a locus, as the R package rubias takes them."""

from pathlib import Path

import pandas as pd

from salmonrun.core.spelling import plain
from salmonrun.formats.genetics.contents import (
    GenotypeFile,
    file_error,
    long_genotypes,
    require_distinct,
    some_of,
)
from salmonrun.formats.genetics.delimited import Row, read_rows
from salmonrun.inputs.wide import clean_allele, pair_loci

_ID_FIELDS = ("indiv", "sample_id")
_GROUP_FIELDS = ("sample_type", "repunit", "collection")
_FISH_FIELDS = ("year", "role", "sampled_on", "sex", "origin", "age", "fork_length_mm", "reach")
_FIELDS = (*_ID_FIELDS, *_GROUP_FIELDS, *_FISH_FIELDS, "is_marked")


def read_rubias(path: Path) -> GenotypeFile:
    """Samples keep sample_type, repunit, collection, and fields that an input table has."""
    header, rows = read_rows(path, (*_GROUP_FIELDS, *_ID_FIELDS), "rubias")
    pairs, unpaired = pair_loci(header.cells)
    if not pairs:
        cause = "no two columns make a locus. Name them alike, such as Ots1 and Ots1.1."
        raise file_error(path, header.line, cause)
    loci = [pair.locus for pair in pairs]
    require_distinct(path, "locus", loci, [header.line] * len(loci))
    known = {plain(name): name for name in _FIELDS}
    fields = {known[name]: i for i in unpaired if (name := plain(header.cells[i])) in known}
    samples = _samples(path, header, rows, fields)
    calls = (
        [
            (clean_allele(row.cells[pair.first]), clean_allele(row.cells[pair.second]))
            for pair in pairs
        ]
        for row in rows
    )
    unused = [header.cells[i] for i in unpaired if i not in fields.values() and header.cells[i]]
    notes = (f"Left out columns that are no locus: {some_of(unused, 20)}.",) if unused else ()
    return GenotypeFile(samples, long_genotypes(samples["sample_id"], loci, calls), notes)


def _samples(path: Path, header: Row, rows: list[Row], fields: dict[str, int]) -> pd.DataFrame:
    id_column = next((fields[name] for name in _ID_FIELDS if name in fields), None)
    if id_column is None:
        raise file_error(path, header.line, 'there is no column "indiv" with the fish\'s ids.')
    samples = pd.DataFrame(
        [(row.cells[id_column], row.line) for row in rows], columns=["sample_id", "line"]
    )
    require_distinct(path, "id", samples["sample_id"], samples["line"])
    for name, index in fields.items():
        if name not in _ID_FIELDS:
            cells = pd.Series([row.cells[index] for row in rows], dtype="str")
            samples[name] = cells.mask(cells.isin(["", "NA"]))
    return samples
