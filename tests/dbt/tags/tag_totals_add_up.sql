-- One row per total of terminal runs or hatchery contributions that its parts do not add up to.
with

runs as (
    select * from {{ ref('int_tags_estimates') }}
    where estimate is not null
),

contributions as (
    select * from {{ ref('hatchery_contributions') }}
),

identities as (
    select
        'hatchery and natural runs' as parts,
        population,
        year,
        sum(estimate) filter (where origin = 'all') as total,
        sum(estimate) filter (where origin <> 'all') as sum_of_parts,
    from runs
    where try_cast(age as integer) is not null
    group by population, year, method, age
    having count(*) = 3

    union all
    select
        'runs by age' as parts,
        population,
        year,
        sum(estimate) filter (where age = 'all') as total,
        sum(estimate) filter (where try_cast(age as integer) is not null) as sum_of_parts,
    from runs
    where origin = 'all'
    group by population, year, method

    union all
    select
        'age proportions' as parts,
        population,
        year,
        1 as total,
        sum(proportion) as sum_of_parts,
    from {{ ref('age_distributions') }}
    group by population, year, distribution, origin, basis

    union all
    select
        'contributions by code' as parts,
        population,
        year,
        sum(carcasses) filter (where hatchery = 'all' and brood_year = 'all') as total,
        sum(carcasses) filter (where tag_code <> 'all') as sum_of_parts,
    from contributions
    group by population, year
)

select * from identities
where abs(total - sum_of_parts) > 1e-6 * (1 + total)
