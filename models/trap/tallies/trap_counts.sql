with

catches as (

    select * from {{ ref('int_trap_catches') }}

),

weeks as (

    select * from {{ ref('int_trap_weeks') }}
    where basis != 'reported'

),

-- Day and night are kept apart only in weeks in which every period is one or the other.
stratified as (

    select
        * exclude (diel),
        case
            when bool_or(diel is null and is_used) over trap_week then 'all'
            else coalesce(diel, 'all')
        end as diel,
        coalesce(
            avg(night_hours) filter (diel is not null) over trap_week,
            avg(night_hours) filter (diel is not null) over (partition by population, year, origin),
            12
        ) / 24 as night_share,
    from catches
    window trap_week as (partition by population, year, week_order, trap, origin)

),

tallied as (

    select
        population,
        year,
        week_order,
        trap,
        diel,
        origin,
        any_value(night_share) as night_share,
        count(period_id) filter (is_used) as periods,
        coalesce(sum(hours_fished) filter (is_used), 0) as hours_fished,
        coalesce(sum(caught) filter (is_used), 0) as caught,
        coalesce(sum(caught) filter (not is_used), 0) as caught_set_aside,
    from stratified
    group by all

)

select
    tallied.population,
    tallied.year,
    weeks.week,
    tallied.week_order,
    weeks.starts_on,
    tallied.trap,
    tallied.diel,
    tallied.origin,
    weeks.basis,
    cast(tallied.periods as integer) as periods,
    weeks.hours * case tallied.diel
        when 'night' then tallied.night_share
        when 'day' then 1 - tallied.night_share
        else 1
    end as hours,
    tallied.hours_fished,
    tallied.caught,
    tallied.caught_set_aside,
from tallied
inner join weeks using (population, year, week_order)
order by all
