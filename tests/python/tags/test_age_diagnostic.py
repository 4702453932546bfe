import numpy as np
import pandas as pd
import pytest

from salmonrun.tags.age_diagnostic import DISTRIBUTIONS, age_diagnostic, weighted_stream_ages
from salmonrun.tags.by_age import ByAge

STREAMS = pd.DataFrame(
    [("Big", 4, 30, 900), ("Big", 5, 70, None), ("Small", 4, 160, 100), ("Small", 3, 40, 100)],
    columns=["stream", "age", "count", "stream_weight"],
)


def sampled(*counts):
    return {
        name: ByAge.from_sample((4, 5), np.array(pair, dtype=float), sum(pair))
        for name, pair in zip(DISTRIBUTIONS, counts, strict=True)
    }


def test_closed_form_is_the_reports_five_steps():
    driver_terminal, indicator_terminal = np.array([600, 400]), np.array([800, 200])
    catch_per_return = np.array([0.1, 0.35])
    indicator_catch = indicator_terminal * catch_per_return
    found = age_diagnostic(
        sampled(driver_terminal * catch_per_return, driver_terminal, (70, 30), indicator_terminal),
        (4, 5),
    )
    assert found.projected_fraction == pytest.approx(indicator_catch[0] / indicator_catch.sum())
    assert found.difference == pytest.approx(0.7 - 80 / 150)


def test_the_test_keeps_its_size_where_the_indicator_is_true():
    rng, shares = np.random.default_rng(1), (0.3, 0.6, 8 / 15, 0.8)
    found = [
        age_diagnostic(sampled(*(rng.multinomial(200, [p, 1 - p]) for p in shares)), (4, 5))
        for _ in range(600)
    ]
    assert 0.03 < np.mean([row.p_value < 0.05 for row in found]) < 0.07
    spread = np.std([row.difference for row in found])
    assert np.mean([row.difference_se for row in found]) == pytest.approx(spread, rel=0.08)


def test_an_absent_age_or_distribution_is_named():
    distributions = sampled((5, 5), (5, 5), (9, 0), (5, 5))
    assert "age 5 in the indicator's catch" in age_diagnostic(distributions, (4, 5)).caution
    del distributions["driver_terminal"]
    assert "driver stock's terminal run" in age_diagnostic(distributions, (4, 5)).caution


def test_streams_are_weighted():
    shares, errors = weighted_stream_ages(STREAMS).shares()
    assert shares == pytest.approx([0.02, 0.35, 0.63])
    assert errors[1] ** 2 == pytest.approx(0.81 * 0.3 * 0.7 / 100 + 0.01 * 0.8 * 0.2 / 200)


def test_streams_without_weights_are_pooled():
    shares, _ = weighted_stream_ages(STREAMS.assign(stream_weight=None)).shares()
    assert shares == pytest.approx(np.array([40, 190, 70]) / 300)
