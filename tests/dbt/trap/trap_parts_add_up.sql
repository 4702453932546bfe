-- No fish is lost on the way to the tallies, weeks add up to seasons, and origins never exceed all.
with

summary as (

    select * from {{ ref('trap_summary') }}

),

periods_with_hours as (

    select * from {{ ref('stg_trap_periods') }}
    where has_hours

),

listed as (

    select
        population,
        year,
        sum(catches.count) as fish,
    from {{ ref('trap_catches') }} as catches
    semi join periods_with_hours using (population, year, period_id)
    where catches.trial_id is null
    group by all

),

weekly as (

    select
        population,
        year,
        method,
        origin,
        sum(outmigrants) as outmigrants,
    from {{ ref('weekly_outmigrants') }}
    group by all

)

select
    population,
    year,
    'catch' as broken,
from listed
left join summary using (population, year)
where
    coalesce(summary.origin, 'all') = 'all'
    and abs(listed.fish - coalesce(summary.caught + summary.caught_set_aside, 0)) > 1

union all

select
    population,
    year,
    'weeks' as broken,
from summary
left join weekly using (population, year, method, origin)
where abs(summary.outmigrants - coalesce(weekly.outmigrants, 0)) > 1e-9 * summary.outmigrants

union all

select
    population,
    year,
    'origins' as broken,
from weekly
group by population, year, method
having sum(if(origin = 'all', -outmigrants, outmigrants)) > 1e-9 * sum(outmigrants)
