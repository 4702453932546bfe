with

recoveries as (
    select
        * replace (
            if(lower(tag_id) in ('unreadable', 'unknown', 'unk', '?'), null, tag_id) as tag_id
        ),
        {{ carcass_week() }} as week,
    from {{ ref('carcass_recoveries') }}
),

records as (
    select * from {{ ref('int_carcass_records') }}
),

seasons as (
    select distinct
        population,
        year,
    from records
),

-- A tag applied twice is an error. Grouping keeps its sightings single until that is reported.
tags as (
    select
        population,
        year,
        tag_id,
        min(surveyed_on) as tagged_on,
        min(week) as tag_week,
        bool_and(is_chopped) as was_never_released,
    from records
    where tag_id is not null
    group by all
),

histories as (
    select
        *,
        tag_id is null or row_number() over history = 1 as is_first,
        if(tag_id is null, null, lag(week) over history) as last_recovery_week,
        bool_or(is_chopped) over (
            history rows between unbounded preceding and 1 preceding
        ) as was_chopped,
    from recoveries
    window history as (
        partition by population, year, tag_id
        order by week, surveyed_on, is_chopped, input_file, input_line
    )
),

treated as (
    select
        histories.*,
        tags.tagged_on,
        tags.tag_week,
        coalesce(histories.last_recovery_week, tags.tag_week) as last_seen_week,
        case
            when seasons.year is null then 'no_carcasses'
            when histories.tag_id is null then 'unreadable'
            when histories.surveyed_on < tags.tagged_on or histories.week < tags.tag_week
                then 'before_tagging'
            when histories.was_chopped or tags.was_never_released then 'after_chop'
            when tags.tag_id is null then 'unknown_tag'
            else 'matched'
        end as treatment,
    from histories
    left join seasons using (population, year)
    left join tags using (population, year, tag_id)
)

select
    population,
    year,
    tag_id,
    surveyed_on,
    week,
    reach,
    is_chopped,
    tagged_on,
    tag_week,
    last_seen_week,
    treatment,
    treatment in ('matched', 'unreadable', 'unknown_tag') as is_counted,
    is_counted and is_first as is_first_recovery,
    is_counted and coalesce(last_seen_week != week, true) as is_resighting,
    input_file,
    input_line,
    tags_found,
from treated
