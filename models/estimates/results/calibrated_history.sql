select
    population,
    year,
    estimate,
    cv,
    lower_95,
    upper_95,
    origin,
    age,
    basis,
    method,
    source,
    given_quantity,
    given_estimate,
    factor,
    calibrated_on,
    reference,
    natural_spawners,
    population in (select truth.population from {{ ref('simulated_truth') }} as truth)
        as is_simulated,
    caution,
from {{ fit_rows('int_estimates_history_fits', 'years', 'population') }}
order by population, year
