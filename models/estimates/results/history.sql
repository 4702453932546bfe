{{ config(materialized=salmonrun.view_if_possible()) }}

{# How many times too narrow a cautioned interval is allowed to be. Bailey's is about twice. #}
{% set widening = 3 %}

with

preferred as (
    select * from {{ portable_ref('estimates') }}
    where is_preferred and sex = 'all'
),

goals as (
    select * from {{ portable_ref('escapement_goals') }}
),

simulated as (
    select distinct population from {{ portable_ref('simulated_truth') }}
),

average_span as (
    select value::integer as years from {{ portable_ref('build_settings') }}
    where name = 'estimates.moving_average_years'
),

goals_in_force as (
    select
        preferred.population,
        preferred.year,
        -- A terminal run includes harvest, so it says nothing of an escapement goal.
        'spawners' as quantity,
        goals.goal,
        goals.origin,
        lower(goals.age) as age,
    from preferred
    inner join goals on preferred.population = goals.population
    where preferred.year >= goals.first_year and preferred.quantity in ('spawners', 'terminal_run')
    qualify
        row_number()
            over (partition by preferred.population, preferred.year order by goals.first_year desc)
        = 1
),

set_aside as (
    select * from {{ portable_ref('estimate_cautions') }}
    where code = 'not_best_value'
),

-- Where a year has no total, as in many archives, the broadest part of the run stands for it.
runs as (
    select preferred.* from preferred
    left join set_aside using (population, year, quantity, method, source, origin, sex, age)
    where
        (quantity in ('spawners', 'terminal_run') and origin = 'all' and age = 'all')
        or (quantity = 'spawners' and origin in ('all', 'natural') and age in ('all', 'adult'))
    qualify
        row_number() over (
            partition by population, year
            order by
                preferred.estimate is null, set_aside.code is not null,
                origin != 'all', age != 'all', quantity
        ) = 1
),

hatchery_shares as (
    select
        population,
        year,
        preferred.estimate as hatchery_fraction,
    from preferred
    left join runs using (population, year)
    where
        preferred.quantity = 'hatchery_fraction' and preferred.origin = 'all'
        and preferred.age in ('all', runs.age)
    qualify
        row_number() over (
            partition by population, year order by preferred.estimate is null, preferred.age = 'all'
        ) = 1
),

juveniles as (
    select
        population,
        year,
        max(estimate) filter (origin = 'all') as of_all,
        max(estimate) filter (origin = 'natural') as of_natural,
        max(estimate) filter (origin = 'hatchery') as of_hatchery,
        coalesce(of_all, of_natural) as outmigrants,
        case
            when round(outmigrants) = round(of_natural) then 'natural'
            when round(outmigrants) = round(of_hatchery) then 'hatchery'
            when outmigrants is not null then 'all'
        end as outmigrants_origin,
    from preferred
    where quantity = 'outmigrants' and age = 'all'
    group by population, year
),

seasons as (
    {% for table in ['runs', 'hatchery_shares', 'juveniles', 'goals_in_force'] %}
        select
            population,
            year,
        from {{ table }}
        union
    {% endfor %}
    select
        population,
        year,
    from preferred
    where origin = 'all' and age = 'all'
),

scale_changes as (
    select
        population,
        unnest(changes, max_depth := 2),  -- noqa: AL03
    from {{ portable_ref('int_estimates_history_fits') }}
),

scales as (
    select
        population,
        year,
        runs.quantity = 'terminal_run' and runs.estimate is not null
        and bool_or(runs.quantity = 'spawners' and runs.estimate is not null)
            over (partition by population) as is_run_among_spawners,
        case
            when is_run_among_spawners or scale_changes.is_certain then true
            when scale_changes.is_certain is null and runs.estimate is not null then false
        end as changes_scale,
        if(
            is_run_among_spawners,
            'It is the terminal run, which includes harvest, and other years count spawners.',
            scale_changes.message
        ) as scale_caution,
    from runs
    left join scale_changes using (population, year)
),

averages as (
    select
        runs.population,
        runs.year,
        avg(earlier.estimate order by earlier.year) as moving_average,
        count(earlier.estimate) as years_in_average,
    from runs
    cross join average_span
    inner join runs as earlier
        on
            runs.population = earlier.population
            and runs.quantity = earlier.quantity
            and runs.origin = earlier.origin
            and runs.age = earlier.age
            and runs.year - earlier.year between 0 and average_span.years - 1
    group by all
),

-- The cautions that could change a verdict on the goal.
doubts as (
    select
        preferred.population,
        preferred.year,
        string_agg(cautions.message, ' ' order by cautions.message) as reasons,
    from goals_in_force
    inner join preferred using (population, year, quantity, origin, age)
    inner join {{ portable_ref('estimate_cautions') }} as cautions
        using (population, year, quantity, method, source, origin, sex, age)
    where
        case cautions.effect
            when 'may_be_biased' then true
            when 'may_run_high' then goals_in_force.goal <= preferred.upper_95
            when 'may_run_low' then goals_in_force.goal >= preferred.lower_95
            when 'interval_too_narrow'
                then
                    preferred.lower_95 = preferred.upper_95
                    or goals_in_force.goal not between preferred.lower_95 and preferred.upper_95
                    and goals_in_force.goal between
                    preferred.estimate * (preferred.lower_95 / preferred.estimate) ^ {{ widening }}
                    and preferred.estimate * (preferred.upper_95 / preferred.estimate)
                    ^ {{ widening }}
        end
    group by all
),

statuses as (
    select
        goals_in_force.population,
        goals_in_force.year,
        goals_in_force.goal,
        goals_in_force.origin as goal_origin,
        goals_in_force.age as goal_age,
        preferred.estimate as goal_estimate,
        preferred.method as goal_method,
        preferred.estimate >= goals_in_force.goal as meets_goal,
        goals_in_force.goal between preferred.lower_95 and preferred.upper_95
            as is_goal_within_limits,
        case
            when preferred.estimate is null then 'There is no estimate of these spawners.'
            when preferred.lower_95 is null or preferred.upper_95 is null
                then 'The estimate has no interval.'
            else doubts.reasons
        end as goal_verdict_reason,
        case
            when goal_verdict_reason is not null then 'cannot_judge'
            when goals_in_force.goal <= preferred.lower_95 then 'met'
            when goals_in_force.goal > preferred.upper_95 then 'missed'
            else 'too_close'
        end as goal_verdict,
    from goals_in_force
    left join preferred using (population, year, quantity, origin, age)
    left join doubts using (population, year)
)

select
    seasons.population,
    seasons.year,
    runs.quantity,
    runs.method,
    runs.source,
    runs.estimate,
    runs.se,
    runs.cv,
    runs.lower_95,
    runs.upper_95,
    runs.meets_cv_standard,
    averages.moving_average,
    averages.years_in_average,
    statuses.goal,
    statuses.goal_origin,
    statuses.goal_age,
    statuses.goal_estimate,
    statuses.goal_method,
    statuses.meets_goal,
    statuses.is_goal_within_limits,
    hatchery_shares.hatchery_fraction,
    juveniles.outmigrants,
    simulated.population is not null as is_simulated,
    runs.caution,
    runs.cv_verdict,
    runs.cv_verdict_reason,
    statuses.goal_verdict,
    statuses.goal_verdict_reason,
    runs.preference_reason,
    runs.origin,
    runs.age,
    scales.changes_scale,
    scales.scale_caution,
    juveniles.outmigrants_origin,
    juveniles.of_natural as natural_outmigrants,
from seasons
left join runs using (population, year)
left join scales using (population, year)
left join hatchery_shares using (population, year)
left join juveniles using (population, year)
left join averages using (population, year)
left join statuses using (population, year)
left join simulated using (population)
order by seasons.population, seasons.year
