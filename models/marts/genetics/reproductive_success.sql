-- One row per population, year, source, origin and sex of marks.
with

results as (
    select * from {{ ref('int_genetics_breeder_fits') }}
)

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
from results
where part = 'success'
order by population, year, source, origin, sex
