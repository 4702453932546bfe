-- One row per population, year and method: all spawners, unsurveyed reaches included.
select
    population,
    year,
    method,
    estimate,
    se,
    lower_95,
    upper_95,
    interval_method,
    caution,
    -- For models that run before estimates, and so cannot read its is_preferred.
    row_number() over (partition by population, year order by estimate is null, method_rank) = 1
        as is_first_choice,
from {{ ref('int_carcass_fits') }}
where part = 'totals'
