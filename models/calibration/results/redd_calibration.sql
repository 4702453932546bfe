select
    population,
    series,
    method,
    years_used,
    years,
    slope,
    slope_se,
    intercept,
    residual_sd,
    r_squared,
    is_applied,
    caution,
from {{ fit_rows('int_calibration_fits', 'fits', 'population') }}
order by all
