with

figures as (
    select
        population,
        year,
        cast(age as varchar) as age,
        unnest(['fishery_tags', 'terminal_tags', 'mark_rate']) as quantity,
        unnest([fishery_tags, terminal_tags, mark_rate]) as value,
    from {{ ref('tag_ratios') }}
    union all by name
    select
        population,
        year,
        fishery as source,
        unnest(['catch', 'aged_fish', 'marked_fish', 'marked_fraction']) as quantity,
        unnest([catch, sampled, marked, marked_fraction]) as value,
    from {{ ref('marked_fractions') }}
    union all by name
    select
        population,
        year,
        origin,
        cast(age as varchar) as age,
        distribution || '_age_fraction' as quantity,
        proportion as value,
    from {{ ref('age_distributions') }}
    where basis = 'counts'
    union all by name
    select
        population,
        year,
        origin,
        cast(unnest([younger_age, older_age, younger_age, older_age, younger_age]) as varchar)
            as age,
        unnest([
            'projected_age_fraction',
            'projected_age_fraction',
            'observed_age_fraction',
            'observed_age_fraction',
            'diagnostic_difference'
        ]) as quantity,
        unnest([
            projected_fraction,
            1 - projected_fraction,
            observed_fraction,
            1 - observed_fraction,
            difference
        ]) as value,
    from {{ ref('age_diagnostics') }}
    where basis = 'reported'
    union all by name
    select
        population,
        year,
        origin,
        age,
        independent_source as source,
        unnest([quantity, 'independent_' || quantity, quantity || '_relative_difference'])
            as quantity,
        unnest([estimate, independent_estimate, relative_difference]) as value,
    from {{ ref('terminal_run_comparisons') }}
)

select
    population,
    year,
    quantity,
    'driver_stock' as method,
    coalesce(source, 'input') as source,
    coalesce(origin, 'all') as origin,
    'all' as sex,
    coalesce(age, 'all') as age,
    'estimate' as statistic,
    value,
from figures
