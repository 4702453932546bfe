"""What the converters of numbers, dates and codes have in common."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from salmonrun.core.findings import Severity


class Fault(NamedTuple):
    """Why a text is no value of its column's type."""

    check_name: str
    message: str


class Remark(NamedTuple):
    """Something to tell the user about some of a column's texts, which still get a value."""

    severity: Severity
    check_name: str
    message: str
    texts: list[int]  # indices into the column's distinct texts
    is_said_once: bool = False


@dataclass
class Conversion:
    """A value, None or a `Fault` for each of a column's distinct texts."""

    values: list[Any]
    remarks: list[Remark] = field(default_factory=list)
