-- One row per driver stock, year, distribution, origin, basis and age.
select
    population,
    year,
    distribution,
    origin,
    basis,
    cast(age as integer) as age,
    estimate as proportion,
    se,
from {{ ref('int_tags_driver_stock') }}
where part = 'distributions'
order by all
