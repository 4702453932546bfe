select
    population,
    year,
    basis,
    redds,
    spawners_per_redd,
    fish_passed,
    spawners,
    spawners_above_trap,
    spawners_above_trap / nullif(spawners, 0) as share_above_trap,
from {{ fit_rows('int_redd_fits', 'summary') }}
order by all
