with

counts as (
    select * from {{ ref('int_genetics_counts') }}
),

weekly_counts as (
    select * from {{ ref('gmr_weekly_counts') }}
),

weekly_outmigrants as (
    select * from {{ ref('weekly_outmigrants') }}
),

-- Weeks that name no source serve a source that has none of its own.
sampled as (
    select
        population,
        year,
        counts.source,
        weekly_counts.week,
        weekly_counts.starts_on,
        coalesce(weekly_counts.juveniles, weekly_counts.genotyped) as juveniles,
    from counts
    inner join weekly_counts using (population, year)
    where
        weekly_counts.source in (counts.source, 'input')
        and weekly_counts.week is not null
        and coalesce(weekly_counts.juveniles, weekly_counts.genotyped) is not null
    qualify rank() over (
        partition by population, year, counts.source order by weekly_counts.source = 'input'
    ) = 1
),

sources as (
    select distinct
        population,
        year,
        source,
    from sampled
),

-- Natural outmigrants, where the trap's records tell the origins apart.
passed as (
    select
        population,
        year,
        sources.source,
        weekly_outmigrants.week,
        weekly_outmigrants.starts_on,
        weekly_outmigrants.outmigrants,
    from weekly_outmigrants
    inner join sources using (population, year)
    where weekly_outmigrants.is_default_method and weekly_outmigrants.origin != 'hatchery'
    qualify rank() over (
        partition by population, year order by weekly_outmigrants.origin = 'all'
    ) = 1
),

stacked as (
    select * from passed
    union all by name
    select sampled.* from sampled
    semi join passed using (population, year)
),

weeks as (
    select
        population,
        year,
        source,
        week,
        min(starts_on) as starts_on,
        coalesce(sum(juveniles), 0)::bigint as juveniles,
        coalesce(sum(outmigrants), 0) as outmigrants,
    from stacked
    group by all
)

select
    *,
    juveniles / nullif(sum(juveniles) over season, 0) as share_of_sample,
    outmigrants / nullif(sum(outmigrants) over season, 0) as share_of_outmigrants,
from weeks
window season as (partition by population, year, source)
order by population, year, source, starts_on, week
