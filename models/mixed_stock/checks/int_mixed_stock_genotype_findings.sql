with

samples as (

    select * from {{ ref('int_mixed_stock_samples') }}

),

calls as not materialized (

    select
        samples.role,
        samples.collection,
        samples.fishery,
        samples.year,
        genotypes.*,
    from samples
    inner join {{ ref('int_lab_calls') }} as genotypes using (sample_id)

),

baseline_alleles as (

    select distinct
        collection,
        locus,
        allele,
    from (
        select
            collection,
            locus,
            unnest([allele_1, allele_2]) as allele,
        from calls
        where role = 'baseline'
        union all
        select
            collection,
            locus,
            allele,
        from {{ ref('int_mixed_stock_allele_counts') }}
    )
    where allele is not null

),

known_alleles as (

    select distinct
        locus,
        allele,
    from baseline_alleles

),

known_loci as (

    select
        locus,
        array_to_string(list(allele order by allele)[:8], ', ') as baseline_examples,
    from known_alleles
    group by all

),

mixture_copies as (

    select
        fishery,
        year,
        locus,
        unnest([allele_1, allele_2]) as allele,
        input_file,
        input_line,
    from calls
    where role = 'fishery'

),

mixture_loci as (

    select
        copies.fishery,
        copies.year,
        copies.locus,
        known_loci.baseline_examples,
        known_loci.locus is not null as is_in_baseline,
        count(*) as gene_copies,
        count(*) filter (known_alleles.allele is null) as new_copies,
        array_to_string(list(distinct copies.allele order by copies.allele) filter (
            known_alleles.allele is null
        )[:8], ', ') as new_alleles,
        min((copies.input_file, copies.input_line)) filter (known_alleles.allele is null) as place,
    from mixture_copies as copies
    left join known_loci on copies.locus = known_loci.locus
    left join known_alleles
        on copies.locus = known_alleles.locus and copies.allele = known_alleles.allele
    where copies.allele is not null
    group by all

),

mixtures as (

    select
        fishery,
        year,
        count(*) filter (is_in_baseline) as shared_loci,
        count(*) filter (not is_in_baseline) as other_loci,
        array_to_string(list(locus order by locus) filter (not is_in_baseline)[:8], ', ')
            as other_names,
        min(place) filter (not is_in_baseline) as place,
    from mixture_loci
    group by all

),

collections as (

    select
        collection,
        list(distinct locus) as loci,
    from baseline_alleles
    group by all

),

used_loci as (

    select distinct locus from mixture_loci
    where is_in_baseline

),

collection_gaps as (

    select
        collections.collection,
        count(*) as absent_loci,
        array_to_string(list(used.locus order by used.locus)[:8], ', ') as absent_names,
    from collections
    cross join used_loci as used
    where not list_contains(collections.loci, used.locus)
    group by all

),

ploidy as (

    select
        locus,
        count(*) as called,
        count(allele_2) as pairs,
        count(*) filter (allele_1 != allele_2) as heterozygotes,
        count(*) - list_max(map_values(histogram(allele_1))) as outside_commonest,
    from calls
    group by all

)

select
    {{ finding(
        'error', 'no_loci_in_baseline', 'genotypes',
        "format('None of the {} loci of {} {} is in the baseline: {}. Name the loci alike, or add '"
        ~ " || 'the baseline.', other_loci, fishery, year, other_names)",
        column_name='locus', value='fishery', population='null', file='place[1]', line='place[2]'
    ) }}
from mixtures
where shared_loci = 0

union all

select
    {{ finding(
        'note', 'loci_not_in_baseline', 'genotypes',
        "format('{} {} is analysed at {} loci. The baseline lacks its other {}: {}.',"
        ~ " fishery, year, shared_loci, other_loci, other_names)",
        column_name='locus', value='fishery', population='null', file='place[1]', line='place[2]'
    ) }}
from mixtures
where shared_loci > 0 and other_loci > 0

union all

select
    {{ finding(
        'error', 'no_alleles_in_baseline', 'genotypes',
        "format('At {}, {} {} shares no allele with the baseline: it has {}, and the baseline {}. '"
        ~ " || 'Code the alleles alike.', locus, fishery, year, new_alleles, baseline_examples)",
        column_name='locus', value='locus', population='null', file='place[1]', line='place[2]'
    ) }}
from mixture_loci
where is_in_baseline and new_copies = gene_copies

union all

select
    {{ finding(
        'warning', 'alleles_not_in_baseline', 'genotypes',
        "format('At {}, {} of the {} gene copies of {} {} are alleles that the baseline lacks: {}.',"
        ~ " locus, new_copies, gene_copies, fishery, year, new_alleles)"
        ~ " || if(new_copies > greatest(0.05 * gene_copies, 4),"
        ~ " ' So many suggest that two labs scored this locus differently.', '')",
        column_name='locus', value='locus', population='null', file='place[1]', line='place[2]'
    ) }}
from mixture_loci
where is_in_baseline and new_copies between 1 and gene_copies - 1

union all

select
    {{ finding(
        'warning', 'collection_lacks_loci', none,
        "format('The baseline collection {} has no data at {} of the fisheries'' loci: {}. '"
        ~ " || 'Its fish may be given to other collections.', collection, absent_loci, absent_names)",
        value='collection', population='null', year='null', file='null', line='null'
    ) }}
from collection_gaps

union all

select
    {{ finding(
        'warning', 'lone_alleles', 'genotypes',
        "format('At {}, {} of {} baseline and fishery fish have one allele, which counts as one '"
        ~ " || 'gene copy. Write a homozygote''s allele twice.', locus, called - pairs, called)",
        column_name='allele_2', value='locus',
        population='null', year='null', file='null', line='null'
    ) }}
from ploidy
where pairs between 1 and called - 1

union all

select
    {{ finding(
        'warning', 'locus_looks_haploid', 'genotypes',
        "format('{} varies, but none of {} fish is heterozygous. If it is haploid, leave allele_2 '"
        ~ " || 'empty, or each copy counts twice.', locus, called)",
        column_name='allele_2', value='locus',
        population='null', year='null', file='null', line='null'
    ) }}
from ploidy
where pairs = called and heterozygotes = 0 and outside_commonest >= 10
