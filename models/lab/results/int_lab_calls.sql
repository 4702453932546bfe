-- A view, as a copy of a million rows takes longer to write than all its readers take.
{{ config(materialized=salmonrun.view_if_possible()) }}

with

samples as (
    select * from {{ portable_ref('int_lab_fish') }}
),

loci as (
    select * from {{ fit_rows('int_lab_fits', 'loci', 'group_name') }}
),

plates as (
    select * from {{ fit_rows('int_lab_fits', 'fish', 'group_name') }}
),

whole_loci as (
    select
        group_name,
        locus,
    from {{ fit_rows('int_lab_fits', 'sex_markers', 'group_name') }}
    union
    select
        group_name,
        locus,
    from loci
    where left_out = 'loci'
),

faulty as (
    select
        samples.sample_id,
        whole_loci.locus,
    from samples
    inner join whole_loci using (group_name)
    union all
    select
        plates.sample_id,
        loci.locus,
    from plates
    inner join loci using (group_name, batch)
),

miscoded as (
    select sample_id from samples
    where is_miscoded
)

select genotypes.*
from {{ portable_ref('stg_genotypes') }} as genotypes
anti join faulty using (sample_id, locus)
anti join miscoded using (sample_id)
