with

unsurveyed as (
    select * from {{ ref('unsurveyed_reaches') }}
),

counts as (
    select * from {{ ref('carcass_counts') }}
),

density as (
    select * from {{ ref('carcass_density') }}
),

reach_counts as (
    select
        population,
        year,
        reach,
        sum(count) as carcasses,
    from {{ ref('carcasses') }}
    group by all
),

measured_reaches as (
    select * from density
    where length_km is not null
)

select {{ finding('error', 'carcasses_in_unsurveyed_reach', 'unsurveyed_reaches',
    "format('Reach {} has carcasses in {}, which filling it would count twice.', reach, year)",
    'reach', 'reach') }}
from unsurveyed
inner join reach_counts using (population, year, reach)
where reach_counts.carcasses > 0

union all

select {{ finding('warning', 'unsurveyed_reach_without_survey', 'unsurveyed_reaches',
    "format('{} {} has no carcass survey to add this reach to.', population, year)",
    'reach', 'reach') }}
from unsurveyed
anti join counts using (population, year)

union all

select {{ finding('warning', 'reach_without_carcasses', 'carcasses',
    "format('Reach {} has rows in other years and none in {}, so it counts as empty. "
    ~ "If it was not surveyed, list it in unsurveyed_reaches.', reach, year)",
    'reach', 'reach', file='null', line='null') }}
from density
semi join reach_counts as any_year using (population, reach)
anti join reach_counts using (population, year, reach)
where density.is_surveyed

union all

select {{ finding('warning', 'reach_without_length', 'reaches',
    "format('Reach {} has no length_km in reaches, so it has no density.', reach)",
    'reach', 'reach', file='null', line='null', year='null') }}
from density
semi join measured_reaches using (population)
where density.length_km is null and density.captured > 0
group by population, density.reach
