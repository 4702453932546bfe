with

estimates as (
    select * from {{ ref('int_estimates') }}
),

ranked as (
    {{ with_preference('estimates') }}
)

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
    se / nullif(estimate, 0) as cv,
    lower_95,
    upper_95,
    interval_method,
    cv <= 0.15 as meets_cv_standard,
    preference = 1 as is_preferred,
    caution,
from ranked
order by
    population, year, quantity, origin, sex <> 'all', sex, age <> 'all', age, preference
