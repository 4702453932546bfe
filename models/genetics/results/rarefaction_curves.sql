select
    population,
    year,
    source,
    juveniles,
    mean_parents,
    resampling_lower_95,
    resampling_upper_95,
    beverton_holt_parents,
    hockey_stick_parents,
from {{ fit_rows('int_genetics_breeder_fits', 'points', 'population, year, source') }}
order by population, year, source, juveniles
