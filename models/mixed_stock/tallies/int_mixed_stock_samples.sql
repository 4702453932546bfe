with

samples as (

    select
        *,
        'baseline' as role,
        collection as panel_name,
    from {{ ref('baseline_samples') }}
    union all by name
    select
        *,
        'fishery' as role,
        fishery || ' ' || year as panel_name,
    from {{ ref('fishery_samples') }}

),

-- Each baseline collection has its own panel, as has each fishery and year.
numbered as (

    select
        *,
        dense_rank() over (order by role, panel_name) as panel_number,
    from samples

),

calls as not materialized (

    select
        numbered.panel_number,
        numbered.sample_id,
        genotypes.locus,
    from numbered
    inner join {{ ref('int_lab_calls') }} as genotypes using (sample_id)

),

panel_calls as (

    select
        panel_number,
        locus,
        count(*) as fish,
    from calls
    group by all

),

baseline_panels as (

    select distinct panel_number from numbered
    where role = 'baseline'

),

baseline_loci as (

    select panel_calls.locus from panel_calls semi join baseline_panels using (panel_number)
    union
    select locus from {{ ref('int_mixed_stock_allele_counts') }}

),

usable_loci as (

    select
        panel_calls.panel_number,
        panel_calls.locus,
        {{ is_usual_locus('panel_calls.fish', 'panel_calls.panel_number') }} as is_usual,
    from panel_calls
    semi join baseline_loci using (locus)

),

typed as (

    select
        panel_number,
        calls.sample_id,
        count(*) as loci_typed,
        count(*) filter (usable_loci.is_usual) as panel_loci_typed,
    from calls
    inner join usable_loci using (panel_number, locus)
    group by all

),

-- A collection that failed at most loci is not judged by the few that it has.
panels as (

    select
        panel_number,
        panel_number in (select baseline_panels.panel_number from baseline_panels) as is_baseline,
        greatest(
            count(*),
            if(is_baseline, floor(median(count(*)) over (partition by is_baseline) / 2), 0)
        )::bigint as panel_loci,
    from usable_loci
    where is_usual
    group by panel_number, is_baseline

),

miscoded as (

    select
        sample_id,
        role,
    from {{ ref('int_lab_fish') }}
    where is_miscoded

),

counted as (

    select
        numbered.* exclude (numbered.panel_name, panel_number),
        coalesce(typed.loci_typed, 0) as loci_typed,
        coalesce(typed.panel_loci_typed, 0) as panel_loci_typed,
        coalesce(panels.panel_loci, 0) as panel_loci,
        miscoded.sample_id is not null as is_miscoded,
    from numbered
    left join typed using (panel_number, sample_id)
    left join panels using (panel_number)
    left join miscoded using (sample_id, role)

)

select
    *,
    case
        when is_miscoded then 'miscoded'
        when loci_typed = 0 then 'not_genotyped'
        when
            {{ setting('mixed_stock.screen_missing_loci', 'boolean') }}
            and (panel_loci - panel_loci_typed) / panel_loci
            >= {{ setting('mixed_stock.missing_loci_share', 'double') }}
            then 'too_few_loci'
    end as exclusion_reason,
from counted
