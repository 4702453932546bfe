"""A place in the code that can raise a check or a caution."""

from typing import NamedTuple


class Raised(NamedTuple):
    """`level` is a check's severity or a caution's effect, or None where the data decide it."""

    name: str
    is_caution: bool
    level: str | None
    place: str


class UnreadableName(ValueError):
    def __init__(self, place: str) -> None:
        super().__init__(
            f"{place}: the name of this check or caution is computed, so the reference cannot list "
            "it. Write the name out, or pass on another's as `.check_name` or `.code`."
        )
