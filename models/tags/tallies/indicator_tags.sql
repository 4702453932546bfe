with

recovery_tallies as (
    select * from {{ ref('int_tags_recovery_tallies') }}
),

indicator_tallies as (
    select * from {{ ref('indicator_tallies') }}
),

fisheries as (
    select * from {{ ref('fisheries') }}
),

with_fractions as (
    select
        indicator_tallies.*,
        nullif(coalesce(indicator_tallies.sampling_fraction, fisheries.cwt_sampling_fraction), 0)
            as known_fraction,
        if(
            indicator_tallies.terminal_area is null,
            null,
            {{ setting('tags.terminal_sampling_fraction', 'double') }}
        ) as assumed_fraction,
    from indicator_tallies
    left join fisheries using (fishery, year)
),

unioned as (
    select
        *,
        'rmis' as basis,
    from recovery_tallies
    union all by name
    select
        stock as population,
        year,
        age,
        fishery,
        terminal_area,
        if(expanded_tags = 0, 0, expanded_tags * known_fraction) as tags_recovered,
        0 as tags_unexpanded,
        expanded_tags,
        if(expanded_tags = 0, 0, expanded_tags / coalesce(known_fraction, assumed_fraction))
            as expanded_tags_variance,
        0 as se_from_escapement,
        'tallies' as basis,
    from with_fractions
)

select * from unioned
window same_area as (partition by population, year, fishery, terminal_area)
-- An area's recoveries win over its tallies, unless some of them could not be expanded.
qualify
    basis = if(
        bool_or(basis = 'tallies') over same_area
        and (bool_and(basis = 'tallies') over same_area or sum(tags_unexpanded) over same_area > 0),
        'tallies',
        'rmis'
    )
order by population, year, age, fishery, terminal_area
