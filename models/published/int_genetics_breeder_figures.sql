with

splits as (
    select * from {{ ref('int_genetics_splits') }}
),

success as (
    select * from {{ ref('reproductive_success') }}
),

genotyping as (
    select * from {{ ref('genotyping_success') }}
),

natural_fractions as (
    select
        population,
        year,
        'natural_fraction' as quantity,
        method,
        source,
        origin,
        sex,
        unnest(['estimate', 'lower_95', 'upper_95']) as statistic,
        unnest([1 - estimate, 1 - upper_95, 1 - lower_95]) as value,
    from splits
    where quantity = 'hatchery_fraction'
),

offspring as (
    select
        population,
        year,
        'offspring_per_mark' as quantity,
        'count' as method,
        source,
        origin,
        sex,
        'estimate' as statistic,
        offspring_per_mark as value,
    from success
),

shares_genotyped as (
    select
        population,
        year,
        'share_genotyped' as quantity,
        'count' as method,
        'input' as source,
        'all' as origin,
        'all' as sex,
        level as statistic,
        share_genotyped as value,
    from genotyping
    where role = 'spawner' and factor in ('all', 'reach')
),

figures as (
    select * from natural_fractions
    union all
    select * from offspring
    union all
    select * from shares_genotyped
)

select
    *,
    'all' as age,
from figures
