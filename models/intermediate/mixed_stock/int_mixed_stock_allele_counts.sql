-- One row per collection, locus and allele of the baseline that is given as counts alone.
with

counts as (

    select * from {{ ref('baseline_allele_counts') }}

),

collections_with_fish as (

    select distinct collection
    from {{ ref('baseline_samples') }}
    semi join {{ ref('stg_genotypes') }} using (sample_id)

)

select
    collection,
    stock,
    locus,
    -- As in the genotypes, 098 is 98 and 0 is a missing call.
    ltrim(allele, '0') as allele,
    count,
    input_file,
    input_line,
from counts
anti join collections_with_fish using (collection)
where count > 0 and not regexp_full_match(allele, '0+')
