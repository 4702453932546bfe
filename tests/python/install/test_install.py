"""An installed copy, from a wheel and from a git URL."""

import os
import shutil
import subprocess
import sys

import pandas as pd
import pytest

from harness import CHECKOUT, Warehouse

PIP = [sys.executable, "-m", "pip"]
OFFLINE = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation"]
ESTIMATES = "select * from estimates order by all"


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a repository of its own, so that uncommitted changes are tested too."""
    copy = tmp_path_factory.mktemp("repository")
    listed = run("git", "ls-files", "-z", "-co", "--exclude-standard", cwd=CHECKOUT)
    for name in listed.split("\0"):
        if (CHECKOUT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(CHECKOUT / name, copy / name)
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init", "-q"], ["add", "."], [*author, "commit", "-qm", "Copy"]):
        run("git", *arguments, cwd=copy)
    return copy


def contents(site):
    files = (path for path in (site / "salmonrun").rglob("*") if path.is_file())
    return {path.relative_to(site): path.read_bytes() for path in files if path.suffix != ".pyc"}


def test_an_installed_copy_builds_in_an_empty_folder(repository, published, tmp_path):
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", tmp_path, repository)
    [wheel] = tmp_path.glob("*.whl")
    site, work = tmp_path / "site packages", tmp_path / "Jo's river"
    work.mkdir()
    run(*PIP, "install", *OFFLINE, "--target", site, wheel)
    run(*PIP, "install", *OFFLINE, "--target", tmp_path / "git", f"git+{repository.as_uri()}")
    assert contents(tmp_path / "git") == contents(site)
    installed = set(site.rglob("*"))
    environment = os.environ | {"PYTHONPATH": str(site), "XDG_CACHE_HOME": str(tmp_path / "cache")}
    command = shutil.which("salmonrun", path=site / "bin")
    # The build then starts from the project as the check kept it, with most of it not compiled.
    for arguments in (["check", CHECKOUT / "seeds"], ["build", "--no-report"]):
        result = subprocess.run(
            [command, *arguments],
            cwd=work,
            env=environment,
            capture_output=True,
            encoding="utf-8",
            check=False,
        )
        assert result.returncode == 0, result.stderr
    assert str(site) in result.stderr, "it read the seeds of the installed copy"
    assert "8,295" in result.stdout
    assert set(site.rglob("*")) == installed
    built = Warehouse(work / "warehouse.duckdb")
    pd.testing.assert_frame_equal(built.sql(ESTIMATES), published.sql(ESTIMATES), check_exact=True)
