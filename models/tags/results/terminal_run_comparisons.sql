with

age_comparisons as (
    select * from {{ fit_rows('int_tags_fits', 'age_comparisons') }}
),

runs as (
    select * from {{ ref('int_tags_estimates') }}
    where method = 'driver_stock_shared_ratio'
),

reported_estimates as (
    select * from {{ ref('reported_estimates') }}
),

unioned as (
    select
        population,
        year,
        quantity,
        origin,
        age,
        runs.estimate,
        runs.se,
        reported_estimates.source as independent_source,
        reported_estimates.estimate as independent_estimate,
        sqrt(reported_estimates.variance) as independent_se,
        runs.caution,
    from runs
    inner join reported_estimates using (population, year, quantity, origin, sex, age)
    union all
    select
        population,
        year,
        'age_fraction' as quantity,
        origin,
        age,
        estimate,
        se,
        'field sampling' as independent_source,
        field_estimate,
        field_se,
        null as caution,
    from age_comparisons
)

select
    * exclude (caution),
    estimate - independent_estimate as difference,
    difference / nullif(independent_estimate, 0) as relative_difference,
    caution,
from unioned
order by all
