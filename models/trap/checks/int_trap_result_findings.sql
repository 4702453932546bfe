with

trials as (

    select * from {{ ref('trap_efficiency') }}

),

weekly_sums as (

    select
        population,
        year,
        origin,
        sum(outmigrants) as outmigrants,
        count(*) as weeks,
    from {{ ref('weekly_outmigrants') }}
    where method = 'reported'
    group by all

),

reported as (

    select * from {{ ref('reported_estimates') }}
    where quantity = 'outmigrants' and sex = 'all' and age = 'all'

)

select
    {{ finding('warning', 'trial_far_from_neighbours', 'trap_trials', "format(
        'The trial in week {} recaptured {:,} of {:,} fish, far from the rate of its neighbours, '
        || 'and is set aside. If the rate was real, as in a flood, set is_used to true.',
        week, recaptured, released
    )", 'recaptured', 'recaptured') }},
from trials
where is_outlier and not is_used

union all

select
    {{ finding('note', 'outlying_trial_kept', 'trap_trials', "format(
        'The trial in week {} is far from its neighbours, and is kept because is_used is true.', week
    )", 'is_used', 'true') }},
from trials
where is_outlier and is_used

union all

select
    {{ finding('warning', 'outmigrant_total_disagrees', 'reported_estimates', "format(
        'The reported total is {:,.0f} outmigrants, and its weekly rows add to {:,.0f}.',
        reported.estimate, weekly_sums.outmigrants
    )", 'estimate', 'reported.estimate', row='reported') }},
from reported
inner join weekly_sums using (population, year, origin)
-- Rounding can account for half a fish a week.
where abs(reported.estimate - weekly_sums.outmigrants) > weekly_sums.weeks / 2
