"""Words from a short list: yes and no, sexes, origins, and each column's allowed values."""

import re
from collections.abc import Sequence

from salmonrun.inputs.conversion import Conversion, Fault
from salmonrun.inputs.declaration import Column

_MISSING = frozenset({"", "na", "n/a", "n.a.", "<na>", "null", "nan", "#n/a"})
_UNKNOWN = ("u", "un", "unk", "unknown", "undetermined", "?")
_SYNONYMS = {
    "female": ("f",),
    "male": ("m",),
    "hatchery": ("h", "hat", "hor", "hos", "hatchery_origin"),
    "natural": ("n", "nat", "w", "wild", "nor", "nos", "natural_origin"),
}
_BOOLEANS: dict[str, bool | None] = {
    # Access stores yes as -1.
    **dict.fromkeys(("true", "t", "yes", "y", "1", "-1"), True),
    **dict.fromkeys(("false", "f", "no", "n", "0"), False),
    **dict.fromkeys(_UNKNOWN),
}
_NOT_A_BOOLEAN = Fault("not_yes_or_no", "Expected yes or no (Y, TRUE or 1; N, FALSE or 0).")
_WORD_BREAK = re.compile(r"(?<=[^\W\d])[\s_-]+(?=[^\W\d])")
_WHOLE_FLOAT = re.compile(r"(\d+)[.,](?:00?|0{4,})", re.ASCII)
_ZERO_DECIMALS = re.compile(r"(?<=\d)[.,]0+$")


def is_unknown(text: str) -> bool:
    return code_key(text) in _UNKNOWN


def as_boolean(text: str) -> bool | None:
    return _BOOLEANS.get(code_key(text))


def without_point(text: str) -> str:
    """pandas writes the id 7 as 7.0 once its column has an empty cell. 7.000 may be thousands."""
    return whole[1] if text.endswith("0") and (whole := _WHOLE_FLOAT.fullmatch(text)) else text


def is_missing(text: str, is_name: bool = False) -> bool:
    # Programs write "not a number" as NaN or nan. NAN is the code of the Nanaimo River.
    if is_name and text in ("NAN", "Nan"):
        return False
    # NaT is how pandas writes no date, and NAT is how crews write natural.
    return len(text) < 5 and (text.lower() in _MISSING or text == "NaT")


def code_key(text: str) -> str:
    """One form for "Partly spawned" and `partly_spawned`, and for 1 and 1.0."""
    return _WORD_BREAK.sub("_", _ZERO_DECIMALS.sub("", text.strip().casefold()))


def convert_booleans(texts: Sequence[str | None]) -> Conversion:
    keys = (None if text is None else code_key(text) for text in texts)
    return Conversion([None if key is None else _BOOLEANS.get(key, _NOT_A_BOOLEAN) for key in keys])


def convert_allowed(texts: Sequence[str | None], column: Column) -> Conversion:
    """A word that is not known stays as it is, for the check of allowed values to report."""
    # Fish of unknown sex are not those of the default, which is all.
    meanings: dict[str, str | None] = dict.fromkeys(_UNKNOWN if column.default is None else ())
    for value in column.allowed:
        meanings |= dict.fromkeys(_SYNONYMS.get(value, ()), value)
    meanings |= {code_key(code): value for code, value in column.codes}
    meanings |= {code_key(value): value for value in column.allowed}
    return Conversion([text and meanings.get(code_key(text), text) for text in texts])
