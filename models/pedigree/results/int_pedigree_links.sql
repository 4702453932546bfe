with

samples as (
    select * from {{ ref('int_genetics_screened_samples') }}
),

genotypes as (
    select * from {{ ref('int_genetics_screened_genotypes') }}
),

parentage as (
    select * from {{ ref('int_pedigree_parentage') }}
),

own_pedigree as (
    select * from {{ fit_rows('int_pedigree_fits', 'pedigree') }}
),

given as (
    select * from parentage
    union all by name
    select
        'salmonrun' as source,
        offspring_id,
        parent_1_id,
        parent_2_id,
        parent_1_probability,
        parent_2_probability,
    from own_pedigree
),

-- A fish that was sampled twice has the row of its kept copy, or else that of another copy.
assignments as (
    select
        samples.population,
        samples.year,
        given.* replace (coalesce(samples.duplicate_of, samples.sample_id) as offspring_id),
    from given
    inner join samples on given.offspring_id = samples.sample_id
    where samples.role = 'juvenile'
    qualify row_number() over (
        partition by given.source, coalesce(samples.duplicate_of, samples.sample_id)
        order by samples.duplicate_of is not null, samples.sample_id
    ) = 1
),

sources as (
    select distinct
        population,
        year,
        source,
    from assignments
),

-- Some programs list only the juveniles that they assigned. The others are captures all the same.
slots as (
    select
        sources.*,
        samples.sample_id as offspring_id,
        assignments.offspring_id is not null as is_listed,
        unnest([1, 2]) as slot,
        unnest([assignments.parent_1_id, assignments.parent_2_id]) as given_id,
        unnest([assignments.parent_1_probability, assignments.parent_2_probability]) as probability,
    from sources
    inner join samples on sources.population = samples.population and sources.year = samples.year
    left join assignments
        on sources.source = assignments.source and samples.sample_id = assignments.offspring_id
    where samples.role = 'juvenile' and samples.has_usable_genotype
),

links as (
    select
        slots.*,
        coalesce(named.duplicate_of, slots.given_id) as parent_id,
        case
            when slots.given_id is null then null
            when parents.sample_id is null then 'unsampled'
            when (parents.population, parents.year) != (slots.population, slots.year)
                then if(slots.source = 'salmonrun', 'unsampled', 'excluded')
            -- A link to broodstock makes a hatchery juvenile, even if that adult fails a screen.
            when parents.role = 'broodstock' then 'broodstock'
            when parents.exclusion_reason is not null or parents.role = 'juvenile' then 'excluded'
            else parents.role
        end as role,
    from slots
    left join samples as named on slots.given_id = named.sample_id
    left join samples as parents
        on coalesce(named.duplicate_of, named.sample_id) = parents.sample_id
),

sampled_pairs as (
    select distinct
        offspring_id,
        parent_id,
    from links
    where role in ('spawner', 'broodstock')
),

comparisons as (
    select
        sampled_pairs.offspring_id,
        sampled_pairs.parent_id,
        count(*)::integer as loci_compared,
        count_if(
            young.allele_1 not in (adult.allele_1, adult.allele_2)
            and young.allele_2 not in (adult.allele_1, adult.allele_2)
        )::integer as mismatches,
    from sampled_pairs
    inner join genotypes as young on sampled_pairs.offspring_id = young.sample_id
    inner join genotypes as adult
        on sampled_pairs.parent_id = adult.sample_id and young.locus = adult.locus
    where adult.is_comparable_with_juveniles
    group by all
),

-- The engine has already applied the mismatch rule to its own links.
judged as (
    select
        links.*,
        comparisons.loci_compared,
        comparisons.mismatches,
        links.source != 'salmonrun'
        and {{ setting('pedigree.mismatch_rule', 'varchar') }} = 'all'
        and comparisons.mismatches > greatest(1, comparisons.loci_compared // 14)
        * {{ setting('pedigree.max_mismatches', 'double') }} as is_rejected,
    from links
    left join comparisons using (offspring_id, parent_id)
)

-- A rejected parent stays a distinct parent, but an unsampled one.
select
    * exclude (given_id, is_rejected) replace (
        if(is_rejected, 'not ' || parent_id, parent_id) as parent_id,
        if(is_rejected, 'rejected', role) as role
    ),
from judged
