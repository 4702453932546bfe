-- One row per problem in the trap tables or the calendar of weeks.
with

calendar as (

    select
        *,
        lag(week) over season as previous_week,
        lag(ends_on) over season as previous_end,
        lag(input_line) over season as previous_line,
    from {{ ref('statistical_weeks') }}
    window season as (partition by population, year order by starts_on, week)

),

periods as (

    select
        *,
        max(ended_at) over earlier as busy_until,
        arg_max(period_id, ended_at) over earlier as busy_with,
        median(started_at) over (partition by population, year) as mid_season,
        row_number() over (partition by population, year order by started_at) as position,
    from {{ ref('trap_periods') }}
    window earlier as (
        partition by population, year, trap order by started_at, period_id
        rows between unbounded preceding and 1 preceding
    )

),

catches as (

    select * from {{ ref('trap_catches') }}

),

tallies as (

    select
        *,
        min(hours_fished) over (partition by population, year, week) as fewest_hours,
    from {{ ref('trap_tallies') }}

),

trials as (

    select
        *,
        min(input_line) over (partition by population, year, trial_id) as first_line,
        row_number() over (partition by population, year, trial_id order by input_line) as use,
    from {{ ref('int_trap_trials') }}

),

weeks as (

    select * from {{ ref('int_trap_weeks') }}

),

period_weeks as (

    select * from {{ ref('int_trap_catches') }}
    where origin = 'all'

),

listed_catches as (

    select
        population,
        year,
        coalesce(sum(catches.count) filter (catches.trial_id is null), 0) as caught,
    from periods
    left join catches using (population, year, period_id)
    group by all

),

tallied_catches as (

    select
        population,
        year,
        sum(caught) as caught,
        arg_min(input_file, input_line) as input_file,
        min(input_line) as input_line,
    from tallies
    group by all

),

mixed_weeks as (

    select
        population,
        year,
        min(period_id) filter (diel is null) as period_id,
    from period_weeks
    where is_used
    group by population, year, week_order, trap
    having count(diel) between 1 and count(*) - 1

),

weekly_rows as (

    select
        'trap_tallies' as table_name,
        columns(['population', 'year', 'week', 'origin', 'input_file', 'input_line']),
        caught as fish,
    from tallies
    union all
    select
        'reported_outmigrants' as table_name,
        columns(['population', 'year', 'week', 'origin', 'input_file', 'input_line']),
        outmigrants as fish,
    from {{ ref('reported_outmigrants') }}

),

