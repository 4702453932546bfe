with

calendar as (

    select * from {{ ref('stg_calendar_weeks') }}

),

agency_weeks as (

    select * from {{ ref('statistical_weeks') }}

),

periods as (

    select * from {{ ref('stg_trap_periods') }}
    where has_hours

),

tallies as (

    select * from {{ ref('trap_tallies') }}

),

reported as (

    select * from {{ ref('reported_outmigrants') }}

),

seasons as (

    select * from {{ ref('trap_seasons') }}

),

dated_weeks as (

    select
        calendar.*,
        'records' as basis,
        exists(
            select 1
            from periods
            where
                periods.population = calendar.population
                and periods.year = calendar.year
                and periods.started_at < calendar.ends_on + 1
                and periods.ended_at > calendar.starts_on
        ) as is_listed,
    from calendar

),

numbered_rows as (

    select
        tallies.population,
        tallies.year,
        'tallies' as basis,
        tallies.week,
        tallies.input_line,
    from tallies
    anti join periods using (population, year)
    union all
    select
        population,
        year,
        'reported' as basis,
        week,
        input_line,
    from reported

),

numbered_gaps as (

    select
        population,
        year,
        basis,
        week,
        min(input_line) as first_line,
        greatest(max(week) over season, 52) as weeks_in_year,
        week - coalesce(
            lag(week) over (season order by week), max(week) over season - weeks_in_year
        ) as gap_before,
    from numbered_rows
    group by population, year, basis, week
    window season as (partition by population, year, basis)

),

-- Weeks without dates form a circle, and the season starts after its widest gap.
numbered_seasons as (

    select
        population,
        year,
        basis,
        weeks_in_year,
        first(week order by gap_before desc, first_line asc, week asc) as first_week,
        list(week) as listed_weeks,
        unnest(range(-26, 80)) as week_index,
    from numbered_gaps
    group by population, year, basis, weeks_in_year

),

numbered_weeks as (

    select
        population,
        year,
        basis,
        week_index,
        (first_week + week_index - 1 + weeks_in_year) % weeks_in_year + 1 as week,
        week_index between 0 and weeks_in_year - 1
        and list_contains(listed_weeks, week) as is_listed,
    from numbered_seasons

),

candidates as (

    select * from dated_weeks
    union all by name
    select
        numbered_weeks.*,
        agency_weeks.starts_on,
        agency_weeks.ends_on,
    from numbered_weeks
    left join agency_weeks using (population, year, week)

),

listed_spans as (

    select
        *,
        min(week_index) filter (is_listed) over season as first_listed,
        max(week_index) filter (is_listed) over season as last_listed,
    from candidates
    window season as (partition by population, year, basis)

),

-- A tail reaches to the week of the stated number, if that lies within half a year.
full_spans as (

    select
        listed_spans.*,
        max(listed_spans.week_index) filter (
            listed_spans.week = seasons.migration_start_week
            and listed_spans.first_listed - listed_spans.week_index between 1 and 25
            and listed_spans.basis != 'reported'
        ) over season as tail_start,
        min(listed_spans.week_index) filter (
            listed_spans.week = seasons.migration_end_week
            and listed_spans.week_index - listed_spans.last_listed between 1 and 25
            and listed_spans.basis != 'reported'
        ) over season as tail_end,
    from listed_spans
    left join seasons using (population, year)
    window season as (partition by listed_spans.population, listed_spans.year, listed_spans.basis)

)

select
    population,
    year,
    basis,
    cast(week_index - coalesce(tail_start, first_listed) + 1 as integer) as week_order,
    cast(week as integer) as week,
    starts_on,
    ends_on,
    24 * coalesce(ends_on - starts_on + 1, 7) as hours,
    week_index not between first_listed and last_listed as is_tail,
from full_spans
where week_index between coalesce(tail_start, first_listed) and coalesce(tail_end, last_listed)
