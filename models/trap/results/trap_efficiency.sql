with

trials as (

    select * from {{ ref('int_trap_trials') }}

),

verdicts as (

    select * from {{ fit_rows('int_trap_fits', 'trials') }}

)

select
    population,
    year,
    trial_order,
    trials.trial_id,
    trials.released_on,
    trials.week,
    trials.week_order,
    trials.released,
    cast(trials.recaptured as bigint) as recaptured,
    verdicts.efficiency,
    verdicts.lower_95,
    verdicts.upper_95,
    coalesce(verdicts.is_outlier, false) as is_outlier,
    coalesce(verdicts.is_used, false) as is_used,
    coalesce(
        trials.unusable_because, if(verdicts.is_used, null, 'far from its neighbours')
    ) as exclusion_reason,
    trials.input_file,
    trials.input_line,
from trials
left join verdicts using (population, year, trial_order)
order by population, year, trial_order
