"""The Makefile's choice of a Python, and the versions that the project declares."""

import os
import re
import shutil
import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement

from harness import CHECKOUT

PROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]
MAKE = shutil.which("make")


def make(folder, *arguments, **pythons):
    """Run make where the only commands are these, each standing for a version of Python."""
    for name, version in pythons.items():
        script = folder / name.replace("_", ".")
        script.write_text(
            f"#!{sys.executable}\nimport sys\nsys.version_info = {version}\nexec(sys.argv[2])"
        )
        script.chmod(0o755)
    for name in ("Makefile", "pyproject.toml", "requirements.lock"):
        shutil.copy(CHECKOUT / name, folder)
    command = [MAKE, *arguments]
    return subprocess.run(
        command, cwd=folder, env={"PATH": str(folder)}, capture_output=True, text=True, check=False
    )


@pytest.mark.skipif(not MAKE or os.name == "nt", reason="needs make and a Unix shell")
def test_make_takes_a_python_that_fits_or_says_that_none_does(tmp_path):
    refused = make(tmp_path, "demo", python3=(3, 14, 0), python=(3, 10, 9))
    assert "needs Python 3.11, 3.12 or 3.13" in refused.stderr
    assert not (tmp_path / ".venv").exists()
    assert "python3.12 -m venv" in make(tmp_path, "--dry-run", "demo", python3_12=(3, 12, 1)).stdout


def test_make_and_pip_allow_the_same_pythons():
    bounds = re.search(r"\(3, (\d+)\) <= .* < \(3, (\d+)\)", (CHECKOUT / "Makefile").read_text())
    assert PROJECT["requires-python"] == f">=3.{bounds[1]},<3.{bounds[2]}"


def test_the_lock_holds_every_dependency_within_its_declared_range():
    locked = re.findall(r"^(\S+)==(\S+)", (CHECKOUT / "requirements.lock").read_text(), re.M)
    for needed in map(Requirement, PROJECT["dependencies"]):
        versions = [version for name, version in locked if name == needed.name]
        assert versions, needed
        assert all(version in needed.specifier for version in versions), needed
