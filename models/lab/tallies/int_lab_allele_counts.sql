with

genotypes as (
    select * from {{ ref('stg_genotypes') }}
),

samples as (
    select * from {{ ref('int_lab_samples') }}
    where role in ('baseline', 'fishery')
),

-- As in the genotypes, 098 is 98.
counts as (
    select given.* replace (coalesce(nullif(ltrim(given.allele, '0'), ''), '0') as allele)
    from {{ ref('baseline_allele_counts') }} as given
    anti join samples using (collection)
    where given.count > 0
),

called as (
    select distinct
        genotypes.locus,
        unnest([genotypes.allele_1, genotypes.allele_2]) as allele,
    from genotypes
    semi join samples using (sample_id)
    where exists (select 1 from counts)
),

zeros as (
    select allele from called
    where allele = '0'
)

-- Counts cannot show whether a label is ever in a heterozygote, so the fishery's fish decide.
select
    counts.*,
    case
        when list_contains({{ setting('input.allele_codes', 'varchar[]') }}, allele) then false
        when allele = '0' then '0' not in (select zeros.allele from zeros)
        when called.allele is not null then false
        when allele = '-' then count(distinct allele) over (partition by locus) > 2
        else
            list_contains({{ setting('input.no_call_codes', 'varchar[]') }}, allele)
            or regexp_full_match(allele, '-\d+|9{3,}|[?*.N]+')
    end as is_no_call,
from counts
left join called using (locus, allele)
