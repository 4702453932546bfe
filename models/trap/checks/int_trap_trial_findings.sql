with

trials as (
    select
        *,
        min(input_line) over (partition by population, year, trial_id) as first_line,
        row_number() over (partition by population, year, trial_id order by input_line) as use,
        count(recaptures_stated) over season > 0
        and count(recaptures_listed) over season = 0 as is_stated_by_others,
    from {{ ref('int_trap_trials') }}
    where is_wanted is not false
    window season as (partition by population, year)
)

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
where
    coalesce(recaptures_stated, recaptures_listed) is null
    and unusable_because is null and not is_stated_by_others

union all

select
    {{ finding('warning', 'empty_recaptures', 'trap_trials',
        "'Other trials give recaptured, and this one counts as having none. Write 0 if so, or set '
        || 'is_used to false if they were not counted.'", 'recaptured') }},
from trials
where recaptures_stated is null and unusable_because is null and is_stated_by_others
