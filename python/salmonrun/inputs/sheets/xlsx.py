"""Errors, formulas and hidden rows in the XML of .xlsx and .xlsm."""

import re
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from salmonrun.inputs import limits
from salmonrun.inputs.grid import UNCALCULATED
from salmonrun.inputs.sheets.survey import Address, SheetSurvey, Survey
from salmonrun.inputs.text import too_large

_ADDRESS = re.compile(rb"""\br=["']([A-Z]{1,3})(\d+)""")
_FAR_COLUMN = re.compile(rb' r="[A-Z]{2,3}\d')
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>')
_TYPE = re.compile(rb"""\bt=["'](\w+)""")
_NUMBER = re.compile(rb"""\br=["'](\d+)""")
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row ([^>]*\bhidden="(?:1|true)"[^>]*)>')
_PREFIX = re.compile(rb"<(\w+:)?sheetData")
_ZERO = re.compile(rb"0(?:\.0*)?")
_YES = ("1", "true")


def survey_xlsx(package: ZipFile, file: str) -> Survey:
    book = ElementTree.fromstring(package.read("xl/workbook.xml"))
    survey = Survey(
        is_1904=any(e.get("date1904") in _YES for e in book.iterfind("{*}workbookPr")),
        awaits_calculation=any(e.get("fullCalcOnLoad") in _YES for e in book.iterfind("{*}calcPr")),
    )
    parts = related_parts(package, "xl/_rels/workbook.xml.rels")
    for sheet in book.iterfind(".//{*}sheet"):
        name = sheet.get("name", "")
        relation = next((value for key, value in sheet.items() if key.endswith("}id")), "")
        if relation in parts:
            xml = package.read(parts[relation])
            _refuse_vast_sheet(xml, f"{file}/{name}")
            survey.sheets[name] = _survey_sheet(xml, survey.awaits_calculation)
    return survey


def related_parts(package: ZipFile, relations: str) -> dict[str, str]:
    """The workbook's parts, by the id under which it lists them."""
    targets = {
        relation.get("Id", ""): "xl/" + relation.get("Target", "").removeprefix("/xl/")
        for relation in ElementTree.fromstring(package.read(relations))
    }
    names = set(package.namelist())
    return {relation: part for relation, part in targets.items() if part in names}


def _refuse_vast_sheet(xml: bytes, file: str) -> None:
    """One stray cell far out would have calamine fill the whole rectangle up to it."""
    if not _FAR_COLUMN.search(xml):
        return  # 26 columns of Excel's million rows are within the limit
    last_line, letters = 0, set()
    for cell in _FILLED_CELL.finditer(xml):
        letters.add(cell[1])
        last_line = max(last_line, int(cell[2]))
    if last_line * (max(map(_column_index, letters), default=0) + 1) > limits.MAX_CELLS:
        raise too_large(file, "cells between A1 and its last row and column", limits.MAX_CELLS)


def _survey_sheet(xml: bytes, awaits_calculation: bool) -> SheetSurvey:
    sheet = SheetSurvey()
    if b" hidden=" in xml:
        numbers = (_NUMBER.search(row) for row in _HIDDEN_ROW.findall(xml))
        sheet.hidden_lines = [int(number[1]) for number in numbers if number]
    prefix = (found[1] or b"") if (found := _PREFIX.search(xml)) else b""
    # After the cells come <formula1> of drop-down lists and the like.
    has_formulas = xml.find(b"<%bf" % prefix, 0, xml.rfind(b"sheetData>")) >= 0
    if not has_formulas and b't="e"' not in xml:
        return sheet
    value_of = re.compile(rb"<%bv\b[^>]*?(?:/>|>([^<]*)<)" % prefix)
    for address, attributes, content in _odd_cells(xml, prefix):
        kind = typed[1] if (typed := _TYPE.search(attributes)) else b"n"
        saved = value_of.search(content)
        value = (saved[1] or b"").strip() if saved else b""
        # A formula may come to "", which Excel saves as an empty value of the type str.
        is_empty_text = saved and kind == b"str" and not awaits_calculation
        if kind == b"e":
            sheet.errors[address] = value.decode() or "#VALUE!"
        elif not value and not is_empty_text and b"<%bis" % prefix not in content:
            sheet.errors[address] = UNCALCULATED
        elif kind != b"s" and _ZERO.fullmatch(value):
            sheet.zeros.append(address)
        else:
            sheet.results += 1
    return sheet


def _odd_cells(xml: bytes, prefix: bytes) -> Iterator[tuple[Address, bytes, bytes]]:
    """The address, attributes and content of each cell that holds a formula or an error."""
    form = rb'<P:c\b(?=[^>]*\bt="e"|[^>]*>\s*<P:f\b)([^>]*)(?<!/)>(.*?)</P:c>'
    counted: dict[int, Address] = {}
    for cell in re.finditer(form.replace(b"P:", prefix), xml, re.DOTALL):
        if address := _ADDRESS.search(cell[1]):
            yield (int(address[2]), _column_index(address[1])), cell[1], cell[2]
        else:
            counted = counted or _counted_addresses(xml, prefix)
            yield counted[cell.start()], cell[1], cell[2]


def _counted_addresses(xml: bytes, prefix: bytes) -> dict[int, Address]:
    """By place in the XML. A row or a cell that gives no address follows the one before."""
    addresses, line, column = {}, 0, -1
    for tag in re.finditer(rb"<%b(row|c)\b([^>]*)>" % prefix, xml):
        if tag[1] == b"row":
            line, column = int(number[1]) if (number := _NUMBER.search(tag[2])) else line + 1, -1
        else:
            column = _column_index(given[1]) if (given := _ADDRESS.search(tag[2])) else column + 1
            addresses[tag.start()] = line, column
    return addresses


def _column_index(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number - 1
