"""Rows on standard output, as an aligned table, CSV or JSON."""

import csv
import json
import math
import sys
from collections.abc import Sequence
from decimal import Decimal
from enum import StrEnum
from typing import Any

from rich.cells import cell_len

from salmonrun.runtime.terminal import printable

Rows = Sequence[Sequence[Any]]


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"


class Number(str):
    """A number that is already written out, and is aligned to the right."""


def print_rows(columns: Sequence[str], rows: Rows, style: Format = Format.TABLE) -> None:
    if style is Format.CSV:
        _print_csv(columns, rows)
    elif style is Format.JSON:
        names = _distinct(columns)
        records = [dict(zip(names, map(_as_json, row), strict=True)) for row in rows]
        print(json.dumps(records, indent=2, ensure_ascii=False))
    else:
        _print_table(columns, rows)


def rounded(value: float | None) -> Number:
    """Whole fish, and three digits of anything under a hundred."""
    if value is None:
        return Number("")
    return Number(f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}")


def percent(share: float | None, digits: int = 1) -> Number:
    return Number("" if share is None else f"{share:.{digits}%}")


def _print_csv(columns: Sequence[str], rows: Rows) -> None:
    shown = printable if sys.stdout.isatty() else str
    writer = csv.writer(sys.stdout, lineterminator="\n")
    for row in (columns, *rows):
        cells = [shown(_as_text(value)) for value in row]
        # The writer would put quotes round a row's only cell if that is empty.
        writer.writerow(cells if cells != [""] else [])


def _as_text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else str(value)


def _as_json(value: Any) -> Any:
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else str(value)
    if isinstance(value, list | tuple):
        return [_as_json(item) for item in value]
    if isinstance(value, dict):
        return {str(key): _as_json(item) for key, item in value.items()}
    return value if value is None or isinstance(value, int | str) else str(value)


def _distinct(columns: Sequence[str]) -> list[str]:
    """A join can give two columns one name, and a JSON object would keep only the last."""
    names: list[str] = []
    for column in columns:
        name, copy = column, 1
        while name in names:
            copy += 1
            name = f"{column}_{copy}"
        names.append(name)
    return names


def _print_table(columns: Sequence[str], rows: Rows) -> None:
    header = [printable(column) for column in columns]
    cells = [[_as_cell(value) for value in row] for row in rows]
    is_number = [any(_is_number(row[i]) for row in rows) for i in range(len(columns))]
    widths = [max(cell_len(row[i]) for row in (header, *cells)) for i in range(len(columns))]
    if sys.stdout.isatty():
        _print_fitted(header, cells, is_number)
        return
    for row in (header, ["-" * width for width in widths], *cells):
        padded = [
            " " * (width - cell_len(cell)) + cell
            if right
            else cell + " " * (width - cell_len(cell))
            for cell, width, right in zip(row, widths, is_number, strict=True)
        ]
        print("  ".join(padded).rstrip())


def _print_fitted(header: list[str], cells: list[list[str]], is_number: list[bool]) -> None:
    """Long text wraps to the terminal. A table too wide even so is shown a record at a time."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    console = Console()
    narrowest = [
        max(cell_len(word) for row in (header, *cells) for word in row[i].split(" "))
        for i in range(len(header))
    ]
    if cells and sum(narrowest) + 2 * len(header) > console.width:
        label_width = max(map(cell_len, header))
        for row in cells:
            print(*(f"{a:{label_width}}  {b}" for a, b in zip(header, row, strict=True)), sep="\n")
            print()
        return
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, padding=(0, 1, 0, 0))
    for name, right, width in zip(header, is_number, narrowest, strict=True):
        justify = "right" if right else "left"
        table.add_column(Text(name), justify=justify, overflow="fold", min_width=width)  # type: ignore[arg-type]
    for row in cells:
        table.add_row(*map(Text, row))
    console.print(table, crop=False)


def _as_cell(value: Any) -> str:
    return f"{value:.10g}" if isinstance(value, float) else printable(_as_text(value))


def _is_number(value: Any) -> bool:
    return isinstance(value, Number | int | float | Decimal) and not isinstance(value, bool)
