select
    population,
    quantity,
    method,
    source,
    origin,
    age,
    first_year,
    last_year,
    role,
    factor,
    1 / factor as share_seen,
    factor_cv,
    scatter_cv,
    calibrated_on,
    overlap_years,
from {{ fit_rows('int_estimates_history_fits', 'scales', 'population') }}
order by population, role != 'reference', first_year, quantity, method, source, origin, age
