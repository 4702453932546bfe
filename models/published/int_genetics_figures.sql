with

counts as (
    select * from {{ ref('gmr_counts') }}
)

select
    population,
    year,
    'captures' as quantity,
    unnest(['gmr_binomial', 'gmr_hypergeometric']) as method,
    source,
    'all' as origin,
    'all' as sex,
    'all' as age,
    'estimate' as statistic,
    unnest([captures, unique_parents - coalesce(unmarked_hatchery_juveniles, 0)]) as value,
from counts

union all by name
select * from {{ ref('int_genetics_breeder_figures') }}
