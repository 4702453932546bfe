with

samples as (
    select * from {{ ref('genetic_samples') }}
),

genotypes as (
    select * from {{ ref('stg_genotypes') }}
),

gene_copies as (
    select
        samples.population,
        samples.year,
        samples.role,
        genotypes.locus,
        unnest([genotypes.allele_1, genotypes.allele_2]) as allele,
    from genotypes
    inner join samples using (sample_id)
    where genotypes.allele_2 is not null
),

frequencies as (
    select
        population,
        year,
        locus,
        role,
        allele,
        try_cast(allele as double) as size_bp,
        sum(count(*)) over collection as copies,
        count(*) over collection as alleles,
        count(*) / copies as frequency,
    from gene_copies
    group by population, year, locus, role, allele
    window collection as (partition by population, year, locus, role)
),

-- Similarity is the sum of 2pq/(p + q) over alleles: 1 for equal frequencies, 0 for none shared.
-- It is taken as the alleles stand (shift 0), and with the juveniles' sizes moved along.
similarities as (
    select
        population,
        year,
        locus,
        adults.role,
        case
            when adults.allele = juveniles.allele then 0
            when greatest(adults.alleles, juveniles.alleles) > 2
                then round(juveniles.size_bp - adults.size_bp, 1)
        end as shift_bp,
        sum(2 / (1 / adults.frequency + 1 / juveniles.frequency)) as similarity,
        any_value(4 / (1 / adults.copies + 1 / juveniles.copies)) as chi_square_scale,
    from frequencies as adults
    inner join frequencies as juveniles using (population, year, locus)
    where adults.role != 'juvenile' and juveniles.role = 'juvenile'
    group by all
),

distances as (
    select
        population,
        year,
        locus,
        role,
        any_value(chi_square_scale) as chi_square_scale,
        1 - coalesce(max(similarity) filter (where shift_bp = 0), 0) as as_given,
        1 - max(similarity) filter (where shift_bp != 0) as at_best_shift,
        first(shift_bp order by similarity desc, shift_bp asc) filter (
            where shift_bp != 0
        ) as best_shift_bp,
    from similarities
    group by all
),

-- Families make juveniles differ from adults, but not so that a shift brings them much closer.
disagreements as (
    select
        *,
        coalesce(
            at_best_shift < 0.6 * as_given and (as_given - at_best_shift) * chi_square_scale > 30,
            false
        ) as is_shifted,
    from distances
    where is_shifted or (as_given > 0.95 and chi_square_scale > 30)
),

-- A locus that only some plates or reruns had must not count against all the other fish.
usual_loci as (
    select
        population,
        year,
        locus,
        role,
        max(copies) as copies_called,
    from frequencies
    group by population, year, locus, role
    qualify 2 * copies_called >= max(copies_called) over (partition by population, year, role)
),

-- A role's panel is those of its loci that the other generation has too, or all if there are none.
panel_loci as (
    select
        usual_loci.*,
        others.role is not null as is_matched,
    from usual_loci
    left join usual_loci as others
        on
            usual_loci.population = others.population and usual_loci.year = others.year
            and usual_loci.locus = others.locus
            and others.role = if(usual_loci.role = 'juvenile', 'spawner', 'juvenile')
    qualify is_matched = max(is_matched) over (
        partition by usual_loci.population, usual_loci.year, usual_loci.role
    )
),

panels as (
    select
        population,
        year,
        locus,
        list(role order by role) as panel_roles,
    from panel_loci
    group by all
),

loci as (
    select distinct
        population,
        year,
        locus,
    from frequencies
)

select
    population,
    year,
    locus,
    coalesce(panels.panel_roles, []) as panel_roles,
    coalesce(list_has_all(panels.panel_roles, ['spawner', 'juvenile']), false) as is_shared,
    coalesce(list(disagreements.role order by disagreements.role) filter (
        where disagreements.role is not null
    ), []) as roles_unlike_juveniles,
    max(disagreements.best_shift_bp) filter (where disagreements.is_shifted) as shift_bp,
from loci
left join panels using (population, year, locus)
left join disagreements using (population, year, locus)
group by all
