with

samples as (
    select * from {{ ref('int_genetics_screened_samples') }}
),

genotypes as (
    select * from {{ ref('int_lab_calls') }}
),

loci as (
    select * from {{ ref('int_genetics_loci') }}
)

select
    population,
    year,
    sample_id,
    samples.role,
    locus,
    genotypes.allele_1,
    genotypes.allele_2,
    not list_contains(loci.roles_unlike_juveniles, samples.role) as is_comparable_with_juveniles,
from genotypes
inner join samples using (sample_id)
inner join loci using (population, year, locus)
where
    genotypes.allele_2 is not null
    and coalesce(samples.exclusion_reason, 'yearling') = 'yearling'
