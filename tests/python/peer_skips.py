"""A pytest plugin: in CI, with the reference files present, no comparison with them may skip."""

import os

import pytest

from harness import SHARED


def refuse_skip(report, path):
    if not (report.skipped and os.environ.get("CI") and (SHARED / "real").is_dir()):
        return report
    reason = report.longrepr[2] if isinstance(report.longrepr, tuple) else "it is expected to fail"
    if "reference data" in reason or (path.is_file() and "real_path" in path.read_text("utf-8")):
        report.outcome = "failed"
        report.longrepr = f"The reference files are present, but this did not run: {reason}"
        vars(report).pop("wasxfail", None)
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport(item):
    return refuse_skip((yield), item.path)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    return refuse_skip((yield), collector.path)
