{{ config(materialized=salmonrun.view_if_possible()) }}

select
    population,
    year,
    cv_verdict,
    goal_verdict,
    quantity,
    estimate,
    lower_95,
    upper_95,
    cv,
    goal,
    goal_estimate,
    method,
    source,
    cv_verdict_reason,
    goal_verdict_reason,
    preference_reason,
    is_simulated,
    origin,
    age,
from {{ portable_ref('history') }}
where quantity is not null or goal is not null
order by population, year
