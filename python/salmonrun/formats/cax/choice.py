"""Which of a season's estimates make up each record of the exchange."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from salmonrun.core.rows import Row, group_rows
from salmonrun.formats.cax.standard import Measure, Standard

# Where the preferred figures are of several series, the first of these names the best one.
_LEADING = (("all", "all"), ("natural", "all"), ("all", "adult"), ("natural", "adult"))
_NAMING = ("population", "quantity", "method", "source")


@dataclass
class Series:
    """One method's or source's figures of a season. A reported one has its input's cells."""

    rows: list[Row]
    season: Sequence[Row]
    table: Standard
    is_best: bool = False

    @cached_property
    def lead(self) -> Row:
        """Its main number of fish, or failing that any figure."""
        return min(self.rows, key=self._rank)

    def _rank(self, row: Row) -> tuple[bool, int]:
        split = row["origin"], row["age"]
        is_main = row["quantity"] == self.table.quantity and split in _LEADING
        return row["estimate"] is None, _LEADING.index(split) if is_main else len(_LEADING)

    @property
    def standing(self) -> tuple[object, ...]:
        """The smallest is the best. The agency's word counts before a figure with jacks does."""
        preferred = [self._rank(row) for row in self.rows if row["is_preferred"]]
        is_empty, rank = min(preferred, default=(True, len(_LEADING) + 1))
        is_aside = self.lead.get("is_best_value") is False
        return is_empty, rank >= len(_LEADING), is_aside, rank, self.lead["source"]

    def figure(self, measure: Measure) -> Row | None:
        """Its own, or for the best series the preferred: a share has a method of its own."""
        if own := _find(self.rows, measure.quantity, measure.origin, measure.age):
            return own
        if not self.is_best or self.lead.get("archive_id"):
            return None
        preferred = [r for r in self.season if r["is_preferred"] and not r.get("archive_id")]
        return _find(preferred, measure.quantity, measure.origin, measure.age)

    def natural_ages(self, ages: Sequence[Measure]) -> dict[str, Row]:
        """The standard's ages are of natural-origin fish. Ours serve where there are no others."""
        given = {it.name: row for it in ages if (row := self.figure(it))}
        hatchery = self.figure(Measure("", "hatchery_fraction"))
        if given or not hatchery or hatchery["estimate"] > 0:
            return given
        return {it.name: row for it in ages if (row := self.figure(it._replace(origin="all")))}


def _find(rows: Sequence[Row], quantity: str | None, origin: str, age: str) -> Row | None:
    found = (r for r in rows if r["quantity"] == quantity and r["origin"] == origin)
    return next((r for r in found if r["age"] == age and r["estimate"] is not None), None)


def series_of(season: Sequence[Row], table: Standard, facts: Sequence[Row]) -> Iterator[Series]:
    """The best series, then an archive's others and those that cax_series asks for."""
    fields = {(it.quantity, it.origin, it.age) for it in table.measures}
    fields |= {(table.quantity, *split) for split in _LEADING}
    rows = [row for row in season if (row["quantity"], row["origin"], row["age"]) in fields]
    series = [Series(own, season, table) for own in group_rows(rows, ("method", "source")).values()]
    # Shares that were computed here belong to the record of a number of fish.
    series = [
        it
        for it in series
        if it.lead["quantity"] == table.quantity or it.lead["method"] == "reported"
    ]
    for place, each in enumerate(sorted(series, key=lambda it: it.standing)):
        each.is_best = place == 0
        is_asked = any(map(names_a_series, fitting(facts, each)))
        if each.is_best or is_asked or each.lead.get("archive_id"):
            yield each


def names_a_series(fact: Row) -> bool:
    return bool(fact["method"] or fact["source"])


def fitting(facts: Sequence[Row], series: Series) -> list[Row]:
    """The rows of cax_series that fit, from the one that names the most."""
    own = series.lead | {"quantity": series.table.quantity}
    fit = (
        fact
        for fact in facts
        if all(not fact[name] or fact[name].lower() == own[name].lower() for name in _NAMING)
    )
    return sorted(
        fit,
        key=lambda it: (sum(not it[name] for name in _NAMING), it["input_file"], it["input_line"]),
    )
