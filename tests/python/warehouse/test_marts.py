import hashlib
import shutil

import duckdb
import pytest

from harness import CHECKOUT
from salmonrun import __version__
from salmonrun.project import SEEDS_DIR


def test_every_mart_and_column_is_described_with_the_grain_first(published):
    tables = published.sql("""
        select table_name, comment from duckdb_tables() where schema_name = 'main'
        union all select view_name, comment from duckdb_views() where not internal
    """)
    assert tables[~tables.comment.str.startswith("One row", na=False)].table_name.tolist() == []
    undescribed = published.sql("""
        select table_name || '.' || column_name as name from duckdb_columns()
        where schema_name = 'main' and not internal and comment is null
    """)
    assert undescribed.name.tolist() == []


def test_every_method_and_quantity_is_in_the_glossary(published, simulated):
    for warehouse in (published, simulated):
        unexplained = warehouse.sql("""
            select unnest([method, quantity]) as name from estimates
            except select name from glossary
        """)
        assert unexplained.name.tolist() == []


def test_every_printed_figure_is_reproduced_or_has_a_reason(published):
    rows = published.sql("from published_comparison")
    assert len(rows) == len(published.sql("from raw.printed_figures"))
    assert rows[rows.reason.str.startswith("No reason", na=False)].to_dict("records") == []
    assert rows.study.nunique() == 5


def test_the_warehouse_records_how_it_was_made(published):
    info = published.sql("from build_info").iloc[0]
    assert (info.product_version, info.format_version, info.seed) == (__version__, 1, 1)
    stored = published.sql("from build_inputs where file = 'gmr_tallies.csv'").sha256[0]
    assert stored == hashlib.sha256((SEEDS_DIR / "gmr_tallies.csv").read_bytes()).hexdigest()
    assert (
        published.sql("from build_settings where name = 'estimates.moving_average_years'").value[0]
        == "5"
    )


@pytest.mark.parametrize(
    ("damage", "rule"),
    [
        ("source = null", "a key is null"),
        ("year = null", "the year is null"),
        ("method = 'one'", "the key is repeated"),
        ("is_preferred = true", "not exactly one row is preferred"),
        ("estimate = null, caution = null", "a null estimate has no reason"),
        ("se = 'inf'", "the estimate or its standard error is not finite"),
        ("upper_95 = 'nan'", "a limit is not a number"),
        ("lower_95 = -1", "a number is negative"),
        ("upper_95 = estimate - 1", "the limits do not bracket the estimate"),
    ],
)
def test_each_rule_for_estimates_can_fail(published, tmp_path, damage, rule):
    test = (CHECKOUT / "tests" / "dbt" / "estimates_are_sound.sql").read_text("utf-8")
    with duckdb.connect(shutil.copy(published.path, tmp_path / "copy.duckdb")) as connection:
        connection.execute(f"update estimates set {damage} where population = 'Klamath'")
        broken = connection.sql(test.replace("{{ ref('estimates') }}", "main.estimates")).df()
    assert rule in set(broken.broken_rule)
