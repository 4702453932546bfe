with

trials as (

    select * from {{ ref('trap_trials') }}

),

catches as (

    select * from {{ ref('trap_catches') }}

),

weeks as (

    select * from {{ ref('int_trap_weeks') }}
    where basis != 'reported' and not is_tail

),

listed_recaptures as (

    select
        population,
        year,
        trial_id,
        sum(count) as recaptures_listed,
    from catches
    where trial_id is not null
    group by all

),

-- The outer join keeps trials with no recaptures, which have no rows among the catches.
counted as (

    select
        population,
        year,
        trial_id,
        trials.released_on,
        trials.input_file,
        trials.input_line,
        trials.week as stated_week,
        trials.recaptured as recaptures_stated,
        trials.is_used as is_wanted,
        coalesce(trials.released, 0) as released,
        listed_recaptures.recaptures_listed,
        coalesce(listed_recaptures.recaptures_listed, trials.recaptured, 0) as recaptured,
        coalesce(
            {{ statistical_week('trials.population', 'trials.year', 'trials.released_on') }},
            trials.week
        ) as week,
    from trials
    left join listed_recaptures using (population, year, trial_id)

),

placed as (

    select
        counted.*,
        (
            select min(weeks.week_order)
            from weeks
            where
                weeks.population = counted.population
                and weeks.year = counted.year
                and coalesce(
                    counted.released_on between weeks.starts_on and weeks.ends_on,
                    counted.week = weeks.week
                )
        ) as week_order,
    from counted

)

select
    *,
    cast(row_number() over (
        partition by population, year
        order by week_order, released_on, trial_id, released, recaptured, input_file, input_line
    ) as integer) as trial_order,
    case
        when not is_wanted then 'left out by the user'
        when recaptured > released then 'more recaptures than releases'
        when released = 0 then 'no fish released'
        when week_order is null then 'outside the weeks of trapping'
    end as unusable_because,
from placed
