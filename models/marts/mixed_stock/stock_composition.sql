-- One row per fishery, year, stock and method.
with

settings as (

    select {{ setting('mixed_stock.methods', 'varchar[]') }} as methods

),

analysed as (

    select * from {{ ref('int_mixed_stock_analysis') }} where part = 'composition'

),

reported as (

    select
        proportions.* exclude (input_file, input_line),
        'reported' as method,
        fisheries.genetic_sample_size as sample_size,
    from {{ ref('stock_proportions') }} as proportions
    left join {{ ref('fisheries') }} as fisheries using (fishery, year)

),

misfits as (

    select fishery, year, method, count_if(not fits_baseline) as misfit_fish,
    from {{ ref('stock_assignments') }}
    group by all

),

-- A fishery's samples that gave no estimate still have a row for each stock, which says so.
not_analysed as (

    select
        seasons.*,
        stocks.*,
        methods.*,
        0 as sample_size,
    from (select distinct fishery, year, from {{ ref('fishery_samples') }}) as seasons
    anti join analysed using (fishery, year)
    cross join (select distinct stock from {{ ref('baseline_confusion') }}) as stocks
    cross join (select unnest(methods) as method from settings) as methods

),

stacked as (

    select * from analysed
    left join misfits using (fishery, year, method)
    union all by name
    select * from reported
    union all by name
    select * from not_analysed

),

ranked as (

    select
        *,
        rank() over (
            partition by fishery, year
            order by proportion is null, list_position(methods, method) nulls last
        ) = 1 as is_preferred,
    from stacked
    cross join settings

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
    nullif(concat_ws(
        ' ',
        if(proportion is null, 'No fish has a genotype that passes the screens.', null),
        if(not is_converged, format(
            'The chains for {} {} had not converged after {:,} sweeps.', fishery, year, sweeps
        ), null),
        if(self_assignment_rate < 0.8 and upper_90 >= 0.01, format(
            'Leave-one-out places only {:.0f}% of the baseline fish of {} in it, so its share may '
            || 'be biased and its limits too narrow.', floor(100 * self_assignment_rate), stock
        ), null),
        -- Fewer cannot move any stock by a percentage point.
        if(misfit_fish >= 0.01 * sample_size, format(
            'In {} {}, {} of {} fish fit no baseline collection, and are counted in the nearest.',
            fishery, year, misfit_fish, sample_size
        ), null)
    ), '') as caution,
from ranked
order by fishery, year, stock, method
