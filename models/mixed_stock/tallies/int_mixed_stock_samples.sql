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

calls as (

    select
        samples.role,
        samples.panel_name,
        samples.sample_id,
        genotypes.locus,
    from samples
    inner join {{ ref('int_lab_calls') }} as genotypes using (sample_id)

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

-- Each baseline collection has its own panel, as has each fishery and year.
usual_loci as (

    select
        role,
        panel_name,
        locus,
        count(*) as fish,
    from usable_calls
    group by role, panel_name, locus
    qualify {{ is_usual_locus('fish', 'role, panel_name') }}

),

typed as (

    select
        usable_calls.sample_id,
        count(distinct usable_calls.locus) as loci_typed,
        count(distinct usual_loci.locus) as panel_loci_typed,
    from usable_calls
    left join usual_loci using (role, panel_name, locus)
    group by all

),

-- A collection that failed at most loci is not judged by the few that it has.
panels as (

    select
        role,
        panel_name,
        greatest(
            count(*), if(role = 'baseline', floor(median(count(*)) over (partition by role) / 2), 0)
        )::bigint as panel_loci,
    from usual_loci
    group by role, panel_name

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
        samples.* exclude (panel_name),
        coalesce(typed.loci_typed, 0) as loci_typed,
        coalesce(typed.panel_loci_typed, 0) as panel_loci_typed,
        coalesce(panels.panel_loci, 0) as panel_loci,
        miscoded.sample_id is not null as is_miscoded,
    from samples
    left join typed using (sample_id)
    left join panels using (role, panel_name)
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
