"""What a workbook holds besides its values."""

from dataclasses import dataclass, field

from salmonrun.inputs.grid import UNCALCULATED

Address = tuple[int, int]  # the line from 1, and the column from 0

# As .xls and .xlsb store them.
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


def error_text(code: int) -> str:
    return _ERRORS.get(code, "#VALUE!")


@dataclass
class SheetSurvey:
    errors: dict[Address, str] = field(default_factory=dict)  # which calamine gives as empty
    zeros: list[Address] = field(default_factory=list)  # formulas whose saved result is 0
    results: int = 0  # formulas with any other saved result
    merged: list[Address] = field(default_factory=list)  # where calamine does not find them
    hidden_lines: list[int] = field(default_factory=list)


@dataclass
class Survey:
    sheets: dict[str, SheetSurvey] = field(default_factory=dict)
    is_1904: bool = False
    # Programs that write formulas and cannot work them out save 0, and ask Excel to recalculate.
    awaits_calculation: bool = False
    may_await_calculation: bool = False  # where the format has no sure sign of it

    def settle_zeros(self) -> None:
        """Make errors of the zeros that are placeholders, and keep only those that may be."""
        has_results = any(sheet.results for sheet in self.sheets.values())
        for sheet in self.sheets.values():
            if self.awaits_calculation and not has_results:
                sheet.errors |= dict.fromkeys(sheet.zeros, UNCALCULATED)
                sheet.zeros = []
            elif not self.awaits_calculation and (has_results or not self.may_await_calculation):
                sheet.zeros = []
