"""One row of `estimates` while it is being judged."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

from salmonrun.core.cautions import BIASES, Cautions, items_of
from salmonrun.core.estimate import CV_STANDARD, Z_95, Estimate
from salmonrun.core.glossary import CALIBRATED_SOURCE, METHODS, is_share
from salmonrun.core.rows import Row

# These come from one kind of survey alone, so a reported figure rests on the same fish as ours.
_SOLE_SURVEYS = {"outmigrants": "trap", "breeders": "genetics", "effective_breeders": "genetics"}
# Each source is on a scale, or from a place, of its own: they are not rivals for one number.
UNLIKE_BY_SOURCE = ("spawner_index", "hatchery_returns", "broodstock_removed", "other_removals")
_METHODS_BY_SHORT_NAME = {"hypergeometric": "gmr_hypergeometric"}
# A reported figure this precise can only be a count, as at a weir or a dam.
_LARGEST_CV_OF_A_COUNT = 0.05


class Subject(NamedTuple):
    """What is estimated. One row of each is preferred in a season."""

    quantity: str
    origin: str = "all"
    sex: str = "all"
    age: str = "all"

    @property
    def is_unsplit(self) -> bool:
        return self == Subject(self.quantity)


@dataclass(eq=False)
class Figure:
    subject: Subject
    method: str
    source: str
    value: Estimate
    is_preferred: bool = False
    reason: str = ""
    # A null part whose place no other method's number may take.
    bars_others: bool = False
    # As in reported_estimates.
    is_best_value: bool | None = None
    # Whose download it came from, if any.
    agency: str | None = None

    @classmethod
    def from_row(cls, row: Row) -> Self:
        return cls(
            Subject(row["quantity"], row["origin"], row["sex"], row["age"]),
            row["method"],
            row["source"],
            Estimate.from_row(row),
            is_best_value=row.get("is_best_value"),
            agency=row.get("agency"),
        )

    @property
    def maker(self) -> tuple[str, str]:
        """A total and its parts share this."""
        return self.method, self.source

    @property
    def name(self) -> str:
        is_plain = self.source in ("input", "salmonrun")
        return self.method if is_plain else f"{self.method} ({self.source})"

    @cached_property
    def named_method(self) -> str:
        """The method, or for a reported figure the one that its source names, as hypergeometric."""
        named = _METHODS_BY_SHORT_NAME.get(self.source.lower(), self.source.lower())
        return named if self.method == "reported" and named in METHODS else self.method

    @cached_property
    def survey(self) -> str:
        if self.named_method != "reported":
            return METHODS[self.named_method].survey
        # One agency's several series for a river rest on the same surveys, as a rule.
        own = f"archive of {self.agency}" if self.is_ranked else f"reported by {self.source}"
        return _SOLE_SURVEYS.get(self.subject.quantity, own)

    @property
    def is_ranked(self) -> bool:
        """Whether it is one of an agency's series, among which the agency chooses."""
        return self.agency is not None or self.is_best_value is not None

    @property
    def kind(self) -> str:
        cv = self.value.cv
        if self.method == "reported" and cv is not None and cv <= _LARGEST_CV_OF_A_COUNT:
            return "census"
        kind = METHODS[self.method].kind
        if kind == "census" and (cv or 0) > _LARGEST_CV_OF_A_COUNT:
            return "estimate"
        if self.survey == "stream_counts" and self.source == CALIBRATED_SOURCE:
            return "calibrated"
        is_area = self.survey == "stream_counts" and kind == "estimate"
        return "index" if is_area and self.value.estimate is not None and cv is None else kind

    @property
    def has_interval(self) -> bool:
        lower, upper = self.value.lower_95, self.value.upper_95
        return None not in (lower, upper) and not (lower == upper and self.is_too_narrow)

    @property
    def is_too_narrow(self) -> bool:
        return any(item.effect == "interval_too_narrow" for item in items_of(self.value.caution))

    @property
    def is_sparse(self) -> bool:
        return self.has_code("few_recaptures")

    @property
    def is_of_other_fish(self) -> bool:
        return self.has_code("part_of_population", "several_populations")

    @property
    def may_be_biased(self) -> bool:
        """Doubt that comes only from a rival says nothing of this survey's design."""
        items = items_of(self.value.caution)
        return any(item.effect in BIASES and item.code != "methods_disagree" for item in items)

    @property
    def is_error_known(self) -> bool:
        return self.has_interval and not self.is_too_narrow

    def has_code(self, *codes: str) -> bool:
        return any(item.code in codes for item in items_of(self.value.caution))

    def caution(self, *cautions: Cautions | None) -> None:
        if self.value.estimate is not None:
            self.value = self.value.with_caution(*cautions)

    def log_error(self, toward: float | None = None) -> float:
        """The standard error of the logarithm, from the limit on the side of `toward`.

        One that is missing, or too small, is taken to be no better than the CV standard.
        """
        estimate, error = self.value.estimate, self.value.cv or 0.0
        lower, upper = self.value.lower_95, self.value.upper_95
        if estimate and upper and self.value.se is None:
            # A lower limit of 0 has no logarithm, and the upper one stands for both.
            error = math.log(upper / lower) / 2 if lower else math.log(upper / estimate)
            error /= Z_95
        if estimate and toward is not None and (limit := upper if toward > estimate else lower):
            error = abs(math.log(limit / estimate)) / Z_95
        is_known = self.is_error_known or is_share(self.subject.quantity)
        return error if is_known else max(error, CV_STANDARD)
