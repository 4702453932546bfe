-- One row per population, year, quantity and method: spawners from redds.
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
from ({{ union_models(['int_redd_fits', 'int_redd_calibrations']) }})
where part = 'estimate'
