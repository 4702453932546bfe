"""Which columns of a wide table are loci, judged by their headers and by their cells."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

from salmonrun.core.spelling import closest, listing
from salmonrun.inputs.alleles import FORMS, clean_allele, says_nothing, split_genotype
from salmonrun.inputs.wide import LocusColumns, is_blank, is_half_a_locus, pair_loci, repeats_name

# With fewer calls than this, the two columns of a locus may share no allele by chance.
_CALLS_TO_TELL = 20
# Years, lengths and ids are digits too, but do not stand this many in a row.
_FEWEST_DIGIT_LOCI = 3

Texts = Counter[str]


@dataclass
class Layout:
    """`forms` says how each column that holds a whole genotype writes it.

    Of the columns that are no locus, `strays` stand among the loci or are named as they are, and
    the rest are `others`. `refusal` says why the table cannot be read as it stands.
    """

    loci: list[LocusColumns]
    forms: dict[int, str] = field(default_factory=dict)
    others: list[int] = field(default_factory=list)
    strays: list[int] = field(default_factory=list)
    refusal: str | None = None


def find_layout(headers: Sequence[str], columns: dict[int, Texts]) -> Layout:
    """`columns` counts the texts in each column that may be a locus."""
    labels = {index: _labels(texts) for index, texts in columns.items()}

    @cache
    def can_pair(first: int, second: int) -> bool:
        return first in labels and second in labels and _may_be_one(labels[first], labels[second])

    named = pair_loci(headers, can_pair)[0]
    forms, doubtful = _whole_columns(headers, columns, named)
    pairs = pair_loci(headers, lambda *two: can_pair(*two) and not forms.keys() & two)[0]
    if pairs and len(forms) == 1 and not _is_x_and_y(columns[next(iter(forms))]):
        forms = {}  # a lone column such as "Y/N" is more likely to describe the fish
    loci = [*pairs, *(LocusColumns(headers[index], index, index) for index in forms)]
    layout = Layout(sorted(loci, key=lambda locus: locus.first), forms)
    if loci:
        _sort_the_rest(layout, headers, labels)
    if doubtful:
        layout.refusal = (
            f"{listing(doubtful, most=4)} may each be a SNP, or pair up as loci whose alleles have "
            "two letters. Write a SNP as A/G, or give a locus's two columns the same name."
        )
    return layout


def whole_form(texts: Texts, forms: Sequence[str] = FORMS) -> str | None:
    """The form in which most of a column's calls are whole genotypes, if there is one."""
    calls = {text: count for text, count in texts.items() if not says_nothing(text)}
    for form in forms:
        fitting = sum(count for text, count in calls.items() if split_genotype(text, form))
        if 2 * fitting > sum(calls.values()):
            return form
    return None


def is_one_word(texts: Texts, form: str) -> bool:
    """Every fish "CA" is California, as no locus makes every fish a heterozygote."""
    calls = {call for text in texts if (call := split_genotype(text, form)) and any(call)}
    return texts.total() >= 5 and len(calls) == 1 and len(set(calls.pop())) == 2


def _labels(texts: Texts) -> Texts:
    labels: Texts = Counter()
    for text, count in texts.items():
        if not says_nothing(text):
            labels[clean_allele(text) or ""] += count
    return labels


def _may_be_one(first: Texts, second: Texts) -> bool:
    """Two columns of one locus have alleles in common, or at least sizes that interleave."""
    is_telling = all(len(one) > 2 and one.total() >= _CALLS_TO_TELL for one in (first, second))
    if not is_telling or first.keys() & second.keys():
        return True
    if not all(label.isdecimal() for label in (*first, *second)):
        return False
    one, other = ([int(label) for label in labels] for labels in (first, second))
    return min(one) < max(other) and min(other) < max(one)


def _whole_columns(
    headers: Sequence[str], columns: dict[int, Texts], named: list[LocusColumns]
) -> tuple[dict[int, str], list[str]]:
    """The columns that hold whole genotypes, and the headers of those that cannot be judged."""
    found = {i: whole_form(texts) for i, texts in columns.items() if not is_blank(headers[i])}
    forms = {index: form for index, form in found.items() if form}
    paired = {index for pair in named for index in pair[1:]}
    for form in ("six_digits", "four_digits", "two_digits"):
        own = [index for index in forms if forms[index] == form]
        runs = _in_runs(own, [i for i, texts in columns.items() if not _labels(texts)])
        # Sizes have three digits too, and alleles may be numbered 11 and 12.
        if form != "six_digits" and 2 * len(paired.intersection(runs)) > len(runs):
            runs = []
        if not _are_genotypes(sum((_labels(columns[index]) for index in runs), Counter()), form):
            runs = []
        forms = {i: kind for i, kind in forms.items() if kind != form or i in runs}
    haplotypes, doubtful = _haplotype_pairs(headers, columns, named, forms)
    forms = {index: form for index, form in forms.items() if index not in haplotypes}
    while forms and is_one_word(columns[first := min(forms)], forms[first]):
        del forms[first]
    return forms, doubtful


