select {{ estimate_columns() }}
from {{ fit_rows('int_calibration_fits', 'estimates', 'population') }}
