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
-- The test is of the carcasses alone, so every source of parents has the same.
select
    population,
    year,
    check_name as quantity,
    'count' as method,
    'input' as source,
    'all' as origin,
    'all' as sex,
    'all' as age,
    'p_value' as statistic,
    p_value as value,
from {{ ref('assumption_checks') }}
where check_name = 'genotyping_success_by_reach'
qualify row_number() over (partition by population, year order by p_value) = 1

union all by name
select * from {{ ref('int_genetics_breeder_figures') }}
