-- Reaches add up to their season, and the share above the trap is a share.
with

reaches as (

    select
        population,
        year,
        sum(spawners) as spawners,
    from {{ ref('redd_reach_counts') }}
    group by all

)

select summary.*
from {{ ref('redd_summary') }} as summary
left join reaches using (population, year)
where
    (summary.basis = 'records' and abs(summary.spawners - coalesce(reaches.spawners, 0)) > 0.01)
    or summary.share_above_trap not between 0 and 1.000001
