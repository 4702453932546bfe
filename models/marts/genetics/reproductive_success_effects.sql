-- One row per population, year, source and term of the model of offspring.
with

results as (
    select * from {{ ref('int_genetics_breeder_fits') }}
)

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
from results
where part = 'effects'
order by population, year, source, term
