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
from {{ fit_rows('int_tags_fits', 'diagnostics') }}
order by all
