"""The `[input]` section of `salmonrun.toml`."""

import datetime
from typing import Literal

from pydantic import Field, field_validator

from salmonrun.settings.section import Section

Value = str | bool | int | float | datetime.datetime | datetime.date


class TableMapping(Section):
    """How your own export becomes one input table, so that nobody edits it each season."""

    files: tuple[str, ...] = Field(
        default=(),
        description="Other files, sheets or subfolders that hold this table. * stands for any "
        'text, and "book.xlsx/Fish" is one sheet of one workbook.',
        examples=[["Carcass export *.csv"]],
    )
    columns: dict[str, str] = Field(
        default={},
        description="Your header for each column that you name differently.",
        examples=[{"surveyed_on": "Survey Date", "fork_length_mm": "FL"}],
    )
    units: dict[str, str] = Field(
        default={},
        description="The unit of your numbers, where it is not the column's. If the column is "
        "also in columns, this holds only for files that use your header.",
        examples=[{"fork_length_mm": "cm"}],
    )
    codes: dict[str, dict[str, Value]] = Field(
        default={},
        description='What your codes mean, by column. "" makes a code an empty cell.',
        examples=[{"sex": {"1": "male", "2": "female", "9": ""}}],
    )
    constants: dict[str, Value] = Field(
        default={},
        description="The value of a column in every row of a file that lacks that column.",
        examples=[{"population": "Salmon River"}],
    )
    ignore_columns: tuple[str, ...] = Field(
        default=(),
        description="Headers to leave unread, with no finding. * stands for any text.",
        examples=[["Crew", "Comment*"]],
    )

    @field_validator("files", "ignore_columns", mode="before")
    @classmethod
    def _one_is_a_list(cls, value: object) -> object:
        return [value] if isinstance(value, str) else value


class InputSettings(Section):
    """How the folder's files are read."""

    date_order: Literal["month_first", "day_first", "year_first"] | None = Field(
        default=None,
        description="How to read a date such as 10/11/12. Unset, a date such as 10/25/12 in the "
        "same file decides, and without one the build stops.",
        examples=["month_first"],
    )
    decimal_mark: Literal[".", ","] | None = Field(
        default=None,
        description="How to read 1,210 or 1.210 where no other number in its column tells.",
        examples=["."],
    )
    encoding: str | None = Field(
        default=None,
        description="The encoding of text files that are not UTF-8 or UTF-16. Unset, it is "
        "Windows-1252.",
        examples=["mac_roman"],
    )
    ignore: tuple[str, ...] = Field(
        default=(),
        description="Files, sheets and subfolders to leave unread, with no finding. * stands "
        "for any text.",
        examples=[["crew hours.csv", "* old.*"]],
    )
    no_call_codes: tuple[str, ...] = Field(
        default=(),
        description="Your lab's codes for a genotype that failed. Unlisted codes are judged from "
        'the data. "-" stays an allele at an indel.',
        examples=[["-", "999"]],
    )
    allele_codes: tuple[str, ...] = Field(
        default=(),
        description="Labels that are always alleles, though they look like codes for no call.",
        examples=[["0"]],
    )
    tables: dict[str, TableMapping] = Field(
        default={},
        description="A section [input.tables.<table>] for each table that needs a mapping.",
    )

    @field_validator("ignore", mode="before")
    @classmethod
    def _one_is_a_list(cls, value: object) -> object:
        return [value] if isinstance(value, str) else value

    @field_validator("no_call_codes", "allele_codes", mode="before")
    @classmethod
    def _codes_are_text(cls, value: object) -> object:
        codes = value if isinstance(value, list | tuple) else [value]
        return [str(code) if isinstance(code, int) else code for code in codes]

    @field_validator("encoding")
    @classmethod
    def _is_known(cls, encoding: str | None) -> str | None:
        try:
            b"a".decode(encoding or "ascii")
        except (LookupError, ValueError):
            raise ValueError('Expected an encoding such as "cp1250" or "mac_roman"') from None
        return encoding

    def mapping(self, table: str) -> TableMapping:
        return self.tables.get(table) or TableMapping()
