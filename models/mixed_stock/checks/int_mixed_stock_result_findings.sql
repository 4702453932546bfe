{% set nowhere = {'file': 'null', 'line': 'null'} %}
with

samples as (

    select * from {{ ref('int_mixed_stock_samples') }}

),

composition as (

    select * from {{ ref('stock_composition') }}

),

assignments as (

    select * from {{ ref('stock_assignments') }}
    where is_preferred

),

analysed as (

    select * from composition
    where method != 'reported' and is_preferred and proportion is not null

),

screened as (

    select
        samples.role,
        samples.stock,
        samples.year,
        coalesce(samples.collection, samples.fishery || ' ' || samples.year) as name,
        count(*) as fish,
        count(exclusions.sample_id) as excluded,
        count(*) filter (exclusions.exclusion_reason = 'not_genotyped') as not_genotyped,
        count(*) filter (exclusions.exclusion_reason = 'too_few_loci') as too_few_loci,
        count(*) filter (exclusions.exclusion_reason = 'duplicate') as duplicates,
        count(*) filter (exclusions.exclusion_reason = 'miscoded') as miscoded,
    from samples
    left join {{ ref('mixed_stock_exclusions') }} as exclusions using (sample_id)
    group by all

),

screen_totals as (

    select
        year,
        if(role = 'baseline', 'the baseline', name) as name,
        sum(fish) as fish,
        sum(excluded) as excluded,
        sum(not_genotyped) as not_genotyped,
        sum(too_few_loci) as too_few_loci,
        sum(duplicates) as duplicates,
        sum(miscoded) as miscoded,
    from screened
    group by all

),

misfits as (

    select
        fishery,
        year,
        count(*) as fish,
        count_if(not fits_baseline) as misfit_fish,
    from assignments
    group by all

),

unconverged as (

    select
        fishery,
        year,
        method,
        sweeps,
        string_agg(stock, ', ' order by stock) as stocks,
        max(rhat) as rhat,
        max(monte_carlo_error) as monte_carlo_error,
    from composition
    where not is_converged
    group by all

),

replaced_proportions as (

    select
        reported.*,
        analysed.proportion as our_proportion,
        analysed.sd as our_sd,
    from {{ ref('stock_proportions') }} as reported
    semi join analysed as seasons using (fishery, year)
    left join analysed using (fishery, year, stock)

),

replaced_ages as (

    select
        reported.*,
        coalesce(tallies.marked, 0) as our_marked,
        coalesce(tallies.unmarked, 0) as our_unmarked,
    from {{ ref('aged_samples') }} as reported
    left join {{ ref('int_mixed_stock_age_tallies') }} as tallies using (fishery, year, stock, age)

),

without_previous_year as (

    select distinct
        analysed.fishery,
        analysed.year,
    from analysed
    anti join composition as previous
        on
            analysed.fishery = previous.fishery
            and analysed.year = previous.year + 1
            and previous.proportion is not null
    where {{ setting('mixed_stock.prior', 'varchar') }} = 'previous_year'

)

select
    {{ finding(
        'note', 'mixed_stock_fish_excluded', none,
        "format('Of the {} fish of {}, {} have no genotype, {} miss too many loci and {} are '"
        ~ " || 'duplicates{}. See mixed_stock_exclusions.',"
        ~ " fish, name, not_genotyped, too_few_loci, duplicates,"
        ~ " if(miscoded > 0, format(', and {} are miscoded', miscoded), ''))",
        value='excluded', population='null', **nowhere
    ) }}
from screen_totals
where excluded > 0

union all

select
    {{ finding(
        'warning', 'most_fish_excluded', none,
        "format('The screens leave {} of the {} fish of {}. See mixed_stock_exclusions.',"
        ~ " fish - excluded, fish, name)",
        value='name', population='stock', **nowhere
    ) }}
from screened
where excluded > fish / 2

union all

select
    {{ finding(
        'warning', 'fish_fit_no_collection', 'fishery_samples',
        "format('In {} {}, {} of {} fish fit no baseline collection. They may be of another '"
        ~ " || 'stock or species, or contaminated. See fits_baseline in stock_assignments.',"
        ~ " fishery, year, misfit_fish, fish)",
        value='fishery', population='null', **nowhere
    ) }}
from misfits
where misfit_fish > 0

union all

select
    {{ finding(
        'warning', 'mixture_not_converged', none,
        "format('{} for {} {} had not converged after {:,} sweeps for {}: Gelman-Rubin is up to '"
        ~ " || '{:.2f} and the Monte Carlo error {:.4f}. Raise max_sweeps, or pool those stocks.',"
        ~ " method, fishery, year, sweeps, stocks, rhat, monte_carlo_error)",
        value='fishery', population='null', **nowhere
    ) }}
from unconverged

union all

select
    {{ finding(
        'warning', 'reported_proportion_differs', 'stock_proportions',
        "format('The genotypes of {} {} are used, and give {} {}.', fishery, year, stock,"
        ~ " coalesce(round(our_proportion, 3)::varchar, 'nothing, as the baseline lacks it'))",
        column_name='proportion', value='proportion', population='stock'
    ) }}
from replaced_proportions
where our_proportion is null or abs(proportion - our_proportion) > greatest(our_sd, 0.005)

union all

select
    {{ finding(
        'warning', 'reported_ages_differ', 'aged_samples',
        "format('The fish of {} {} are used, and give {} {} marked and {} unmarked of age {}.',"
        ~ " fishery, year, stock, our_marked, our_unmarked, age)",
        population='stock'
    ) }}
from replaced_ages
where (marked, unmarked) != (our_marked, our_unmarked)

union all

select
    {{ finding(
        'note', 'no_previous_year_for_prior', none,
        "format('{} has no estimate for {}, so its prior for {} is equal by stock.',"
        ~ " fishery, year - 1, year)",
        value='fishery', population='null', **nowhere
    ) }}
from without_previous_year
