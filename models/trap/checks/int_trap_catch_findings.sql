with

periods as (
    select * from {{ ref('trap_periods') }}
),

catches as (
    select * from {{ ref('trap_catches') }}
),

trials as (
    select
        *,
        min(input_line) over (partition by population, year, trial_id) as first_line,
        row_number() over (partition by population, year, trial_id order by input_line) as use,
    from {{ ref('int_trap_trials') }}
)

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
where periods.ended_at < trials.released_on and periods.is_used and trials.is_wanted is not false
