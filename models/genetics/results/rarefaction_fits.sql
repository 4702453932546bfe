select
    population,
    year,
    source,
    method,
    juveniles,
    unique_parents,
    estimate as asymptote,
    lower_95 as resampling_lower_95,
    upper_95 as resampling_upper_95,
    initial_slope,
    mean_aicc,
    caution,
from {{ fit_rows('int_genetics_breeder_fits', 'fits', 'population, year, source') }}
where method != 'rarefaction_chao'
order by population, year, source, method
