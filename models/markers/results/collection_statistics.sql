with

results as (
    select * from {{ fit_rows('int_markers_fits', 'collections') }}
),

-- A mean over only some of the loci could not be compared with another collection's.
richness as (
    select
        population,
        year,
        collection,
        if(count(allelic_richness) = count(*), avg(allelic_richness order by locus), null)
            as allelic_richness,
        any_value(richness_fish) as richness_fish,
        if(
            count(allelic_richness) < count(*),
            format('Allelic richness needs {} fish at every locus.', any_value(richness_fish)),
            null
        ) as caution,
    from {{ fit_rows('int_markers_fits', 'loci') }}
    group by all
)

select
    results.population,
    results.year,
    results.collection,
    results.fish,
    results.loci,
    results.mean_alleles,
    results.observed_heterozygosity,
    results.expected_heterozygosity,
    results.gene_diversity,
    richness.allelic_richness,
    richness.richness_fish,
    results.fis,
    results.deficit_p_value,
    results.excess_p_value,
    results.loci_out_of_equilibrium,
    results.loci_with_null_allele,
    results.pairs_tested,
    results.pairs_linked_at_5_percent,
    results.pairs_linked_at_1_percent,
    nullif(concat_ws(' ', results.caution, richness.caution), '') as caution,
from results
inner join richness
    on
        results.population = richness.population
        and results.year is not distinct from richness.year
        and results.collection = richness.collection
order by results.population, results.year, results.collection
