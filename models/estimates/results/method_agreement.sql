with

pairs as (
    select * from {{ fit_rows('int_spawners_fits', 'pairs') }}
    union all
    select * from {{ fit_rows('int_estimates_fits', 'pairs') }}
)

select
    population,
    year,
    quantity,
    origin,
    sex,
    age,
    method,
    source,
    estimate,
    other_method,
    other_source,
    other_estimate,
    estimate / nullif(other_estimate, 0) as ratio,
    z,
    p_value,
    agrees,
    is_of_best as is_best_of_surveys,
    is_error_assumed,
    has_sparse as has_few_recaptures,
from pairs
order by all
