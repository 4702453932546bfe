with

records as (
    select * from {{ ref('int_carcass_records') }}
),

weekly_tallies as (
    select * from {{ ref('int_carcass_weekly_tallies') }}
),

first_sights as (
    select
        population,
        year,
        week,
        min(surveyed_on) as first_surveyed_on,
        sum(count) as captured,
        sum(if(is_chopped, 0, count)) as tagged,
        sum(count) filter (
            condition = 'fresh' and sex = 'female' and spawn_status is not null
        ) as fresh_females,
        sum(if(condition = 'fresh' and sex = 'female' and spawn_status = 'unspawned', count, 0))
            as unspawned,
    from records
    group by all
    union all by name
    select
        population,
        year,
        week,
        sum(captured) as captured,
        sum(tagged) as tagged,
    from weekly_tallies
    group by all
),

recoveries as (
    select
        population,
        year,
        cells.recovery_week as week,
        sum(cells.recovered) as recovered,
        sum(cells.resighted) as resighted,
        sum(cells.chopped) as chopped,
    from {{ ref('carcass_recovery_matrix') }} as cells
    semi join first_sights using (population, year)
    group by all
),

surveys as (
    select
        population,
        year,
        week,
        first_sights.* exclude (population, year, week),
        recoveries.* exclude (population, year, week),
    from first_sights
    full join recoveries using (population, year, week)
),

calendar as (
    select
        population,
        year,
        unnest(generate_series(min(week), max(week)))::integer as week,
        -- Weekly tallies may come without tags or recoveries, which are then unknown, not zero.
        count(tagged) > 0 as has_tags,
        count(first_surveyed_on) + count(recovered) > 0 as has_recoveries,
    from surveys
    group by population, year
),

filled as (
    select
        calendar.*,
        surveys.* exclude (population, year, week),
        surveys.week is not null as is_surveyed,
    from calendar
    left join surveys using (population, year, week)
)

select
    population,
    year,
    week,
    is_surveyed,
    first_surveyed_on,
    if(is_surveyed, coalesce(captured, 0), null)::bigint as captured,
    if(is_surveyed and has_tags, coalesce(tagged, 0), null)::bigint as tagged,
    if(is_surveyed and has_recoveries, coalesce(recovered, 0), null)::bigint as recovered,
    if(is_surveyed and has_recoveries, coalesce(resighted, 0), null)::bigint as resighted,
    if(
        is_surveyed and has_tags and has_recoveries,
        coalesce(tagged, 0) + coalesce(resighted - chopped, 0), null
    )::bigint as released,
    fresh_females::bigint as fresh_females,
    unspawned / nullif(fresh_females, 0) as prespawn_mortality,
from filled
order by population, year, week
