-- One row per driver-stock figure that has an independent one to stand beside.
with

driver_stock as (
    select * from {{ ref('int_tags_driver_stock') }}
),

runs as (
    select * from driver_stock
    where part = 'estimates' and method = 'driver_stock_shared_ratio'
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
        caution,
    from driver_stock
    where part = 'age_comparisons'
)

select
    * exclude (caution),
    estimate - independent_estimate as difference,
    difference / nullif(independent_estimate, 0) as relative_difference,
    caution,
from unioned
order by all
