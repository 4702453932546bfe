-- One row per population, series, method and choice of years.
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
from {{ ref('int_redd_calibrations') }}
where part = 'fit'
order by all
