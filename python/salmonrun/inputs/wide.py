"""Which two headers name the alleles of one locus."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

# What R and pandas call a column that has no header.
_BLANK = re.compile(r"|X(\.\d+)?|\.\.\.\d+|Unnamed: \d+")
# readr marks a repeated header with the number of its column.
_READR_SUFFIX = re.compile(r"(?<=.)\.\.\.\d+$")
_REPEAT_SUFFIXES = (".1", "_1", "_2", ".2", "-2", "_a2", "_b", "-1")
_FIRST_OF_TWO = re.compile(r"(.+?)((?:[._ -]+(?:a|allele[._ -]?)?|allele)1|[._ -]*a)", re.I)
_ALLELE_SUFFIX = re.compile(r"[._ -](?:a|allele[._ -]?)?[12]$", re.I)
_NEXT = str.maketrans("1aA", "2bB")

Rule = Callable[[str], tuple[str, list[str]]]
CanPair = Callable[[int, int], bool]


class LocusColumns(NamedTuple):
    """`first` and `second` are the same where one column holds the whole genotype."""

    locus: str
    first: int
    second: int


def pair_loci(
    headers: Sequence[str], can_pair: CanPair = lambda first, second: True
) -> tuple[list[LocusColumns], list[int]]:
    """The two columns of each locus, and the columns left over, as indices into `headers`.

    `Ots-1` and `Ots-2` may be one locus, or two whose second columns are `Ots-1_1` and `Ots-2_1`.
    So the rules are tried in several orders, and the first that leaves the fewest columns wins.
    `can_pair` lets the cells rule out a pair that the names suggest.
    """
    names = [_READR_SUFFIX.sub("", header.strip()) for header in headers]
    pairings = [
        _pairing(names, later_rules, can_pair, neighbours_first)
        for neighbours_first in (False, True)
        for later_rules in permutations((_both_suffixed, _second_suffixed))
    ]
    pairs = max(pairings, key=len)
    paired = {index for pair in pairs for index in pair[1:]}
    unpaired = [index for index in range(len(names)) if index not in paired]
    return sorted(pairs, key=lambda pair: pair.first), unpaired


def is_half_a_locus(header: str) -> bool:
    return bool(_ALLELE_SUFFIX.search(header))


def is_blank(header: str) -> bool:
    return bool(_BLANK.fullmatch(header))


def repeats_name(first: str, second: str) -> bool:
    """Whether `second` is `first` again, as a spreadsheet or R gives it. No other locus is."""
    first, second = (_READR_SUFFIX.sub("", name) for name in (first, second))
    return second in (first, f"{first}.1") or is_blank(second)


def _pairing(
    names: list[str], later_rules: Sequence[Rule], can_pair: CanPair, neighbours_first: bool
) -> list[LocusColumns]:
    free = {index: name for index, name in enumerate(names) if not is_blank(name)}
    pairs: list[LocusColumns] = []
    if neighbours_first:
        pairs += _pair_neighbours(free, (_same, _numbered_by_r, *later_rules), can_pair)
    for rule in (_same, _numbered_by_r):
        pairs += _pair_by_name(free, rule, can_pair)
    pairs += _pair_with_blanks(free, names, bool(pairs), can_pair)
    for later_rule in later_rules:
        pairs += _pair_by_name(free, later_rule, can_pair)
    return pairs


def _pair_neighbours(
    free: dict[int, str], rules: Sequence[Rule], can_pair: CanPair
) -> Iterator[LocusColumns]:
    for first, name in list(free.items()):
        for locus, partners in (rule(name) for rule in rules):
            if first in free and free.get(first + 1) in partners and can_pair(first, first + 1):
                del free[first], free[first + 1]
                yield LocusColumns(locus, first, first + 1)


def _pair_by_name(free: dict[int, str], rule: Rule, can_pair: CanPair) -> Iterator[LocusColumns]:
    """Take pairs out of `free`. `rule` gives a first header's locus and its likely partners."""
    places: dict[str, list[int]] = {}
    for index, name in free.items():
        places.setdefault(name, []).append(index)
    for first, name in list(free.items()):
        locus, partners = rule(name)
        seconds = (i for partner in partners for i in places.get(partner, ()) if i != first)
        second = next((i for i in seconds if i in free and can_pair(first, i)), None)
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


def _pair_with_blanks(
    free: dict[int, str], names: list[str], has_pairs: bool, can_pair: CanPair
) -> list[LocusColumns]:
    firsts = [i for i in free if i + 1 < len(names) and is_blank(names[i + 1])]
    # One blank among loci that are named in another way is a spacer, or a comma at the row's end.
    if len(firsts) == 1 and (has_pairs or _has_suffixed_pairs(dict(free), can_pair)):
        return []
    return [LocusColumns(free.pop(i), i, i + 1) for i in firsts if can_pair(i, i + 1)]


def _has_suffixed_pairs(free: dict[int, str], can_pair: CanPair) -> bool:
    rules = (_both_suffixed, _second_suffixed)
    return any(pair for rule in rules for pair in _pair_by_name(free, rule, can_pair))
