import os
import subprocess
import sys
from pathlib import Path

import pytest

TESTS = {
    "test_peer.py": """
from harness import real_path
def test_whose_file_is_gone(): real_path("gone")
@pytest.mark.skip
def test_that_is_switched_off(): real_path("gone")
""",
    "test_other.py": "def test_of_no_peer(): pytest.skip('needs a browser')",
}


def test_the_suite_has_the_plugin(request):
    assert request.config.pluginmanager.has_plugin("peer_skips")


@pytest.mark.parametrize(
    ("folder", "summary"), [("real", "1 failed, 1 skipped, 1 error"), ("other", "3 skipped")]
)
def test_ci_refuses_a_skipped_comparison_where_it_has_the_files(tmp_path, folder, summary):
    (tmp_path / folder).mkdir()
    for name, text in TESTS.items():
        (tmp_path / name).write_text(f"import pytest\n{text}", encoding="utf-8")
    paths = [str(Path(__file__).parent), *filter(None, [os.environ.get("PYTHONPATH")])]
    variables = {"CI": "true", "SALMONRUN_SHARED": str(tmp_path)}
    variables |= {"PYTHONPATH": os.pathsep.join(paths), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    result = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-p", "peer_skips"],
        cwd=tmp_path,
        env=os.environ | variables,
        capture_output=True,
        text=True,
        check=False,
    )
    assert result.stdout.splitlines()[-1].startswith(summary)
    assert result.returncode == (folder == "real")
