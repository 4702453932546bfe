{# Fewer cannot move any stock by a percentage point. #}
{% set least_share_of_misfits = 0.01 %}

with

methods as (

    select
        unnest(listed.methods) as method,
        generate_subscripts(listed.methods, 1) as method_rank,
    from (select {{ setting('mixed_stock.methods', 'varchar[]') }} as methods) as listed

),

analysed as (

    select * from {{ fit_rows('int_mixed_stock_fits', 'composition', 'fishery, year') }}

),

reported as (

    select
        proportions.*,
        'reported' as method,
        fisheries.genetic_sample_size as sample_size,
    from {{ ref('stock_proportions') }} as proportions
    left join {{ ref('fisheries') }} as fisheries using (fishery, year)

),

misfits as (

    select
        fishery,
        year,
        method,
        count_if(not fits_baseline) as misfit_fish,
    from {{ ref('stock_assignments') }}
    group by all

),

-- A fishery's samples that gave no estimate still have a row for each stock, which says so.
not_analysed as (

    select distinct
        samples.fishery,
        samples.year,
        stocks.stock,
        methods.method,
        0 as sample_size,
    from {{ ref('fishery_samples') }} as samples
    anti join analysed using (fishery, year)
    inner join {{ ref('baseline_confusion') }} as stocks on stocks.stock = stocks.assigned_stock
    cross join methods

),

stacked as (

    select
        analysed.*,
        misfits.misfit_fish,
    from analysed
    left join misfits using (fishery, year, method)
    union all by name
    select * from reported
    union all by name
    select * from not_analysed

),

ranked as (

    select
        stacked.*,
        rank() over (
            partition by stacked.fishery, stacked.year
            order by stacked.proportion is null, methods.method_rank nulls last
        ) = 1 as is_preferred,
    from stacked
    left join methods using (method)

)

select
    fishery,
    year,
    stock,
    method,
    proportion,
    sd,
    lower_90,
    upper_90,
    rhat,
    monte_carlo_error,
    sweeps,
    is_converged,
    sample_size,
    self_assignment_rate,
    misclassification_factor,
    proportion * misclassification_factor as adjusted_proportion,
    is_preferred,
    {{ cautions([
        caution('no_estimate', 'note', "'No fish has a genotype that passes the screens.'",
            'proportion is null'),
        caution('mixture_not_converged', 'may_be_biased', "format(
            'The chains for {} {} had not converged after {:,} sweeps.', fishery, year, sweeps
        )", 'not is_converged'),
        caution('stock_hard_to_tell', 'may_be_biased', "format(
            'Leave-one-out places only {:.0f}% of the baseline fish of {} in it, so its share may '
            || 'be biased and its limits too narrow.', floor(100 * self_assignment_rate), stock
        ) || if(method = 'gsi_conditional', ' The method gsi_full suffers less.', '')",
            'self_assignment_rate < 0.8 and upper_90 >= 0.01'),
        caution('fish_fit_no_collection', 'may_run_high', "format(
            'In {} {}, {} of {} fish fit no baseline collection, and are counted in the nearest.',
            fishery, year, misfit_fish, sample_size
        )", 'misfit_fish >= ' ~ least_share_of_misfits ~ ' * sample_size'),
    ]) }} as cautions,
from ranked
