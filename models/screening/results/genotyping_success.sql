-- One row per population, year, role, factor and level. Rows of fish win over collections.
with

samples as (
    select * from {{ ref('int_genetics_screened_samples') }}
),

collections as (
    select * from {{ ref('gmr_collections') }}
),

-- Without genotypes every sample counts as genotyped, which says nothing about the lab's success.
from_fish as (
    select
        population,
        year,
        role,
        reach,
        origin,
        sex,
        tissue,
        1 as analysed,
        if(coalesce(exclusion_reason, '') in ('not_genotyped', 'too_few_loci'), 0, 1) as genotyped,
    from samples
    where
        panel_loci is not null
        and coalesce(exclusion_reason, '') not in ('duplicate', 'other_species', 'miscoded')
),

from_collections as (
    select
        population,
        year,
        role,
        collections.reach,
        collections.tissue,
        coalesce(collections.analysed, collections.collected) as analysed,
        collections.genotyped,
    from collections
    anti join from_fish using (population, year, role)
    where collections.genotyped <= coalesce(collections.analysed, collections.collected)
),

tallies as (
    select * from from_fish
    union all by name
    select * from from_collections
),

by_factor as (
    select
        *,
        unnest(['all', 'reach', 'origin', 'sex', 'tissue']) as factor,
        unnest(['all', reach, origin, sex, tissue]) as level,
    from tallies
),

summed as (
    select
        population,
        year,
        role,
        factor,
        level,
        sum(analysed)::bigint as analysed,
        sum(genotyped)::bigint as genotyped,
    from by_factor
    group by all
)

select
    *,
    genotyped / nullif(analysed, 0) as share_genotyped,
from summed
qualify count(level) over (partition by population, year, role, factor) > 0
order by population, year, role, factor, level