def _in_runs(indices: list[int], empty: list[int]) -> list[int]:
    runs: list[list[int]] = []
    for index in sorted({*indices, *empty}):
        if not runs or runs[-1][-1] != index - 1:
            runs.append([])
        runs[-1].append(index)
    kept = ([index for index in run if index not in empty] for run in runs)
    return [index for run in kept if len(run) >= _FEWEST_DIGIT_LOCI for index in run]


def _are_genotypes(texts: Texts, form: str) -> bool:
    """Some are homozygotes. If none has all four digits, they must not be sizes such as 184."""
    is_cut = form == "four_digits" and all(len(text) < 4 for text in texts)
    if is_cut and not all(re.fullmatch(r"\d0\d", text) for text in texts):
        return False
    calls = ((split_genotype(text, form), count) for text, count in texts.items())
    return 50 * sum(count for call, count in calls if call and call[0] == call[1]) > texts.total()


def _haplotype_pairs(
    headers: Sequence[str],
    columns: dict[int, Texts],
    named: list[LocusColumns],
    forms: dict[int, str],
) -> tuple[set[int], list[str]]:
    """AG may be a genotype, or one allele of a locus that spans two SNPs."""
    lettered = {index for index, form in forms.items() if form == "letters"}
    pairs = [pair for pair in named if lettered.intersection(pair[1:])]
    places = {index for pair in pairs for index in pair[1:]}
    # A stray word in a cell is refused later, and must not sway the choice.
    calls = {
        index: {text.upper() for text in _labels(columns[index]) if split_genotype(text, "letters")}
        for index in places
    }
    letters = {index: set("".join(calls[index])) - set("0N") for index in places}
    alike = [pair for pair in pairs if repeats_name(headers[pair.first], headers[pair.second])]
    sure = {index for pair in alike for index in pair[1:]}
    # A SNP has two letters, in one column or in both.
    haplotypes = sum(
        any(len(letters[i]) > 2 if i in lettered else _labels(columns[i]) for i in pair[1:])
        for pair in pairs
    )
    unlike = sum(len(letters[first] | letters[second]) > 2 for _, first, second in pairs)
    apart = sum(
        not calls[one] & calls[other] for _, one, other in pairs if {one, other} <= lettered
    )
    if len(lettered - places) > 1 + len(pairs) / 10 or 2 * apart > len(pairs) or not pairs:
        return sure, []
    if 4 * (haplotypes + len(alike)) >= len(pairs) or 2 * len(pairs) < len(named):
        return places, []
    if 2 * unlike >= len(pairs) or lettered - places:
        return sure, []
    return places, [headers[index] for index in sorted(places)]


def _is_x_and_y(texts: Texts) -> bool:
    return set("".join(_labels(texts)).upper()) <= set("XY/:| 0")


def _sort_the_rest(layout: Layout, headers: Sequence[str], labels: dict[int, Texts]) -> None:
    loci = layout.loci
    used = {index for locus in loci for index in locus[1:]}
    ends = [locus.locus for locus in (loci[0], loci[-1])]
    for index in labels:
        if index in used or is_blank(headers[index]):
            continue
        is_among = loci[0].first < index < loci[-1].first
        is_stray = is_among or is_half_a_locus(headers[index]) or closest(headers[index], ends)
        (layout.strays if is_stray else layout.others).append(index)
    known = {label for index in used for label in labels[index]}
    halves = [
        index
        for index in layout.strays
        if _holds_alleles(labels[index], known)
        # Columns before the loci describe the fish, unless they run on into them.
        and all(i in layout.strays for i in range(index, loci[0].first))
    ]
    # One column with a name of its own is a haploid locus, which puts no other pair in doubt.
    if len(halves) > 1 or any(is_half_a_locus(headers[index]) for index in halves):
        layout.refusal = (
            "These columns hold alleles but have no partner: "
            f"{listing(headers[index] for index in halves)}. Name a locus's two columns alike, "
            "such as Ots201_1 and Ots201_2."
        )
        layout.strays = [index for index in layout.strays if index not in halves]


def _holds_alleles(labels: Texts, known: set[str]) -> bool:
    lengths = {len(label) for label in known if label.isdecimal()}
    fitting = sum(
        count
        for label, count in labels.items()
        if label in known or (label.isdecimal() and len(label) in lengths)
    )
    return 2 * fitting > labels.total()
