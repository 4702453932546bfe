with

tallies as (
    select * from {{ ref('carcass_tallies') }}
),

weekly_tallies as (
    select * from {{ ref('carcass_weekly_tallies') }}
),

weekly_recoveries as (
    select * from {{ ref('carcass_weekly_recoveries') }}
),

seasons as (
    select * from {{ ref('carcass_seasons') }}
),

unsurveyed as (
    select * from {{ ref('unsurveyed_reaches') }}
),

counts as (
    select * from {{ ref('carcass_counts') }}
),

samples as (
    select * from {{ ref('int_carcass_samples') }}
),

-- Each season's tallies as its other tables give them, to hold against the ones that win.
other_tallies as (
    select
        * exclude (input_file, input_line),
        'carcass_tallies' as stated_in,
        input_file,
        input_line,
    from tallies
    union all by name
    select
        population,
        year,
        sum(captured) as captured,
        sum(tagged) as tagged,
        'carcass_weekly_tallies' as stated_in,
        min(input_file) as input_file,
    from weekly_tallies
    group by all
    union all by name
    select
        population,
        year,
        sum(recovered) as recovered,
        'carcass_weekly_recoveries' as stated_in,
        min(input_file) as input_file,
    from weekly_recoveries
    group by all
),

recovery_files as (
    select
        population,
        year,
        'carcasses' as counted_from,
        'carcass_recoveries' as table_name,
        min(input_file) as input_file,
    from {{ ref('carcass_recoveries') }}
    group by all
    union all
    select
        population,
        year,
        'carcass_weekly_tallies' as counted_from,
        stated_in as table_name,
        input_file,
    from other_tallies
    where stated_in = 'carcass_weekly_recoveries'
),

compared_tallies as (
    select
        population,
        year,
        other.stated_in,
        other.input_file,
        other.input_line,
        counts.counted_from,
        unnest(['captured', 'tagged', 'recovered']) as tally,
        unnest([other.captured, other.tagged, other.recovered]) as stated,
        unnest([counts.captured, counts.tagged, counts.recovered]) as used,
    from other_tallies as other
    inner join counts using (population, year)
)

{% for table, alias, part, whole in [
    ('carcass_tallies', 'tallies', 'recovered', 'tagged'),
    ('carcass_tallies', 'tallies', 'tagged', 'captured'),
    ('carcass_weekly_tallies', 'weekly_tallies', 'tagged', 'captured'),
    ('carcass_seasons', 'seasons', 'ad_clipped', 'examined_for_clips'),
    ('carcass_seasons', 'seasons', 'snouts_taken', 'ad_clipped'),
    ('carcass_seasons', 'seasons', 'cwts_found', 'snouts_taken'),
    ('carcass_seasons', 'seasons', 'cwts_read', 'cwts_found'),
] %}
    select {{ finding('error', 'count_above_its_whole', table,
        "format('" ~ part ~ " ({}) cannot exceed " ~ whole ~ " ({}).', "
        ~ part ~ ", " ~ whole ~ ")", part, part) }}
    from {{ alias }}
    where {{ part }} > {{ whole }}
    {{ 'union all' if not loop.last }}
{% endfor %}

union all

{% for table, alias, given, needed in [
    ('carcass_seasons', 'seasons', 'ad_clipped', 'examined_for_clips'),
    ('carcass_seasons', 'seasons', 'expanded_hatchery_carcasses', 'examined_for_clips'),
    ('carcass_seasons', 'seasons', 'partly_spawned_females', 'fully_spawned_females'),
    ('unsurveyed_reaches', 'unsurveyed', 'variance', 'spawners'),
] %}
    select {{ finding('error', 'value_without_its_partner', table,
        "'" ~ given ~ " is given, so " ~ needed ~ " is needed too.'", needed) }}
    from {{ alias }}
    where {{ given }} is not null and {{ needed }} is null
    {{ 'union all' if not loop.last }}
{% endfor %}

union all

{% for table in ['carcass_recoveries', 'carcass_weekly_recoveries'] %}
    select {{ finding('error', 'more_recovered_than_tagged', table,
        "format('{} {} has {} recoveries, unreadable and unknown tags included, but only {} "
        ~ "tagged carcasses.', population, year, recovered, coalesce(tagged, 0))",
        line='null') }}
    from counts
    inner join recovery_files using (population, year, counted_from)
    where
        recovery_files.table_name = '{{ table }}'
        and counts.recovered > coalesce(counts.tagged, 0)
    {{ 'union all' if not loop.last }}
{% endfor %}

union all

select {{ finding('warning', 'carcass_totals_disagree', 'carcass_seasons',
    "format('The rows of carcasses have {} clipped of {} examined, and are used in place of "
    ~ "these counts.', samples.ad_clipped, samples.examined_for_clips)",
    'ad_clipped', 'seasons.ad_clipped') }}
from seasons
inner join samples using (population, year)
where
    seasons.ad_clipped != samples.ad_clipped
    or seasons.examined_for_clips != samples.examined_for_clips

union all

{% for table in ['carcass_tallies', 'carcass_weekly_tallies', 'carcass_weekly_recoveries'] %}
    select {{ finding('warning', 'carcass_totals_disagree', table,
        "format('{} {} has {} {} in {}, but {} from {}. The pooled estimates use {}.', "
        ~ "population, year, stated, tally, stated_in, used, counted_from, used)",
        value='stated') }}
    from compared_tallies
    where stated_in = '{{ table }}' and stated != used
    {{ 'union all' if not loop.last }}
{% endfor %}
