with

reaches as (
    select * from {{ ref('reaches') }}
),

unsurveyed as (
    select * from {{ ref('unsurveyed_reaches') }}
),

counted as (
    select
        population,
        year,
        reach,
        sum(count)::bigint as captured,
    from {{ ref('carcasses') }}
    where reach is not null
    group by all
),

seasons as (
    select
        population,
        year,
        sum(captured) as captured,
    from counted
    group by all
),

known_reaches as (
    select
        population,
        reach,
    from counted
    union
    select
        population,
        reach,
    from reaches
),

placed as (
    select
        population,
        year,
        reach,
        reaches.length_km,
        unsurveyed.reach is null as is_surveyed,
        if(is_surveyed, coalesce(counted.captured, 0), null) as captured,
        seasons.captured as season_captured,
    from seasons
    inner join known_reaches using (population)
    left join counted using (population, year, reach)
    left join unsurveyed using (population, year, reach)
    left join reaches using (population, reach)
)

select
    * exclude (season_captured),
    captured / length_km as carcasses_per_km,
    captured / nullif(season_captured, 0) as share_of_carcasses,
from placed
order by population, year, try_cast(reach as double), reach
