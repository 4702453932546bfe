with

samples as (
    select * from {{ ref('int_genetics_screened_samples') }}
),

pedigree as (
    select * from {{ ref('pedigree') }}
),

sources as (
    select distinct
        population,
        year,
        source,
    from pedigree
),

links as (
    select
        population,
        year,
        source,
        unnest([parent_1_id, parent_2_id]) as sample_id,
    from pedigree
    where is_counted
),

families as (
    select
        *,
        count(*) as offspring,
    from links
    group by all
)

select
    population,
    year,
    source,
    sample_id,
    samples.sex,
    samples.origin,
    samples.age,
    samples.fork_length_mm,
    samples.sampled_on,
    samples.reach,
    coalesce(families.offspring, 0)::integer as offspring,
from samples
inner join sources using (population, year)
left join families using (population, year, source, sample_id)
where samples.is_mark
order by population, year, source, sample_id
