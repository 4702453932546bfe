"""The `[input]` section of `salmonrun.toml`."""

from collections.abc import Iterator
from typing import Annotated, Literal, NamedTuple

from pydantic import Discriminator, Field, Tag, field_validator

from salmonrun.settings.mapping import TableMapping
from salmonrun.settings.section import Section

# [input.tables.x] gives one mapping, and [[input.tables.x]] a list.
_Mappings = Annotated[
    Annotated[TableMapping, Tag("<one>")] | Annotated[tuple[TableMapping, ...], Tag("<list>")],
    Discriminator(lambda value: "<list>" if isinstance(value, list | tuple) else "<one>"),
]


class Reading(NamedTuple):
    """A table, and one mapping through which to read it."""

    table: str
    mapping: TableMapping = TableMapping()
    number: int | None = None  # from 0, where the mapping is one of a list

    @property
    def place(self) -> tuple[str, ...]:
        """Where the mapping stands in salmonrun.toml."""
        return "input", "tables", self.table, *([] if self.number is None else [f"#{self.number}"])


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
    tables: dict[str, _Mappings] = Field(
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

    def readings(self) -> Iterator[Reading]:
        """Every mapping, in the order in which they are written."""
        for table, given in self.tables.items():
            if isinstance(given, TableMapping):
                yield Reading(table, given)
            else:
                yield from (Reading(table, mapping, number) for number, mapping in enumerate(given))

    def readings_by_name(self, table: str) -> list[Reading]:
        """How to read a file that is named after the table, and that no `files` setting names."""
        own = (reading for reading in self.readings() if reading.table == table)
        return [r for r in own if r.number is None or not r.mapping.files] or [Reading(table)]
