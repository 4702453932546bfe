select
    population,
    year,
    age,
    trait,
    event,
    statistic,
    p_value,
    p_value < 0.05 as is_selective,
from {{ fit_rows('int_live_fits', 'tests') }}
order by all
