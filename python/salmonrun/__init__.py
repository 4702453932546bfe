"""A DuckDB warehouse for salmon escapement and run size estimates."""

__version__ = "0.1.0"
