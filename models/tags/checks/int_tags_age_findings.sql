with

streams as (
    select
        stock as population,
        year,
        origin,
        stream,
        sum(count) as fish,
        max(stream_weight) as weight,
        count(distinct stream_weight) as weights,
        min(input_file) as input_file,
        arg_min(input_line, (input_file, input_line)) as input_line,
    from {{ ref('terminal_age_samples') }}
    group by all
),

reported_ages as (
    select
        stock as population,
        year,
        distribution,
        origin,
        sum(proportion) as total,
        count(distinct sample_size) as sample_sizes,
        min(input_file) as input_file,
        arg_min(input_line, (input_file, input_line)) as input_line,
    from {{ ref('reported_age_distributions') }}
    group by all
)

select
    {{ finding(
        'error', 'stream_weight_unusable', 'terminal_age_samples',
        "case
            when weights > 1 then 'The stream has more than one weight.'
            when weight is null then 'Other streams of this year have a weight, and this has none.'
            else 'No stream with aged fish has a weight above zero.'
        end",
        'stream_weight', 'stream',
    ) }}
from streams
window season as (partition by population, year, origin)
qualify
    weights > 1
    or (weight is null and count(weight) over season > 0)
    or (fish > 0 and sum(weight * fish) over season = 0)

union all

select
    {{ finding(
        'warning', 'stream_without_ages', 'terminal_age_samples',
        "'The stream has no aged fish, so the other streams stand for it.'", 'stream', 'stream',
    ) }}
from streams
where fish = 0

union all

select
    {{ finding(
        'error', 'age_proportions_total', 'reported_age_distributions',
        "format('The proportions of {} add to {:.3f}, not to 1.', distribution, total)",
        'proportion',
    ) }}
from reported_ages
-- The slack is for proportions rounded to whole percentages.
where abs(total - 1) > 0.03

union all

select
    {{ finding(
        'error', 'age_sample_sizes_differ', 'reported_age_distributions',
        "format('{} has more than one sample size. Give the fish aged at all ages together.',
        distribution)",
        'sample_size',
    ) }}
from reported_ages
where sample_sizes > 1
