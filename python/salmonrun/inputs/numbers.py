"""Numbers as people write them: 1210, 1210.0, 1,210, 1 210 and 12,5."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from salmonrun.inputs.conversion import Conversion, Fault, Remark
from salmonrun.inputs.declaration import Column
from salmonrun.inputs.units import factors

Texts = Sequence[str | None]

_FORM = (
    r"[+-]?(?=[{point}]?\d)"
    r"(?:[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+|\d*)"
    r"(?:[{point}]\d*)?(?:[eE][+-]?\d+)?"
)
_FORMS = {
    ".": re.compile(_FORM.format(point=".", group=","), re.ASCII),
    ",": re.compile(_FORM.format(point=",", group="."), re.ASCII),
}
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}(?: ?(?:%|[A-Za-z]+))?", re.ASCII)
_SPACED = re.compile(r"[+-]?[1-9]\d{0,2}(?:[ \u00a0\u2009\u202f'’]\d{3})+(?:[.,]\d*)?", re.ASCII)
_SPACES = re.compile(r"[ \u00a0\u2009\u202f'’]")
_UNIT = re.compile(r"(?<=\d) ?(%|[A-Za-z]+)$")
_LARGEST = {"integer": 2**31 - 1, "bigint": 2**53 - 1}
_SETTING = 'Set decimal_mark = "." or "," under [input] in salmonrun.toml.'
_NOT_A_NUMBER = Fault("not_a_number", "Expected a number.")
_NOT_WHOLE = Fault("not_a_whole_number", "Expected a whole number.")


@dataclass(frozen=True)
class NumberClues:
    """What may settle whether 1,210 is a thousand and more or one and a bit."""

    setting: str | None = None
    delimiter: str | None = ","  # None in a workbook or Parquet
    other_columns: Sequence[Texts] = ()


def convert_numbers(
    texts: Texts, column: Column, clues: NumberClues, factor: Decimal | None = None
) -> Conversion:
    """`factor` turns the file's unit into the column's."""
    marked = {i: _tidy(text) for i, text in enumerate(texts) if text and not _is_digits(text)}
    unsure = [i for i, text in marked.items() if _is_ambiguous(text, clues)]
    mark = _commonest_mark(marked.values(), clues) or clues.setting
    remarks = []
    if unsure and not mark:
        mark = _infer_mark([marked[i] for i in unsure], column, clues)
    if unsure and not mark:
        message = f"Its mark may be a decimal mark or may set off thousands. {_SETTING}"
        remarks.append(Remark("error", "ambiguous_number", message, unsure, is_said_once=True))
        mark = "," if "." in marked[unsure[0]] else "."
    values = [
        None if text is None else _value(marked.get(i, text), mark or ".", column, factor)
        for i, text in enumerate(texts)
    ]
    return Conversion(values, remarks)


def _is_digits(text: str) -> bool:
    return text.isascii() and text.isdigit()


def _tidy(text: str) -> str:
    text = text.replace("−", "-")
    return _SPACES.sub("", text) if _SPACED.fullmatch(text) else text


def _is_ambiguous(text: str, clues: NumberClues) -> bool:
    # A workbook's or Parquet file's own numbers arrive with a point, whatever the user's locale.
    return bool(_AMBIGUOUS.fullmatch(text)) and (clues.delimiter is not None or "," in text)


def _mark_shown(text: str, clues: NumberClues) -> str | None:
    """The decimal mark under which alone the text is a number."""
    text = _UNIT.sub("", text)
    if ("." not in text and "," not in text) or _is_ambiguous(text, clues):
        return None
    return next((mark for mark, form in _FORMS.items() if form.fullmatch(text)), None)


def _commonest_mark(texts: Iterable[str], clues: NumberClues) -> str | None:
    counts = Counter(_mark_shown(text, clues) for text in texts)
    if not counts["."] and not counts[","]:
        return None
    return "." if counts["."] >= counts[","] else ","


def _infer_mark(unsure: list[str], column: Column, clues: NumberClues) -> str | None:
    """Go by the file's other numbers, then its delimiter, then what the column can hold."""
    others = {_mark_shown(text, clues) for texts in clues.other_columns for text in texts if text}
    if len(shown := others - {None}) == 1:
        return shown.pop()
    has_commas = any("," in text for text in unsure)
    # Programs that write decimal commas part their cells with semicolons or tabs.
    if clues.delimiter == "," or (clues.delimiter != ";" and not has_commas):
        return "."
    if has_commas and column.data_type != "double" and clues.delimiter != ";":
        return "."
    possible = [mark for mark in _FORMS if all(_fits(text, mark, column) for text in unsure)]
    return possible[0] if len(possible) == 1 else None


def _fits(text: str, mark: str, column: Column) -> bool:
    value = _value(text, mark, column, None)
    if isinstance(value, Fault):
        return False
    is_too_low = column.min is not None and value < column.min
    return not is_too_low and (column.max is None or value <= column.max)


def _value(text: str, mark: str, column: Column, factor: Decimal | None) -> float | Fault:
    if not _FORMS[mark].fullmatch(text):
        unit = _UNIT.search(text)
        if unit and (own := _units(column).get(unit[1].lower())):
            return _value(text[: unit.start()], mark, column, own)
        return _fault(text, mark, column)
    bare = text.replace(",", "") if mark == "." else text.replace(".", "").replace(",", ".")
    number = float(bare)
    if factor:
        # In binary, 78.3 cm would be 783.0000000000001 mm.
        number = float(Decimal(repr(number)) * factor)
    if not math.isfinite(number) or abs(number) > _LARGEST.get(column.data_type, math.inf):
        return Fault("out_of_range", "The number is too large.")
    if column.data_type == "double":
        return number
    if number.is_integer():
        return int(number)
    if _AMBIGUOUS.fullmatch(text):
        advice = f"Expected a whole number, and {mark!r} was taken for the decimal mark. {_SETTING}"
        return _NOT_WHOLE._replace(message=advice)
    return _NOT_WHOLE


def _units(column: Column) -> dict[str, Decimal]:
    """The units that a cell may name, as in "81 cm" or "12%"."""
    is_share = column.data_type == "double" and column.max == 1
    return {"%": Decimal("0.01")} if is_share else factors(column.unit)


def _fault(text: str, mark: str, column: Column) -> Fault:
    if any(form.fullmatch(text) for form in _FORMS.values()):
        message = f"Expected a number with {mark!r} as its decimal mark, like others in the column."
        return Fault("mixed_decimal_marks", message)
    return _NOT_A_NUMBER if column.data_type == "double" else _NOT_WHOLE
