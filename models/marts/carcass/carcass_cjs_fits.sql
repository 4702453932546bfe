-- One row per population and year in which the open model was fitted.
select
    population,
    year,
    capture_probability,
    weekly_persistence,
    fit_p_value,
    failed_replicates,
from {{ ref('int_carcass_fits') }}
where part = 'cjs' and capture_probability is not null
order by all
