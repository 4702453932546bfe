"""Errors, formulas, merged cells and hidden rows in the XML of .ods."""

import io
import re
from xml.etree import ElementTree
from zipfile import ZipFile

from salmonrun.inputs import limits
from salmonrun.inputs.grid import SPREADSHEET_ERROR, UNCALCULATED
from salmonrun.inputs.sheets.survey import Address, SheetSurvey, Survey

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_SIGNS = (b":formula=", b"rows-spanned", b":visibility=", b'value-type="error"')
_CALCULATORS = re.compile(rb"generator>[^<]*(?:Office|Gnumeric|Calligra|Excel)")


def survey_ods(package: ZipFile) -> Survey:
    xml = package.read("content.xml")
    about = package.read("meta.xml") if "meta.xml" in package.namelist() else b""
    survey = Survey(
        is_1904=bool(re.search(rb'null-date [^>]*"1904-', xml)),
        may_await_calculation=not _CALCULATORS.search(about),
    )
    if not any(sign in xml for sign in _SIGNS):
        return survey
    sheet, line = SheetSurvey(), 1
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag == f"{_TABLE}table-row":
            lines = range(line, line + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
            _survey_row(element, lines, sheet)
            line = lines.stop
            element.clear()
        elif element.tag == f"{_TABLE}table":
            survey.sheets[element.get(f"{_TABLE}name", "")] = sheet
            sheet, line = SheetSurvey(), 1
    return survey


def _survey_row(row: ElementTree.Element, lines: range, sheet: SheetSurvey) -> None:
    # The empty rows at a sheet's end come as one that is repeated a million times.
    if row.get(f"{_TABLE}visibility", "visible") != "visible" and any(row.itertext()):
        sheet.hidden_lines += lines[: limits.MAX_COLUMNS]
    column = 0
    for cell in row:
        columns = range(column, column + int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
        column = columns.stop
        if int(cell.get(f"{_TABLE}number-rows-spanned", 1)) > 1:
            sheet.merged.append((lines.start, columns.start))
        is_error = any(k.endswith("}value-type") and v == "error" for k, v in cell.items())
        if is_error or cell.get(f"{_TABLE}formula"):
            if len(lines) * len(columns) > limits.MAX_COLUMNS:
                raise ValueError("a formula is repeated without end")
            for address in ((line, place) for line in lines for place in columns):
                _survey_formula(cell, address, is_error, sheet)


def _survey_formula(
    cell: ElementTree.Element, address: Address, is_error: bool, sheet: SheetSurvey
) -> None:
    shown = [child for child in cell if child.tag.endswith("}p")]
    text = "".join(part for child in shown for part in child.itertext())
    kind, value = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_OFFICE}value")
    if text == "#N/A" or SPREADSHEET_ERROR.fullmatch(text):
        sheet.errors[address] = text
    elif is_error:
        sheet.errors[address] = "#VALUE!"
    elif (kind is None and not shown) or (kind == "float" and not value):
        sheet.errors[address] = UNCALCULATED
    elif value and float(value) == 0:
        sheet.zeros.append(address)
    else:
        sheet.results += 1
