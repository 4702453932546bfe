with

listed as (
    select * from {{ ref('stg_trap_periods') }}
),

periods as (
    select
        *,
        max(ended_at) over earlier as busy_until,
        arg_max(period_id, ended_at) over earlier as busy_with,
        median(started_at) over season as mid_season,
        median(epoch(ended_at - started_at)) over season / 3600 as usual_hours,
        row_number() over (season order by started_at) as position,
    from listed
    where is_used and started_at is not null
    window
        season as (partition by population, year),
        earlier as (
            partition by population, year, trap order by started_at, period_id
            rows between unbounded preceding and 1 preceding
        )
),

catches as (
    select
        population,
        year,
        period_id,
        sum(count) as fish,
    from {{ ref('trap_catches') }}
    where trial_id is null
    group by all
),

period_weeks as (
    select * from {{ ref('int_trap_catches') }}
    where origin = 'all'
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
)

select
    {{ finding('error', 'period_ends_before_it_starts', 'trap_periods', "format(
        'Period {} ends at {}, which is not after its start at {}.{}', period_id, ended_at, started_at,
        if(is_start_assumed, ' If two traps were emptied then, name them in the trap column.', '')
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
where
    ended_at > started_at + interval 8 day
    or is_start_assumed and epoch(ended_at - started_at) / 3600 > greatest(84, 3 * usual_hours)

union all

select
    {{ finding('note', 'period_start_assumed', 'trap_periods', "format(
        'Periods with no started_at: {:,}. Each starts when the last one of its trap ended. Set '
        || 'is_used to false for a visit that only set the trap.', count(*)
    )", 'started_at', line='min(input_line)') }},
from periods
where is_start_assumed
group by population, year, input_file

union all

select
    {{ finding('warning', 'period_without_start', 'trap_periods', "format(
        'Period {} has no started_at and is the first of its trap, so its hours are unknown and '
        || 'its {:,} fish are left out.', period_id, fish
    )", 'started_at') }},
from listed
inner join catches using (population, year, period_id)
where listed.is_used and listed.started_at is null and catches.fish > 0

union all

select
    {{ finding('warning', 'day_and_night_pooled', 'trap_periods', "format(
        'Period {} is neither day nor night, so its week is expanded without that split.', period_id
    )", 'diel') }},
from periods
semi join mixed_weeks using (population, year, period_id)
