with

fisheries as (
    select * from {{ ref('driver_stock_fisheries') }}
),

indicator_tags as (
    select * from {{ ref('indicator_tags') }}
),

age_tallies as (
    select
        *,
        stock as population,
    from {{ ref('int_mixed_stock_age_tallies') }}
),

mark_rates as (
    select * from {{ ref('stock_mark_rates') }}
),

-- An RMIS download may span many years that have no mixed stock analysis.
seasons as (
    select
        population,
        year,
    from fisheries
    union distinct
    select
        population,
        year,
    from indicator_tags
    where basis = 'tallies'
),

ages as (
    select
        population,
        year,
        age,
    from indicator_tags
    union distinct
    select
        population,
        year,
        age,
    from age_tallies
),

-- The tags and the catch must come from the same fisheries.
summed as (
    select
        population,
        year,
        indicator_tags.age,
        fishery is null as is_terminal,
        sum(indicator_tags.expanded_tags) as tags,
        if(
            count(indicator_tags.expanded_tags_variance) = count(*),
            sum(indicator_tags.expanded_tags_variance),
            null
        ) as variance,
        if(
            count(indicator_tags.tags_recovered) = count(*),
            round(sum(indicator_tags.tags_recovered)),
            null
        ) as recovered,
        cast(sum(indicator_tags.tags_unexpanded) as bigint) as unexpanded,
    from indicator_tags
    left join fisheries using (population, year, fishery)
    where fisheries.exclusion_reason is null
    group by all
),

in_fishery as (
    select * from summed
    where not is_terminal
),

in_terminal as (
    select * from summed
    where is_terminal
),

joined as (
    select
        population,
        year,
        age,
        year - age as brood_year,
        {% for place in ['fishery', 'terminal'] %}
            coalesce(in_{{ place }}.tags, 0) as {{ place }}_tags,
            if({{ place }}_tags = 0, 0, in_{{ place }}.variance) as {{ place }}_tags_variance,
            if(in_{{ place }}.tags is null, 0, in_{{ place }}.recovered)
                as {{ place }}_tags_recovered,
            coalesce(in_{{ place }}.unexpanded, 0) as {{ place }}_tags_unexpanded,
        {% endfor %}
        terminal_tags / nullif(fishery_tags, 0) as tag_ratio,
    from ages
    inner join seasons using (population, year)
    left join in_fishery using (population, year, age)
    left join in_terminal using (population, year, age)
)

select
    joined.*,
    mark_rates.mark_rate,
from joined
left join mark_rates using (population, brood_year)
order by joined.population, joined.year, joined.age
