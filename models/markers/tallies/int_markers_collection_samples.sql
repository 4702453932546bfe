with

samples as (
    select * from {{ ref('int_genetics_screened_samples') }}
),

baseline_samples as (
    select * from {{ ref('baseline_samples') }}
),

kept as (
    select * from samples
    where exclusion_reason is null
),

by_role as (
    select
        population,
        year,
        if(role = 'broodstock', role, role || 's') as collection,
        sample_id,
    from kept
),

by_origin as (
    select
        population,
        year,
        origin || ' spawners' as collection,
        sample_id,
    from kept
    where role = 'spawner' and origin is not null
    qualify count(distinct origin) over (partition by population, year) = 2
),

baseline as (
    select
        stock as population,
        null::integer as year,
        collection,
        sample_id,
    from baseline_samples
)

select * from by_role
union all
select * from by_origin
union all
select * from baseline
