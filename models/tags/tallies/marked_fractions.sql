with

fisheries as (
    select * from {{ ref('driver_stock_fisheries') }}
),

age_tallies as (
    select
        *,
        stock as population,
    from {{ ref('int_mixed_stock_age_tallies') }}
    where marked + unmarked > 0
),

tag_ratios as (
    select * from {{ ref('tag_ratios') }}
),

by_fishery as (
    select
        population,
        year,
        fishery,
        any_value(fisheries.proportion * fisheries.harvest) as catch,
        cast(sum(age_tallies.marked + age_tallies.unmarked) as bigint) as sampled,
        cast(sum(age_tallies.marked) as bigint) as marked,
        sum(age_tallies.marked) / sampled as marked_fraction,
        if(
            count(tag_ratios.mark_rate) = count(*),
            sum(tag_ratios.mark_rate * (age_tallies.marked + age_tallies.unmarked)) / sampled,
            null
        ) as release_mark_rate,
    from fisheries
    inner join age_tallies using (population, year, fishery)
    left join tag_ratios using (population, year, age)
    group by population, year, fishery
),

unioned as (
    select * from by_fishery
    union all by name
    select
        population,
        year,
        sum(catch) as catch,
        cast(sum(sampled) as bigint) as sampled,
        cast(sum(marked) as bigint) as marked,
        sum(marked_fraction * catch) / nullif(sum(catch), 0) as marked_fraction,
        if(
            count(release_mark_rate) = count(*),
            sum(release_mark_rate * catch) / nullif(sum(catch), 0),
            null
        ) as release_mark_rate,
    from by_fishery
    group by population, year
)

select
    * replace (coalesce(fishery, 'all') as fishery),
    marked_fraction > release_mark_rate as exceeds_release_rate,
from unioned
order by population, year, fishery
