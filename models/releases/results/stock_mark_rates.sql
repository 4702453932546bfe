-- One row per driver stock and brood year. RMIS releases win over the user's totals.
with

stock_releases as (
    select distinct
        population,
        release_id,
        brood_year,
        released,
        marked,
    from {{ ref('int_releases_by_stock') }}
),

hatchery_releases as (
    select * from {{ ref('hatchery_releases') }}
),

unioned as (
    select
        population,
        brood_year,
        'rmis' as basis,
        cast(sum(released) as bigint) as released,
        cast(sum(marked) as bigint) as marked,
    from stock_releases
    group by all
    union all
    select
        stock,
        brood_year,
        'tallies' as basis,
        released,
        marked,
    from hatchery_releases
)

select
    *,
    marked / nullif(released, 0) as mark_rate,
from unioned
qualify row_number() over (partition by population, brood_year order by basis = 'tallies') = 1
order by population, brood_year
