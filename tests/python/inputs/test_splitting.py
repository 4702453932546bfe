"""The quick ways through a grid against the plain ones."""

import csv
import random

import numpy as np
import pytest

from salmonrun.core.errors import DataError
from salmonrun.inputs import limits
from salmonrun.inputs.delimited import read_delimited, split_at_once, split_by_row

PLAIN = ["", "", " ", "a", " b ", "é", "\u00a0", "1.5", "\t", "\u2028", "\x0c", "\\", '""', '" c"']
AWKWARD = ['"', '"a,b"', '"a""b"', ' "a"', '"a" ', '5"', '"a\nb"', '"""', '"a"b"', "\r", '""""']


def random_text(rng, delimiter):
    cells = PLAIN * 4 + rng.sample(AWKWARD, rng.choice([0, 0, 1, 2, 5]))
    rows = [rng.choices(cells, k=rng.randrange(5)) for _ in range(rng.randrange(7))]
    return "\n".join(map(delimiter.join, rows)) + rng.choice(["", "\n", "\n\n"])


def test_splitting_at_once_gives_the_rows_and_lines_of_splitting_by_row():
    rng, quoted, declined = random.Random(1), 0, 0
    for _ in range(1500):
        delimiter = rng.choice(",,;\t| ")
        text = random_text(rng, delimiter)
        quick = split_at_once(text, "f.csv", delimiter)
        if quick is None:
            declined += 1
            continue
        plain = split_by_row(text, "f.csv", delimiter)
        assert (quick.rows(), list(quick.lines)) == (plain.rows(), list(plain.lines)), repr(text)
        quoted += '"' in text
    assert quoted > 300
    assert declined > 300


def test_filled_cells_are_those_with_text_in_ragged_rows():
    rng = random.Random(2)
    for _ in range(200):
        rows = [rng.choices(["", "", "a"], k=rng.randrange(1, 5)) for _ in range(6)]
        grid = split_by_row("\n".join(map(",".join, rows)), "f.csv", ",")
        rows = [row for row in rows if any(row)]
        assert grid.first_filled().tolist() == [row.index("a") for row in rows]
        for index in range(6):
            expected = [row[index : index + 1] == ["a"] for row in rows]
            assert np.array_equal(grid.filled([index]), expected)


@pytest.mark.parametrize(
    ("row", "check_name"),
    [
        ("," * limits.MAX_COLUMNS, "file_too_large"),
        ("x" * (csv.field_size_limit() + 1), "unclosed_quote"),
    ],
    ids=["columns", "characters"],
)
def test_a_file_without_quotes_has_the_same_limits(row, check_name):
    with pytest.raises(DataError) as raised:
        read_delimited(f"a,b\n1,2\n{row}\n", "f.csv")
    assert [finding.check_name for finding in raised.value.findings] == [check_name]
