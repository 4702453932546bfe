select {{ estimate_columns() }}
from {{ fit_rows('int_redd_fits', 'estimates') }}
