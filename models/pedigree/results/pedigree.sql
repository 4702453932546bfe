with

links as (
    select * from {{ ref('int_pedigree_links') }}
),

samples as (
    select * from {{ ref('int_genetics_screened_samples') }}
),

pedigree as (
    select
        samples.population,
        samples.year,
        source,
        offspring_id,
        parent_1.parent_id as parent_1_id,
        parent_2.parent_id as parent_2_id,
        parent_1.probability as parent_1_probability,
        parent_2.probability as parent_2_probability,
        parent_1.role as parent_1_role,
        parent_2.role as parent_2_role,
        parent_1.loci_compared as parent_1_loci_compared,
        parent_2.loci_compared as parent_2_loci_compared,
        parent_1.mismatches as parent_1_mismatches,
        parent_2.mismatches as parent_2_mismatches,
        samples.week,
        if(parent_1.role = 'spawner', 1, 0) + if(parent_2.role = 'spawner', 1, 0) as recaptures,
        case
            when samples.exclusion_reason is not null then samples.exclusion_reason
            when
                {{ setting('genetics.exclude_hatchery_juveniles', 'boolean') }}
                and 'broodstock' in (parent_1.role, parent_2.role)
                then 'hatchery_juvenile'
        end as exclusion_reason,
    from links as parent_1
    inner join links as parent_2 using (source, offspring_id)
    inner join samples on parent_1.offspring_id = samples.sample_id
    where parent_1.slot = 1 and parent_2.slot = 2
)

select
    *,
    exclusion_reason is null as is_counted,
from pedigree
order by population, year, source, offspring_id
