select
    population,
    year,
    day,
    estimate,
    se,
    is_filled,
from {{ fit_rows('int_live_fits', 'days') }}
order by all
