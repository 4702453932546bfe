import doctest

import pytest

import salmonrun
from harness import CHECKOUT
from salmonrun import stats


def test_the_examples_in_the_manual_hold():
    page = CHECKOUT / "docs" / "python.md"
    outcome = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert outcome.attempted > 5
    assert outcome.failed == 0


def test_every_public_name_is_in_the_manual():
    page = (CHECKOUT / "docs" / "python.md").read_text("utf-8")
    for module in (salmonrun, stats):
        for name in module.__all__:
            assert callable(getattr(module, name))
            assert name in page


@pytest.mark.parametrize(
    ("estimator", "counts"),
    [
        (stats.carcass_petersen, (10, 50, 11)),
        (stats.carcass_petersen_examined, (60, 50, 11)),
        (stats.gmr_binomial, (-1, 50, 11)),
        (stats.gmr_binomial, (10, 50, 101)),
        (stats.gmr_binomial_family, ([3, float("nan")], 50)),
        (stats.gmr_hypergeometric, (10, 50, 11)),
    ],
)
def test_impossible_counts_are_refused(estimator, counts):
    with pytest.raises(ValueError, match="must be at least"):
        estimator(*counts)
