"""The cache of compiled kernels, each time in a new process as in a build."""

import os
import subprocess
import sys

import pytest

CALLER = """
from callee import step
from salmonrun.runtime.compiling import njit

@njit(cache=True)
def twice(x):
    return step(step(x))

print(twice(1), "loaded" if twice.stats.cache_hits else "compiled")
"""
CALLEE = """
from salmonrun.runtime.compiling import njit

@njit()
def step(x):
    return x + {}
"""


@pytest.fixture
def install(tmp_path):
    folder = tmp_path / "install"
    folder.mkdir()
    (folder / "caller.py").write_text(CALLER)
    (folder / "callee.py").write_text(CALLEE.format(1))
    return folder


def run(install, cache):
    command = [sys.executable, "-B", install / "caller.py"]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    return subprocess.check_output(command, env=environment, text=True).strip()


def test_a_kernel_is_kept_outside_the_install_until_it_is_damaged_or_outdated(install, tmp_path):
    cache = tmp_path / "cache"
    assert [run(install, cache), run(install, cache)] == ["3 compiled", "3 loaded"]
    assert sorted(path.name for path in install.iterdir()) == ["callee.py", "caller.py"]
    [entry] = cache.iterdir()
    assert len(entry.name) < 32
    entry.write_bytes(entry.read_bytes()[:-9])
    assert run(install, cache) == "3 compiled"
    (install / "callee.py").write_text(CALLEE.format(10))
    assert run(install, cache) == "21 compiled"


def test_a_kernel_runs_where_nothing_can_be_written(install):
    assert run(install, install / "caller.py" / "cache") == "3 compiled"
