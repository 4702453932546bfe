-- One row per driver stock, year, origin and basis.
select
    population,
    year,
    origin,
    basis,
    younger_age,
    older_age,
    projected_fraction,
    observed_fraction,
    difference,
    difference_se,
    lower_95,
    upper_95,
    p_value,
    caution,
from {{ ref('int_tags_driver_stock') }}
where part = 'diagnostics'
order by all
