import hashlib

from salmonrun import __version__
from salmonrun.runtime.project import SEEDS_DIR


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


def test_the_warehouse_records_how_it_was_made(published):
    info = published.sql("from build_info").iloc[0]
    assert (info.product_version, info.format_version, info.seed) == (__version__, 1, 1)
    stored = published.sql("from build_inputs where file = 'gmr_tallies.csv'").sha256[0]
    assert stored == hashlib.sha256((SEEDS_DIR / "gmr_tallies.csv").read_bytes()).hexdigest()
    assert (
        published.sql("from build_settings where name = 'estimates.moving_average_years'").value[0]
        == "5"
    )
