"""What a reader must know about one estimate, and how it may be wrong."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple, Self

# A note changes no verdict.
Effect = Literal["may_run_high", "may_run_low", "may_be_biased", "interval_too_narrow", "note"]
BIASES = ("may_run_high", "may_run_low", "may_be_biased")

# The type of a `cautions` column, as macros/cautions.sql makes it.
CAUTIONS_TYPE = "struct(code varchar, effect varchar, message varchar)[]"


class CodedCaution(NamedTuple):
    code: str
    effect: Effect
    message: str


class Cautions(str):
    """Whole sentences as one text, which keeps each one's code and effect in `items`."""

    items: tuple[CodedCaution, ...]

    def __new__(cls, items: Iterable[CodedCaution]) -> Self:
        distinct = tuple({item.message: item for item in items}.values())
        text = super().__new__(cls, " ".join(item.message for item in distinct))
        text.items = distinct
        return text

    def __getnewargs__(self) -> tuple[Any, ...]:
        return (self.items,)


def caution(code: str, effect: Effect, message: str) -> Cautions:
    return Cautions([CodedCaution(code, effect, message)])


def joined(*cautions: str | None) -> Cautions | None:
    """All of them, less any that is there twice."""
    given = [each for each in cautions if each]
    if len(given) == 1 and isinstance(given[0], Cautions):
        return given[0]
    return Cautions(item for each in given for item in items_of(each)) or None


def items_of(cautions: str | None) -> tuple[CodedCaution, ...]:
    """Plain text, as in a user's own reported figure, is a note."""
    if isinstance(cautions, Cautions):
        return cautions.items
    return (CodedCaution("stated_by_user", "note", cautions),) if cautions else ()


def caution_cells(cautions: Cautions | None) -> dict[str, Any]:
    """The cells `caution` and `cautions` of a row."""
    if not cautions:
        return {"caution": None, "cautions": []}
    return {"caution": str(cautions), "cautions": [item._asdict() for item in items_of(cautions)]}


def cautions_in(cell: Any) -> Cautions | None:
    """From a `cautions` cell, which is null where a join found no row."""
    if not hasattr(cell, "__len__") or not len(cell):
        return None
    return Cautions(CodedCaution(**struct) for struct in cell)
