with

fits as (

    select * from {{ fit_rows('int_trap_fits', 'steps') }}

),

weeks as (

    select * from {{ ref('int_trap_weeks') }}
    where basis != 'reported'

)

select
    population,
    year,
    fits.origin,
    fits.step_order,
    fits.starts_on,
    fits.days,
    weeks.week,
    week_order,
    fits.outmigrants,
    fits.lower_95,
    fits.upper_95,
    fits.curve as curve_outmigrants,
    fits.is_jump,
    round(fits.share_fished, 12) as share_fished,
    round(fits.filled / nullif(fits.outmigrants, 0), 12) as share_filled,
    fits.efficiency,
    fits.efficiency_lower_95,
    fits.efficiency_upper_95,
    fits.flow,
from fits
inner join weeks using (population, year, week_order)
order by population, year, fits.origin, fits.step_order
