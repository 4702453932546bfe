"""Genotypes laid out with two columns a locus."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

_NO_CALL = re.compile(r"0*|n/?a|nan|null", re.IGNORECASE)
_WHOLE_FLOAT = re.compile(r"(\d+)\.0+")
# What R and pandas call a column that has no header.
_BLANK = re.compile(r"|X(\.\d+)?|\.\.\.\d+|Unnamed: \d+")
# readr marks a repeated header with the number of its column.
_READR_SUFFIX = re.compile(r"(?<=.)\.\.\.\d+$")
_REPEAT_SUFFIXES = (".1", "_1", "_2", ".2", "-2", "_a2", "_b")
_FIRST_OF_TWO = re.compile(r"(.+?)((?:[._ -]+(?:a|allele[._ -]?)?|allele)1|[._ -]*a)", re.I)
_ALLELE_SUFFIX = re.compile(r"[._ -](?:a|allele[._ -]?)?[12]$", re.I)
_NEXT = str.maketrans("1aA", "2bB")


class LocusColumns(NamedTuple):
    locus: str
    first: int
    second: int


def clean_allele(text: str) -> str | None:
    """An allele's label, or None for no call. `T` and `-` are alleles.

    Two kinds of damage are undone: pandas writes 186 as 186.0, and R writes T as TRUE.
    """
    text = text.strip()
    if whole := _WHOLE_FLOAT.fullmatch(text):
        text = whole[1]
    if _NO_CALL.fullmatch(text):
        return None
    return "T" if text == "TRUE" else text


def pair_loci(headers: Sequence[str]) -> tuple[list[LocusColumns], list[int]]:
    """The two columns of each locus, and the columns left over, as indices into `headers`.

    The surest rules go first, so that `Ots_1`, `Ots_1.1`, `Ots_2`, `Ots_2.1` are two loci and
    `Ots_1` is not taken for the first allele of `Ots`.
    """
    names = [_READR_SUFFIX.sub("", header.strip()) for header in headers]
    free = {index: name for index, name in enumerate(names) if not _BLANK.fullmatch(name)}
    pairs = [*_pair_by_name(free, _same), *_pair_by_name(free, _numbered_by_r)]
    pairs += _pair_with_blanks(free, names)
    pairs += [*_pair_by_name(free, _both_suffixed), *_pair_by_name(free, _second_suffixed)]
    paired = {index for pair in pairs for index in pair[1:]}
    unpaired = [index for index in range(len(names)) if index not in paired]
    return sorted(pairs, key=lambda pair: pair.first), unpaired


def is_half_a_locus(header: str) -> bool:
    return bool(_ALLELE_SUFFIX.search(header))


def _pair_by_name(
    free: dict[int, str], rule: Callable[[str], tuple[str, list[str]]]
) -> Iterator[LocusColumns]:
    """Take pairs out of `free`. `rule` gives a first header's locus and its likely partners."""
    places: dict[str, list[int]] = {}
    for index, name in free.items():
        places.setdefault(name, []).append(index)
    for first, name in list(free.items()):
        locus, partners = rule(name)
        seconds = (i for partner in partners for i in places.get(partner, ()) if i != first)
        second = next((index for index in seconds if index in free), None)
        if first in free and second is not None:
            del free[first], free[second]
            yield LocusColumns(locus, first, second)


def _same(name: str) -> tuple[str, list[str]]:
    return name, [name]


def _numbered_by_r(name: str) -> tuple[str, list[str]]:
    return name, [f"{name}.1"]


def _second_suffixed(name: str) -> tuple[str, list[str]]:
    return name, [name + suffix for suffix in _REPEAT_SUFFIXES]


def _both_suffixed(name: str) -> tuple[str, list[str]]:
    match = _FIRST_OF_TWO.fullmatch(name)
    return (match[1], [name[:-1] + name[-1].translate(_NEXT)]) if match else (name, [])


def _pair_with_blanks(free: dict[int, str], names: list[str]) -> list[LocusColumns]:
    firsts = [i for i in free if i + 1 < len(names) and _BLANK.fullmatch(names[i + 1])]
    # One blank among loci that are named in another way is a spacer, or a comma at the row's end.
    if len(firsts) == 1 and _has_named_pairs(free, names):
        return []
    return [LocusColumns(free.pop(first), first, first + 1) for first in firsts]


def _has_named_pairs(free: dict[int, str], names: list[str]) -> bool:
    named = sum(not _BLANK.fullmatch(name) for name in names)
    rest = dict(free)
    later = [*_pair_by_name(rest, _both_suffixed), *_pair_by_name(rest, _second_suffixed)]
    return len(free) < named or bool(later)
