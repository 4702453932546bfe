with

calibrations as (

    select * from {{ ref('redd_calibration') }}
    where method = 'redd_regression'

),

last_years as (

    select
        population,
        series,
        max(year) as year,
    from {{ ref('redd_calibration_years') }}
    group by all

),

summary as (

    select * from {{ ref('redd_summary') }}

),

figures as (

    select
        population,
        last_years.year,
        'calibration_on_' || calibrations.years_used || '_years' as quantity,
        calibrations.method,
        series as source,
        'r_squared' as statistic,
        calibrations.r_squared as value,
    from calibrations
    inner join last_years using (population, series)
    union all
    select
        population,
        year,
        'share_above_trap' as quantity,
        'redd_count' as method,
        'input' as source,
        'estimate' as statistic,
        share_above_trap as value,
    from summary

)

select
    *,
    'all' as origin,
    'all' as sex,
    'all' as age,
from figures
where value is not null
