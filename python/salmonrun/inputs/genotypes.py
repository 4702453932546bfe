"""What only the table of genotypes needs: wide layouts, whole genotypes, and codes for no call."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from salmonrun.core.findings import Finding
from salmonrun.core.spelling import listing, plain
from salmonrun.inputs.alleles import split_genotype
from salmonrun.inputs.cells import ALLELE_COLUMNS, Cells
from salmonrun.inputs.conversion import Remark
from salmonrun.inputs.declaration import Table
from salmonrun.inputs.grid import Grid
from salmonrun.inputs.header import Header
from salmonrun.inputs.locus_layout import Layout, Texts, find_layout, whole_form
from salmonrun.inputs.no_calls import Decision, judge_labels
from salmonrun.settings.input import InputSettings

LONG_COLUMNS = ("locus", *ALLELE_COLUMNS)

_ODD_ALLELE = re.compile(r"-\d+|[?*.N]+|--+|.*[\s/].*|.*\d[Ee]\+\d+")
# A long table with a header that is misspelled or not mapped is no wide one.
_LONG_HEADERS = {"allele", "genotype", "call"}


def wide_layout(header: Header, body: Grid) -> Layout | None:
    names = {column.name for column in header.table.columns}
    if not names.issuperset(LONG_COLUMNS) or header.places.keys() & {"locus", "allele_2"}:
        return None
    blanks = (index for index, cell in enumerate(header.cells) if not plain(cell))
    columns = {index: _counted(body.column(index)) for index in sorted({*header.unused, *blanks})}
    layout = find_layout(header.cells, columns)
    return layout if {plain(one.locus) for one in layout.loci} - _LONG_HEADERS else None


def _counted(texts: pa.Array) -> Texts:
    counts = texts.value_counts()
    return Counter(dict(zip(*(part.to_pylist() for part in counts.flatten()), strict=True)))


def layout_findings(header: Header, body: Grid, layout: Layout) -> Iterator[Finding]:
    ignore = f"ignore_columns under [input.tables.{header.table.name}] in salmonrun.toml"
    if layout.others:
        message = f"These columns are not read: {listing(header.cells[i] for i in layout.others)}."
        yield header.finding("note", "unread_column", message)
    if layout.refusal:
        message = f"{layout.refusal} List any that is no locus in {ignore}."
        yield header.finding("error", "unpaired_column", message)
    if layout.strays:
        message = (
            "These columns have no partner, so are not read as loci: "
            f"{listing(header.cells[index] for index in layout.strays)}. Name a locus's two "
            f"columns alike, such as Ots201_1 and Ots201_2, or list them in {ignore}."
        )
        yield header.finding("warning", "unpaired_column", message)
    for index, form in layout.forms.items():
        texts = body.column(index)
        if bad := [text for text in texts.unique().to_pylist() if not split_genotype(text, form)]:
            message = "Expected two alleles, written as in the rest of this column."
            finding = header.finding("error", "not_a_genotype", message, header.cells[index])
            yield replace(finding, line=int(body.lines[texts.index(bad[0]).as_py()]), value=bad[0])


def long_cells(table: Table, body: Grid, layout: Layout) -> dict[str, Cells]:
    """The locus and alleles of each fish in turn."""
    loci = layout.loci
    names = Cells.of_array(table.column("locus"), pa.array([one.locus for one in loci]))
    cells = {"locus": replace(names, codes=np.tile(names.codes, len(body)))}
    forms = np.tile([layout.forms.get(one.first, "") for one in loci], len(body))
    for side, name in enumerate(ALLELE_COLUMNS):
        places = [(one.first, one.second)[side] for one in loci]
        cells[name] = Cells.of_array(table.column(name), body.columns(places))
        for form in sorted(set(layout.forms.values())):
            cells[name] = _halved(cells[name], forms == form, form, side)
    return cells


def _halved(cells: Cells, rows: NDArray[np.bool_], form: str, side: int) -> Cells:
    """With one allele in place of the whole genotype in some rows."""
    halves = [(split_genotype(text, form) or (text, text))[side] for text in cells.texts]
    texts = pa.array([*cells.texts, *halves]).take(cells.codes + len(halves) * rows)
    return Cells.of_array(cells.column, texts)


def part_whole_genotypes(cells: dict[str, Cells]) -> None:
    """A long table may have the whole genotype in allele_1, and nothing in allele_2."""
    if not cells.keys() >= set(LONG_COLUMNS) or any(cells["allele_2"].texts):
        return
    whole = cells["allele_1"]
    counts = Counter(dict(zip(whole.texts, np.bincount(whole.codes).tolist(), strict=True)))
    if form := whole_form(counts, ("parted", "letters", "six_digits")):
        for side, name in enumerate(ALLELE_COLUMNS):
            own = replace(whole, column=cells[name].column)
            cells[name] = _halved(own, np.ones(len(whole.codes), dtype=bool), form, side)


def settle_no_calls(cells: dict[str, Cells], settings: InputSettings) -> None:
    """Empty the alleles that stand for no call, and remark on what was decided."""
    if not cells.keys() >= set(LONG_COLUMNS):
        return
    codes = pd.DataFrame({name: cells[name].codes for name in LONG_COLUMNS})
    calls = codes.value_counts(sort=False).rename("fish").reset_index()
    for name in LONG_COLUMNS:
        calls[name] = pd.array(cells[name].values, dtype="str").take(calls[name].to_numpy())
    alleles = [cells[name] for name in ALLELE_COLUMNS]
    for decision in judge_labels(calls, settings):
        _apply(decision, cells["locus"], alleles)
    for column in alleles:
        column.remarks += _odd_alleles(column, settings)


def _apply(decision: Decision, loci: Cells, alleles: list[Cells]) -> None:
    named = set(decision.loci)
    at_loci = loci.has_any_of([i for i, locus in enumerate(loci.values) if locus in named])
    is_said = decision.message is None
    for cells in alleles:
        texts = [index for index, label in enumerate(cells.values) if label == decision.label]
        emptied = _empty(cells, texts, ~at_loci if decision.is_allele else at_loci)
        if not is_said and (meant := texts if decision.is_allele else emptied):
            name = "zero_is_an_allele" if decision.is_allele else "no_call_code"
            cells.remarks.append(
                Remark(decision.severity, name, decision.message or "", meant, True)
            )
            is_said = True


def _empty(cells: Cells, texts: list[int], rows: NDArray[np.bool_]) -> list[int]:
    """Take the value from some texts in some rows. Returns the texts that those rows then have."""
    emptied = []
    for index in texts:
        holds = cells.codes == index
        if not (holds & rows).any():
            continue
        if (holds & ~rows).any():
            cells.texts = [*cells.texts, cells.texts[index]]
            cells.values = [*cells.values, None]
            cells.codes = np.where(holds & rows, len(cells.texts) - 1, cells.codes)
        emptied.append(int(cells.codes[(holds & rows).argmax()]))
        cells.values[emptied[-1]] = None
    return emptied


def _odd_alleles(cells: Cells, settings: InputSettings) -> Iterator[Remark]:
    odd = [
        index
        for index, label in enumerate(cells.values)
        if label and _ODD_ALLELE.fullmatch(label) and label not in settings.allele_codes
    ]
    if odd:
        message = (
            "This is read as an allele. If it stands for no call, list it in no_call_codes under "
            "[input] in salmonrun.toml."
        )
        yield Remark("warning", "odd_allele", message, odd)
