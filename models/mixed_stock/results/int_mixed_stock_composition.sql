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

-- A doubt about one stock's baseline reaches the other stocks where the fishery has that stock.
screens as (

    select
        seasons.fishery,
        seasons.year,
        seasons.method,
        seasons.stock,
        list(screen.caution order by screen.caution) as screen_cautions,
    from stacked as seasons
    inner join {{ ref('int_mixed_stock_screen_cautions') }} as screen
        on screen.fishery is null or (screen.fishery, screen.year) = (seasons.fishery, seasons.year)
    left join analysed as doubted
        on
            seasons.fishery = doubted.fishery and seasons.year = doubted.year
            and seasons.method = doubted.method and screen.stock = doubted.stock
    where
        seasons.method != 'reported'
        and (
            screen.is_for_every_stock or screen.stock = seasons.stock
            or (screen.caution['code'] = 'many_fish_screened_out' and doubted.upper_90 >= 0.01)
        )
    group by all

),

ranked as (

    select
        stacked.*,
        screens.screen_cautions,
        rank() over (
            partition by stacked.fishery, stacked.year
            order by stacked.proportion is null, methods.method_rank nulls last
        ) = 1 as is_preferred,
    from stacked
    left join methods using (method)
    left join screens using (fishery, year, method, stock)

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
        caution('baseline_error_left_out', 'interval_too_narrow', "format(
            'The limits of {} leave out the sampling error of the baseline, which adds about '
            || '{:.1f} percentage points to a standard deviation of {:.1f}. Put gsi_full first in '
            || 'mixed_stock.methods.', stock, 100 * (sqrt(sd ** 2 + baseline_sd ** 2) - sd), 100 * sd
        )", 'is_baseline_error_large'),
    ], inherited='screen_cautions') }} as cautions,
from ranked
