with

agency_weeks as (

    select
        population,
        year,
        week,
        starts_on,
        ends_on,
    from {{ ref('statistical_weeks') }}

),

periods as (

    select * from {{ ref('stg_trap_periods') }}
    where has_hours

),

agency_spans as (

    select
        population,
        year,
        arg_min(week, starts_on) as first_week,
        arg_max(week, starts_on) as last_week,
        min(starts_on) as first_day,
        max(ends_on) as last_day,
    from agency_weeks
    group by all

),

-- An agency's calendar is carried on in steps of seven days, for two years each way.
steps as (

    select cast(unnest(range(1, 105)) as integer) as step

),

weeks_before as (

    select
        agency_spans.population,
        agency_spans.year,
        (agency_spans.first_week - steps.step + 103) % 52 + 1 as week,
        agency_spans.first_day - 7 * steps.step as starts_on,
        agency_spans.first_day - 7 * steps.step + 6 as ends_on,
    from agency_spans
    cross join steps

),

weeks_after as (

    select
        agency_spans.population,
        agency_spans.year,
        (least(agency_spans.last_week, 52) + steps.step - 1) % 52 + 1 as week,
        agency_spans.last_day + 7 * steps.step - 6 as starts_on,
        agency_spans.last_day + 7 * steps.step as ends_on,
    from agency_spans
    cross join steps

),

-- Other seasons get the default weeks, with half a year on each side for the unfished tails.
default_sundays as (

    select
        periods.population,
        periods.year,
        cast(unnest(generate_series(
            {{ default_week_start('min(periods.started_at)') }} - 7 * 27,
            {{ default_week_start('max(periods.ended_at)') }} + 7 * 27,
            interval 7 day
        )) as date) as starts_on,
    from periods
    anti join agency_spans using (population, year)
    group by periods.population, periods.year

),

weeks as (

    select * from agency_weeks
    union all
    select * from weeks_before
    union all
    select * from weeks_after
    union all
    select
        population,
        year,
        {{ default_week('starts_on') }} as week,
        starts_on,
        starts_on + 6 as ends_on,
    from default_sundays

)

select
    *,
    row_number() over (partition by population, year order by starts_on, week) as week_index,
from weeks
