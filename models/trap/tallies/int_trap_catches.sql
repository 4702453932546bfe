with

weeks as (

    select * from {{ ref('int_trap_weeks') }}

),

listed_periods as (

    select
        *,
        started_at < lag(ended_at) over (
            partition by population, year order by started_at, period_id
        ) as is_beside_another,
    from {{ ref('stg_trap_periods') }}
    where has_hours

),

-- Traps that only take turns are one trap. Filled apart and added, they would count hours twice.
periods as (

    select
        * exclude (trap),
        if(bool_or(is_beside_another) over season, trap, min(trap) over season) as trap,
    from listed_periods
    window season as (partition by population, year)

),

catches as (

    select * from {{ ref('trap_catches') }}
    where trial_id is null

),

tallies as (

    select * from {{ ref('trap_tallies') }}

),

period_catches as (

    select
        population,
        year,
        period_id,
        sum(count) as total,
        sum(count) filter (origin = 'natural') as natural_origin,
        sum(count) filter (origin = 'hatchery') as hatchery_origin,
    from catches
    group by all

),

from_periods as (

    select
        weeks.population,
        weeks.year,
        weeks.week_order,
        periods.period_id,
        periods.trap,
        periods.diel,
        periods.night_hours,
        periods.is_used,
        periods.started_at,
        periods.ended_at,
        epoch(
            least(periods.ended_at, weeks.ends_on + 1)
            - greatest(periods.started_at, weeks.starts_on)
        ) / 3600 as hours_fished,
        hours_fished / (epoch(periods.ended_at - periods.started_at) / 3600) as share_of_period,
        period_catches.total,
        period_catches.natural_origin,
        period_catches.hatchery_origin,
    from periods
    inner join weeks
        on
            periods.population = weeks.population
            and periods.year = weeks.year
            and periods.started_at < weeks.ends_on + 1
            and periods.ended_at > weeks.starts_on
    left join period_catches
        on
            periods.population = period_catches.population
            and periods.year = period_catches.year
            and periods.period_id = period_catches.period_id
    where weeks.basis = 'records'

),

from_tallies as (

    select
        weeks.population,
        weeks.year,
        weeks.week_order,
        true as is_used,
        coalesce(max(tallies.hours_fished), weeks.hours) as hours_fished,
        1 as share_of_period,
        sum(tallies.caught) as total,
        sum(tallies.caught) filter (tallies.origin = 'natural') as natural_origin,
        sum(tallies.caught) filter (tallies.origin = 'hatchery') as hatchery_origin,
    from tallies
    inner join weeks using (population, year, week)
    where weeks.basis = 'tallies' and not weeks.is_tail
    group by weeks.population, weeks.year, weeks.week_order, weeks.hours

),

both_grains as (

    select * from from_periods
    union all by name
    select * from from_tallies

),

by_origin as (

    select
        * exclude (total, natural_origin, hatchery_origin),
        unnest(['all', 'natural', 'hatchery']) as origin,
        unnest([total, natural_origin, hatchery_origin]) as fish,
    from both_grains

)

select
    * exclude (fish, share_of_period),
    coalesce(fish, 0) * share_of_period as caught,
from by_origin
-- An origin that a season never recorded is unknown, and not zero.
qualify origin = 'all' or count(fish) over (partition by population, year, origin) > 0
