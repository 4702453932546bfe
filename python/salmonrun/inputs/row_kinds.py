"""Columns that say what a row is, such as its species. Unread, they let unlike rows add up."""

import re
from collections.abc import Collection, Sequence

from salmonrun.core.spelling import words
from salmonrun.inputs.codes import is_missing, is_unknown
from salmonrun.inputs.declaration import Table

CHINOOK = re.compile(r"chinook|tshawytscha|^(?:chi?nk?|chk|chs|chf|ck|cn|king(?: salmon)?)$", re.I)

_OTHER_FISH = re.compile(
    r"\b(coho|chum|sockeye|pink|steelhead|rainbow|trout|mykiss|kisutch|lamprey|sculpin|dace)\b",
    re.I,
)
_DIRECTIONS = {"up", "down", "upstream", "downstream"}
_NOT_RECORDED = re.compile(r"not (?:recorded|applicable|available)|n/r|none|-+", re.I)
_NAME = r"(?: (?:name|id|code|no|number|type|class))?$"
_HEADERS = {
    "species": r"\b(?:species|spp\b|tax(?:on|a\b))|^(?:sp|(?:common|scientific) ?name)\b",
    "flag": (
        r"\b(?:exclu|inclu|omit|ignore|invalid|valid\b|void|delete|discard|reject|duplicate|usable)"
        r"|\b(?:flag|flagged|qa|qc|qaqc|functioning)\b|^(?:is |do not |dont )?(?:use|used|keep)\b"
    ),
    "run": rf"(?:^| )(?:run|race){_NAME}|^(?:final|capture)run$",
    "life stage": rf"\blife ?(?:stage|history)|^(?:stage|age class|maturity){_NAME}",
    "direction": r"\b(?:direction|dir|up ?(?:or )?down)\b",
    "station": rf"\bstation{_NAME}",
    "site": rf"(?:^| )(?:sub ?)?(?:site|trap|weir|ladder|location)(?: position)?{_NAME}|^sitename$",
    "river": rf"^(?:river|watershed|population|stock){_NAME}",
    "year": r"^(?:(?:run|brood|spawn|return|survey) )?(?:year|season|yr)$",
    "type": r"^(?:(?:is )?recap(?:ture[ds]?)?|(?:survey|record|row|data) type|live (?:or )?dead)$",
    "redd status": r"^(?:redd (?:status|type|age)|new (?:or )?old|is new|new|status)$",
    "visit type": r"^visit type$",
}
_NOT_ABOUT_THE_FISH = re.compile(
    r"\b(?:by|date|time|initials|colou?r|comments?|notes?|wind|release)\b"
)
_MOST_FLAGS, _MOST_KINDS = 6, 300


def kind_of(header: str, texts: Sequence[str], table: Table, given: Collection[str]) -> str | None:
    """What the column tells apart, where it has several values. `given` has the columns read."""
    name = " ".join(words(header))
    values = {text.casefold() for text in texts[: _MOST_KINDS + 1] if not _says_nothing(text)}
    if _NOT_ABOUT_THE_FISH.search(name) or len(texts) > _MOST_KINDS:
        return None
    kinds = [kind for kind, form in _HEADERS.items() if re.search(form, name)]
    if all(len(value.split()) <= 4 for value in values):
        kinds += ["species"] * _has_other_fish(values)
        kinds += ["direction"] * (values <= _DIRECTIONS)
    for kind in kinds:
        # A flag is often a mark on some rows, and nothing on the rest.
        count = len(values) + (kind in ("flag", "type") and any(map(is_missing, texts)))
        if count > 1 and (kind != "flag" or count <= _MOST_FLAGS) and _matters(kind, table, given):
            return "flag to exclude" if kind == "flag" else kind
    return None


def _says_nothing(text: str) -> bool:
    return (
        is_missing(text)
        or (is_unknown(text) and text.lower() != "u")
        or bool(_NOT_RECORDED.fullmatch(text))
    )


def _has_other_fish(values: Collection[str]) -> bool:
    return any(map(CHINOOK.search, values)) and any(map(_OTHER_FISH.search, values))


def _matters(kind: str, table: Table, given: Collection[str]) -> bool:
    """A baseline or an RMIS download holds many runs and places by design, and reaches add up."""
    if kind in ("species", "flag"):
        return not (kind == "flag" and table.name.startswith("rmis_"))
    if "population" not in table.names or "year" not in table.names:
        return False
    return {
        "site": "reach" not in table.names or table.column("reach").required,
        "river": "population" not in given,
        "year": "year" not in given,
        "type": not table.key,
        "redd status": "redd_id" in table.names and "redd_id" not in given,
        "visit type": "started_at" in table.names and "started_at" not in given,
    }.get(kind, True)
