select
    population,
    year,
    capture_probability,
    weekly_persistence,
    fit_p_value,
    failed_replicates,
from {{ fit_rows('int_carcass_fits', 'cjs') }}
where capture_probability is not null
order by all
