-- One row per population, year, source and number of juveniles.
with

results as (
    select * from {{ ref('int_genetics_breeder_fits') }}
)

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
from results
where part = 'points'
order by population, year, source, juveniles
