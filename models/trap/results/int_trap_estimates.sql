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
    {{ cautions([
        caution('no_interval', 'note',
            "'This is the sum of weekly estimates that were taken as given, and has no interval.'"),
        caution('weeks_left_out', 'may_run_low', "'Weeks that have no row are left out.'",
            'weeks_missing > 0'),
        caution('one_origin_listed', 'note',
            "format('Only {}-origin fish are listed.', some_origin)",
            "origin = 'all' and is_one_origin"),
    ]) }} as cautions,
    {{ caution_text() }} as caution,
from weekly_sums
-- A stated total wins over a sum of weeks.
anti join reported_seasons using (population, year, quantity, source, origin, sex, age)
