"""A tag-by-recovery matrix, the pooling of its sparse weeks, and the tests of pooling them all."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import chdtrc

from salmonrun.carcass.weekly import Floats, WeeklySurvey

Span = tuple[int, int]  # a stratum's first and last week
TEST_LEVEL = 0.05


@dataclass(frozen=True)
class Strata:
    """Rows are strata of tagging, and columns are strata of recovery."""

    recovered: Floats
    tagged: Floats  # by row
    untagged: Floats  # by column
    tag_spans: list[Span]
    recovery_spans: list[Span]
    counted_before: float = 0  # untagged carcasses of weeks in which no tag could be recovered

    @classmethod
    def from_survey(cls, survey: WeeklySurvey) -> Self:
        """Rows for the weeks with tags, and columns from the first week that could recover one."""
        rows = np.flatnonzero(survey.tagged)
        is_same_week = bool(np.trace(survey.recovered))
        first = rows[0] + (not is_same_week) if rows.size else len(survey.weeks)
        untagged = survey.captured - survey.tagged
        examined = untagged + survey.recovered.sum(axis=0)
        columns = first + np.flatnonzero(examined[first:])
        return cls(
            survey.recovered[np.ix_(rows, columns)],
            survey.tagged[rows],
            untagged[columns],
            [(week, week) for week in survey.weeks[rows].tolist()],
            [(week, week) for week in survey.weeks[columns].tolist()],
            float(untagged[:first].sum()),
        )

    def merged(self, row_starts: list[int], column_starts: list[int]) -> "Strata":
        """Add up each run of rows and of columns, given the index at which each run starts."""
        by_row = np.add.reduceat(self.recovered, row_starts, axis=0)
        return Strata(
            np.add.reduceat(by_row, column_starts, axis=1),
            np.add.reduceat(self.tagged, row_starts),
            np.add.reduceat(self.untagged, column_starts),
            _merged_spans(self.tag_spans, row_starts),
            _merged_spans(self.recovery_spans, column_starts),
            self.counted_before,
        )

    def pooled(self, min_recoveries: int) -> "Strata":
        """Pool the sparsest stratum with its sparser neighbour until each has enough recoveries.

        Rows are pooled further until there are no more of them than of columns.
        """
        if min_recoveries == 0:
            return self
        columns = _run_starts(self.recovered.sum(axis=0), min_recoveries, len(self.untagged))
        rows = _run_starts(self.recovered.sum(axis=1), min_recoveries, len(columns))
        return self.merged(rows, columns)


def _run_starts(recoveries: Floats, minimum: int, max_runs: int) -> list[int]:
    starts = list(range(len(recoveries)))
    while len(starts) > 1:
        totals = np.add.reduceat(recoveries, starts)
        sparsest = int(totals.argmin())
        if totals[sparsest] >= minimum and len(starts) <= max_runs:
            break
        before, _, after = np.pad(totals, 1, constant_values=np.inf)[sparsest : sparsest + 3]
        del starts[sparsest if before <= after else sparsest + 1]
    return starts


def _merged_spans(spans: list[Span], starts: list[int]) -> list[Span]:
    ends = [*starts[1:], len(spans)]
    return [(spans[start][0], spans[end - 1][1]) for start, end in zip(starts, ends, strict=True)]


@dataclass(frozen=True)
class PoolingTest:
    test: str
    chi_square: float
    degrees_of_freedom: int
    p_value: float
    sparse_cells: int  # cells that expect fewer than five carcasses

    @property
    def is_passed(self) -> bool:
        return self.p_value >= TEST_LEVEL


def pooling_tests(strata: Strata) -> list[PoolingTest]:
    """Pearson's tests of two conditions, either of which justifies one pooled estimate.

    Complete mixing: tags of every week are recovered at the same rate.
    Equal proportions: the tagged share is the same in every week of recovery.
    """
    by_row, by_column = strata.recovered.sum(axis=1), strata.recovered.sum(axis=0)
    tests = [
        homogeneity("complete_mixing", np.array([by_row, strata.tagged - by_row])),
        homogeneity("equal_proportions", np.array([by_column, strata.untagged])),
    ]
    return [test for test in tests if test]


def homogeneity(name: str, counts: Floats) -> PoolingTest | None:
    expected = np.outer(counts.sum(axis=1), counts.sum(axis=0)) / counts.sum()
    freedom = counts.shape[1] - 1
    if freedom == 0 or expected.min() <= 0:
        return None
    chi_square = float(((counts - expected) ** 2 / expected).sum())
    p_value = float(chdtrc(freedom, chi_square))
    return PoolingTest(name, chi_square, freedom, p_value, int((expected < 5).sum()))
