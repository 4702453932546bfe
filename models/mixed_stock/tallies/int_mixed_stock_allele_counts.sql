with

left_out as (

    select locus from {{ fit_rows('int_lab_fits', 'sex_markers', 'group_name') }}
    where not starts_with(group_name, 'season')
    union
    select locus from {{ ref('int_lab_miscodings') }}
    where group_name = 'baseline' and left_out = 'loci'

)

select * exclude (is_no_call)
from {{ ref('int_lab_allele_counts') }}
where not is_no_call and locus not in (select left_out.locus from left_out)
