-- One row per population, year, source and rarefaction curve.
with

results as (
    select * from {{ ref('int_genetics_breeder_fits') }}
)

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
from results
where part = 'fits' and method != 'rarefaction_chao'
order by population, year, source, method
