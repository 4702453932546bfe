select
    population,
    year,
    source,
    term,
    unit,
    coefficient,
    se,
    z,
    p_value,
    rate_ratio,
    lower_95,
    upper_95,
    marks,
    theta,
    caution,
from {{ fit_rows('int_genetics_breeder_fits', 'effects', 'population, year, source') }}
order by population, year, source, term
