-- One row per carcass total that its parts do not add up to.
with

estimates as (
    select * from {{ ref('int_carcass_estimates') }}
    where quantity = 'spawners'
),

splits as (
    select
        population,
        year,
        method,
        case
            when origin != 'all' then 'origins'
            when sex != 'all' then 'sexes'
            when age in ('jack', 'adult') then 'jacks and adults'
            else 'ages'
        end as parts,
        if(sex != 'all', age, 'all') as age,
        sum(estimate) as summed,
    from estimates
    where (origin, sex, age) != ('all', 'all', 'all')
    group by all
),

fish_recoveries as (
    select
        population,
        year,
        count(*) as summed,
    from {{ ref('carcass_sightings') }}
    where is_first_recovery
    group by all
)

select
    population,
    year,
    splits.parts,
from splits
inner join estimates using (population, year, method, age)
where
    estimates.origin = 'all' and estimates.sex = 'all'
    and abs(splits.summed - estimates.estimate) > 1e-6 * estimates.estimate
union all
select
    population,
    year,
    'recoveries' as parts,
from fish_recoveries
inner join {{ ref('carcass_counts') }} as counts using (population, year)
where fish_recoveries.summed != counts.recovered
