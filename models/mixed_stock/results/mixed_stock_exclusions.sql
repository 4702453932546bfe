with

samples as (

    select * from {{ ref('int_mixed_stock_samples') }}

),

duplicates as (

    select
        sample_id,
        duplicate_of,
    from {{ fit_rows('int_mixed_stock_fits', 'duplicates', 'fishery, year') }}

)

select
    samples.sample_id,
    samples.role,
    samples.collection,
    samples.stock,
    samples.fishery,
    samples.year,
    coalesce(samples.exclusion_reason, 'duplicate') as exclusion_reason,
    duplicates.duplicate_of,
    samples.loci_typed,
    samples.panel_loci,
from samples
left join duplicates using (sample_id)
where samples.exclusion_reason is not null or duplicates.duplicate_of is not null
order by samples.role, samples.sample_id
