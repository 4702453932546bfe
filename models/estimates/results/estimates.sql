with

methods as (
    select
        name as method,
        preference_rank,
    from {{ ref('glossary') }}
    where kind = 'method'
),

estimates as (
    select
        judged.*,
        methods.preference_rank,
    from {{ ref('int_estimates') }} as judged
    left join methods using (method)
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
    meets_cv_standard,
    is_preferred,
    caution,
    cv_verdict,
    cv_verdict_reason,
    preference_reason,
from estimates
order by
    population, year, quantity, origin, sex <> 'all', sex, age <> 'all', age,
    not is_preferred, estimate is null, preference_rank, source
