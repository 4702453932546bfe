with

broods as (
    select * from {{ fit_rows('int_estimates_history_fits', 'broods', 'population') }}
),

parents as (
    select * from {{ ref('calibrated_history') }}
),

-- Hatchery releases that pass the trap are no offspring of the river's spawners.
smolts as (
    select
        population,
        year,
        origin,
        estimate,
        caution,
    from {{ ref('int_estimates') }}
    where
        quantity = 'outmigrants' and sex = 'all' and age = 'all'
        and is_preferred and estimate is not null
    window season as (partition by population, year)
    qualify
        row_number() over (season order by origin != 'natural', origin != 'all') = 1
        and (origin = 'natural' or not bool_or(origin = 'hatchery') over season)
)

select
    population,
    year as brood_year,
    parents.estimate as spawners,
    broods.recruits,
    broods.is_complete,
    broods.recruits / nullif(parents.estimate, 0) as recruits_per_spawner,
    broods.share_returned,
    parents.origin as spawners_origin,
    broods.recruits_origin,
    parents.age,
    smolts.estimate as smolts,
    smolts.origin as smolts_origin,
    parents.estimate * broods.share_above_trap as spawners_above_trap,
    smolts.estimate / nullif(coalesce(spawners_above_trap, parents.estimate), 0)
        as smolts_per_spawner,
    parents.is_simulated,
    nullif(concat_ws(' ', broods.caution, 'Of the smolts: ' || smolts.caution), '') as caution,
from broods
inner join parents using (population, year)
left join smolts using (population, year)
order by population, year
