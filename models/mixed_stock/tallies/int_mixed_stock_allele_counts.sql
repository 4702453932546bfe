with

-- As in the genotypes, 098 is 98 and 0 is a missing call.
counts as (

    select * replace (ltrim(allele, '0') as allele) from {{ ref('baseline_allele_counts') }}

),

collections_with_fish as (

    select distinct samples.collection
    from {{ ref('baseline_samples') }} as samples
    semi join {{ ref('stg_genotypes') }} using (sample_id)

)

select counts.*
from counts
anti join collections_with_fish using (collection)
where counts.count > 0 and counts.allele != ''
