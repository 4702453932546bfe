with

fits as (

    select * from {{ fit_rows('int_trap_fits', 'estimates') }}

),

reported_weeks as (

    select * from {{ ref('weekly_outmigrants') }}
    where method = 'reported'

),

reported_seasons as (

    select * from {{ ref('reported_estimates') }}

),

weekly_sums as (

    select
        population,
        year,
        'outmigrants' as quantity,
        method,
        'input' as source,
        origin,
        'all' as sex,
        'all' as age,
        sum(outmigrants) as estimate,
        max(week_order) - min(week_order) + 1 - count(*) as weeks_missing,
        max(origin) filter (origin != 'all') over season as some_origin,
        count(*) over season = 2 and min(estimate) over season = estimate as is_one_origin,
    from reported_weeks
    group by population, year, method, origin
    window season as (partition by population, year)

)

select {{ estimate_columns() }}
from fits

union all by name

select
    population,
    year,
    quantity,
    weekly_sums.method,
    source,
    origin,
    sex,
    age,
    weekly_sums.estimate,
    concat_ws(
        ' ',
        'This is the sum of weekly estimates that were taken as given, and has no interval.',
        if(weekly_sums.weeks_missing > 0, 'Weeks that have no row are left out.', null),
        if(
            weekly_sums.origin = 'all' and weekly_sums.is_one_origin,
            format('Only {}-origin fish are listed.', weekly_sums.some_origin),
            null
        )
    ) as caution,
from weekly_sums
-- A stated total wins over a sum of weeks.
anti join reported_seasons using (population, year, quantity, source, origin, sex, age)
