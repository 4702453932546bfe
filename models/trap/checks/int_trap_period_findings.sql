with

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
