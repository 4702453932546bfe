with

settings as (

    select {{ setting('redd.ids_hold_for', 'varchar') }} as ids_hold_for

),

redds as (

    select
        listed.*,
        settings.ids_hold_for,
        if(settings.ids_hold_for = 'day', listed.surveyed_on, null) as id_day,
    from {{ ref('redds') }} as listed
    cross join settings

),

sightings as (

    select
        *,
        count(distinct reach) over (partition by population, year, redd_id, id_day)
            as reaches_with_id,
        min(input_line) over same_visit as first_line,
        row_number() over (same_visit order by input_file, input_line) as row_in_visit,
    from redds
    window same_visit as (partition by population, year, reach, redd_id, surveyed_on)

),

flights as (

    select * from {{ ref('aerial_redd_counts') }}

),

barriers as (

    select
        *,
        count(passed_on) over (partition by population, year, reach) as dated_rows,
    from {{ ref('barrier_counts') }}

),

seasons as (

    select * from {{ ref('redd_seasons') }}

),

tallies as (

    select * from {{ ref('int_redd_tallies') }}

),

-- Crews may count from 1 in each reach, or on through the day's reaches.
visits as (

    select
        population,
        year,
        grouping(reach) as is_whole_day,
        reach,
        regexp_replace(redd_id, '\d+$', '') as prefix,
        min(try_cast(regexp_extract(redd_id, '\d+$') as bigint)) as lowest,
        max(try_cast(regexp_extract(redd_id, '\d+$') as bigint)) as highest,
        count(distinct redd_id) as ids,
        min({ 'file': input_file, 'line': input_line }) as first_row,
    from redds
    where redd_id is not null and ids_hold_for is null
    group by population, year, surveyed_on, prefix, grouping sets ((reach), ())

),

revisits as (

    select * from visits
    qualify count(*) over (partition by population, year, is_whole_day, reach, prefix) > 1

),

counters as (

    select
        population,
        year,
        min(first_row) as first_row,
        sum(ids) as sightings,
    from revisits
    group by population, year, is_whole_day
    having
        avg(coalesce(lowest = 1 and highest = ids, false)::integer) >= 0.8
        and max(ids) > 1 and sum(ids) > 4
    qualify row_number() over (partition by population, year order by is_whole_day) = 1

),

-- The first redd whose id is in several reaches stands for its season.
shared_ids as (

    select
        *,
        count(distinct redd_id) over (partition by population, year) as ids,
    from sightings
    where redd_id is not null and reaches_with_id > 1
    qualify row_number() over (partition by population, year order by input_file, input_line) = 1

)

select
    {{ finding('error', 'counted_redd_has_id', 'redds', "format(
        'Redd {} has a count of {}. A row with a redd_id is one redd.', redd_id, count
    )", 'count', 'count') }},
from sightings
where redd_id is not null and count != 1

union all

select
    {{ finding('note', 'redd_listed_twice_in_a_day', 'redds', "format(
        'Redd {} is also on line {} for this date, and counts once.', redd_id, first_line
    )", 'redd_id', 'redd_id') }},
from sightings
where redd_id is not null and row_in_visit > 1

union all

select
    {{ finding('warning', 'redd_in_several_reaches', 'redds', "format(
        'Redd {} is in more than one reach, and counts once in each. Ids like it this season: {}.',
        redd_id, ids
    )", 'redd_id', 'redd_id') }},
from shared_ids

union all

select
    {{ finding('warning', 'redd_ids_restart', 'redds', "format(
        'The ids run from 1 on each visit, and an id that comes again is counted as the same redd. '
        || 'If these {:,} rows are all new redds, set ids_hold_for = \"day\" under [redd] in '
        || 'salmonrun.toml. If not, set it to \"season\".', sightings
    )", 'redd_id', file='first_row.file', line='first_row.line') }},
from counters

union all

select
    {{ finding('error', 'redd_reach_unclear', 'redds', "format(
        'This sighting needs a reach, since more than one reach has a redd {}.', redd_id
    )", 'reach') }},
from sightings
where redd_id is not null and reach is null and reaches_with_id > 1

{% for rows, table, date in [
    ('sightings', 'redds', 'surveyed_on'),
    ('flights', 'aerial_redd_counts', 'surveyed_on'),
    ('barriers', 'barrier_counts', 'passed_on'),
] %}
    union all

    select
        {{ finding('error', 'date_outside_spawning_year', table, "format(
            'The date {} is outside spawning year {}, which may run on to the next June.', "
            ~ date ~ ", year)", date, date) }},
    from {{ rows }}
    where {{ date }} not between make_date(year, 1, 1) and make_date(year + 1, 6, 30)
{% endfor %}

union all

select
    {{ finding('warning', 'undated_barrier_count', 'barrier_counts',
        "'This count has no date, and is added to the dated ones. Delete it if it is their total.'",
        'fish_passed', 'fish_passed') }},
from barriers
where passed_on is null and dated_rows > 0

{% for total in ['redds', 'spawners'] %}
    union all

    select
        {{ finding('error', 'more_above_trap_than_in_all', 'redd_seasons',
            "'" ~ total ~ "_above_trap is part of " ~ total ~ ", which is smaller or empty.'",
            total ~ '_above_trap', total ~ '_above_trap') }},
    from seasons
    where {{ total }}_above_trap > coalesce({{ total }}, -1)
{% endfor %}

{% for factor, se in [
    ('spawners_per_redd', 'spawners_per_redd_se'), ('redd_life_days', 'redd_life_se_days'),
] %}
    union all

    select
        {{ finding('error', 'error_exceeds_factor', 'redd_seasons',
            "'This standard error is larger than " ~ factor ~ " itself.'", se, se) }},
    from seasons
    where {{ se }} > coalesce({{ factor }}, {{ setting('redd.' ~ factor, 'double') }})
{% endfor %}

union all

select
    {{ finding('warning', 'reach_counted_twice', none, "format(
        'Reach {} is counted in more than one way. Only its {} are used.',
        reach, if(fish_passed is null, 'ground surveys', 'fish passed')
    )", 'reach', 'reach', file='null', line='null') }},
from tallies
where sign(ground_surveys) + sign(flights) + if(fish_passed is null, 0, 1) > 1

union all

select
    {{ finding('warning', 'reach_not_placed', 'reaches', "format(
        '{} taken to be above the smolt trap.',
        coalesce('Reach ' || reach || ' has no is_above_trap, and is', 'Redds with no reach are')
    )", 'reach', 'reach', file='null', line='null') }},
from tallies
left join seasons using (population, year)
qualify
    tallies.is_trap_placed and tallies.is_above_trap is null
    -- A stated share holds where none of the season's reaches is placed.
    and (
        count(tallies.is_above_trap) over (partition by population, year) > 0
        or coalesce(seasons.redds_above_trap, seasons.spawners_above_trap) is null
    )
