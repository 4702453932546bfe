"""Writing and opening the DuckDB file."""
