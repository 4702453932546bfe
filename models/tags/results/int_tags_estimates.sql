select {{ estimate_columns() }}
from {{ fit_rows('int_tags_fits', 'estimates') }}
