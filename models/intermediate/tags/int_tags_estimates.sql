-- One row per driver stock, year, method, origin and age.
select
    population,
    year,
    quantity,
    method,
    source,
    origin,
    sex,
    age,
    estimate,
    se,
    lower_95,
    upper_95,
    interval_method,
    caution,
from {{ ref('int_tags_driver_stock') }}
where part = 'estimates'
