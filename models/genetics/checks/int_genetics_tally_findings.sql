with

season_tallies as (
    select
        *,
        2 * juveniles::bigint as captures,
    from {{ ref('gmr_tallies') }}
),

weekly_tallies as (
    select * from {{ ref('gmr_weekly_tallies') }}
),

collections as (
    select * from {{ ref('gmr_collections') }}
),

mark_checks as (
    select * from {{ ref('hatchery_mark_checks') }}
),

{# Each is a count, and what it cannot exceed, in SQL and in words. #}
{% set limits = [
    ('recaptures', 'captures', 'twice juveniles'),
    ('recaptures', 'if(marks < 2, marks * juveniles, null)', 'marks times juveniles'),
    ('unique_parents', 'captures', 'twice juveniles'),
    ('unique_recaptures', 'marks', 'marks'),
    ('unique_recaptures', 'recaptures', 'recaptures'),
    ('unique_recaptures', 'unique_parents', 'unique_parents'),
] %}

impossible_counts as (
    {% for name, limit, words in limits %}
        select {{ finding(
            'error', 'impossible_gmr_count', 'gmr_tallies',
            "format('" ~ name ~ " is {}, which is more than " ~ words ~ " ({}).', "
            ~ name ~ ", " ~ limit ~ ")",
            name, name
        ) }}
        from season_tallies
        where {{ name }} > {{ limit }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
)

select * from impossible_counts

{% for table, rows in [
    ('gmr_tallies', 'season_tallies'), ('gmr_weekly_tallies', 'weekly_tallies')
] %}
    union all
    select {{ finding(
        'error', 'reserved_source', table,
        "'The source salmonrun is kept for the pedigree that a build infers. Give another name.'",
        'source', 'source'
    ) }}
    from {{ rows }}
    where lower(source) = 'salmonrun'
    qualify row_number() over (partition by input_file order by input_line) = 1
{% endfor %}

union all
select {{ finding(
    'error', 'impossible_gmr_count', 'gmr_tallies',
    "format('unique_recaptures is 0, but there are {} recaptures.', recaptures)",
    'unique_recaptures', 'unique_recaptures'
) }}
from season_tallies
where unique_recaptures = 0 and recaptures > 0

union all
select {{ finding(
    'warning', 'unique_recaptures_missing', 'gmr_tallies',
    "'unique_parents is given without unique_recaptures, so there is no hypergeometric estimate.'",
    'unique_recaptures'
) }}
from season_tallies
where unique_parents is not null and unique_recaptures is null

union all
select {{ finding(
    'error', 'impossible_gmr_count', 'gmr_weekly_tallies',
    "format('Week {} has {} recaptures, which is more than twice its {} juveniles.',
    week, recaptures, coalesce(juveniles, 0))",
    'recaptures', 'recaptures'
) }}
from weekly_tallies
qualify
    recaptures > 2 * coalesce(juveniles, 0)::bigint
    and count(juveniles) over (partition by population, year, source) > 0

union all
select {{ finding(
    'warning', 'more_juveniles_than_collected', 'gmr_weekly_tallies',
    "format('Week {} uses {} juveniles, but only {} were collected.',
    week, greatest(juveniles, genotyped), collected)",
    'collected', 'collected'
) }}
from weekly_tallies
where greatest(juveniles, genotyped) > collected

union all
select {{ finding(
    'warning', 'more_genotyped_than_collected', 'gmr_collections',
    "format('{} has {} fish genotyped, but only {} collected or analysed.',
    collection, genotyped, least(collected, analysed))",
    'genotyped', 'genotyped'
) }}
from collections
where genotyped > least(collected, analysed)

union all
select {{ finding(
    'error', 'incomplete_mark_check', 'hatchery_mark_checks',
    "'Give all of marked_in_check, unmarked_in_check, marked_caught and unmarked_caught, or else '
    || 'unmarked_hatchery_juveniles without the two quality-control counts.'"
) }}
from mark_checks
where
    if(
        coalesce(marked_in_check, unmarked_in_check) is null,
        unmarked_hatchery_juveniles is null,
        marked_in_check is null or unmarked_in_check is null
        or marked_caught is null or unmarked_caught is null
    )

union all
select {{ finding(
    'warning', 'stated_hatchery_juveniles_unused', 'hatchery_mark_checks',
    "'unmarked_hatchery_juveniles is not used, because the quality-control counts give it.'",
    'unmarked_hatchery_juveniles', 'unmarked_hatchery_juveniles'
) }}
from mark_checks
where marked_in_check is not null and unmarked_hatchery_juveniles is not null
