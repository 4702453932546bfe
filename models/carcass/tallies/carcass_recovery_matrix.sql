with

sightings as (
    select * from {{ ref('carcass_sightings') }}
),

weekly_recoveries as (
    select tallies.* from {{ ref('carcass_weekly_recoveries') }} as tallies
    anti join {{ ref('carcasses') }} using (population, year)
),

cells as (
    select
        population,
        year,
        tag_week,
        week as recovery_week,
        1 as recovered,
        0 as resighted,
        0 as chopped,
    from sightings
    where is_first_recovery
    union all
    select
        population,
        year,
        last_seen_week as tag_week,
        week as recovery_week,
        0 as recovered,
        is_resighting::integer as resighted,
        is_chopped::integer as chopped,
    from sightings
    where is_counted
    union all
    -- Tallies hold first recoveries only, so each history is taken to end there.
    select
        population,
        year,
        tag_week,
        recovery_week,
        recovered,
        if(tag_week = recovery_week, 0, recovered) as resighted,
        recovered as chopped,
    from weekly_recoveries
)

select
    population,
    year,
    tag_week,
    recovery_week,
    sum(recovered)::bigint as recovered,
    sum(resighted)::bigint as resighted,
    sum(chopped)::bigint as chopped,
from cells
where recovered + resighted + chopped > 0
group by all
order by all