possible_totals as (

    select * from weekly_rows
    window same_week as (partition by table_name, population, year, week)
    qualify
        origin is null and fish > 0
        and fish = sum(fish) filter (origin is not null) over same_week
        and count(origin) over same_week = 2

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

union all

select
    {{ finding('error', 'period_ends_before_it_starts', 'trap_periods', "format(
        'Period {} ends at {}, which is not after its start at {}.', period_id, ended_at, started_at
    )", 'ended_at', 'ended_at') }},
from periods
where ended_at <= started_at

union all

select
    {{ finding('error', 'periods_overlap', 'trap_periods', "format(
        'Period {} starts at {}, while period {} runs until {}. If they are two traps, name them in '
        || 'the trap column.', period_id, started_at, busy_with, busy_until
    )", 'started_at', 'started_at') }},
from periods
where started_at < busy_until

union all

select
    {{ finding('error', 'period_far_from_season', 'trap_periods', "format(
        'Period {} ({} to {}) is over 300 days from the middle of its season. Check the year in '
        || 'its dates.', period_id, started_at, ended_at
    )", 'started_at', 'started_at') }},
from periods
where started_at < mid_season - interval 300 day or ended_at > mid_season + interval 300 day

union all

select
    {{ finding('error', 'period_outside_calendar', 'trap_periods', "format(
        'Period {} is over two years from the weeks that statistical_weeks gives this season.',
        period_id
    )", 'started_at', 'started_at') }},
from periods
anti join period_weeks using (population, year, period_id)
where periods.ended_at > periods.started_at

union all

select
    {{ finding('warning', 'trapping_outside_brood_year', 'trap_periods', "format(
        'Trapping began on {}, which does not suit fish spawned in {}. The year is the brood year, '
        || 'and is used as given.', cast(started_at as date), year
    )", 'year', 'year') }},
from periods
where position = 1 and started_at not between make_date(year, 6, 1) and make_date(year + 2, 12, 31)

union all

select
    {{ finding('warning', 'long_period', 'trap_periods', "format(
        'Period {} lasts {} days, and all of it counts as fished.',
        period_id, date_diff('day', started_at, ended_at)
    )", 'ended_at', 'ended_at') }},
from periods
where is_used and ended_at > started_at + interval 8 day

union all

select
    {{ finding('warning', 'day_and_night_pooled', 'trap_periods', "format(
        'Period {} is neither day nor night, so its week is expanded without that split.', period_id
    )", 'diel') }},
from periods
semi join mixed_weeks using (population, year, period_id)

union all

select
    {{ finding('error', 'catch_of_unknown_period', 'trap_catches',
        "format('Period {} is not in trap_periods for this population and year.', period_id)",
        'period_id', 'period_id') }},
from catches
anti join periods using (population, year, period_id)

union all

select
    {{ finding('warning', 'recapture_of_unknown_trial', 'trap_catches', "format(
        'Trial {} is not in trap_trials, so these fish count neither as catch nor as recaptures.',
        trial_id
    )", 'trial_id', 'trial_id') }},
from catches
anti join trials using (population, year, trial_id)
where trial_id is not null

union all

select
    {{ finding('error', 'recapture_before_release', 'trap_catches', "format(
        'These fish were caught by {}, before trial {} was released on {} ({}, line {}).',
        periods.ended_at, trials.trial_id, trials.released_on, trials.input_file, trials.input_line
    )", 'trial_id', 'trials.trial_id', row='catches') }},
from catches
inner join periods using (population, year, period_id)
inner join trials using (population, year, trial_id)
where periods.ended_at < trials.released_on

union all

select
    {{ finding('error', 'trial_listed_twice', 'trap_trials',
        "format('Trial {} is also on line {}.', trial_id, first_line)", 'trial_id', 'trial_id') }},
from trials
where trial_id is not null and use > 1

union all

select
    {{ finding('error', 'trial_without_date', 'trap_trials',
        "'The trial needs released_on or week.'", 'released_on') }},
from trials
where week is null

union all

select
    {{ finding('warning', 'trial_week_disagrees', 'trap_trials', "format(
        'The trial is stated to be in week {}, but {} is in week {}. The date is used.',
        stated_week, released_on, week
    )", 'week', 'stated_week') }},
from trials
where stated_week != week

union all

select
    {{ finding('warning', 'more_recaptures_than_releases', 'trap_trials', "format(
        'The trial has {:,} recaptures of {:,} fish released, and is left out.', recaptured, released
    )", 'recaptured', 'recaptured') }},
from trials
where recaptured > released

union all

select
    {{ finding('warning', 'trial_outside_trapping', 'trap_trials', "format(
        'The trial in week {} is outside the weeks that have catches, and is left out.', week
    )", 'week', 'week') }},
from trials
where unusable_because = 'outside the weeks of trapping' and week is not null

union all

select
    {{ finding('warning', 'recaptures_disagree', 'trap_trials', "format(
        'The trial states {:,} recaptures, and trap_catches lists {:,}. The rows are used.',
        recaptures_stated, recaptures_listed
    )", 'recaptured', 'recaptures_stated') }},
from trials
where recaptures_stated != recaptures_listed

union all

select
    {{ finding('note', 'trial_without_recaptures', 'trap_trials',
        "'No recaptures are stated or listed for this trial, so it counts as having none.'",
        'recaptured') }},
from trials
where recaptures_stated is null and recaptures_listed is null and unusable_because is null

union all

select
    {{ finding('error', 'impossible_hours_fished', 'trap_tallies', "format(
        'Week {} has {} hours fished, but {}.', week, hours_fished,
        case
            when hours_fished > weeks.hours then format('lasts only {} hours', weeks.hours)
            when hours_fished > fewest_hours then format('{} in another row', fewest_hours)
            else format('{:,} fish caught', caught)
        end
    )", 'hours_fished', 'hours_fished') }},
from tallies
inner join weeks using (population, year, week)
where
    weeks.basis = 'tallies' and not weeks.is_tail
    and (
        tallies.hours_fished > least(weeks.hours, tallies.fewest_hours)
        or (tallies.hours_fished = 0 and tallies.caught > 0)
    )

union all

select
    {{ finding('warning', 'catch_tallies_disagree', 'trap_tallies', "format(
        'The weekly tallies add to {:,} fish, and trap_catches lists {:,}. The rows are used.',
        tallied_catches.caught, listed_catches.caught
    )", 'caught', 'tallied_catches.caught') }},
from tallied_catches
inner join listed_catches using (population, year)
where tallied_catches.caught != listed_catches.caught

{% for column in ['migration_start_week', 'migration_end_week'] %}
    union all

    select
        {{ finding('warning', 'tail_too_long', 'trap_seasons', "format(
            'Week {} is over 25 weeks from that end of the trapping, so no tail is added.', "
            ~ column ~ ")", column, column, row='seasons') }},
    from {{ ref('trap_seasons') }} as seasons
    inner join weeks using (population, year)
    where weeks.basis != 'reported'
    group by all
    having not bool_or(weeks.week = seasons.{{ column }})
{% endfor %}

{% for table in ['trap_tallies', 'reported_outmigrants'] %}
    union all

    select
        {{ finding('warning', 'total_counted_as_fish', table, "format(
            'This row has no origin and equals the other two of week {} together. It is added to '
            || 'them; delete it if it is their total.', week
        )", 'origin') }},
    from possible_totals
    where table_name = '{{ table }}'
{% endfor %}
