"""Sizes past which a file is refused at once, rather than filling the memory."""

MAX_FILE_BYTES = 1_000_000_000  # on disk, and again once a gzip file or a workbook is unpacked
MAX_COLUMNS = 50_000
MAX_CELLS = 100_000_000  # of a Parquet file, or of the rectangle that a sheet's cells span
MAX_SETTINGS_BYTES = 1_000_000
MAX_FINDINGS_OF_A_KIND = 1_000  # in one column of one file; the rest are counted
MAX_SQL_SECONDS = 120  # for one expression of a mapping on one file
