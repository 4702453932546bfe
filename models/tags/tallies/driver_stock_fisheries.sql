with

proportions as (
    select
        *,
        stock as population,
    from {{ ref('int_mixed_stock_proportion_tallies') }}
),

aged_fish as (
    select
        stock as population,
        year,
        fishery,
        cast(sum(marked + unmarked + mark_unknown) as bigint) as aged_fish,
    from {{ ref('int_mixed_stock_age_tallies') }}
    group by all
),

indicator_tags as (
    select * from {{ ref('indicator_tags') }}
),

driver_stocks as (
    select stock as population from {{ ref('indicator_tag_codes') }}
    union distinct
    select population from indicator_tags
),

recovered_fisheries as (
    select distinct
        fishery,
        year,
    from {{ ref('tag_recoveries') }}
),

-- No record is not a zero. Other stocks' tags show that a fishery was searched for this stock's
-- only where both are in the RMIS download.
sampled_for_tags as (
    select
        tallies.stock as population,
        fishery,
        year,
    from {{ ref('indicator_tallies') }} as tallies
    left join {{ ref('fisheries') }} as fisheries using (fishery, year)
    where coalesce(tallies.sampling_fraction, fisheries.cwt_sampling_fraction, 1) > 0
    union distinct
    select
        recovered_stocks.population,
        recovered_fisheries.fishery,
        year,
    from {{ ref('int_tags_recovery_tallies') }} as recovered_stocks
    inner join recovered_fisheries using (year)
),

stock_fisheries as (
    select
        population,
        year,
        fishery,
    from proportions
    where population in (select driver_stocks.population from driver_stocks)
    union distinct
    select
        population,
        year,
        indicator_tags.fishery,
    from indicator_tags
    semi join proportions using (population, year)
    where
        indicator_tags.fishery is not null
        and indicator_tags.expanded_tags + indicator_tags.tags_unexpanded > 0
)

select
    population,
    year,
    fishery,
    proportions.harvest,
    proportions.harvest_variance,
    proportions.proportion,
    proportions.sd,
    proportions.misclassification_factor,
    proportions.sample_size,
    coalesce(aged_fish.aged_fish, 0) as aged_fish,
    case
        when proportions.proportion is null then 'it has no proportion for this stock'
        when proportions.harvest is null then 'it has no harvest'
        when coalesce(aged_fish.aged_fish, 0) = 0 then 'it has no aged fish of this stock'
        when sampled_for_tags.fishery is null then 'it has no record of sampling for tags'
    end as exclusion_reason,
    {{ caution_text('proportions.cautions') }} as caution,
from stock_fisheries
left join proportions using (population, year, fishery)
left join aged_fish using (population, year, fishery)
left join sampled_for_tags using (population, year, fishery)
order by population, year, fishery
