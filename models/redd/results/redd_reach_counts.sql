select
    population,
    year,
    reach,
    is_above_trap,
    ground_surveys,
    ground_redds,
    flights,
    aerial_redds,
    fish_passed,
    basis,
    redds,
    spawners,
    caution,
from {{ fit_rows('int_redd_fits', 'reaches') }}
order by all
