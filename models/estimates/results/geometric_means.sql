{% set fewest_years = 2 %}

with

years as (
    select
        *,
        year // 5 * 5 as first_year,
        -- Zero has no logarithm. NOAA's status reviews leave such years out too.
        ln(nullif(estimate, 0)) as log_spawners,
        ln(nullif(natural_spawners, 0)) as log_natural,
        natural_spawners = 0 as has_no_natural,
    from {{ ref('calibrated_history') }}
)

select
    population,
    first_year,
    first_year + 4 as last_year,
    origin,
    age,
    if(count(log_spawners) >= {{ fewest_years }}, exp(avg(log_spawners order by year)), null)
        as spawners,
    count(log_spawners) as years_in_mean,
    count(*) filter (estimate = 0) as zero_years,
    count(*) filter (basis = 'calibrated') as calibrated_years,
    if(count(log_natural) >= {{ fewest_years }}, exp(avg(log_natural order by year)), null)
        as natural_spawners,
    count(log_natural) as years_in_natural_mean,
    count(*) filter (has_no_natural) as natural_zero_years,
    is_simulated,
from years
group by population, first_year, origin, age, is_simulated
order by population, first_year
