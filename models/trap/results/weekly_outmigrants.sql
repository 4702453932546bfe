with

fits as (

    select * from {{ fit_rows('int_trap_fits', 'weeks') }}

),

reported as (

    select * from {{ ref('reported_outmigrants') }}

),

weeks as (

    select * from {{ ref('int_trap_weeks') }}

),

estimated as (

    select
        population,
        year,
        fits.method,
        fits.origin,
        weeks.week,
        week_order,
        weeks.starts_on,
        weeks.ends_on,
        fits.estimate as outmigrants,
        fits.se,
        fits.lower_95,
        fits.upper_95,
        round(fits.filled / nullif(fits.estimate, 0), 12) as share_filled,
        fits.efficiency,
        fits.efficiency_stratum,
    from fits
    inner join weeks using (population, year, week_order)
    where weeks.basis != 'reported'

),

reported_by_origin as (

    select
        population,
        year,
        week,
        unnest(['all', origin]) as split,
        outmigrants,
    from reported

),

taken_as_given as (

    select
        population,
        year,
        'reported' as method,
        reported_by_origin.split as origin,
        week,
        weeks.week_order,
        weeks.starts_on,
        weeks.ends_on,
        sum(reported_by_origin.outmigrants) as outmigrants,
    from reported_by_origin
    inner join weeks using (population, year, week)
    where weeks.basis = 'reported' and reported_by_origin.split is not null
    group by all

),

all_methods as (

    select * from estimated
    union all by name
    select * from taken_as_given

)

select
    *,
    method = first(method) over (
        partition by population, year
        order by list_position(['trap_smoothed', 'trap_stratified', 'reported'], method)
    ) as is_default_method,
from all_methods
order by population, year, method, origin, week_order
