"""Kernels that are compiled as one program."""

import gc

import numba
import numpy as np

from salmonrun.runtime.linking import entry, part


def test_a_part_still_serves_other_callers_after_a_program_has_reshaped_it(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))

    @part()
    def weighted(unused, values, weight):
        return values[0] * weight + values[1]

    @entry()
    def doubled(values):
        return weighted(values, values, np.int64(2))

    @numba.njit
    def any_weight(values, weight):
        return weighted(values[::-1].copy(), values, weight)

    values = np.array([10, 1])
    assert doubled(values) == 21
    assert any_weight(values, 3) == 31
    assert gc.isenabled()
