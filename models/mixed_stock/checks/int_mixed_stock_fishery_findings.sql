with

fisheries as (
    select * from {{ ref('fisheries') }}
),

proportions as (
    select * from {{ ref('stock_proportions') }}
),

aged_samples as (
    select * from {{ ref('aged_samples') }}
),

samples as (
    select * from {{ ref('int_mixed_stock_samples') }}
),

proportion_totals as (
    select
        fishery,
        year,
        sum(proportion) as total,
        count(*) as stocks,
        min((input_file, input_line)) as place,
    from proportions
    group by all
),

aged_totals as (
    select
        fishery,
        year,
        sum(marked::bigint + unmarked) as aged,
        min((input_file, input_line)) as place,
    from aged_samples
    group by all
),

sampled_seasons as (
    select
        fishery,
        year,
        count(*) as fish,
        min((input_file, input_line)) as place,
    from samples
    where role = 'fishery'
    group by all
),

seasons as (
    select
        fishery,
        year,
        min(place) as place,
    from (
        select
            fishery,
            year,
            place,
        from proportion_totals
        union all
        select
            fishery,
            year,
            place,
        from sampled_seasons
    ) as listed
    group by all
)

select
    {{ finding(
        'error', 'proportions_exceed_one', 'stock_proportions',
        "format('The stocks of {} {} add to {:.3f}.', fishery, year, total)",
        column_name='proportion', value='fishery',
        population='null', file='place[1]', line='place[2]'
    ) }}
from proportion_totals
-- Rounding to two places can add this much.
where total > 1 + least(0.005 * stocks, 0.05) + 1e-9

union all

select
    {{ finding(
        'error', 'adjusted_proportion_exceeds_one', 'stock_proportions',
        "format('A proportion of {} times this factor is more than 1.', proportion)",
        column_name='misclassification_factor', value='misclassification_factor',
        population='stock'
    ) }}
from proportions
where proportion * misclassification_factor > 1.005

union all

select
    {{ finding(
        'error', 'impossible_proportion_sd', 'stock_proportions',
        "format('A share whose mean is {} cannot vary this much.', proportion)",
        column_name='sd', value='sd', population='stock'
    ) }}
from proportions
where sd ** 2 > (proportion + 0.005) * (1.005 - proportion)

union all

select
    {{ finding(
        'error', 'proportion_limits_reversed', 'stock_proportions',
        "format('The lower limit is above the upper one, {}.', upper_90)",
        column_name='lower_90', value='lower_90', population='stock'
    ) }}
from proportions
where lower_90 > upper_90

union all

select
    {{ finding(
        'error', 'more_aged_than_sampled', 'aged_samples',
        "format('{} {} has {} aged fish, but a genetic sample of {}.',"
        ~ " fishery, year, aged, genetic_sample_size)",
        value='aged', population='null', file='place[1]', line='place[2]'
    ) }}
from aged_totals
inner join fisheries using (fishery, year)
where aged_totals.aged > fisheries.genetic_sample_size

union all

select
    {{ finding(
        'warning', 'aged_fish_without_proportion', 'aged_samples',
        "format('{} has aged fish in {} {}, but no proportion there.', stock, fishery, year)",
        column_name='stock', value='stock', population='stock'
    ) }}
from aged_samples
anti join proportions using (fishery, year, stock)
anti join sampled_seasons using (fishery, year)
where aged_samples.marked > 0 or aged_samples.unmarked > 0
qualify row_number() over (partition by fishery, year, stock order by aged_samples.age) = 1

union all

select
    {{ finding(
        'warning', 'fishery_without_harvest', 'fisheries',
        "format('{} {} has no harvest in the fisheries table, so no catch by stock.',"
        ~ " fishery, year)",
        column_name='harvest', value='fishery',
        population='null', file='place[1]', line='place[2]'
    ) }}
from seasons
left join fisheries using (fishery, year)
where fisheries.harvest is null

union all

select
    {{ finding(
        'warning', 'sample_exceeds_harvest', 'fisheries',
        "format('{} {} has a genetic sample of {}, which is more than its harvest.',"
        ~ " fishery, year, coalesce(fish, genetic_sample_size))",
        column_name='harvest', value='harvest', population='null'
    ) }}
from fisheries
left join sampled_seasons using (fishery, year)
where coalesce(sampled_seasons.fish, fisheries.genetic_sample_size) > fisheries.harvest
