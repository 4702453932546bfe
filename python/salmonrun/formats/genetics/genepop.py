"""Genepop files: a title, the loci, then the fish of each population after a line `Pop`."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import pandas as pd

from salmonrun.formats.genetics.contents import (
    Call,
    GenotypeFile,
    file_error,
    long_genotypes,
    numbered_allele,
    require_distinct,
)
from salmonrun.inputs.text import read_text

# Some programs put a name after Pop. A line with a comma in it is a fish.
_POP_LINE = re.compile(r"pop(\s[^,]*)?", re.IGNORECASE)
# Genepop takes Pop2 too. A locus may have such a name, but no fish follows one.
_SUFFIXED_POP_LINE = re.compile(r"pop[^,\s]+(\s+[^,\d][^,]*)?", re.IGNORECASE)
_FISH_LINE = re.compile(r".*,[\d\s]*")
_GENOTYPE = re.compile(r"[0-9]{2,4}|[0-9]{6}")

Line = tuple[int, str]


@dataclass
class _Fish:
    label: str
    line: int
    group: int
    codes: list[Line]


def read_genepop(path: Path) -> GenotypeFile:
    """Samples have `group`, the number of their Pop from 1, and `label`, their id as written."""
    numbered = enumerate(read_text(path).split("\n"), start=1)
    lines = [(number, text.strip()) for number, text in numbered if number > 1 and text.strip()]
    first_pop = _first_pop([text for _, text in lines])
    if first_pop is None:
        raise file_error(path, None, 'no line says "Pop", so this is not a Genepop file.')
    fish = _fish(path, lines[first_pop:])
    loci = _loci(path, lines[:first_pop], len(fish[0].codes))
    widths: dict[str, int] = {}
    calls = [_calls(path, one, loci, widths) for one in fish]
    sample_ids, notes = _distinct_ids(path, fish)
    samples = pd.DataFrame(
        {
            "sample_id": sample_ids,
            "line": [one.line for one in fish],
            "group": [one.group for one in fish],
            "label": [one.label for one in fish],
        }
    )
    return GenotypeFile(samples, long_genotypes(sample_ids, loci, calls), notes)


def _first_pop(texts: list[str]) -> int | None:
    for index, (text, following) in enumerate(pairwise([*texts, ""])):
        has_fish = _FISH_LINE.fullmatch(following) and not following.endswith(",")
        if _POP_LINE.fullmatch(text) or (_SUFFIXED_POP_LINE.fullmatch(text) and has_fish):
            return index
    return None


def _loci(path: Path, lines: list[Line], genotypes: int) -> list[str]:
    """Commas part the names, or else tabs or spaces if that gives one for each genotype."""
    readings = [
        [(name.strip(), n) for n, text in lines for name in re.split(gap, text) if name.strip()]
        for gap in (",", r"[,\t]", r"[,\s]")
    ]
    named = next((names for names in readings if len(names) == genotypes), readings[1])
    if not named:
        raise file_error(path, 2, 'no loci are named between the title and the first "Pop".')
    loci = [name for name, _ in named]
    require_distinct(path, "locus", loci, [number for _, number in named])
    return loci


def _fish(path: Path, lines: list[Line]) -> list[_Fish]:
    fish: list[_Fish] = []
    group = 0
    for number, text in lines:
        if _POP_LINE.fullmatch(text) or _SUFFIXED_POP_LINE.fullmatch(text):
            group += 1
            continue
        label, comma, codes = text.rpartition(",")
        if comma:
            fish.append(_Fish(label.strip(), number, group, []))
        elif not fish or fish[-1].group != group or not codes[0].isdigit():
            raise file_error(path, number, "a fish's id must be followed by a comma.")
        fish[-1].codes += [(number, code) for code in codes.split()]
    if not fish:
        raise file_error(path, lines[0][0], 'no fish follow "Pop".')
    return fish


def _calls(path: Path, fish: _Fish, loci: list[str], widths: dict[str, int]) -> list[Call]:
    """`widths` remembers each locus's digits, which must not change from fish to fish."""
    if len(fish.codes) != len(loci):
        cause = f'"{fish.label}" has {len(fish.codes)} genotypes, but {len(loci)} loci are named.'
        raise file_error(path, fish.line, cause)
    calls: list[Call] = []
    for locus, (line, code) in zip(loci, fish.codes, strict=True):
        if not code.strip("0"):
            calls.append((None, None))
            continue
        if not _GENOTYPE.fullmatch(code):
            cause = f'"{code}" at {locus} is not 4 or 6 digits (2 or 3 for a haploid locus).'
            raise file_error(path, line, cause)
        if widths.setdefault(locus, len(code)) != len(code):
            cause = f'"{code}" at {locus} should have {widths[locus]} digits, as earlier fish do.'
            raise file_error(path, line, cause)
        half = len(code) // 2 if len(code) > 3 else len(code)
        calls.append((numbered_allele(code[:half]), numbered_allele(code[half:])))
    return calls


def _distinct_ids(path: Path, fish: list[_Fish]) -> tuple[list[str], tuple[str, ...]]:
    uses = Counter(one.label for one in fish)
    sample_ids = [
        one.label if one.label and uses[one.label] == 1 else f"{path.stem}_{position}"
        for position, one in enumerate(fish, start=1)
    ]
    require_distinct(path, "id", sample_ids, [one.line for one in fish])
    renamed = [new for new, one in zip(sample_ids, fish, strict=True) if new != one.label]
    if not renamed:
        return sample_ids, ()
    note = (
        f"{len(renamed)} fish have a blank or repeated id, and are named by their place in the "
        f"file, such as {renamed[0]}."
    )
    return sample_ids, (note,)
