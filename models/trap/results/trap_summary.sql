with

fits as (

    select * from {{ fit_rows('int_trap_fits', 'estimates') }}

),

weekly_fits as (

    select * from {{ fit_rows('int_trap_fits', 'weeks') }}

),

counts as (

    select * from {{ ref('trap_counts') }}

),

trials as (

    select * from {{ ref('trap_efficiency') }}

),

weeks as (

    select * from {{ ref('int_trap_weeks') }}
    where basis != 'reported'

),

catches as (

    select
        population,
        year,
        origin,
        basis,
        sum(hours_fished) as hours_fished,
        cast(sum(caught) as bigint) as caught,
        cast(sum(caught_set_aside) as bigint) as caught_set_aside,
    from counts
    group by all

),

marks as (

    select
        population,
        year,
        count(*) filter (is_used) as trials_used,
        count(*) filter (not is_used) as trials_left_out,
        cast(sum(released) filter (is_used) as bigint) as released,
        cast(sum(recaptured) filter (is_used) as bigint) as recaptured,
    from trials
    group by all

),

filling as (

    select
        population,
        year,
        fits.method,
        fits.origin,
        max(fits.efficiency_stratum) as efficiency_strata,
        sum(fits.filled) as filled,
        coalesce(sum(fits.estimate) filter (weeks.is_tail), 0) as in_tails,
    from weekly_fits as fits
    inner join weeks using (population, year, week_order)
    group by all

)

select
    population,
    year,
    method,
    origin,
    catches.basis,
    catches.hours_fished,
    catches.caught,
    catches.caught_set_aside,
    coalesce(marks.trials_used, 0) as trials_used,
    coalesce(marks.trials_left_out, 0) as trials_left_out,
    coalesce(marks.released, 0) as released,
    coalesce(marks.recaptured, 0) as recaptured,
    filling.efficiency_strata,
    fits.estimate as outmigrants,
    round(filling.filled / nullif(fits.estimate, 0), 12) as share_filled,
    filling.in_tails / nullif(fits.estimate, 0) as share_in_tails,
from fits
inner join catches using (population, year, origin)
left join marks using (population, year)
left join filling using (population, year, method, origin)
order by all
