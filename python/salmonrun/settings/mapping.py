"""The `[input.tables.<table>]` sections of `salmonrun.toml`."""

import datetime
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from salmonrun.settings.section import Section

Value = str | bool | int | float | datetime.datetime | datetime.date

_OneIsAList = BeforeValidator(lambda v: v if isinstance(v, list | tuple | dict) else [v])
_Names = Annotated[tuple[str, ...], _OneIsAList]
_Values = Annotated[tuple[Value, ...], _OneIsAList, Field(min_length=1)]


class YearFrom(Section):
    """Where to find the year in which a row's season began."""

    column: str | None = None
    season_starts: str | None = None
    file_name: bool = False
    offset: int = Field(default=0, ge=-10, le=10)

    @field_validator("season_starts")
    @classmethod
    def _is_a_day(cls, text: str) -> str:
        try:
            return f"{datetime.datetime.strptime(f'2000-{text}', '%Y-%m-%d'):%m-%d}"
        except ValueError:
            raise ValueError('Expected a month and a day, such as "09-01"') from None

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if self.file_name == bool(self.column) or (self.file_name and self.season_starts):
            raise ValueError("Give a column, with season_starts if need be, or file_name = true")
        return self


class Across(Section):
    """A sheet with a column for each week, date, age or the like."""

    column: str | None = None
    values: str | None = None
    headers: _Names = ()


class TableMapping(Section):
    """How your own export becomes one input table, so that nobody edits it each season. Write the
    heading in double brackets to give a table several mappings."""

    files: _Names = Field(
        default=(),
        description="Other files, sheets or subfolders that hold this table. * stands for any "
        'text, and "book.xlsx/Fish" is one sheet of one workbook.',
        examples=[["Carcass export *.csv"]],
    )
    columns: dict[str, str | Annotated[tuple[str, ...], Field(min_length=1)]] = Field(
        default={},
        description="Your header for each column that you name differently. Of a list of headers, "
        "the first that the file has is read.",
        examples=[{"surveyed_on": "Survey Date", "fork_length_mm": ["FL", "Fork"]}],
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
    ignore_columns: _Names = Field(
        default=(),
        description="Headers to leave unread, with no finding. * stands for any text.",
        examples=[["Crew", "Comment*"]],
    )
    keep: dict[str, _Values] = Field(
        default={},
        description="Read only the rows that have one of these values under each of these headers "
        'of yours. * stands for any text, and "" for an empty cell.',
        examples=[{"Species": ["Chinook"]}],
    )
    drop: dict[str, _Values] = Field(
        default={},
        description="Leave out the rows that have one of these values under any of these headers.",
        examples=[{"Exclude": ["Y"]}],
    )
    keep_if: str | None = Field(
        default=None,
        description="Read only the rows for which this SQL expression is true.",
        examples=['cast("River km" as double) < 12'],
    )
    distinct: bool = Field(
        default=False,
        description="Read rows that are alike in every column of the table only once, as where a "
        "trap visit is repeated beside each of its fish.",
    )
    combine: dict[str, Annotated[tuple[str, ...], Field(min_length=2)]] = Field(
        default={},
        description="Your headers to join into one column: a date and a time, a year, month and "
        "day, or the parts of an id.",
        examples=[{"tag_id": ["Tag colour", "Tag number"]}],
    )
    sql: dict[str, str] = Field(
        default={},
        description="A SQL expression that computes a column from the row's own cells, which are "
        "text, or null where empty.",
        examples=[{"count": 'cast("Left bank" as int) + cast("Right bank" as int)'}],
    )
    year_from: YearFrom | None = Field(
        default=None,
        description="Take the year from a column of dates, as the year in which the season began, "
        "or with file_name = true from the name of the sheet or file. offset is added to it.",
        examples=[{"column": "surveyed_on", "season_starts": "07-01"}],
    )
    across: Across | None = Field(
        default=None,
        description="For a sheet with a column a week, date or the like: the column that its "
        "headers give, the column that its cells give, and which headers. An empty cell gives no "
        "row.",
        examples=[{"column": "surveyed_on", "values": "count", "headers": ["Week *"]}],
    )
    footer_rows: int = Field(
        default=0, ge=0, description="The number of rows at the end of each file that are no data."
    )
    footer_starts: str | None = Field(
        default=None,
        min_length=1,
        description="The first cell of the row at which the data ends. * stands for any text.",
        examples=["Total*"],
    )

    @property
    def has_filter(self) -> bool:
        return bool(self.keep or self.drop or self.keep_if)

    def headers_of(self, column: str) -> tuple[str, ...]:
        headers = self.columns.get(column, ())
        return (headers,) if isinstance(headers, str) else headers
