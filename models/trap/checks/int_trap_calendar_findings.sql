with

calendar as (
    select
        *,
        lag(week) over season as previous_week,
        lag(ends_on) over season as previous_end,
        lag(input_line) over season as previous_line,
    from {{ ref('statistical_weeks') }}
    window season as (partition by population, year order by starts_on, week)
)

select
    {{ finding('error', 'week_ends_before_it_starts', 'statistical_weeks',
        "format('Week {} ends on {}, before it starts on {}.', week, ends_on, starts_on)",
        'ends_on', 'ends_on') }},
from calendar
where ends_on < starts_on

union all

select
    {{ finding('error', 'weeks_do_not_follow', 'statistical_weeks', "format(
        'Week {} starts on {}, after week {} (line {}) ended on {}. Weeks must follow one another '
        || 'in number and in date, with no gap or overlap.',
        week, starts_on, previous_week, previous_line, previous_end
    )", 'starts_on', 'starts_on') }},
from calendar
where
    starts_on != previous_end + 1
    or not (week = previous_week + 1 or (week = 1 and previous_week >= 52))
