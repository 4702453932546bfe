"""COLONY's input file, in which a line's place gives its meaning."""

from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from salmonrun.core.errors import DataError
from salmonrun.formats.genetics.contents import (
    Call,
    GenotypeFile,
    file_error,
    long_genotypes,
    numbered_allele,
    require_distinct,
)
from salmonrun.formats.genetics.delimited import Row
from salmonrun.inputs.text import read_text

_RUN_SETTINGS = 7


@dataclass(frozen=True)
class _Fish:
    sample_id: str
    line: int
    role: str
    sex: str | None
    calls: list[Call]


class _Lines:
    """A reading position among the lines that hold more than a comment."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.position = 0
        self.rows = [
            Row(number, cells)
            for number, text in enumerate(read_text(path).split("\n"), start=1)
            if (cells := text.partition("!")[0].replace(",", " ").split())
        ]

    def take(self, what: str) -> Row:
        if self.position == len(self.rows):
            raise self.error(f"the file ends where a COLONY input file has {what}.")
        self.position += 1
        return self.rows[self.position - 1]

    def take_counts(self, what: str, most: int = 1) -> list[int]:
        cells = self.take(what).cells
        if len(cells) > most or not all(map(_is_digits, cells)):
            found = " ".join(cells)[:40]
            raise self.error(f'a COLONY input file has {what} here, not "{found}".')
        return [int(cell) for cell in cells]

    def error(self, cause: str) -> DataError:
        """An error at the line that was taken last."""
        line = self.rows[self.position - 1].line if self.position else None
        return file_error(self.path, line, cause)


def read_colony_input(path: Path) -> GenotypeFile:
    """Offspring have the role juvenile and candidates spawner, with the sex of their list."""
    lines = _Lines(path)
    lines.take("the project's name")
    lines.take("the output file's name")
    (offspring_count,) = lines.take_counts("the number of offspring")
    (locus_count,) = lines.take_counts("the number of loci")
    loci = _skip_to_loci(lines, locus_count)
    _take_marker_rows(lines, loci)
    fish = _take_fish(lines, loci, offspring_count, "juvenile", None)
    fish += _take_candidates(lines, loci, offspring_count)
    samples = pd.DataFrame(
        [(one.sample_id, one.line, one.role, one.sex) for one in fish],
        columns=["sample_id", "line", "role", "sex"],
    )
    require_distinct(path, "id", samples["sample_id"], samples["line"])
    calls = [one.calls for one in fish]
    return GenotypeFile(samples, long_genotypes(samples["sample_id"], loci, calls))


def _skip_to_loci(lines: _Lines, locus_count: int) -> list[str]:
    """Pass the settings. Older versions lack those on clones and on scaling full sibships."""
    # The mating system is the first setting that has two values.
    while len(lines.take("the mating system of each sex").cells) < 2:
        pass
    after_mating_system = lines.position
    errors = []
    for newer_settings in (2, 1, 0):
        lines.position = after_mating_system
        try:
            _take_settings(lines, newer_settings, locus_count)
            return _take_loci(lines, locus_count)
        except DataError as error:
            errors.append(error)
    raise errors[0]


def _take_settings(lines: _Lines, newer_settings: int, locus_count: int) -> None:
    for _ in range(newer_settings):
        lines.take_counts("a setting of 0 or 1")
    lines.take("the sibship prior")
    if lines.take_counts("whether allele frequencies are known") == [1]:
        lines.take_counts("the number of alleles at each locus", most=locus_count)
        for _ in range(2 * locus_count):
            lines.take("the known allele frequencies")
    for _ in range(_RUN_SETTINGS):
        lines.take_counts("a setting of the run")


def _take_loci(lines: _Lines, locus_count: int) -> list[str]:
    line, names = lines.take("the names of the loci")
    if len(names) == 1 and names[0].endswith("@"):
        return [f"{names[0][:-1]}{number}" for number in range(1, locus_count + 1)]
    if len(names) != locus_count:
        raise lines.error(f"{len(names)} loci are named, but the file begins with {locus_count}.")
    require_distinct(lines.path, "locus", names, [line] * locus_count)
    return names


def _take_marker_rows(lines: _Lines, loci: list[str]) -> None:
    for what in ("marker types", "dropout rates", "error rates"):
        cells = lines.take(f"the {what}").cells
        if len(cells) != len(loci) and not cells[0].endswith("@"):
            raise lines.error(f"there are {len(cells)} {what} for {len(loci)} loci.")
        if what == "marker types" and any(cell.rstrip("@") != "0" for cell in cells):
            raise lines.error("only codominant markers, of type 0, can be imported.")


def _take_candidates(lines: _Lines, loci: list[str], offspring_count: int) -> list[_Fish]:
    if len(lines.take("the chances that parents are among the candidates").cells) > 2:
        raise lines.error(f"there are more offspring than the {offspring_count} that are stated.")
    male_count, female_count, *_ = *lines.take_counts("the numbers of candidates", most=2), 0
    males = _take_fish(lines, loci, male_count, "spawner", "male")
    females = _take_fish(lines, loci, female_count, "spawner", "female")
    following = lines.rows[lines.position : lines.position + 1]
    if following and len(following[0].cells) > 2:
        cause = f"there are more candidates than the {male_count + female_count} that are stated."
        raise file_error(lines.path, following[0].line, cause)
    return _merge_unsexed(lines.path, males, females)


def _merge_unsexed(path: Path, males: list[_Fish], females: list[_Fish]) -> list[_Fish]:
    """An adult of unknown sex is given to COLONY in both lists."""
    for candidates in (males, females):
        ids, lines = [one.sample_id for one in candidates], [one.line for one in candidates]
        require_distinct(path, "id", ids, lines)
    adults = {one.sample_id: one for one in males}
    for one in females:
        male = adults.get(one.sample_id)
        if male and male.calls != one.calls:
            cause = f'"{one.sample_id}" has another genotype on line {male.line}.'
            raise file_error(path, one.line, cause)
        adults[one.sample_id] = replace(male, sex=None) if male else one
    return list(adults.values())


def _take_fish(
    lines: _Lines, loci: list[str], count: int, role: str, sex: str | None
) -> list[_Fish]:
    kind = f"candidate {sex}" if sex else "offspring"
    fish = []
    for position in range(1, count + 1):
        line, (sample_id, *codes) = lines.take(f"{kind} {position} of {count}")
        if len(codes) != 2 * len(loci):
            raise lines.error(
                f"{kind} {position} of {count} should have an id and {2 * len(loci)} alleles, "
                f"but the line has {len(codes) + 1} fields."
            )
        if wrong := [code for code in codes if not _is_digits(code)]:
            raise lines.error(f'the allele "{wrong[0]}" is not a whole number.')
        alleles = [numbered_allele(code) for code in codes]
        calls = list(zip(alleles[::2], alleles[1::2], strict=True))
        fish.append(_Fish(sample_id.strip("'\""), line, role, sex, calls))
    return fish


def _is_digits(text: str) -> bool:
    return text.isascii() and text.isdigit()
