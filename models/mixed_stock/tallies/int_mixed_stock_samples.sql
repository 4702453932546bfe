with

samples as (

    select
        *,
        'baseline' as role,
    from {{ ref('baseline_samples') }}
    union all by name
    select
        *,
        'fishery' as role,
    from {{ ref('fishery_samples') }}

),

calls as (

    select
        samples.role,
        samples.fishery,
        samples.year,
        samples.sample_id,
        genotypes.locus,
    from samples
    inner join {{ ref('stg_genotypes') }} as genotypes using (sample_id)

),

baseline_loci as (

    select locus from calls
    where role = 'baseline'
    union
    select locus from {{ ref('int_mixed_stock_allele_counts') }}

),

usable_calls as (

    select calls.* from calls semi join baseline_loci using (locus)

),

typed as (

    select
        sample_id,
        count(distinct locus) as loci_typed,
    from usable_calls
    group by all

),

-- The baseline's fish have one panel, and each fishery and year has its own.
panels as (

    select
        role,
        fishery,
        year,
        count(distinct locus) as panel_loci,
    from usable_calls
    group by all

),

counted as (

    select
        samples.*,
        coalesce(typed.loci_typed, 0) as loci_typed,
        coalesce(panels.panel_loci, 0) as panel_loci,
    from samples
    left join typed using (sample_id)
    left join panels
        on
            samples.role = panels.role
            and samples.fishery is not distinct from panels.fishery
            and samples.year is not distinct from panels.year

)

select
    *,
    case
        when loci_typed = 0 then 'not_genotyped'
        when
            {{ setting('mixed_stock.screen_missing_loci', 'boolean') }}
            and (panel_loci - loci_typed) / panel_loci
            >= {{ setting('mixed_stock.missing_loci_share', 'double') }}
            then 'too_few_loci'
    end as exclusion_reason,
from counted
