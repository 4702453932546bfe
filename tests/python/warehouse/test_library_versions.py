"""The same seed can give other intervals under another NumPy."""

import json
import shutil
from importlib import metadata

import duckdb

from harness import invoke, release_warehouse
from salmonrun.warehouse import provenance


def changes(old, new):
    rows = json.loads(invoke("diff", old, new, "--format", "json").stdout)
    return {row["name"]: (row["old"], row["new"]) for row in rows if row["kind"] == "build"}


def test_diff_names_the_library_that_changed(published, tmp_path):
    old, numpy = shutil.copy(published.path, tmp_path), metadata.version("numpy")
    with duckdb.connect(old) as connection:
        edit = f"replace(library_versions, 'numpy {numpy}', 'numpy 1.0')"
        connection.execute(f"update build_info set library_versions = {edit}")
    assert changes(old, published.path) == {"numpy": ("1.0", numpy)}
    assert changes(release_warehouse(tmp_path), published.path)["numpy"] == ("not recorded", numpy)


def test_another_reader_of_workbooks_is_a_reason_to_build_again(monkeypatch):
    before = provenance.build_hash([], 1, [])
    versions = provenance.library_versions() | {"python-calamine": "0"}
    monkeypatch.setattr(provenance, "library_versions", lambda: versions)
    assert provenance.build_hash([], 1, []) != before
