with

samples as (
    select * from {{ ref('genetic_samples') }}
),

parentage as (
    select * from {{ ref('parentage') }}
),

panels as (
    select * from {{ ref('int_genetics_panels') }}
),

seasons as (
    select
        population,
        year,
        count_if(samples.role = 'spawner') as spawners,
        count_if(samples.role = 'juvenile') as juveniles,
        count(parentage.source) > 0 or count(panels.shared_loci) > 0 as can_have_pedigree,
        min(samples.input_file) as input_file,
    from samples
    left join panels using (population, year)
    left join parentage on samples.sample_id = parentage.offspring_id
    group by all
)

select {{ finding(
    'warning', 'samples_without_pedigree', 'genetic_samples',
    "format('The samples of {} {} have neither genotypes nor parentage, so no recaptures can be '
    || 'counted from them.', population, year)",
    line='null'
) }}
from seasons
where not can_have_pedigree and juveniles > 0

union all

select {{ finding(
    'warning', 'season_lacks_a_generation', 'genetic_samples',
    "format('{} {} has no {} among its samples. The year of a juvenile is its brood year, '
    || 'not the year of capture.', population, year, if(spawners = 0, 'spawners', 'juveniles'))",
    'year', 'year', line='null'
) }}
from seasons
where can_have_pedigree and (spawners = 0 or juveniles = 0)

union all

select {{ finding(
    'warning', 'sampled_outside_season', 'genetic_samples',
    "format('{} is a {} of {}, but was sampled on {}.', sample_id, role, year, sampled_on)",
    'sampled_on', 'sampled_on'
) }}
from samples
where year(sampled_on) not between year and year + if(role = 'juvenile', 2, 1)

union all

select {{ finding(
    'warning', 'length_unlike_role', 'genetic_samples',
    "format('{} is a {} of {:g} mm. Check its role and the unit.', sample_id, role, fork_length_mm)",
    'fork_length_mm', 'fork_length_mm'
) }}
from samples
where if(role = 'juvenile', fork_length_mm > 350, fork_length_mm < 150)
