with

captures as (

    select
        *,
        lower(tag_id) in ('lost', 'tl', 'unreadable') as is_number_unknown,
        if(is_number_unknown, null, upper(tag_id)) as tag,
        row_number() over (
            partition by population, year, event, tag order by captured_on, input_file, input_line
        ) as row_of_tag,
    from {{ ref('live_captures') }}

),

marks as (

    select * from captures
    where event = 1 and tag is not null and row_of_tag = 1

),

recaptures as (

    select * from captures
    where event = 2 and tag is not null and row_of_tag = 1

),

first_event as (

    select
        captures.*,
        if(captures.fate is null, 'marked', 'removed') as status,
        captures.row_of_tag = 1 and recaptures.tag is not null as is_recaptured,
    from captures
    left join recaptures using (population, year, tag)
    where captures.event = 1

),

second_event as (

    select
        captures.*,
        case
            when captures.tag_id is null then 'unmarked'
            when captures.tag is null then 'tag_lost'
            when captures.row_of_tag > 1 then 'seen_again'
            when marks.tag is null then 'tag_unknown'
            else 'recaptured'
        end as status,
        marks.captured_on as marked_on,
        marks.reach as reach_at_marking,
        marks.sex as sex_at_marking,
        marks.fork_length_mm as length_at_marking_mm,
    from captures
    left join marks using (population, year, tag)
    where captures.event = 2

),

fish as (

    select * from first_event
    union all by name
    select * from second_event

)

select
    population,
    year,
    event,
    tag_id,
    status,
    count,
    fate,
    is_recaptured,
    captured_on,
    reach,
    sex,
    fork_length_mm,
    marked_on,
    reach_at_marking,
    sex_at_marking,
    length_at_marking_mm,
    input_file,
    input_line,
from fish
order by all
