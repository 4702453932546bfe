"""Alleles as text: cleaning one, and parting a genotype that is written in one cell."""

import re

_NO_CALL = re.compile(r"|00+|n/?a|nan|null", re.IGNORECASE)
_WHOLE_FLOAT = re.compile(r"(\d+)\.0+")
_PARTED = re.compile(r"([\w.?*-]*) ?[/:|] ?([\w.?*-]*)|([ACGTXY0-]|\d+) ([ACGTXY0-]|\d+)")
_LETTERS = re.compile(r"[ACGTXYDIN0-]{2}|AB|BA|BB")
# A spreadsheet takes the first zero off 098102 and 0102.
_DIGITS = {"six_digits": r"\d{5,6}", "four_digits": r"\d{3,4}", "two_digits": r"[0-4]{2}"}
_NOT_CALLED = re.compile(r"0+|-\d*|[?*.]+|9{3,}|no ?call|invalid|undetermined|fail(ed)?|#n/a", re.I)

# The ways to write a whole genotype in one cell, from the surest.
FORMS = ("parted", "letters", *_DIGITS)


def clean_allele(text: str) -> str | None:
    """An allele's label, or None for no call. What `0` and `-` mean takes a whole file to judge.

    Two kinds of damage are undone: pandas writes 186 as 186.0, and R writes T as TRUE.
    """
    text = text.strip()
    if whole := _WHOLE_FLOAT.fullmatch(text):
        text = whole[1]
    if _NO_CALL.fullmatch(text):
        return None
    return "T" if text == "TRUE" else text


def says_nothing(text: str) -> bool:
    """Whether a cell is one that any form may have where a genotype failed."""
    return clean_allele(text) is None or _NOT_CALLED.fullmatch(text) is not None


def split_genotype(text: str, form: str) -> tuple[str, str] | None:
    """The two alleles of 180/184, AG or 180184, or None if the text is not of that form."""
    if clean_allele(text) is None:
        return "", ""
    if form == "parted" and (match := _PARTED.fullmatch(text)):
        return (match[3], match[4]) if match[3] else (match[1], match[2])
    if form == "letters" and _LETTERS.fullmatch(text.upper()):
        return text[0].upper(), text[1].upper()
    digits = clean_allele(text) or ""
    if form in _DIGITS and re.fullmatch(_DIGITS[form], digits):
        half = (len(digits) + 1) // 2
        first, second = digits[:-half], digits[-half:]
        return (first, second) if half == 1 else (first.lstrip("0"), second.lstrip("0"))
    if not says_nothing(text):
        return None
    # One mark for a whole genotype is no call, even where `-` is a deletion in `A-`.
    return "", ""
