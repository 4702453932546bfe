with

records as (
    select * from {{ ref('int_carcass_records') }}
),

tallies as (
    select * from {{ ref('int_carcass_weekly_tallies') }}
),

weekly_recoveries as (
    select * from {{ ref('carcass_weekly_recoveries') }}
    where tag_week is not null and recovered > 0
),

surveys as (
    select
        population,
        year,
        week,
        lag(week) over (partition by population, year order by week) as previous_week,
    from {{ ref('carcass_weeks') }}
    where is_surveyed
),

tags_out_and_back as (
    select
        population,
        year,
        week,
        size_class,
        tagged as tags,
    from tallies
    union all
    select
        population,
        year,
        tag_week as week,
        size_class,
        -recovered as tags,
    from weekly_recoveries
),

spare_tags as (
    select
        population,
        year,
        sum(tags) as tags,
    from tags_out_and_back
    group by population, year, week, size_class
),

tagged_tallies as (
    select * from tallies
    where tagged is not null
),

-- Tallies keep their size classes where every recovery can be put with tags of its own class.
tallied_seasons as (
    select
        population,
        year,
        min(spare_tags.tags) >= 0 as is_by_size,
    from spare_tags
    semi join tagged_tallies using (population, year)
    group by all
),

sightings as (
    select
        population,
        year,
        records.sex,
        records.size_class,
        records.fork_length_mm,
        sightings.week,
        sightings.tag_week,
        sightings.last_seen_week,
        sightings.is_resighting::integer as resighted,
        sightings.is_chopped::integer as chopped,
    from {{ ref('carcass_sightings') }} as sightings
    inner join records using (population, year, tag_id)
    where sightings.treatment = 'matched'
    union all by name
    select
        population,
        year,
        if(tallied_seasons.is_by_size, cells.size_class, null) as size_class,
        cells.recovery_week as week,
        cells.tag_week,
        cells.tag_week as last_seen_week,
        if(cells.tag_week = cells.recovery_week, 0, cells.recovered) as resighted,
        cells.recovered as chopped,
    from weekly_recoveries as cells
    inner join tallied_seasons using (population, year)
),

{% set labels = 'population, year, sex, size_class, fork_length_mm' %}

events as (
    select
        {{ labels }},
        week,
        count as captured,
        if(is_sampled, 0, count) as rotten,
        if(is_chopped, 0, count) as tagged,
        if(tags_applied = 2, tagged, 0) as double_tagged,
        tagged as released,
    from records
    union all by name
    select
        population,
        year,
        if(tallied_seasons.is_by_size, tallies.size_class, null) as size_class,
        tallies.week,
        tallies.captured - tallies.rotten as captured,
        tallies.tagged,
        tallies.tagged as released,
    from tallies
    inner join tallied_seasons using (population, year)
    union all by name
    select
        population,
        year,
        week,
        rotten as captured,
        rotten,
    from tallies
    where rotten > 0
    union all by name
    -- These do not say which releases are new, so new carcasses are taken to be tagged first.
    select
        * exclude (counted_from, is_unsexed_adult, tagged),
        least(released, captured) as tagged,
    from tallies
    where counted_from = 'carcass_jolly_seber'
    union all by name
    select
        {{ labels }},
        week,
        resighted,
        resighted - chopped as released,
        if(week = tag_week, 0, resighted - chopped) as released_again,
    from sightings
    union all by name
    select
        {{ labels }},
        sightings.last_seen_week as week,
        sightings.resighted as seen_later,
        if(sightings.last_seen_week = surveys.previous_week, seen_later, 0) as seen_next,
        if(sightings.last_seen_week = sightings.tag_week, 0, seen_later) as again_seen_later,
    from sightings
    inner join surveys using (population, year, week)
)

select
    {{ labels }},
    week,
    {% for name in [
        'captured', 'rotten', 'tagged', 'double_tagged', 'released', 'resighted', 'seen_later',
        'seen_next', 'released_again', 'again_seen_later',
    ] %}
        coalesce(sum({{ name }}), 0)::bigint as {{ name }},
    {% endfor %}
from events
group by all
