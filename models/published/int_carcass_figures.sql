with

counts as (
    select * from {{ ref('carcass_counts') }}
),

samples as (
    select * from {{ ref('int_carcass_samples') }}
),

lengths as (
    select * from {{ ref('carcass_lengths') }}
),

figures as (
    select
        population,
        year,
        unnest(['tagging_rate', 'recovery_rate']) as quantity,
        'carcass_sample' as method,
        unnest([tagging_rate, recovery_rate]) as value,
    from counts
    union all by name
    select
        population,
        year,
        'females_per_male' as quantity,
        'carcass_sample' as method,
        females / nullif(males, 0) as value,
    from samples
    union all by name
    select
        population,
        year,
        'hatchery_carcasses' as quantity,
        'clip_rate' as method,
        ad_clipped / hatchery_clip_rate as value,
    from samples
    union all by name
    select
        population,
        year,
        'fork_length_cm' as quantity,
        'carcass_sample' as method,
        sex,
        size_class as age,
        unnest(['n', 'mean', 'sd']) as statistic,
        unnest([measured, mean_length_mm / 10, sd_length_mm / 10]) as value,
    from lengths
)

select
    population,
    year,
    quantity,
    method,
    'input' as source,
    'all' as origin,
    coalesce(sex, 'all') as sex,
    coalesce(age, 'all') as age,
    coalesce(statistic, 'estimate') as statistic,
    value::double as value,
from figures
where value is not null
