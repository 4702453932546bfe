select
    population,
    year,
    source,
    origin,
    sex,
    marks,
    offspring,
    offspring / marks as offspring_per_mark,
    estimate as relative_success,
    lower_95,
    upper_95,
    interval_method,
    caution,
from {{ fit_rows('int_genetics_breeder_fits', 'success', 'population, year, source') }}
order by population, year, source, origin, sex
