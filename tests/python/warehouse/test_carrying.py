"""Rows carried over from the last build are those that a fresh one gives."""

import json
import os
from types import SimpleNamespace

import duckdb
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness import Warehouse, write_folder
from job_examples import noisy_sum
from salmonrun.jobs.job import Job
from salmonrun.studies.simulation import simulate_seasons
from salmonrun.warehouse import carrying
from salmonrun.warehouse.build import build
from salmonrun.warehouse.dbt_request import JOB_OPTIONS_VARIABLE
from salmonrun.warehouse.models import run_jobs

DBT = SimpleNamespace(this=SimpleNamespace(identifier="totals"))
FITTED = []
ELK, ONEIL = ("Elk", 1, "a"), ("O'Neil", 2, "b")


def totals(session, fish, factor):
    FITTED.append({name for name, *_ in fish.fetchall()} - {None})
    return fish.query(
        "fish",
        f"""
        select own.population, {factor} * sum(fish.count)::integer as total,
            list(fish.note order by fish.note) as notes
        from (select distinct population from fish where population is not null) as own
        join fish on fish.population = own.population or fish.population is null
        group by all
        """,
    )


@pytest.fixture
def rebuild(tmp_path, monkeypatch):
    monkeypatch.setattr(carrying, "FEWEST_ROWS", 1)
    monkeypatch.setenv(JOB_OPTIONS_VARIABLE, json.dumps({"cache_dir": str(tmp_path / "cache")}))

    def rebuild(*rows, factor=1, fit=totals):
        session = duckdb.connect()
        session.execute("create table given (population varchar, count integer, note varchar)")
        session.executemany("insert into given values (?, ?, ?)", rows)
        tables = {"fish": session.table("given")}
        fresh = sorted(totals(session, **tables, factor=factor).fetchall())
        FITTED.clear()
        assert (
            carrying.fit_changed(DBT, session, fit, tables, {"factor": factor}).fetchall() == fresh
        )
        return set().union(*FITTED)

    return rebuild


def test_only_the_rivers_that_changed_are_fitted(rebuild):
    assert rebuild(ELK) == {"Elk"}
    assert rebuild(ONEIL, ELK) == {"O'Neil"}
    assert rebuild(ELK, ONEIL) == set()
    assert rebuild(ELK, ELK, ONEIL) == {"Elk"}
    assert rebuild(ONEIL) == set()
    assert rebuild(ONEIL, ELK) == {"Elk"}


def test_a_row_for_every_river_or_an_option_changes_them_all(rebuild):
    rebuild(ELK, ONEIL)
    assert rebuild(ELK, ONEIL, (None, 5, "c")) == {"Elk", "O'Neil"}
    assert rebuild(("Elk", 3, "a"), ONEIL, (None, 5, "c")) == {"Elk"}
    assert rebuild(("Elk", 3, "a"), ONEIL, (None, 5, "c"), factor=2) == {"Elk", "O'Neil"}


def test_a_damaged_entry_is_fitted_again(rebuild, tmp_path):
    rebuild(ELK)
    [entry] = (tmp_path / "cache").iterdir()
    entry.write_bytes(entry.read_bytes()[:-40])
    assert rebuild(ELK) == {"Elk"}


def with_a_slow_job(session, fish, factor):
    lengths = pd.DataFrame({"length": [1.0], "tag": ["052888"]})
    run_jobs([Job("slow", noisy_sum, {"fish": lengths}, {"seed": 1, "log": os.environ["JOB_LOG"]})])
    return totals(session, fish, factor)


def test_the_slow_jobs_behind_carried_rows_stay_in_use(rebuild, tmp_path, monkeypatch):
    monkeypatch.setenv("JOB_LOG", str(tmp_path))
    rebuild(ELK, fit=with_a_slow_job)
    entries = list((tmp_path / "cache").iterdir())
    for entry in entries:
        os.utime(entry, (0, 0))
    assert rebuild(ELK, fit=with_a_slow_job) == set()
    assert [entry.stat().st_mtime > 0 for entry in entries] == [True, True]


def test_a_fit_that_uses_what_it_is_not_given_is_refused(rebuild):
    hidden = 2
    with pytest.raises(TypeError, match="goes unseen"):
        rebuild(ELK, fit=lambda session, fish, factor: totals(session, fish, hidden))
    with pytest.raises(ValueError, match="Sixes"):
        rebuild(ELK, fit=lambda session, **_: session.sql("select 'Sixes' as population"))


@pytest.mark.parametrize(
    "cells",
    [
        # DuckDB's own hash gives these 8,100 texts only 256 values.
        "select format('SIM-202{}-A00010{}-b', chr(a::int), chr(b::int)) "
        "from range(33, 123) t(a), range(33, 123) u(b)",
        "values ([]::int[]), (null), ([null]), ([0])",
        "values (''), (null), ('null'), (' ')",
        "values (0::double), (null), ('nan'), (1e-300)",
    ],
)
def test_unlike_cells_give_unlike_digests(cells):
    rows = duckdb.connect().sql(
        f"select (row_number() over ())::text as population, * from ({cells})"
    )
    assert len(set(carrying._digests({"rows": rows}, "population").values())) == len(rows)


@given(st.lists(st.tuples(st.integers(0, 2), st.sampled_from("ab")), min_size=2, max_size=5))
def test_rows_that_swap_cells_change_the_digest_and_their_order_does_not(rows):
    def digest(rows):
        frame = pd.DataFrame(rows, columns=["count", "note"]).assign(population="Elk")
        return carrying._digests({"rows": duckdb.from_df(frame)}, "population")

    swapped = [(rows[0][0], rows[1][1]), (rows[1][0], rows[0][1]), *rows[2:]]
    assert digest(rows[::-1]) == digest(rows)
    assert (digest(swapped) == digest(rows)) == (sorted(swapped) == sorted(rows))


def test_a_rebuild_after_one_rivers_new_season_equals_a_fresh_build(tmp_path):
    def write(*seasons):
        sizes = {"spawners": 900, "marks": 60, "juveniles": 200}
        designs = [{"population": name, "year": year} | sizes for name, year in seasons]
        tables = simulate_seasons(["carcass", "genetics"], designs, seed=1)
        settings = (
            "[carcass]\nbootstrap_replicates = 200\n[breeders]\nresamples = 500\n"
            "[genetics]\ninfer_pedigree = false"
        )
        return write_folder(tmp_path / "rivers", settings=settings, **tables)

    earlier = [("Elk", 2020), ("Sixes", 2019), ("Sixes", 2020)]
    build(write(*earlier), tmp_path / "grown.duckdb")
    folder = write(*earlier, ("Elk", 2021))
    grown, fresh = (Warehouse(build(folder, tmp_path / f"{it}.duckdb")) for it in ("grown", "new"))
    # In the same order too, since that is the order of later sums.
    names = fresh.sql("select table_name from duckdb_tables() where schema_name = 'main'")
    for name in {*names.table_name, "history"} - {"build_info"}:
        pd.testing.assert_frame_equal(
            grown.sql(f"from {name}"), fresh.sql(f"from {name}"), check_exact=True, obj=name
        )
    entries = [path.read_bytes() for path in (tmp_path / "grown.duckdb.cache").iterdir()]
    assert sum(entry.endswith(b" rows keys jobs") for entry in entries) >= 4
