with

samples as (
    select * from {{ ref('genetic_samples') }}
),

parentage as (
    select * from {{ ref('int_pedigree_parentage') }}
),

assignments as (
    select
        parentage.*,
        samples.population,
        samples.year,
        samples.role,
    from parentage
    left join samples on parentage.offspring_id = samples.sample_id
),

named_parents as (
    select
        population,
        year,
        source,
        input_file,
        input_line,
        unnest([parent_1_id, parent_2_id]) as parent_id,
    from assignments
    where role = 'juvenile'
),

parents as (
    select *
    from named_parents
    where parent_id is not null
    qualify row_number() over (
        partition by population, year, source, parent_id order by input_file, input_line
    ) = 1
)

select {{ finding(
    'error', 'reserved_source', 'parentage',
    "'The source salmonrun is kept for the pedigree that a build infers. Give another name.'",
    'source', 'source'
) }}
from assignments
where lower(source) = 'salmonrun'
qualify row_number() over (partition by input_file order by input_line) = 1

union all

select {{ finding(
    'warning', 'offspring_is_no_juvenile', 'parentage',
    "format('Offspring {} is {} genetic_samples, so its row is left out.',
    offspring_id, coalesce('a ' || role || ' in', 'not in'))",
    'offspring_id', 'offspring_id'
) }}
from assignments
where role is distinct from 'juvenile'

union all

select {{ finding(
    'warning', 'placeholder_parent', 'parentage',
    "reason || ' If it is one fish, set lab.find_placeholder_parents = false.'",
    value='ids[1]'
) }}
from {{ ref('int_pedigree_placeholders') }}

union all

select {{ finding(
    'error', 'same_parent_twice', 'parentage',
    "format('{} has {} as both of its parents. Give each unsampled parent its own id, and leave '
    || 'an unknown one empty.', offspring_id, parent_1_id)",
    'parent_2_id', 'parent_2_id'
) }}
from assignments
where parent_1_id = parent_2_id

union all

select {{ finding(
    'warning', 'parents_of_one_sex', 'parentage',
    "format('The parents of {}, {} and {}, are both recorded as {}. Both links are kept.',
    offspring_id, parent_1_id, parent_2_id, parent_1.sex)",
    'offspring_id', 'offspring_id', row='assignments'
) }}
from assignments
inner join samples as parent_1 on assignments.parent_1_id = parent_1.sample_id
inner join samples as parent_2 on assignments.parent_2_id = parent_2.sample_id
where parent_1.sex = parent_2.sex and parent_1.sample_id != parent_2.sample_id

union all

select {{ finding(
    'warning', 'parent_is_no_adult_of_season', 'parentage',
    "format('Parent {} is a {} of {} {}, so its links are not recaptures of {} {}.', parent_id,
    samples.role, samples.population, samples.year, parents.population, parents.year)",
    value='parent_id', row='parents'
) }}
from parents
inner join samples on parents.parent_id = samples.sample_id
where
    samples.role = 'juvenile'
    or (samples.population, samples.year) != (parents.population, parents.year)

union all

select {{ finding(
    'warning', 'parent_id_resembles_sample', 'parentage',
    "format('Parent {} is no sample, so it counts as unsampled. Did you mean {}?',
    parent_id, samples.sample_id)",
    value='parent_id', row='parents'
) }}
from parents
inner join samples
    on
        parents.population = samples.population and parents.year = samples.year
        and translate(lower(parents.parent_id), ' _-.', '')
        = translate(lower(samples.sample_id), ' _-.', '')
anti join samples as exact on parents.parent_id = exact.sample_id
where samples.role != 'juvenile'
