-- One row per population, year, collection and locus.
with

results as (
    select * from {{ ref('int_genetics_marker_tests') }}
)

select
    population,
    year,
    collection,
    locus,
    fish,
    alleles,
    observed_heterozygosity,
    expected_heterozygosity,
    gene_diversity,
    allelic_richness,
    richness_fish,
    fis,
    hwe_p_value,
    hwe_p_value_se,
    hwe_q_value,
    deficit_p_value,
    deficit_q_value,
    excess_p_value,
    excess_q_value,
    has_likely_null_allele,
    null_allele_frequency,
    caution,
from results
where part = 'loci'
order by population, year, collection, locus
