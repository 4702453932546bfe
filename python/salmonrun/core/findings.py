"""A problem found in the data: one row of the `findings` table."""

from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning", "note"]
CHECKS_REFERENCE = "The manual's docs/checks.md says what each [name] means, and what to do."


@dataclass(frozen=True)
class Finding:
    """An error stops the build, a warning needs a look, and a note says what was done."""

    severity: Severity
    check_name: str
    message: str
    table_name: str | None = None
    file: str | None = None
    line: int | None = None
    column_name: str | None = None
    value: str | None = None
    population: str | None = None
    year: int | None = None
